"""A column for each algorithm, as scmamp has; or for each problem, or each run."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from metarepro.formats import printed_words as words
from metarepro.formats.results import headings
from metarepro.formats.results.axes import falls
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.melting import melted
from metarepro.formats.results.metrics import choose
from metarepro.formats.results.part import CELL, Part, Request
from metarepro.formats.results.strangers import settle_strangers
from metarepro.formats.results.unnamed_columns import find_more_settings
from metarepro.formats.sheet import is_number


def _result_columns(columns: Columns) -> list[int]:
    sheet, header = columns.sheet, columns.sheet.header
    first_label = min(columns.of(*columns.roles), default=0)
    for k in columns.free:
        texts = sheet.texts(k).categories if not header[k] and k > first_label else ()
        if len(texts) and not (sheet.holds_words(k) or headings.count_up(texts)):  # as pandas' index does
            raise sheet.fault(sheet.top, f"Column {k + 1} has no heading. Give it its algorithm's name.")
    found = [k for k in columns.results() if not _numbers_the_problems(columns, k)]
    if len(runs := [k for k in found if headings.numbered(header[k]) == "run"]) > 1:
        return runs
    statistics = [words.statistic(header[k]) for k in found]
    if "std" in statistics and not all(statistics[-2:]):
        raise sheet.fault(sheet.top, "It is not clear whose deviations these are. Head them as in 'GWO std'.")
    found = [k for k, statistic in zip(found, statistics, strict=True) if not statistic]
    if not found:
        raise sheet.fault(sheet.top, "There is nothing to compare. Give each algorithm a column.")
    counts = Counter(header[k].casefold() for k in found)
    for k in (k for k in found if counts[header[k].casefold()] > 1):
        raise sheet.fault(sheet.top, f"Two columns are named {header[k]!r}. Give each its own name.")
    return found


def _of_one_metric(
    columns: Columns, results: list[int], wanted: str | None
) -> tuple[list[int], list[str], str]:
    """The columns, their names and their metric, where headings are such as `GWO_IGD` and `GWO_HV`."""
    sheet, split = columns.sheet, {k: headings.metric(columns.sheet.header[k]) for k in results}
    if not all(map(all, split.values())):
        return results, [sheet.header[k] for k in results], ""
    metric = choose(sheet.name, [word for word, _ in split.values()], wanted, sheet.notes)
    kept = [k for k in results if split[k][0] == metric]
    return kept, [sheet.header[k] if kept == results else split[k][1] for k in kept], metric


def _numbers_the_problems(columns: Columns, column: int) -> bool:
    before_names = column < max(columns.of("problem"), default=0)
    return before_names and columns.is_whole(column) and not columns.splits(column, ["problem"])


def _across(columns: Columns, names: list[str], named: Collection[str]) -> str:
    """What the columns of results are. `named` has the roles that the file's name gives."""
    sheet, roles = columns.sheet, columns.roles
    counting = len(names) > 2 and headings.count_up(names)
    if all(headings.numbered(name) == "run" for name in names) or (
        counting and "problem" in {*roles, *named}
    ):
        return "run"
    if "problem" in roles and any(map(is_number, names)):
        cause = "This row holds numbers. Put a header above it, with a name for each column."
        raise sheet.fault(sheet.top, cause)
    if "algorithm" in roles:
        return "problem"
    if "problem" in roles or {"problem", "statistic"} & {*named}:
        return "algorithm"
    if 2 * sum(map(words.is_function, names)) > len(names) or "algorithm" in named:
        return "problem"
    if named:
        question = "Are these algorithms or problems? Add --axes run,algorithm or --axes run,problem."
        raise sheet.fault(sheet.top, question)
    if not roles:
        fix = "Put the problems' names in a first column, or add --axes problem,algorithm or run,algorithm."
        raise sheet.fault(sheet.line(0), f"It starts with a result. {fix}")
    return "algorithm"


def _repeats_are_runs(columns: Columns) -> bool:
    """Two rows for a problem may be a mean and a deviation, and rows after a gap another table."""
    keys = columns.of(*CELL)
    groups = groups_of(columns.sheet, keys)
    if "problem" not in columns.roles:
        return not keys or bool(np.bincount(groups).min() > 2)
    if not any(map(columns.is_setting, columns.of("problem"))):
        unbroken = (np.diff(groups) >= 0).all() or (np.diff(columns.sheet.row_numbers) == 1).all()
        return bool(np.bincount(groups).min() > 2 and unbroken)
    return True  # problems that are described by their settings, as in scmamp


def _keep_end_of_curves(columns: Columns, results: list[int], across: str, request: Request) -> bool:
    """Rows without labels are runs, unless they are curves. Returns whether those rise."""
    sheet, values = columns.sheet, columns.sheet.numbers(results, gaps=True)
    rises, stated = across == "run" and falls(-values, 0), "milestone" in request.axes
    if stated or rises or falls(-values if request.maximize else values, 0, surely=across != "run"):
        sheet.notes.append("The rows were read as curves, and the last as the result.")
        sheet.drop(np.arange(len(sheet)) < len(sheet) - 1)
    elif across == "run":
        raise sheet.fault(sheet.top, "Its rows have no names. Add --axes problem,run or milestone,run.")
    return rises


def read_wide(columns: Columns, request: Request, named: Collection[str]) -> Part:
    if columns.of("problem") and not (request.problem or columns.of("algorithm")):
        find_more_settings(columns)
        settle_strangers(columns)
    results, names, metric = _of_one_metric(columns, _result_columns(columns), request.value)
    rows, across = request.axes if len(request.axes) == 2 else ("", "")
    across = across if across in ("algorithm", "problem", "run") else _across(columns, names, named)
    rows, rises = rows or "problem" * ("statistic" in named), False
    if not columns.of("algorithm", "problem", "run", "milestone", "metric") and rows in ("", "milestone"):
        rises = _keep_end_of_curves(columns, results, across, request)
    layout = f"a wide table, with a column for each {across}"
    part = melted(columns, results, layout, across, names, repeats=_repeats_are_runs(columns))
    if (
        columns.of("problem")
        and not columns.of("run", "milestone")
        and across != "run"
        and part.frame.get("run", np.zeros(1)).any()
    ):
        part.notes.append("The rows of one problem were read as its runs.")
    if rows == "problem" and "problem" not in part.frame:
        part.frame["problem"] = [f"F{k + 1}" for k in np.unique(part.frame.row, return_inverse=True)[1]]
        part.notes.append("The problems have no names, and were numbered in order from F1.")
    part.rises, part.measure = part.rises or rises, metric
    return part
