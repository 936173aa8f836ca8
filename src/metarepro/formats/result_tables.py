"""Results made elsewhere, read from a long or a wide table."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError, unknown_name
from metarepro.formats.sheet import Sheet, as_text, is_number, key

# The headings that a column may have. The role's own name wins over the others.
_ROLES = {
    "algorithm": r"(algorithm|alg|algo|optimi[sz]er|method|solver)(s|name)?",
    "problem": r"(test)?(problem|function|func|fun|benchmark|dataset)(s|name)?",
    "dim": r"d|dims?|dimensions?",
    "run": r"(run|trial|repetition|rep|seed)(id|no|number)?",
    "value": r"(best|final)?(value|fitness|result|score|error|cost)|besty?|mean",
}
_SUMMARIES = {
    "total",
    "sum",
    "mean",
    "average",
    "avg",
    "median",
    "rank",
    "meanrank",
    "averagerank",
    "avgrank",
}
_SUMMARIES |= {"finalrank", "ranking", "wtl", "wins", "overall", "grandtotal", "subtotal"}
_NO_ALGORITHMS = {"optimum", "fmin", "id", "index", "no", "unnamed0", "", *_SUMMARIES}


def _find(sheet: Sheet, role: str, among: Iterable[int] | None = None) -> int | None:
    keys = {k: key(sheet.header[k]) for k in (range(len(sheet.header)) if among is None else among)}
    found = [k for k, name in keys.items() if name == role] or [
        k for k, name in keys.items() if re.fullmatch(_ROLES[role], name)
    ]
    if len(found) > 1:
        names = " and ".join(repr(sheet.header[k]) for k in found)
        raise sheet.fault(sheet.top, f"{names} could each be the {role}. Name just one of them {role!r}.")
    return found[0] if found else None


def read_results(sheet: Sheet, value: str | None = None) -> pd.DataFrame:
    """A row for each value: algorithm, problem, dim (or ""), run and best. `value` names the values' column.

    A long table has a column for each of these. A wide one has a column for each algorithm, or each problem.
    """
    roles = {role: k for role in ("algorithm", "problem", "dim") if (k := _find(sheet, role)) is not None}
    is_long = "algorithm" in roles and "problem" in roles
    if not {"algorithm", "problem"} & roles.keys():
        roles["problem"] = _unnamed_problems(sheet, roles)
    if (run := _find(sheet, "run", None if is_long else _could_count_runs(sheet, roles))) is not None:
        roles["run"] = run
    columns = [_value_column(sheet, roles, value)] if is_long else _wide_columns(sheet, roles)
    used = {*roles.values(), *columns}
    if unused := [name or f"column {k + 1}" for k, name in enumerate(sheet.header) if k not in used]:
        sheet.notes.append(f"These columns were left out: {', '.join(unused)}.")
    _drop_summaries(sheet, list(roles.values()))

    names = pd.DataFrame({role: sheet.labels(k) for role, k in roles.items()})
    names["row"], values = [line.number for line in sheet.lines], sheet.numbers(columns)
    across = "problem" if "algorithm" in roles else "algorithm"
    frame = pd.concat(
        names.assign(best=values[:, place], **({} if is_long else {across: sheet.header[k]}))
        for place, k in enumerate(columns)
    ).reset_index(drop=True)
    if "dim" not in frame:
        frame["dim"] = ""
    if "run" not in frame:
        frame["run"] = frame.groupby(["algorithm", "problem", "dim"]).cumcount() if is_long else 1
    _check_complete(sheet, frame)
    return frame[["algorithm", "problem", "dim", "run", "best"]]


def _unnamed_problems(sheet: Sheet, roles: dict[str, int]) -> int:
    """The first free column, whatever its heading."""
    column = min(set(range(len(sheet.header))) - set(roles.values()), default=0)
    if re.match(r"\W?\d+[.,]\d", as_text(sheet.lines[0].cells[column])):
        raise sheet.fault(
            sheet.lines[0], "It starts with a result. Put the problems' names in a first column."
        )
    return column


def _could_count_runs(sheet: Sheet, roles: dict[str, int]) -> list[int]:
    """RUN is also an optimizer. A wide table's runs are whole numbers that tell rows apart, or all 1."""
    names = [tuple(as_text(line.cells[k]).casefold() for k in roles.values()) for line in sheet.lines]
    found = []
    for k in set(range(len(sheet.header))) - set(roles.values()):
        texts = {as_text(line.cells[k]) for line in sheet.lines} - {""}
        whole = all(text.isdecimal() or not is_number(text) for text in texts)
        if whole and (len(set(names)) < len(names) or (texts == {"1"} and sheet.header[k] != "RUN")):
            found.append(k)
    return found


