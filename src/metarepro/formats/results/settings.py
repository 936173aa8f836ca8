"""Columns that describe a problem, such as scmamp's Size and Density, though no heading calls them one."""

import re

import numpy as np
import pandas as pd

from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.part import CELL

_FEWEST_ROWS = 6  # in fewer, results may look like a design by chance


def _is_factor(columns: Columns, column: int, *, in_blocks: bool) -> bool:
    """Whether rows were planned by this column: it is crossed with the labels, or holds over blocks of rows."""
    sheet, keys = columns.sheet, columns.of(*CELL)
    codes = sheet.texts(column).codes
    if len(sheet) < _FEWEST_ROWS or 2 * (codes.max() + 1) > len(sheet) or not columns.splits(column):
        return False
    outer, inner = groups_of(sheet, keys), groups_of(sheet, [*keys, column])
    sizes = np.bincount(inner)
    crossed = len(sizes) == (outer.max() + 1) * (codes.max() + 1) and sizes.min() == sizes.max()
    return bool(crossed or (in_blocks and sizes.min() > 1 and (np.diff(inner) >= 0).all()))


def find_problems(columns: Columns, *, named: bool) -> None:
    """Give the problem the columns that tell problems apart. Beside a `named` one, only known headings do."""
    sheet = columns.sheet
    if columns.chosen["problem"]:
        return
    leading = True
    for k in list(columns.free):
        heading, found = sheet.header[k], "problem" in columns.roles
        if headings.kind(heading) == "setting" and (leading or len(heading) > 1):
            if not found or columns.splits(k):
                columns.give("problem", k)
        elif not leading or named or headings.kind(heading):
            leading = leading and bool(headings.kind(heading) or sheet.holds_words(k))
        elif k != columns.free[-1] and _is_factor(columns, k, in_blocks=True):
            columns.give("problem", k)
        else:
            leading = sheet.holds_words(k)


def name_by_first_column(columns: Columns) -> None:
    """Where no heading says what the rows are, the first column of words or of whole numbers does."""
    sheet, header = columns.sheet, columns.sheet.header
    lead = next((k for k in columns.free if not headings.kind(header[k])), len(header))
    for k in (k for k in columns.free if k <= lead):
        if not (sheet.holds_words(k) or re.match(r"\W?\d+[.,]\d", sheet.texts(k)[0])):
            # Results that are whole numbers have an algorithm's heading, and are not in order.
            numbers = pd.to_numeric(pd.Series(sheet.texts(k).astype(str)), errors="coerce")
            if (
                k == lead
                and numbers.notna().all()
                and not numbers.is_monotonic_increasing
                and _is_like_next(columns, k)
            ):
                return
        elif not sheet.holds_words(k):
            continue
        after = next((j for j in columns.free if k < j <= lead and sheet.holds_words(j)), k)
        columns.give("problem", after)
        return


def _is_like_next(columns: Columns, column: int) -> bool:
    later = [k for k in columns.results() if k > column][:1]
    return bool(later) and columns.is_whole(later[0]) and columns.sheet.texts(column).duplicated().any()


def refuse_pooling(columns: Columns, used: list[int]) -> None:
    """Repeated rows are taken for runs, unless a further column sorts them into experiments."""
    sheet = columns.sheet
    cells = groups_of(sheet, columns.of(*CELL)).max() + 1
    for k in (k for k in columns.free if k not in used) if cells < len(sheet) else ():
        is_run = groups_of(sheet, [*columns.of(*CELL), k]).max() + 1 == len(sheet)
        counts = (
            is_run and columns.is_whole(k) and not (sheet.holds_words(k) or headings.kind(sheet.header[k]))
        )
        if (
            not counts
            and headings.kind(sheet.header[k]) != "runs"
            and _is_factor(columns, k, in_blocks=False)
        ):
            name = sheet.header[k]
            if not name or (is_run and headings.kind(name) == "other"):
                continue
            ways = " or ".join(
                f"--{role} " + " ".join(repr(sheet.header[j]) for j in (*columns.of(role), k))
                for role in ("problem", "algorithm")
            )
            raise sheet.fault(
                sheet.top,
                f"Column {name!r} sorts each algorithm's results on a problem into groups. To keep them apart, "
                f"add {ways}. To pool them as runs, add --ignore {name!r}.",
            )
