"""A user's data set as a feature-selection problem."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from metarepro.core.errors import InputError
from metarepro.core.problem import Problem
from metarepro.core.user_code import note_use
from metarepro.formats.data_sets.columns import Choice
from metarepro.formats.data_sets.reading import FEWEST_ROWS as FEWEST_ROWS
from metarepro.formats.data_sets.reading import read_data_set
from metarepro.problems.selection.wrapper import Selection, SelectionProblem


class _FilledProblem(SelectionProblem):
    """A missing value is the median of the run's training rows, so that no scored row informs it."""

    def __init__(self, selection: Selection, run: int = 1) -> None:
        self._with_gaps, features = selection, selection.features
        known = np.ma.masked_invalid(features[selection.split(run)[0]])
        filled = np.where(np.isnan(features), np.ma.median(known, axis=0).filled(0), features)
        super().__init__(replace(selection, features=filled), run)

    def for_run(self, run: int) -> Problem:
        return _FilledProblem(self._with_gaps, run)


def feature_selection(
    path: str | PathLike[str],
    target: Choice | None = None,
    ignore: Choice | Iterable[Choice] = (),
    *,
    held_out: bool = False,
    neighbours: int = 5,
    weight: float = 0.9,
    **reading: Any,
) -> SelectionProblem:
    """Choose among the columns of a text or xlsx table, for a nearest-neighbour classifier.

    A column is given by its name, or by its number from 0; -1 is the last.

    Args:
        target: the column of classes; by default the one named class, target or label, or else the last
            or the first. Where the file leaves it open, an error names the candidates.
        ignore: columns that are no features.
        held_out: hide a fifth of the rows from the search, and report `unseen_accuracy` on them.
        weight: of the error in the cost; the rest is on the share of features.
        reading: `sheet`, `encoding` or `decimal`, for a file that leaves them open. `keep` gives columns that
            are features, though they look like IDs or are mostly missing. `fill=True` fills in missing values
            and `fill=False` leaves their rows out, as is done unless a class would lose over half its rows.

    The problem's `notes` say what was left out of the file, and what was assumed.
    """
    if not (isinstance(neighbours, int) and neighbours >= 1 and 0 <= weight <= 1):
        raise InputError("neighbours must be a whole number from 1 up, and weight must be from 0 to 1.")
    note_use(Path(__file__))
    features, classes, names, notes = read_data_set(str(path), target, ignore, **reading)
    selection = Selection(features, classes, held_out, neighbours, weight, names=names)
    problem = (_FilledProblem if np.isnan(features).any() else SelectionProblem)(selection)
    problem.notes, problem.data = notes, [features, classes]
    return problem
