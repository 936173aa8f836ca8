"""Which axes of an array without labels are algorithms, problems, runs and milestones."""

from collections.abc import Collection, Mapping
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
AXES = ("algorithm", "problem", "dim", "run", "milestone")
_CHANCE = 1e-3  # below which an axis is too orderly to be of runs


def falls(values: Values, axis: int, *, surely: bool = True) -> bool:
    """Whether the values go down along an axis as curves do: `surely`, if runs or problems hardly would."""
    with np.errstate(invalid="ignore"):
        steps = np.diff(values, axis=axis)
    down, up, length = (steps < 0).sum(), (steps > 0).sum(), values.shape[axis]
    return bool(down >= 9 * up and (not surely or (length >= 8 and down >= 7) or (length > 100 and down)))


def _is_orderly(values: Values, axis: int) -> bool:
    """Friedman's test of whether the same places are always the higher, as problems are and runs are not."""
    from scipy import stats  # slow to import

    lines = np.moveaxis(values, axis, -1).reshape(-1, size := values.shape[axis])[:2000]
    ranks = stats.rankdata(lines[~np.isnan(lines).any(axis=1)], axis=1) - (size + 1) / 2
    spread, between = (ranks**2).sum(), (ranks.sum(axis=0) ** 2).sum()
    return bool(spread and stats.chi2.sf((size - 1) * between / spread, size - 1) < _CHANCE)


def _ways(
    values: Values, roles: list[str], lengths: Mapping[str, int], surely: bool = True
) -> list[tuple[str, ...]]:
    """The orders of these roles in which lists of names have their lengths, and milestones fall."""
    curves = [k for k in range(values.ndim) if falls(values, k)]
    curves = curves or [k for k in range(values.ndim) if falls(values, k, surely=surely)]
    return [
        way
        for way in (permutations(roles) if len(roles) == values.ndim else ())
        if all(lengths.get(role, size) == size for role, size in zip(way, values.shape, strict=True))
        and ("milestone" not in way or way.index("milestone") in curves)
    ]


def guess_axes(costs: Values, lengths: Mapping[str, int], named: Collection[str]) -> tuple[str, ...] | None:
    """Each axis' role, if there is just one likely reading.

    `lengths` are those of the lists of names beside the array. `named` has the roles that need no axis.
    """
    known = [role for role in AXES if role in lengths]
    unknown = ["problem"] * ("problem" not in {*lengths, *named})
    if "statistic" in named:
        return ways[0] if len(ways := _ways(costs, known + unknown, lengths)) == 1 else None
    # The curves of one problem would pass for problems that get ever easier.
    for others in (
        [*unknown, "run", "milestone"],
        ["run", "milestone"],
        [*unknown, "milestone"],
        ["milestone"],
    ):
        # With an axis more than all the rest need, one must be of milestones, even if few values change.
        if ways := _ways(costs, known + others, lengths, surely=len(others) < len(unknown) + 2):
            if len({tuple(role if role in lengths else "" for role in way) for way in ways}) > 1:
                return None
            ways = [way for way in ways if way.index("milestone") == ways[-1].index("milestone")]
            return _with_likeliest_runs(costs, ways, lengths)
    if ways := _ways(costs, [*known, *unknown, "run"], lengths):
        return _with_likeliest_runs(costs, ways, lengths)
    ways = _ways(costs, known + unknown, lengths)
    # Unless they are orderly, unnamed problems may be the runs of one.
    sure = len(ways) == 1 and (not unknown or _is_orderly(costs, ways[0].index("problem")))
    return ways[0] if sure else None


def _with_likeliest_runs(
    costs: Values, ways: list[tuple[str, ...]], lengths: Mapping[str, int]
) -> tuple[str, ...] | None:
    """Runs have no order, and vary less than problems. Where nothing speaks against it, they come last."""
    final = costs.take([-1], ways[0].index("milestone")) if "milestone" in ways[0] else costs
    if len(ways) > 1:
        ways = [way for way in ways if "run" in way and not _is_orderly(final, way.index("run"))]
    if len({tuple(role if role in lengths else "" for role in way) for way in ways}) != 1:
        return None
    ranks = np.unique(final, return_inverse=True)[1].reshape(final.shape)
    spreads = [ranks.var(way.index("run"), ddof=1).mean() for way in ways if len(ways) > 1] or [0]
    if spreads[0] > 3 * min(spreads):
        return ways[int(np.argmin(spreads))]
    return ways[0] if spreads[0] <= 1.5 * min(spreads) else None
