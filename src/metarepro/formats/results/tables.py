"""One table, by the reader that its layout needs."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from metarepro.formats.results import headings, unnamed_columns
from metarepro.formats.results.columns import Columns
from metarepro.formats.results.evolopy import iteration_columns, read_evolopy
from metarepro.formats.results.long_table import is_long, read_long
from metarepro.formats.results.matrix import is_matrix, read_matrix
from metarepro.formats.results.metrics import keep_one_metric
from metarepro.formats.results.milestones import find_milestones
from metarepro.formats.results.part import Part, Request
from metarepro.formats.results.summary_table import is_laid_out, read_summary
from metarepro.formats.results.wide_table import read_wide
from metarepro.formats.sheet import MISSING, Sheet, as_text, is_number


def read_table(sheet: Sheet, request: Request, named: Collection[str] = ()) -> Part:
    """For one of several tables, `named` has "place", and the roles that its name gives."""
    if is_matrix(sheet) and (named or request.axes):
        return read_matrix(sheet, request, named)
    if is_laid_out(sheet):
        return read_summary(sheet, request.value)
    sheet.check()
    _settle_header(sheet)
    columns = Columns(sheet, request)
    unnamed_columns.find_statistics(columns)
    headed = "problem" in columns.roles
    if not headed:
        unnamed_columns.find_names(columns, named)
    columns.drop_summaries()
    if len(iteration_columns(columns)) > 1:
        return read_evolopy(columns)
    metric = keep_one_metric(columns, request.value)
    if not (request.problem or "problem" in named):
        unnamed_columns.find_settings(columns, by_values=not (headed or request.axes))
        if not (columns.of("algorithm", "problem", "milestone") or request.axes):
            unnamed_columns.find_numbers(columns)
    find_milestones(columns)
    if metric and metric.casefold() == (request.value or "").casefold():
        request = replace(request, value=None)
    part = read_long(columns, request) if is_long(columns) else read_wide(columns, request, named)
    part.measure = metric or part.measure
    return part


def _settle_header(sheet: Sheet) -> None:
    """A second row without a number is the header below titles of groups, or else one of units."""
    below = list(map(as_text, sheet.line(0).cells))
    if len(sheet) < 2 or any(map(is_number, below)):
        return
    if sum(map(bool, map(headings.role, below))) > sum(map(bool, map(headings.role, sheet.header))):
        sheet.lower_header()
        _settle_header(sheet)
    elif all(
        cell in ("", "-", "–") or (cell.casefold() not in MISSING and not sheet.holds_words(k))
        for k, cell in enumerate(below)
    ):
        sheet.drop(np.arange(len(sheet)) == 0, "a row of units")
