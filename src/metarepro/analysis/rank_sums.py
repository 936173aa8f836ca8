"""`pairs.rank_sum` on thousands of problems at once. A call for each would take minutes."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from metarepro.analysis.cells import Indices
from metarepro.analysis.distributions import mid_ranks
from metarepro.analysis.pairs import EXACT_UNTIED_RUNS, rank_sum, rank_sum_tail
from metarepro.core.jit import Array


class _Side(NamedTuple):
    """One algorithm's runs."""

    levels: Indices  # sorted; equal costs of a problem have one level, and later problems higher ones
    repeats: Array  # for each run, how many of these have its level
    counts: Indices  # for each problem
    starts: Indices


class RankSums:
    """`costs` has each problem's costs by algorithm, and every algorithm on every problem."""

    def __init__(self, costs: Mapping[str, Mapping[str, Array]]) -> None:
        names = list(next(iter(costs.values())))
        counts = np.array([[len(each[name]) for each in costs.values()] for name in names])
        values = np.concatenate([each[name] for name in names for each in costs.values()])
        problems = np.tile(np.arange(len(costs)), len(names)).repeat(counts.ravel())
        levels = problems * len(values) + np.unique(values, return_inverse=True)[1]
        self._sides, self._exact = {}, dict[tuple[int, bytes], float]()
        for name, own, sizes in zip(
            names, np.split(levels, counts.sum(axis=1).cumsum()), counts, strict=False
        ):
            repeats = np.unique(own, return_counts=True)[1]
            self._sides[name] = _Side(
                np.sort(own), repeats.repeat(repeats).astype(float), sizes, sizes.cumsum() - sizes
            )

    def test(self, first: str, second: str) -> tuple[Array, Array]:
        """For each problem, A₁₂ and the p-value, which is NaN for two single values."""
        ours, theirs = self._sides[first], self._sides[second]
        below, up_to = (np.searchsorted(theirs.levels, ours.levels, side) for side in ("left", "right"))
        equal, n, m = up_to - below, ours.counts, theirs.counts
        wins = n * (theirs.starts + m) - np.add.reduceat(up_to - equal / 2, ours.starts)
        # The sum of t³ - t over the groups of t equal costs.
        ties = np.add.reduceat(ours.repeats**2 - 1 + 3 * equal * (ours.repeats + equal), ours.starts)
        ties += np.add.reduceat(theirs.repeats**2 - 1, theirs.starts)
        tails = rank_sum_tail(np.abs(wins - n * m / 2), n, m, ties)
        p_values = np.where(n + m > 2, np.minimum(2 * tails, 1), np.nan)
        few = (np.minimum(n, m) <= EXACT_UNTIED_RUNS) & (n + m > 2)
        for size, other in set(zip(n[few].tolist(), m[few].tolist(), strict=True)):
            at = np.flatnonzero((n == size) & (m == other))
            sides = ((ours, size), (theirs, other))
            pooled = np.hstack([side.levels[side.starts[at, None] + np.arange(k)] for side, k in sides])
            p_values[at] = self._of_few(mid_ranks(pooled), size)
        return wins / (n * m), p_values

    def _of_few(self, ranks: Array, size: int) -> list[float]:
        """A p-value depends only on the ties and on the first `size` ranks' sum, so few need computing."""
        outcomes = np.column_stack([np.sort(ranks), ranks[:, :size].sum(axis=1)])
        keys = [(size, each.tobytes()) for each in outcomes]
        for key, row in zip(keys, ranks, strict=True):
            if key not in self._exact:
                self._exact[key] = rank_sum(row[:size], row[size:]).p_value
        return [self._exact[key] for key in keys]
