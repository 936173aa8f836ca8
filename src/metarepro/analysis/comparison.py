"""The statistics of a general comparison, from the runs of one experiment."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.cells import Cells
from metarepro.analysis.measures import DIGITS, mean_costs
from metarepro.analysis.pairs import ALPHA, holm, two_sided_sign_test
from metarepro.analysis.printed import shown
from metarepro.analysis.rank_sums import RankSums
from metarepro.analysis.ranks import post_hoc as post_hoc
from metarepro.analysis.ranks import ranks
from metarepro.analysis.summary import as_costs
from metarepro.core.jit import Array

TARGETS = np.logspace(2, -8, 51)  # errors to reach, as on the COCO platform
UNEQUAL = 1.05  # the ratio of calls from which a comparison is unfair
_CLOSE = 3e-11  # numbers that are further apart, as a share of their size, differ in `DIGITS`
_OF_A_CURVE = ("curve", "curve_evaluations", "best", "feasible", "maximize")

Tester = Callable[[str, str], pd.DataFrame]  # of two algorithms, with a frame like that of `rank_sum_tests`


def with_cases(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds `case`: the problem's label, with its dimension where its experiment has it at several."""
    several = runs.groupby(["experiment", "label"]).dim.transform("nunique") > 1
    return runs.assign(case=runs.label.mask(several, runs.label + ", D = " + runs.dim.astype(str)))


def samples(runs: pd.DataFrame) -> dict[str, dict[str, Array]]:
    """Each case's costs, by algorithm. A run without a feasible value is worse than any with one.

    Costs tie if they are equal in the format of the column `run_format`, or else of `DIGITS`.
    """
    cells, costs = Cells(runs, ["case"]), as_costs(runs).where(runs.feasible).fillna(np.inf)
    values = costs.to_numpy(float, copy=True)
    # Formatting millions of values is slow, and can make ties only of those with a close neighbour.
    distinct = np.unique(values[np.isfinite(values)])
    close = np.flatnonzero(np.diff(distinct) < _CLOSE * np.abs(distinct[1:]))
    styles = runs.get("run_format", pd.Series(pd.Categorical([DIGITS]).repeat(len(runs))))
    chosen = np.isin(values, distinct[np.append(close, close + 1)]) | (styles != DIGITS).to_numpy()
    values[chosen] = list(map(shown, values[chosen].tolist(), styles[chosen]))
    return dict(zip(cells.problems.case, cells.split(values), strict=True))


def case_ranks(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each case, and a column for each algorithm."""
    return ranks(mean_costs(runs, by=["case"]))[runs.algorithm.unique()]


def rank_sum_tests(costs: dict[str, dict[str, Array]], first: str, second: str) -> pd.DataFrame:
    """For each case: A₁₂, the chance that a run of `first` beats one of `second`; p; and +1, 0 or -1.

    p is a rank-sum test's, with Holm's correction over the cases. Single values are compared as they are.
    """
    pair = {case: {name: each[name] for name in (first, second)} for case, each in costs.items()}
    return rank_sum_tester(pair)(first, second)


def rank_sum_tester(costs: dict[str, dict[str, Array]]) -> Tester:
    """`rank_sum_tests` of any pair, with the work that pairs share done once."""
    sums, cases = RankSums(costs), pd.Index(list(costs))

    def test(first: str, second: str) -> pd.DataFrame:
        a12, p_values = sums.test(first, second)
        if (tested := ~np.isnan(p_values)).any():
            p_values[tested] = holm(np.where(tested, p_values, 1.0))[tested]
        outcomes = np.where(p_values >= ALPHA, 0, np.sign(a12 - 0.5))
        return pd.DataFrame({"a12": a12, "p": p_values, "outcome": outcomes}, cases)

    return test


class Record(NamedTuple):
    wins: int
    ties: int
    losses: int
    a12: float  # the mean over the cases
    p_value: float  # of a sign test over the cases' ranks


def records(runs: pd.DataFrame, test: Tester | None = None) -> dict[tuple[str, str], Record]:
    """How each algorithm fares against each later one: by rank-sum tests, or by another `test`."""
    test, ranked, found = test or rank_sum_tester(samples(runs)), case_ranks(runs), {}
    for (first, ours), (second, theirs) in combinations(zip(ranked, ranked.to_numpy().T, strict=True), 2):
        cases, leads = test(first, second), theirs - ours
        wins, ties, losses = (cases.outcome.to_numpy()[:, None] == (1, 0, -1)).sum(axis=0).tolist()
        p_value = two_sided_sign_test(int((leads > 0).sum()), int((leads < 0).sum()))
        found[first, second] = Record(wins, ties, losses, cases.a12.mean(), p_value)
    return found


def value_at(run: pd.Series, calls: Array | int) -> Array:
    """The best value after so many calls, or after the last count on its curve before that."""
    return np.asarray(run.curve)[np.searchsorted(run.curve_evaluations, calls, "right") - 1]


def _values_at(run: Any, calls: Array) -> Array:
    """`value_at`, or for an archived run without its curve, NaN until the last of these counts."""
    if np.ndim(run.curve):
        return value_at(run, calls)
    worst = -np.inf if run.maximize else np.inf
    return np.where(calls == calls[-1], run.best if run.feasible else worst, np.nan)


def targets_reached(runs: pd.DataFrame) -> pd.DataFrame:
    """Against calls, each algorithm's share of (run, target) pairs reached, or NaN where a curve is missing.

    Where a problem's optimum is not known, the best value of any run stands in for it.
    """
    calls = np.unique(np.geomspace(1, runs.evaluations.max(), 150).round().astype(int))
    costs = as_costs(runs).where(runs.feasible)
    signs = np.where(runs.maximize, -1, 1)
    floors = (signs * runs.optimum).fillna(costs.groupby(runs.case).transform("min"))
    shares = []
    with np.errstate(invalid="ignore"):
        for run, sign, floor in zip(runs.filter(_OF_A_CURVE).itertuples(), signs, floors, strict=True):
            values = _values_at(run, calls)
            reached = ((sign * values - floor)[:, None] <= TARGETS).mean(axis=1)
            shares.append(reached if np.ndim(run.curve) else np.where(np.isnan(values), np.nan, reached))
    return pd.DataFrame(shares, runs.algorithm, calls).groupby(level=0, sort=False).mean(skipna=False).T


def unequal_calls(runs: pd.DataFrame) -> str:
    """A warning if, on some case, one algorithm made clearly more calls than another."""
    calls = runs.groupby(["case", "algorithm"], sort=False).evaluations.mean().unstack()
    worst = calls.loc[(calls.max(axis=1) / calls.min(axis=1)).idxmax()]
    if worst.max() <= UNEQUAL * worst.min():
        return ""
    return (
        f"Unequal numbers of calls: on {worst.name}, {worst.idxmax()} made {worst.max():,.0f} a run and "
        f"{worst.idxmin()} {worst.min():,.0f}. For a fair comparison, give the budget as max_evaluations."
    )