def _value_column(sheet: Sheet, roles: dict[str, int], name: str | None) -> int:
    others = [k for k in range(len(sheet.header)) if k not in roles.values()]
    if name is not None:
        for k in others:
            if key(sheet.header[k]) == key(name):
                return k
        raise InputError(f"{sheet.path}: {unknown_name('column', name, (sheet.header[k] for k in others))}")
    found = others[0] if len(others) == 1 else _find(sheet, "value")
    if found is None:
        raise sheet.fault(sheet.top, "No column is named 'value'. Rename the one that holds the results.")
    return found


def _wide_columns(sheet: Sheet, roles: dict[str, int]) -> list[int]:
    columns = [k for k in range(len(sheet.header)) if k not in roles.values()]
    for k in columns:
        if not sheet.header[k] and k > min(roles.values()):
            raise sheet.fault(sheet.top, f"Column {k + 1} has no heading. Give it its algorithm's name.")
    columns = [
        k for k in columns if key(sheet.header[k]) not in _NO_ALGORITHMS or not sheet.header[k].isascii()
    ]
    columns = [k for k in columns if not sheet.holds_words(k)]
    headings = [sheet.header[k].casefold() for k in columns]
    if "problem" in roles and any(is_number(sheet.top.cells[k]) for k in columns):
        raise sheet.fault(
            sheet.top, "This row holds numbers. Put a header above it, with a name for each column."
        )
    if {"value", "std", "sd"} & set(map(key, headings)):
        raise sheet.fault(
            sheet.top, "Name the columns algorithm, problem, run and value; or one for each algorithm."
        )
    for k, heading in zip(columns, headings, strict=True):
        if headings.count(heading) > 1:
            raise sheet.fault(
                sheet.top, f"Two columns are named {sheet.header[k]!r}. Give each its own name."
            )
    if (len(columns) < 2 and "problem" in roles) or not columns:
        raise sheet.fault(sheet.top, "There is nothing to compare. Give each algorithm a column.")
    return columns


def _drop_summaries(sheet: Sheet, columns: Sequence[int]) -> None:
    """A mean or a total below the results would be ranked as one more problem."""
    found = [
        any(key(as_text(line.cells[k])) in _SUMMARIES or line.cells[k] == "+/=/-" for k in columns)
        for line in sheet.lines
    ]
    sheet.drop(np.array(found), "a summary")
    if not len(sheet):
        raise InputError(f"{sheet.path} has summaries, but no row of results.")


def _check_complete(sheet: Sheet, frame: pd.DataFrame) -> None:
    for _, twins in frame[
        frame.duplicated(cell := ["algorithm", "problem", "dim", "run"], keep=False)
    ].groupby(cell):
        first, second = twins.iloc[0], twins.iloc[1]
        raise InputError(
            f"{sheet.path}, row {second.row}: {first.algorithm} on {first.problem} is also in row "
            f"{first.row}. Delete one, or tell them apart by a column named run or dim."
        )
    if frame.algorithm.nunique() < 2:
        raise InputError(f"{sheet.path} has only {frame.algorithm[0]!r}, so there is nothing to compare.")
    for (problem, _), block in frame.groupby(["problem", "dim"], sort=False):
        for algorithm in sorted(set(frame.algorithm) - set(block.algorithm)):
            raise InputError(
                f"{sheet.path}, row {block.row.min()}: {problem} has no value for {algorithm}. "
                "Add it, correct the spelling, or delete that problem."
            )
    counts = frame.groupby(["problem", "dim", "algorithm"], sort=False).size()
    if counts.nunique() > 1:
        problem, _, algorithm = counts.idxmin()
        sheet.notes.append(
            f"Numbers of runs differ: {algorithm} on {problem} has {counts.min()}, and others {counts.max()}."
        )
