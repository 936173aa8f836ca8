"""Bare numbers, as in the CEC competitions' files: a row for each milestone, and a column for each run."""

from collections.abc import Collection

import numpy as np

from metarepro.formats.results import headings
from metarepro.formats.results.arrays import read_array
from metarepro.formats.results.axes import Values, falls
from metarepro.formats.results.part import SOLVED, Part, Request
from metarepro.formats.sheet import Sheet, is_number

_MILESTONES = (11, 14, 16, 1000)  # of the competitions since 2013


def is_matrix(sheet: Sheet) -> bool:
    """It has no header, but perhaps the one that pandas writes: 0, 1, 2."""
    return all(is_number(cell) for cell in sheet.header[not sheet.header[0] :])


def _ends_in_evaluations(values: Values) -> bool:
    """Since 2022, a last row has the evaluations that each run needed, or else the budget."""
    may_be_runs = values.shape[1] == 1 and len(values) - 1 not in _MILESTONES
    if may_be_runs or len(values) < 3 or not falls(values[:-1], 0, surely=False):
        return False
    before, last = values[-2:]
    if (last % 1).any() or last.min() < 0 or (last == before).any():
        return False
    at_budget = (last[before > SOLVED] > 0.99 * last.max()).all() and last.max() >= 10_000
    unlike_results = (last > before).any() or (before % 1).any() or not (last % 1000).any()
    return bool((at_budget and unlike_results) or (len(values) - 1 in _MILESTONES and (last > before).all()))


def _begins_with_labels(values: Values) -> bool:
    """Counts of evaluations beside curves, or the numbers of functions or runs."""
    first, rest = values[:, 0], values[:, 1:]
    if not rest.size or len(first) < 3 or (first % 1).any() or (np.diff(first) <= 0).any():
        return False
    counts = headings.count_up([f"{number:.0f}" for number in first])
    return bool(
        falls(rest, 0)
        or (counts and len(first) > 3)
        or (first[0] == 1 and first[-1] <= 60 and (rest % 1).all())
    )


def read_curves(values: Values, source: str, request: Request, named: Collection[str]) -> Part:
    """A matrix without what competitions add to it, by `read_array`."""
    notes, lists = [], {}
    if values.ndim == 2 and _begins_with_labels(values):
        notes.append("The first column counts up, and was read as labels, not results.")
        if "problem" not in named and not falls(values[:, 1:], 0):
            lists["problem"] = [f"F{number:.0f}" for number in values[:, 0]]
        values = values[:, 1:]
    if values.ndim == 2 and ("problem" in named or falls(values[:-1], 0)):
        if values.shape[1] == 17 and not falls(values[:-1], 0) and _ends_in_evaluations(values.T):
            values = values.T
        if _ends_in_evaluations(values):
            notes.append("The last row was left out, as it counts evaluations (FEterm).")
            values = values[:-1]
    part = read_array(values, source, request, named, lists)
    part.notes += notes
    part.by_competition_rules = "milestone" in part.layout and bool({*values.shape} & {*_MILESTONES, 1001})
    return part


def read_matrix(sheet: Sheet, request: Request, named: Collection[str]) -> Part:
    names = sheet.header[not sheet.header[0] :]
    if len(names) < 3 or not headings.count_up(names):
        sheet.without_header()
    sheet.check()
    values = sheet.numbers(range(len(sheet.header)), gaps=True)
    part = read_curves(values, sheet.name, request, named)
    part.notes += sheet.notes
    return part
