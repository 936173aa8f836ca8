"""A data set as a feature-selection problem.

A feature is selected where its variable is above 0.5, and the empty subset costs 1. Run r of a study has its
own random 80/20 split, the same for every algorithm. Features are scaled to the range of the training rows.
Discrete data have many ties, so another rule for them than that of `neighbours` gives other accuracies.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from metarepro.core.jit import Array
from metarepro.core.objective import Formula
from metarepro.core.problem import Problem
from metarepro.problems.selection.neighbours import THRESHOLD, classifier


@dataclass(frozen=True, eq=False)
class Selection:
    """The data and the protocol. With `held_out`, a share of the rows is first hidden from the search."""

    features: Array
    classes: NDArray[np.int64]  # counted from 0
    held_out: bool = False
    neighbours: int = 5
    weight: float = 0.9  # of the error, against the share of features
    scored_share: float = 0.2
    names: tuple[str, ...] = ()  # of the features

    def split(self, run: int) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
        """Rows to train on, rows that score a subset, and rows that the search never sees."""
        rows = np.random.default_rng(run).permutation(len(self.classes))
        unseen, seen = np.split(rows, [round(self.scored_share * len(rows)) * self.held_out])
        scored, training = np.split(seen, [round(self.scored_share * len(seen))])
        return training, scored, unseen


class SelectionProblem(Problem):
    """A variable on [0, 1] for each feature. Each run has its own split, the same for every algorithm."""

    def __init__(self, selection: Selection, run: int = 1) -> None:
        self.selection = selection
        training, scored, unseen = selection.split(run)
        low, spread = selection.features[training].min(axis=0), np.ptp(selection.features[training], axis=0)
        self.scaled = (selection.features - low) / np.where(spread > 0, spread, 1.0)
        self._training, self._scored = training, {"accuracy": scored, "unseen_accuracy": unseen}
        super().__init__(
            self._classifier(scored, selection.weight), [(0, 1)] * len(low), variables=selection.names
        )

    def for_run(self, run: int) -> Problem:
        return SelectionProblem(self.selection, run)

    def metrics(self, x: Array) -> dict[str, float]:
        """The number of features and the accuracies. The empty subset classifies nothing rightly."""
        found = {"features": float((x > THRESHOLD).sum())}
        for name, rows in self._scored.items():
            if len(rows):
                error = self._classifier(rows, 1.0)
                found[name] = 1 - float(error.evaluate(x[None], error.new_work(0))[0])
        return found

    def _classifier(self, rows: NDArray[np.int64], weight: float) -> Formula:
        classes, training = self.selection.classes, self._training
        known = self.scaled[training], classes[training]
        return classifier(*known, self.scaled[rows], classes[rows], self.selection.neighbours, weight)
