"""Rank tests of several algorithms over several problems.

Each takes a frame with a row for each problem and a column for each algorithm, where lower is better.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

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
    with np.errstate(invalid="ignore", divide="ignore"):
        statistic, p_value = stats.friedmanchisquare(*ranked.to_numpy().T)
    return RankTest(ranked, ranked.mean(), float(statistic), float(p_value))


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
    p_value = stats.f.sf(statistic, algorithms - 1, (algorithms - 1) * (problems - 1))
    scores = ranked.mul(weights, axis=0)
    return RankTest(scores, scores.sum() / weights.sum(), float(statistic), float(p_value))
