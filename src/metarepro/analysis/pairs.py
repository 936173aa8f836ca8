"""Tests of one algorithm against another. Lower is better."""

import math
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from metarepro.analysis.distributions import (
    heads_at_least,
    normal_tail,
    ranks_and_ties,
    signed_rank_shares,
    t_tail,
)
from metarepro.core.jit import Array

ALPHA = 0.05
EXACT_PAIRS = 15  # up to here a signed-rank test counts every pattern of signs
_EXACT_SPLITS = math.comb(16, 8)  # and a rank-sum test every way to split its values, as of 8 runs each
_EXACT_UNTIED_PAIRS, EXACT_UNTIED_RUNS = 50, 8  # without ties, as in scipy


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
    approximation without a continuity correction, as many papers do, and otherwise it is scipy's choice.
    """
    ours, theirs = np.asarray(first, float), np.asarray(second, float)
    differs = ours != theirs
    gains = theirs[differs] - ours[differs]
    ranks, ties = ranks_and_ties(np.abs(gains))  # ranks, so that infinite gains do no harm
    signed, n = np.sign(gains) * ranks, len(ranks)
    won = signed > 0
    r_plus, r_minus = float(signed[won].sum()), float(abs(signed[~won].sum()))
    if n <= EXACT_PAIRS:
        sums = np.zeros(1)
        for rank in signed:
            sums = np.concatenate([sums + rank, sums - rank])
        p_value = float(np.mean(np.abs(sums) >= abs(signed.sum())))
    elif math.isnan(r_minus):
        p_value = math.nan
    elif normal or ties or n > _EXACT_UNTIED_PAIRS:
        deviation = math.sqrt((n * (n + 1) * (2 * n + 1) - ties / 2) / 24)
        p_value = float(2 * normal_tail(abs(r_plus - n * (n + 1) / 4) / deviation))
    else:
        p_value = min(1.0, 2 * float(signed_rank_shares(n)[int(min(r_plus, r_minus))]))
    counts = int(won.sum()), int((~differs).sum()), int((~won).sum())
    return SignedRank(*counts, r_plus, r_minus, p_value)


class RankSum(NamedTuple):
    a12: float  # Vargha and Delaney's effect size: the chance that the first is the lower, with ties halved
    p_value: float  # two-sided


@cache
def _splits(size: int, chosen: int) -> np.ndarray:
    return np.array(list(combinations(range(size), chosen)))


def rank_sum_tail(lead: Array | float, n: Any, m: Any, ties: Array) -> Array:
    """The normal approximation's chance that U is this far above its mean, for samples of `n` and `m`.

    `ties` is as `ranks_and_ties` gives it. There is a continuity correction.
    """
    variance = n * m / 12 * (n + m + 1 - ties / ((n + m) * (n + m - 1)))
    with np.errstate(divide="ignore", invalid="ignore"):
        return normal_tail((lead - 0.5) / np.sqrt(np.maximum(variance, 0)))


def rank_sum(first: ArrayLike, second: ArrayLike) -> RankSum:
    """The Wilcoxon-Mann-Whitney test of two independent samples.

    It is exact for up to 8 values each, whatever their ties: the normal approximation would find three
    zeros significantly below three ones.
    """
    ours, theirs = np.asarray(first, float), np.asarray(second, float)
    pooled, ties = ranks_and_ties(np.concatenate([ours, theirs]))  # so that infinite costs do no harm
    lower, upper = pooled[: len(ours)], pooled[len(ours) :]
    n, m = len(lower), len(upper)
    wins = upper.sum() - m * (m + 1) / 2
    if math.comb(n + m, n) <= _EXACT_SPLITS:
        fewer = min(lower, upper, key=len)
        sums = pooled[_splits(len(pooled), len(fewer))].sum(axis=1)
        p_value = min(1.0, 2 * np.mean(sums <= fewer.sum()), 2 * np.mean(sums >= fewer.sum()))
    elif ties or min(n, m) > EXACT_UNTIED_RUNS:
        p_value = np.fmin(2 * rank_sum_tail(abs(wins - n * m / 2), n, m, ties), 1.0)
    else:
        from scipy.stats import mannwhitneyu  # slow to import

        p_value = np.nan_to_num(mannwhitneyu(lower, upper).pvalue, nan=1.0)
    return RankSum(float(wins / (n * m)), float(p_value))


def higher_p_values(first: Array, second: Array) -> Array:
    """For each row of both, a one-sided rank-sum test of whether the first's values are the higher."""
    n, m = first.shape[1], second.shape[1]
    if min(n, m) <= EXACT_UNTIED_RUNS:
        from scipy.stats import mannwhitneyu  # slow to import

        return mannwhitneyu(first, second, alternative="greater", axis=1).pvalue
    ranks, ties = ranks_and_ties(np.hstack([first, second]))
    return rank_sum_tail(ranks[:, :n].sum(axis=1) - n * (n + 1) / 2 - n * m / 2, n, m, ties)


def welch_from_summaries(gap: Array, stds: Array, counts: Array) -> Array:
    """Welch's p-values for means that lie `gap` apart. `stds` and `counts` have a row for each side."""
    with np.errstate(divide="ignore", invalid="ignore"):
        scale = np.maximum(gap, stds.max(axis=0))  # unscaled squares may underflow
        ours, theirs = ((stds[side] / scale) ** 2 / counts[side] for side in (0, 1))
        freedom = (ours + theirs) ** 2 / (ours**2 / (counts[0] - 1) + theirs**2 / (counts[1] - 1))
        tails = t_tail(gap / scale / np.sqrt(ours + theirs), np.where(np.isnan(freedom), 1, freedom))
        return np.where(gap > 0, 2 * tails, 1.0)


def sign_test(wins: int, losses: int) -> float:
    """The chance of this many wins or more, if neither side is better."""
    return heads_at_least(wins, wins + losses)


def two_sided_sign_test(wins: int, losses: int) -> float:
    return 1.0 if abs(wins - losses) < 2 else 2 * heads_at_least(max(wins, losses), wins + losses)


def holm(p_values: ArrayLike) -> Array:
    """p-values adjusted for their number, by Holm's step-down method."""
    raw = np.asarray(p_values, float)
    order, adjusted = raw.argsort(), np.empty_like(raw)
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1))
    return np.minimum(adjusted, 1)
