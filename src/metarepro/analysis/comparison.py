"""The statistics of a general comparison, from the runs of one experiment."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from metarepro.analysis.measures import DIGITS, mean_costs
from metarepro.analysis.pairs import ALPHA, holm
from metarepro.analysis.printed import shown
from metarepro.analysis.ranks import ranks
from metarepro.analysis.summary import as_costs
from metarepro.core.jit import Array

TARGETS = np.logspace(2, -8, 51)  # errors to reach, as on the COCO platform
UNEQUAL = 1.05  # the ratio of calls from which a comparison is unfair


def with_cases(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds `case`: the problem's label, with its dimension where its experiment has it at several."""
    several = runs.groupby(["experiment", "label"]).dim.transform("nunique") > 1
    return runs.assign(case=runs.label.mask(several, runs.label + ", D = " + runs.dim.astype(str)))


def _costs(runs: pd.DataFrame) -> Array:
    """A run without a feasible value is worse than any with one."""
    costs = as_costs(runs).where(runs.feasible).fillna(np.inf)
    return np.array([shown(cost, DIGITS) for cost in costs])


def samples(runs: pd.DataFrame) -> dict[str, dict[str, Array]]:
    """Each case's costs, by algorithm."""
    return {
        case: {name: _costs(each) for name, each in block.groupby("algorithm", sort=False)}
        for case, block in runs.groupby("case", sort=False)
    }


def case_ranks(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each case, and a column for each algorithm."""
    return ranks(mean_costs(runs, by=["case"]))[runs.algorithm.unique()]


def post_hoc(ranked: pd.DataFrame) -> pd.DataFrame:
    """For each pair, the p-value of the z-test on their mean ranks, with Holm's correction over all pairs."""
    from scikit_posthocs import posthoc_siegel_friedman  # slow to import

    names = ranked.columns
    if len(names) < 2:
        return pd.DataFrame(1.0, names, names)
    return pd.DataFrame(posthoc_siegel_friedman(ranked.to_numpy(), p_adjust="holm").to_numpy(), names, names)


def rank_sum_tests(costs: dict[str, dict[str, Array]], first: str, second: str) -> pd.DataFrame:
    """For each case: A₁₂, the chance that a run of `first` beats one of `second`; p; and +1, 0 or -1.

    p is a rank-sum test's, with Holm's correction over the cases. Single values are compared as they are.
    """
    rows, untested = [], []
    for each in costs.values():
        ours, theirs = each[first], each[second]
        pooled = stats.rankdata(np.concatenate([ours, theirs]))  # so that infinite costs do no harm
        test = stats.mannwhitneyu(pooled[len(ours) :], pooled[: len(ours)])
        rows.append((test.statistic / (len(ours) * len(theirs)), np.nan_to_num(test.pvalue, nan=1.0)))
        untested.append(len(ours) == len(theirs) == 1)
    found = pd.DataFrame(rows, list(costs), ["a12", "p"])
    found["p"] = np.where(untested, np.nan, holm(found.p))
    return found.assign(outcome=np.sign(found.a12 - 0.5).where(~(found.p >= ALPHA), 0))


class Record(NamedTuple):
    wins: int
    ties: int
    losses: int
    a12: float  # the mean over the cases
    p_value: float  # of a sign test over the cases' ranks


def records(runs: pd.DataFrame) -> dict[tuple[str, str], Record]:
    """How each algorithm fares against each later one."""
    costs, ranked, found = samples(runs), case_ranks(runs), {}
    for first, second in combinations(ranked, 2):
        cases, leads = rank_sum_tests(costs, first, second), ranked[second] - ranked[first]
        wins, ties, losses = (int((cases.outcome == sign).sum()) for sign in (1, 0, -1))
        p_value = stats.binomtest((leads > 0).sum(), (leads != 0).sum()).pvalue if leads.any() else 1.0
        found[first, second] = Record(wins, ties, losses, cases.a12.mean(), p_value)
    return found


def value_at(run: pd.Series, calls: Array | int) -> Array:
    """The best value after so many calls, or after the last count on its curve before that."""
    return np.asarray(run.curve)[np.searchsorted(run.curve_evaluations, calls, "right") - 1]


def targets_reached(runs: pd.DataFrame) -> pd.DataFrame:
    """Against calls, each algorithm's share of (run, target) pairs reached.

    Where a problem's optimum is not known, the best value of any run stands in for it.
    """
    calls = np.unique(np.geomspace(1, runs.evaluations.max(), 150).round().astype(int))
    costs = as_costs(runs).where(runs.feasible)
    signs = np.where(runs.maximize, -1, 1)
    floors = (signs * runs.optimum).fillna(costs.groupby(runs.case).transform("min"))
    with np.errstate(invalid="ignore"):
        shares = [
            ((sign * value_at(run, calls) - floor)[:, None] <= TARGETS).mean(axis=1)
            for run, sign, floor in zip(runs.itertuples(), signs, floors, strict=True)
        ]
    return pd.DataFrame(shares, runs.algorithm, calls).groupby(level=0, sort=False).mean().T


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
