"""Tests of one algorithm against another. Lower is better."""

import gc
import math
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from metarepro.core.jit import Array

ALPHA = 0.05
EXACT_PAIRS = 15  # up to here a signed-rank test counts every pattern of signs
_EXACT_SPLITS = math.comb(16, 8)  # and a rank-sum test every way to split its values, as of 8 runs each


class SignedRank(NamedTuple):
    wins: int
    ties: int
    losses: int
    r_plus: float  # the sum of the ranks of the first one's wins
    r_minus: float
    p_value: float  # two-sided; 1 if every pair is a tie


def signed_rank(first: ArrayLike, second: ArrayLike, *, normal: bool = False) -> SignedRank:
    """Wilcoxon's signed-rank test on paired values. Equal pairs are left out of the ranking.

    It is exact if up to 15 pairs differ, whatever their ties. Beyond that, `normal` takes the normal
    approximation without a continuity correction, as many papers do, and otherwise scipy chooses.
    """
    ours, theirs = np.asarray(first, float), np.asarray(second, float)
    differs = ours != theirs
    gains = theirs[differs] - ours[differs]
    signed = np.sign(gains) * stats.rankdata(np.abs(gains))  # ranks, so that infinite gains do no harm
    won = signed > 0
    if len(signed) <= EXACT_PAIRS:
        sums = np.zeros(1)
        for rank in signed:
            sums = np.concatenate([sums + rank, sums - rank])
        p_value = float(np.mean(np.abs(sums) >= abs(signed.sum())))
    else:
        p_value = float(stats.wilcoxon(signed, method="asymptotic" if normal else "auto").pvalue)
    counts = int(won.sum()), int((~differs).sum()), int((~won).sum())
    return SignedRank(*counts, float(signed[won].sum()), float(abs(signed[~won].sum())), p_value)


class RankSum(NamedTuple):
    a12: float  # Vargha and Delaney's effect size: the chance that the first is the lower, with ties halved
    p_value: float  # two-sided


@cache
def _splits(size: int, chosen: int) -> np.ndarray:
    return np.array(list(combinations(range(size), chosen)))


def rank_sum(first: ArrayLike, second: ArrayLike) -> RankSum:
    """The Wilcoxon-Mann-Whitney test of two independent samples.

    It is exact for up to 8 values each, whatever their ties: the normal approximation would find three
    zeros significantly below three ones.
    """
    ours, theirs = np.asarray(first, float), np.asarray(second, float)
    pooled = stats.rankdata(np.concatenate([ours, theirs]))  # so that infinite costs do no harm
    lower, upper = pooled[: len(ours)], pooled[len(ours) :]
    a12 = (upper.sum() - len(upper) * (len(upper) + 1) / 2) / (len(lower) * len(upper))
    if math.comb(len(pooled), len(lower)) <= _EXACT_SPLITS:
        fewer = min(lower, upper, key=len)
        sums = pooled[_splits(len(pooled), len(fewer))].sum(axis=1)
        p_value = min(1.0, 2 * np.mean(sums <= fewer.sum()), 2 * np.mean(sums >= fewer.sum()))
    else:
        p_value = np.nan_to_num(stats.mannwhitneyu(lower, upper).pvalue, nan=1.0)
    return RankSum(float(a12), float(p_value))


def welch_from_summaries(gap: Array, stds: Array, counts: Array) -> Array:
    """Welch's p-values for means that lie `gap` apart. `stds` and `counts` have a row for each side."""
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = np.maximum(gap, stds.max(axis=0))  # unscaled squares may underflow
        sides = gap / scale, stds[0] / scale, counts[0], 0.0, stds[1] / scale, counts[1]
        return np.where(gap > 0, stats.ttest_ind_from_stats(*sides, equal_var=False).pvalue, 1.0)


def sign_test(wins: int, losses: int) -> float:
    """The chance of this many wins or more, if neither side is better."""
    return float(stats.binom.sf(wins - 1, wins + losses, 0.5))


def holm(p_values: ArrayLike) -> Array:
    """p-values adjusted for their number, by Holm's step-down method."""
    from statsmodels.stats.multitest import multipletests  # slow to import

    gc.freeze()  # it collects garbage at each call, which would take minutes over all pairs of a large field
    try:
        return multipletests(np.asarray(p_values, float), method="holm")[1]
    finally:
        gc.unfreeze()
