"""Tables with a row for each milestone or iteration of a run, of which the last is the result."""

import numpy as np
import pandas as pd

from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.part import CELL
from metarepro.formats.sheet import key

SOLVED = 1e-8  # a competition's run stops at this error


def find_milestones(columns: Columns) -> None:
    """A column of evaluations or iterations is often each run's total, and is a milestone only if it repeats."""
    sheet = columns.sheet
    if "milestone" in columns.roles and (
        sheet.holds_words(k := columns.of("milestone")[0]) or not _counts_up(columns, k)
    ):
        columns.unused += columns.roles.pop("milestone")
    for k in list(columns.free):
        is_effort = headings.kind(sheet.header[k]) == "effort" and not key(sheet.header[k]).startswith("max")
        if (
            is_effort
            and "milestone" not in columns.roles
            and not sheet.holds_words(k)
            and _counts_up(columns, k)
        ):
            columns.give("milestone", k)


def _counts_up(columns: Columns, column: int) -> bool:
    sheet, keys = columns.sheet, columns.of(*CELL, "run", "metric")
    groups, steps = groups_of(sheet, keys), groups_of(sheet, [*keys, column])
    if steps.max() == groups.max():
        return False
    if "run" in columns.roles or key(sheet.header[column]).startswith(("milestone", "checkpoint")):
        return True
    marks = pd.Series(sheet.numbers([column], gaps=True)[:, 0])
    change = marks.groupby(groups).diff().dropna()
    same_marks = (
        len(np.unique(steps)) == (groups.max() + 1) * marks.nunique() and np.ptp(np.bincount(steps)) == 0
    )
    return bool(same_marks or (change > 0).mean() >= 0.8)


def keep_last(columns: Columns, values: np.ndarray) -> tuple[np.ndarray, bool]:
    """Leave out all rows but each run's last. Returns their `values`, and whether those rose along the runs."""
    sheet, (column,) = columns.sheet, columns.of("milestone")
    heading, groups = sheet.header[column], groups_of(sheet, columns.of(*CELL, "run", "metric"))
    marks = pd.Series(sheet.numbers([column])[:, 0])
    turns = marks.groupby([groups, marks]).cumcount()
    if "run" in columns.roles and turns.any():
        cause = f"Its run has this {heading} twice. Delete one row, or tell the runs apart."
        raise sheet.fault(sheet.line(int(turns.argmax())), cause)
    if turns.any() and ((change := marks.groupby(groups).diff()) > 0).sum() > (change <= 0).sum() * 2:
        turns = (change <= 0).groupby(groups).cumsum()  # the runs follow one another, and some may be short
    runs = marks.groupby([groups, turns])
    firsts, lasts = runs.idxmin().to_numpy(), runs.idxmax().to_numpy()
    trend = np.sign(values[lasts] - values[firsts])
    early = (marks < marks.groupby(groups).transform("max")).to_numpy()[lasts]
    early &= ~(np.abs(values[lasts]) <= SOLVED).all(axis=1)
    sheet.notes.append(f"Each run's result is that of its last {heading!r}.")
    if early.any():
        planned = key(heading).startswith(("milestone", "checkpoint"))
        fate = "were left out as unfinished" if planned else "count with their last value"
        where = sheet.row_numbers[lasts[early].min()]
        sheet.notes.append(
            f"Runs that end before the others {fate}: {early.sum()}, the first in row {where}."
        )
        lasts = lasts[~early] if planned else lasts
    kept = np.isin(np.arange(len(sheet)), lasts)
    sheet.drop(~kept)
    return values[kept], bool((trend > 0).sum() > 2 * (trend < 0).sum())
