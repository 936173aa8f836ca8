"""Tests of one algorithm against another, where only means, deviations and numbers of runs are known."""

import numpy as np
import pandas as pd

from metarepro.analysis.cells import Cells
from metarepro.analysis.comparison import case_ranks
from metarepro.analysis.pairs import ALPHA, holm, welch_from_summaries
from metarepro.analysis.summary import statistics
from metarepro.formats.results.part import GIVEN


class Summaries:
    """Each statistic, with a row for each case and a column for each algorithm: as given, or of its runs.

    The column `rounding` has the most by which a row's mean may have been rounded.
    """

    def __init__(self, runs: pd.DataFrame) -> None:
        cells, given = Cells(runs, ["case"]), runs.summary.to_numpy(bool)
        self.cells = cells
        self.found = statistics(runs, cells) | {"rounding": np.zeros(cells.shape)}
        for name, column in (GIVEN | {"rounding": "rounding"}).items():
            self.found[name].flat[cells.codes[given]] = runs[column][given]
        self.found["runs"][self.found["feasible"] < cells.counts] = np.nan  # its mean is not of all runs
        self._ranks = case_ranks(runs)

    def test(self, first: str, second: str) -> pd.DataFrame:
        """For each case, Welch's p with Holm's correction over the cases, and +1, 0 or -1 for `first`.

        Without a deviation and a number of runs for both, p is NaN, and the ranks of the means decide.
        """
        pair = [self.cells.algorithms.index(name) for name in (first, second)]
        means, stds, counts, rounding = (
            self.found[name][:, pair].T for name in ("mean", "std", "runs", "rounding")
        )
        known = (np.isfinite(means) & np.isfinite(stds) & (counts > 1)).all(axis=0)
        p_values = np.full(self.cells.shape[0], np.nan)
        if known.any():
            # The difference that remains however the means were rounded.
            gap = np.maximum(np.abs(means[0, known] - means[1, known]) - rounding[:, known].sum(axis=0), 0)
            p_values[known] = holm(welch_from_summaries(gap, stds[:, known], counts[:, known]))
        leads = np.sign(self._ranks[second] - self._ranks[first])
        return pd.DataFrame({"a12": np.nan, "p": p_values, "outcome": leads.where(~(p_values >= ALPHA), 0)})
