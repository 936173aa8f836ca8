"""Columns of labels that no heading calls so, such as a blank corner, or scmamp's Size and Density."""

import re
from collections.abc import Collection
from functools import partial
from itertools import takewhile

import numpy as np

from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of, tell_rows_apart
from metarepro.formats.results.part import CELL

_FEWEST_ROWS = 6  # in fewer, results may look like a design by chance


def _is_factor(columns: Columns, column: int, *, in_blocks: bool) -> bool:
    """Whether rows were planned by this column: it is crossed with the labels, or makes blocks of rows."""
    sheet, keys = columns.sheet, columns.of(*CELL)
    levels = len(sheet.texts(column).categories)
    if len(sheet) < max(_FEWEST_ROWS, 2 * levels) or not columns.splits(column):
        return False
    outer, inner = groups_of(sheet, keys), groups_of(sheet, [*keys, column])
    sizes = np.bincount(inner)
    crossed = len(sizes) == (outer.max() + 1) * levels and sizes.min() == sizes.max()
    in_order = (np.diff(inner) >= 0).all()
    return bool(crossed or (in_blocks and sizes.min() > 1 and (in_order or sizes.min() == sizes.max())))


def _leading(columns: Columns) -> list[int]:
    """The free columns up to the first whose heading may be of results."""
    lead = next((k for k in columns.free if not headings.kind(columns.sheet.header[k])), np.inf)
    return [k for k in columns.free if k <= lead]


def _has_functions_across(columns: Columns) -> bool:
    names = [columns.sheet.header[k] for k in columns.results()]
    return 2 * sum(map(words.is_function, names)) > len(names)


def find_statistics(columns: Columns) -> None:
    """A column of Best, Mean and Std is known by those words."""
    for k in [k for k in columns.free[:5] if columns.sheet.holds_words(k)]:
        names = columns.sheet.texts(k).categories[:50]
        known = [words.statistic(name) for name in names if not headings.kind(name)]
        if (
            "metric" not in columns.roles
            and "mean" in known
            and sum(map(bool, known)) > max(1, len(known) / 2)
        ):
            columns.give("metric", k)


def find_names(columns: Columns, named: Collection[str]) -> None:
    """A first column of words names the problems, unless the headings or the file's name do."""
    for k in [k for k in _leading(columns) if columns.sheet.holds_words(k)][:1]:
        labels = [text for text in columns.sheet.texts(k).categories if not headings.is_summary_row(text)]
        functions = 2 * sum(map(words.is_function, labels)) > len(labels)
        # Such as `Error at 1000 FEs`, `Error at 2000 FEs`.
        are_steps = len(labels) >= 10 and len({re.sub(r"[\d.]+", "", text) for text in labels}) == 1
        if "algorithm" in columns.roles and not columns.splits(k):
            continue
        if labels and all(headings.numbered(text) == "run" for text in labels):
            columns.give("run", k)
        elif functions or not ("problem" in named or _has_functions_across(columns)):
            columns.give("problem", k)
        elif "algorithm" not in columns.roles and not are_steps:
            columns.give("algorithm", k)


def find_settings(columns: Columns, *, by_values: bool) -> None:
    """Give the problem the columns that tell problems apart: by their headings, and `by_values`."""
    sheet, leading = columns.sheet, True
    stand_last = any(headings.kind(sheet.header[k]) == "setting" for k in columns.free[3:][-2:])
    by_values &= not stand_last  # so that the first columns are results
    for k in list(columns.free):
        kind = headings.kind(sheet.header[k])
        # A letter may be an algorithm's name, away from the other settings.
        if kind == "setting" and (leading or len(sheet.header[k]) > 1 or k - 1 in columns.of("problem")):
            if "problem" not in columns.roles or columns.splits(k):
                columns.give("problem", k)
        elif leading and not (kind or sheet.holds_words(k) or len(sheet.texts(k).categories) == 1):
            leading = by_values and k != columns.free[-1] and _is_factor(columns, k, in_blocks=True)
            if leading:
                columns.give("problem", k)
    if by_values and not columns.of("algorithm", "problem"):  # they may stand last
        for k in takewhile(partial(_is_factor, columns, in_blocks=True), columns.free[:1:-1]):
            columns.give("problem", k)


def find_more_settings(columns: Columns) -> None:
    """At either end of a wide table's results, a column that sorts each problem's rows into even groups."""
    for end in (0, -1):
        while len(results := columns.results()) > 2 and len(columns.sheet) >= 2 * _FEWEST_ROWS:
            sizes = np.bincount(groups_of(columns.sheet, [*columns.of(*CELL), results[end]]))
            if not (1 < sizes.min() == sizes.max() and _is_factor(columns, results[end], in_blocks=True)):
                break
            columns.give("problem", results[end])


def find_numbers(columns: Columns) -> None:
    """A first column of whole numbers that tell the rows apart is of the problems' numbers, or the runs'."""
    keys = columns.of(*columns.roles)
    for k in _leading(columns):
        if columns.is_whole(k) and tell_rows_apart(columns.sheet, [*keys, k]):
            columns.give("run" if _has_functions_across(columns) else "problem", k)
            return


def refuse_pooling(columns: Columns, used: list[int]) -> None:
    """Repeated rows are taken for runs, unless a further column sorts them into experiments."""
    sheet, keys = columns.sheet, columns.of(*CELL)
    if tell_rows_apart(sheet, keys):
        return
    others = [k for k in columns.free if k not in used and "time" not in sheet.header[k].casefold()]
    for k in (k for k in others if _is_factor(columns, k, in_blocks=False)):
        name = sheet.header[k]
        one_each = tell_rows_apart(sheet, [*keys, k])
        if one_each and headings.count_up(sheet.texts(k).categories):
            continue  # it counts the runs
        ways = " or ".join(
            f"--{role} " + " ".join(repr(sheet.header[j]) for j in (*columns.of(role), k))
            for role in ("problem", "algorithm")
        )
        raise sheet.fault(
            sheet.top,
            f"Column {name!r} sorts each algorithm's results on a problem into groups. To keep them apart, "
            f"add {ways}. To pool them as runs, add --ignore {name!r}.",
        )
