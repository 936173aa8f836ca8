"""Tests of one algorithm against another. Lower is better."""

import gc
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from metarepro.core.jit import Array

ALPHA = 0.05


class SignedRank(NamedTuple):
    wins: int
    ties: int
    losses: int
    r_plus: float  # the sum of the ranks of the first one's wins
    r_minus: float
    p_value: float  # two-sided; 1 if every pair is a tie


def signed_rank(first: ArrayLike, second: ArrayLike, *, normal: bool = False) -> SignedRank:
    """Wilcoxon's signed-rank test on paired values. Ties are left out of the ranking.

    `normal` takes the normal approximation, without a continuity correction, as many papers do.
    """
    ours, theirs = np.asarray(first, float), np.asarray(second, float)
    differs = ours != theirs
    gains = theirs[differs] - ours[differs]
    signed = np.sign(gains) * stats.rankdata(np.abs(gains))  # ranks, so that infinite gains do no harm
    won = signed > 0
    p_value = (
        float(stats.wilcoxon(signed, method="asymptotic" if normal else "auto").pvalue)
        if len(signed)
        else 1.0
    )
    counts = int(won.sum()), int((~differs).sum()), int((~won).sum())
    return SignedRank(*counts, float(signed[won].sum()), float(abs(signed[~won].sum())), p_value)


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
