"""Runs sorted into cells, one for each problem and algorithm, so that all cells are worked on at once."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from metarepro.core.jit import Array

Indices = NDArray[np.int64]


class Cells:
    """The columns `by` tell the problems apart. Problems and algorithms keep the order in which they come.

    `problems` has each problem's first run, and `counts` each cell's runs, with a row for each problem.
    """

    def __init__(self, runs: pd.DataFrame, by: Sequence[str] = ()) -> None:
        rows = runs.groupby(list(by), sort=False).ngroup().to_numpy() if by else np.zeros(len(runs), int)
        columns, names = pd.factorize(runs.algorithm)
        order = pd.unique(columns[np.argsort(rows, kind="stable")])
        self.algorithms: list[str] = np.asarray(names, object)[order].tolist()
        self.problems = runs.iloc[np.unique(rows, return_index=True)[1] if by else slice(1)]
        self.shape = len(self.problems), len(order)
        self.codes: Indices = rows * len(order) + np.argsort(order)[columns]  # each run's cell, row by row
        self.counts = self.count(np.ones(len(runs), bool))

    def count(self, chosen: NDArray[np.bool_]) -> Indices:
        return np.bincount(self.codes[chosen], minlength=self.shape[0] * self.shape[1]).reshape(self.shape)

    def by_size(self, values: Array, chosen: NDArray[np.bool_]) -> Iterator[tuple[Indices, Array]]:
        """Cells with equally many chosen runs: their codes, and a row of each one's values, in order."""
        ordered = values[chosen][np.argsort(self.codes[chosen], kind="stable")]
        counts = self.count(chosen).ravel()
        starts = counts.cumsum() - counts
        for size in np.unique(counts[counts > 0]):
            cells = np.flatnonzero(counts == size)
            yield cells, ordered[starts[cells, None] + np.arange(size)]

    def split(self, values: Array) -> Iterator[dict[str, Array]]:
        """For each problem, each algorithm's values."""
        ordered, start = values[np.argsort(self.codes, kind="stable")], 0
        for counts in self.counts.tolist():
            found = {}
            for name, count in zip(self.algorithms, counts, strict=True):
                if count:
                    found[name], start = ordered[start : start + count], start + count
            yield found
