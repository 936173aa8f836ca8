"""Mid-ranks and tail probabilities. They equal those of `scipy.stats`, which takes a second to import."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from metarepro.core.jit import Array


def ranks_and_ties(values: ArrayLike) -> tuple[Array, Array]:
    """Mid-ranks along the last axis, and the sum of t³ - t over its groups of t equal values.

    A row with a NaN has no ranks.
    """
    rows = np.asarray(values, float)
    order = rows.argsort(axis=-1)
    ordered = np.take_along_axis(rows, order, -1)
    is_first = np.ones(rows.shape, bool)
    is_first[..., 1:] = ordered[..., 1:] != ordered[..., :-1]
    starts = np.flatnonzero(is_first)
    sizes = np.diff(starts, append=rows.size)
    middles = starts % max(rows.shape[-1], 1) + (sizes + 1) / 2
    ranks = np.empty(rows.shape)
    np.put_along_axis(ranks, order, middles.repeat(sizes).reshape(rows.shape), -1)
    ranks[np.isnan(rows).any(axis=-1)] = np.nan
    return ranks, (sizes**2 - 1.0).repeat(sizes).reshape(rows.shape).sum(axis=-1)


def mid_ranks(values: ArrayLike) -> Array:
    return ranks_and_ties(values)[0]


def _special() -> Any:
    from scipy import special  # the report needs none of it

    return special


def normal_tail(z: Any) -> Any:
    return _special().ndtr(-z)


def normal_quantile(share: Array) -> Array:
    return _special().ndtri(share)


def t_tail(t: Array, freedom: Array) -> Array:
    return _special().stdtr(freedom, -t)


def chi_square_tail(statistic: float, freedom: int) -> float:
    return float(_special().chdtrc(freedom, np.maximum(statistic, 0))) if freedom else np.nan


def f_tail(statistic: float, between: int, within: int) -> float:
    return float(_special().fdtrc(between, within, statistic)) if between and within else np.nan


def heads_at_least(count: int, tosses: int) -> float:
    """Of a fair coin."""
    return float(_special().betainc(count, tosses - count + 1, 0.5)) if count else 1.0


@cache
def signed_rank_shares(pairs: int) -> Array:
    """For each sum of untied ranks, the chance that those of one sign come to no more. Exact to 53 pairs."""
    ways = np.zeros(pairs * (pairs + 1) // 2 + 1)
    ways[0] = 1
    for rank in range(1, pairs + 1):
        ways[rank:] = ways[rank:] + ways[:-rank]
    return ways.cumsum() / 2**pairs
