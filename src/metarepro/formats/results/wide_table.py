"""A column for each algorithm, as scmamp has; or for each problem, or each run."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.arrays import falls
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.melting import melted
from metarepro.formats.results.part import CELL, Part, Request
from metarepro.formats.sheet import is_number


def _result_columns(columns: Columns) -> list[int]:
    sheet, header = columns.sheet, columns.sheet.header
    first_label = min(columns.of(*columns.roles), default=0)
    for k in columns.free:
        if not header[k] and k > first_label and not sheet.holds_words(k):
            raise sheet.fault(sheet.top, f"Column {k + 1} has no heading. Give it its algorithm's name.")
    found = [k for k in columns.results() if not (k < first_label and _counts_rows(columns, k))]
    if len(runs := [k for k in found if headings.numbered(header[k]) == "run"]) > 1:
        return runs
    if any(words.statistic(header[k]) == "std" for k in found) and not all(
        words.statistic(header[k]) for k in found[-2:]
    ):
        raise sheet.fault(sheet.top, "It is not clear whose deviations these are. Head them as in 'GWO std'.")
    return [k for k in found if not words.statistic(header[k])]


def _counts_rows(columns: Columns, column: int) -> bool:
    """Before the problems' names, whole numbers that go with those names are their numbers."""
    return columns.is_whole(column) and not columns.splits(column, ["problem"]) and "problem" in columns.roles


def _across(columns: Columns, names: list[str], request: Request, named: Collection[str]) -> str:
    """What the columns of results are. `named` has the roles that the file's name gives."""
    sheet, roles = columns.sheet, columns.roles
    if request.axes and request.axes[-1] in ("algorithm", "problem", "run"):
        return request.axes[-1]
    if all(headings.numbered(name) == "run" for name in names):
        return "run"
    counting = names in ([str(k) for k in range(start, start + len(names))] for start in (0, 1))
    if "problem" in roles and counting and len(names) > 2:
        return "run"
    if "problem" in roles and any(map(is_number, names)):
        raise sheet.fault(
            sheet.top, "This row holds numbers. Put a header above it, with a name for each column."
        )
    if "algorithm" in roles:
        return "run" if counting and "problem" in named else "problem"
    if "problem" in roles or "problem" in named:
        return "algorithm"
    if 2 * sum(map(words.is_function, names)) > len(names) or "algorithm" in named:
        return "problem"
    if roles and not named:
        return "algorithm"
    if not named:
        cause = (
            "It starts with a result. Put the problems' names in a first column, or add --axes run,algorithm."
        )
        raise sheet.fault(sheet.line(0), cause)
    raise sheet.fault(
        sheet.top, "Are these algorithms or problems? Add --axes run,algorithm or --axes run,problem."
    )


def _repeats_are_runs(columns: Columns) -> bool:
    """Two rows for a problem may be a mean and a deviation, and rows far apart may be two tables."""
    if not (keys := columns.of(*CELL)) or "problem" not in columns.roles:
        return not keys or groups_of(columns.sheet, keys).max() + 1 <= len(columns.sheet) / 3
    groups = groups_of(columns.sheet, keys)
    numeric = not any(map(columns.sheet.holds_words, keys)) and len(keys) > 1
    return bool(np.bincount(groups).min() > 2 - numeric and (numeric or (np.diff(groups) >= 0).all()))


def read_wide(columns: Columns, request: Request, named: Collection[str]) -> Part:
    sheet, results = columns.sheet, _result_columns(columns)
    names = [sheet.header[k] for k in results]
    if not results:
        raise sheet.fault(sheet.top, "There is nothing to compare. Give each algorithm a column.")
    for name, count in Counter(map(str.casefold, names)).most_common(1):
        if count > 1:
            written = next(each for each in names if each.casefold() == name)
            raise sheet.fault(sheet.top, f"Two columns are named {written!r}. Give each its own name.")
    across, rises = _across(columns, names, request, named), False
    rows = request.axes[0] if request.axes else ""
    if not columns.of("algorithm", "problem", "run", "milestone", "metric") and rows != "run":
        values = sheet.numbers(results, gaps=True)
        rises = falls(-values, 0) and across == "run"
        if rows == "milestone" or across == "run" or falls(-values if request.maximize else values, 0):
            if rows != "milestone" and not (rises or falls(values, 0, fewest=0)):
                raise sheet.fault(
                    sheet.top, "Its rows have no names. Add --axes problem,run or milestone,run."
                )
            sheet.notes.append("The rows were read as a curve, and the last as the result.")
            sheet.drop(np.arange(len(sheet)) < len(sheet) - 1)
    part = melted(
        columns,
        results,
        f"a wide table, with a column for each {across}",
        across,
        names,
        repeats=_repeats_are_runs(columns),
    )
    if rows == "problem" and "problem" not in part.frame:
        part.frame["problem"] = "F" + (np.unique(part.frame.row, return_inverse=True)[1] + 1).astype(str)
    part.rises |= rises
    return part


def turn_if_on_its_side(columns: Columns) -> None:
    """Below a corner that names neither, rows are algorithms if the headings are functions."""
    sheet, names = columns.sheet, [columns.sheet.header[k] for k in columns.results()]
    (first, *others), share = columns.of("problem"), sum(map(words.is_function, names)) / max(len(names), 1)
    if share > 0.5 and not others:
        labels = sheet.texts(first).categories
        if all(re.fullmatch(r"\d+|(?i:run|trial)\W*\d+", text) for text in labels):
            columns.roles["run"] = columns.roles.pop("problem")
        elif not any(map(words.is_function, labels)):
            columns.roles["algorithm"] = columns.roles.pop("problem")
