"""Tables with a row for each milestone or iteration of a run, of which the last is the result."""

import numpy as np
import pandas as pd

from metarepro.formats.results import headings
from metarepro.formats.results.columns import Columns, groups_of
from metarepro.formats.results.part import CELL
from metarepro.formats.sheet import key


def is_planned(heading: str) -> bool:
    """Every run that finishes reaches each of these, unlike a number of iterations."""
    return key(heading).startswith(("milestone", "checkpoint"))


def find_milestones(columns: Columns) -> None:
    """Evaluations or iterations are often each run's total, and are milestones only if they count up."""
    sheet = columns.sheet
    columns.free = sorted([*columns.free, *(headed := columns.roles.pop("milestone", []))])
    efforts = [k for k in columns.free if headings.kind(sheet.header[k]) == "effort"]
    for k in (*headed, *efforts):
        if not sheet.holds_words(k) and (is_planned(sheet.header[k]) or _counts_up(columns, k)):
            columns.give("milestone", k)
            return
    columns.free = [k for k in columns.free if k not in headed]
    columns.unused += headed


def _counts_up(columns: Columns, column: int) -> bool:
    sheet, keys = columns.sheet, columns.of(*CELL, "run", "metric")
    groups, steps = groups_of(sheet, keys), groups_of(sheet, [*keys, column])
    if steps.max() == groups.max() or "run" in columns.roles:
        return bool(steps.max() > groups.max())
    marks, sizes = pd.Series(sheet.numbers([column], gaps=True)[:, 0]), np.bincount(steps)
    everywhere = len(sizes) == (groups.max() + 1) * marks.nunique() and sizes.min() == sizes.max()
    everywhere &= bool(headings.role(sheet.header[column])) or marks.nunique() >= 10
    return bool(everywhere or (marks.groupby(groups).diff().dropna() > 0).mean() >= 0.8)


def keep_last(columns: Columns, values: np.ndarray) -> tuple[np.ndarray, bool]:
    """Leave out all rows but each run's last. Returns their `values`, and whether the curves rise."""
    sheet, (column,) = columns.sheet, columns.of("milestone")
    heading, groups = sheet.header[column], groups_of(sheet, columns.of(*CELL, "run", "metric"))
    marks = pd.Series(sheet.numbers([column])[:, 0])
    turns, change = marks.groupby([groups, marks]).cumcount(), marks.groupby(groups).diff()
    if "run" in columns.roles and turns.any():
        cause = f"Its run has this {heading} twice. Delete one row, or tell the runs apart."
        raise sheet.fault(sheet.line(int(turns.argmax())), cause)
    if turns.any() and (change > 0).sum() > 2 * (change <= 0).sum():
        turns = (change <= 0).groupby(groups).cumsum()  # the runs follow one another, and some may be short
    runs = marks.groupby([groups, turns])
    firsts, lasts = runs.idxmin().to_numpy(), runs.idxmax().to_numpy()
    rose, fell = (values[lasts] > values[firsts]).sum(), (values[lasts] < values[firsts]).sum()
    sheet.notes.append(f"Each run's result is that of its last {heading!r}.")
    sheet.drop(~(kept := np.isin(np.arange(len(sheet)), lasts)))
    return values[kept], bool(rose > 2 * fell)
