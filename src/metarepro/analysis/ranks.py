"""Rank tests of several algorithms over several problems.

Each takes a frame with a row for each problem and a column for each algorithm, where lower is better.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.distributions import chi_square_tail, f_tail, normal_tail, ranks_and_ties
from metarepro.analysis.pairs import ALPHA, holm
from metarepro.core.jit import Array

_INFEASIBLE = "infeasible"


class RankTest(NamedTuple):
    scores: pd.DataFrame  # for each problem and algorithm
    mean_ranks: pd.Series
    statistic: float  # NaN if every problem is a tie
    p_value: float


def with_infeasible(means: pd.DataFrame, shares: pd.DataFrame) -> pd.DataFrame:
    """Let a frame of means carry each cell's share of infeasible runs, wherever it is passed to be ranked."""
    if shares.any(axis=None):
        means.attrs[_INFEASIBLE] = shares.to_dict("split")
    return means


def _infeasible(values: pd.DataFrame) -> pd.DataFrame:
    shares = pd.DataFrame(**values.attrs[_INFEASIBLE]).reindex(columns=values.columns)
    return (shares if shares.index.equals(values.index) else shares.reindex(values.index)).fillna(1.0)


def ranks(values: pd.DataFrame) -> pd.DataFrame:
    """The one rule by which algorithms are ranked within a problem, in every table, figure and claim.

    The smaller share of infeasible runs comes first, and then the lower value. `mean_costs` gives both.
    Ties share their mean rank, and a missing value comes last.
    """
    ranked = values.rank(axis=1, na_option="bottom")
    if _INFEASIBLE in values.attrs:
        tiers = _infeasible(values).rank(axis=1, method="dense").to_numpy()
        ranked = (ranked + values.shape[1] * tiers).rank(axis=1)
    ranked.attrs = {}
    return ranked


def friedman(values: pd.DataFrame) -> RankTest:
    """Friedman's chi-square, corrected for ties. It needs three algorithms."""
    ranked = ranks(values)
    n, k = ranked.shape
    if k < 3:
        raise ValueError(f"Friedman's test needs at least 3 algorithms, not {k}.")
    places, ties = ranks_and_ties(ranked)
    with np.errstate(invalid="ignore", divide="ignore"):
        spread = np.divide(12, k * n * (k + 1)) * (places.sum(axis=0) ** 2).sum() - 3 * n * (k + 1)
        statistic = float(spread / (1 - ties.sum() / (k * (k * k - 1) * n)))
    return RankTest(ranked, ranked.mean(), statistic, chi_square_tail(statistic, k - 1))


def quade(values: pd.DataFrame) -> RankTest:
    """Quade's F, which weighs each problem by the rank of its range. A score is weight times rank."""
    problems, algorithms = values.shape
    ranked = ranks(values)
    highest, lowest = values.max(axis=1), values.min(axis=1)
    weights = (highest - lowest).mask(highest == lowest, 0.0).rank(na_option="top")
    centred = (ranked - (algorithms + 1) / 2).mul(weights, axis=0).to_numpy()
    total, between = (centred**2).sum(), (centred.sum(axis=0) ** 2).sum() / problems
    with np.errstate(invalid="ignore", divide="ignore"):
        statistic = (problems - 1) * between / (total - between)
    p_value = f_tail(statistic, algorithms - 1, (algorithms - 1) * (problems - 1))
    scores = ranked.mul(weights, axis=0)
    return RankTest(scores, scores.sum() / weights.sum(), float(statistic), float(p_value))


def _lead_deviation(ranked: Array) -> float:
    """The standard deviation of a difference of two rank sums, if ranks fall by chance on each problem.

    Without ties it is the usual sqrt(n k (k + 1) / 6). A problem that all tie on adds nothing.
    """
    count = ranked.shape[1]
    return math.sqrt(2 * ((ranked - (count + 1) / 2) ** 2).sum() / (count - 1))


def _chance_of_widest_lead(ranked: Array) -> float:
    """That, of two algorithms, the same one comes first and the other last on every problem not tied."""
    count, untied = ranked.shape[1], ranked[np.ptp(ranked, axis=1) > 0]
    firsts, lasts = ((untied == end(untied, axis=1, keepdims=True)).sum(axis=1) for end in (np.min, np.max))
    return min(1.0, 2 * float(np.prod(firsts * lasts / (count * (count - 1)))))


def _lead_p_values(leads: Array, ranked: Array) -> Array:
    deviation, floor = _lead_deviation(ranked), _chance_of_widest_lead(ranked)
    p_values = 2 * normal_tail(np.abs(leads) / deviation) if deviation else np.ones_like(leads)
    # On very few problems the normal curve gives p-values that no outcome has.
    return np.maximum(p_values, floor) if floor * math.comb(ranked.shape[1], 2) >= ALPHA else p_values


def post_hoc(ranked: pd.DataFrame) -> pd.DataFrame:
    """For each pair of columns of `ranks`, the p-value of a z-test on their mean ranks.

    The variance is corrected for ties, as in Friedman's test. Holm's method corrects p for the pairs.
    """
    names, p_values = ranked.columns, np.ones((ranked.shape[1],) * 2)
    if len(names) > 1:
        sums, (first, second) = ranked.sum().to_numpy(), np.triu_indices(len(names), 1)
        raw = _lead_p_values(sums[first] - sums[second], ranked.to_numpy())
        p_values[first, second] = p_values[second, first] = holm(raw)
    return pd.DataFrame(p_values, names, names)


def least_post_hoc(ranked: pd.DataFrame) -> float:
    """The smallest p that `post_hoc` could give on so many problems, with these ties."""
    widest = np.ptp(ranked.to_numpy(), axis=1).sum(keepdims=True)
    return min(1.0, float(_lead_p_values(widest, ranked.to_numpy())[0]) * math.comb(ranked.shape[1], 2))


def least_friedman(ranked: pd.DataFrame) -> float:
    """The smallest p that `friedman` could give: when all the problems that are not tied agree."""
    freedom, untied = ranked.shape[1] - 1, (ranked.nunique(axis=1) > 1).sum()
    return chi_square_tail(untied * freedom, freedom)
