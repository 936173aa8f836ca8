"""Which other setting fits a printed table, and whether it then holds on cells that it was not fitted on."""

from collections.abc import Hashable
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from metarepro.analysis.pairs import ALPHA, sign_test
from metarepro.analysis.printed import interval
from metarepro.analysis.verdicts import Sample

_FEWEST_MENDED = 3


def misfit(printed: str, statistic: Literal["mean", "best"], ours: Sample) -> float:
    """How far the number is from the middle of our plausible range. A wild miss counts little more."""
    ends = np.array([*interval(printed), *ours.plausible(statistic)])
    if not np.isnan(ours.optimum):
        ends = np.log(np.clip(ours.sign * (ends - ours.optimum), 1e-300, 1e300))
    with np.errstate(all="ignore"):
        width = np.hypot(ends[1] - ends[0], ends[3] - ends[2]) / 4  # about one standard deviation
        distance = np.nan_to_num(abs(ends[:2].mean() - ends[2:].mean()) / width)
    return float(np.log1p(min(distance, 100) ** 2 / 4))


class Fit(NamedTuple):
    counts: pd.DataFrame  # by setting, the cells that agree: `fitted` and `held_out`
    sizes: tuple[int, int]  # the cells that there are, of each kind
    best: Any  # of the other settings, on the fitted cells
    gains: int  # held-out cells that agree under it alone
    losses: int  # and under the stated setting alone
    p_value: float
    better: bool  # it beats the stated setting on the fitted cells, and clearly so on the others


def fit(cells: pd.DataFrame, stated: Hashable) -> Fit:
    """`cells` has a row for each `setting` and `cell`, with `fitted`, `agrees` and `misfit`.

    The held-out cells take no part in the choice, and test only the one setting chosen. Clearly better means
    by a one-sided sign test, or, where cells are too few for that, mending all that differ and breaking none.
    """
    settings = list(dict.fromkeys([stated, *cells.setting]))
    cells = cells.assign(setting=[settings.index(each) for each in cells.setting])
    agrees = cells.pivot(index=["fitted", "cell"], columns="setting", values="agrees").eq(True)
    is_fitted = agrees.index.get_level_values("fitted").to_numpy(bool)
    counts = pd.DataFrame({"fitted": agrees[is_fitted].sum(), "held_out": agrees[~is_fitted].sum()})
    misfits = cells[cells.fitted].groupby("setting").misfit.mean().reindex(counts.index).fillna(np.inf)
    best = min(counts.index[1:], key=lambda each: (-counts.fitted[each], misfits[each]))
    old, new = agrees[0][~is_fitted], agrees[best][~is_fitted]
    gains, losses = int((new & ~old).sum()), int((old & ~new).sum())
    p_value = sign_test(gains, losses)
    clear = p_value < ALPHA or (new.all() and gains >= _FEWEST_MENDED)
    better = bool(clear and counts.fitted[best] > counts.fitted[0])
    counts.index = pd.Index(settings, dtype=object)
    return Fit(counts, (int(is_fitted.sum()), len(new)), settings[best], gains, losses, p_value, better)
