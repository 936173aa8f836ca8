"""An array without labels: which of its axes are algorithms, problems, runs and milestones."""

from collections.abc import Collection, Mapping, Sequence
from itertools import permutations

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import stats

from metarepro.core.errors import InputError
from metarepro.formats.results.part import Part, Request

Values = NDArray[np.float64]
AXES = ("algorithm", "problem", "dim", "run", "milestone")
_CHANCE = 1e-3  # below which an axis is too orderly to be of runs


def falls(values: Values, axis: int, fewest: int = 7) -> bool:
    """Whether the values go down along an axis as curves do, in at least so many steps."""
    with np.errstate(invalid="ignore"):
        steps = np.diff(values, axis=axis)
    down, up = (steps < 0).sum(), (steps > 0).sum()
    return bool(down >= max(fewest, 9 * up))


def _is_orderly(values: Values, axis: int) -> bool:
    """Whether the same places along an axis are always the higher, as problems are and runs are not."""
    lines = np.moveaxis(values, axis, -1).reshape(-1, size := values.shape[axis])[:2000]
    ranks = stats.rankdata(lines[~np.isnan(lines).any(axis=1)], axis=1) - (size + 1) / 2
    spread = (ranks**2).sum()
    return bool(
        spread and stats.chi2.sf((size - 1) * (ranks.sum(axis=0) ** 2).sum() / spread, size - 1) < _CHANCE
    )


def _guess(
    values: Values, lists: Mapping[str, Sequence[str]], named: Collection[str], sign: int
) -> list[str] | None:
    """Each axis' role, if the lists of names and the numbers allow just one reading."""
    shape, lengths = values.shape, {role: len(names) for role, names in lists.items() if len(names) > 1}
    needed = [role for role in AXES[:3] if role in lengths or (role == "problem" and role not in named)]
    needed = [role for role in needed if role in lengths or len(lists.get(role, ())) != 1]
    spare = values.ndim - len(needed)
    if not 0 <= spare <= 2 or (spare and "statistic" in named):
        return None
    curves = [k for k in range(values.ndim) if falls(sign * values, k, 7 if spare < 2 else 0)]
    if spare == 2 and len(curves) > 1:
        curves = [k for k in curves if falls(sign * values, k)][:1] or curves[:1]
    roles = [*needed, *(["run", "milestone"] if spare == 2 else ["run"] * spare)]
    ways = [list(way) for way in permutations(roles)]
    if spare == 1:
        ways += [["milestone" if role == "run" else role for role in way] for way in ways]
    ways = [
        way
        for way in ways
        if all(lengths.get(role, size) == size for role, size in zip(way, shape, strict=True))
        and ("milestone" not in way or way.index("milestone") in curves)
    ]
    ways = [way for way in ways if "milestone" in way] or ways
    if len(ways) > 1 and "run" in ways[0]:
        ways = [way for way in ways if not _is_orderly(values, way.index("run"))]
        if len({tuple(role if role in lengths else "" for role in way) for way in ways}) == 1:
            ways = [max(ways, key=lambda way: way.index("run"))]  # nothing speaks against the usual order
    lone = spare == 0 and "problem" in needed and "problem" not in lengths and "statistic" not in named
    if lone and len(ways) == 1 and not _is_orderly(values, ways[0].index("problem")):
        return None  # they may be the runs of one problem
    return ways[0] if len(ways) == 1 else None


def read_array(
    values: Values,
    source: str,
    request: Request,
    named: Collection[str],
    lists: Mapping[str, Sequence[str]] | None = None,
) -> Part:
    """`lists` have the names of algorithms, problems or dimensions, and `named` what the array's name gives."""
    lists, size = lists or {}, " × ".join(map(str, values.shape))
    if len(request.axes) != values.ndim:
        values = values.squeeze()
    sign = -1 if request.maximize else 1
    axes = list(request.axes) if len(request.axes) == values.ndim else None
    if axes is None and (request.axes or (axes := _guess(values, lists, named, sign)) is None):
        usual = [
            role
            for role in AXES[:2]
            if role not in named and (role in lists or "place" not in named or role == "problem")
        ]
        example = (
            [*usual, "run", "milestone", "dim"][: values.ndim]
            if usual
            else ["milestone", "run"][-values.ndim :]
        )
        raise InputError(
            f"{source}: It is not clear what the axes of these {size} numbers are. Name each, in order, as in "
            f"--axes {','.join(example)}. An axis may be: {', '.join(AXES)}."
        )
    layout = f"{' × '.join(f'{role}s' for role in axes)}" if axes else "a single number"
    notes = []
    if "milestone" in axes:
        values = np.asarray(values.take(-1, axes.index("milestone")))
        axes.remove("milestone")
        layout += ", with the last milestone as the result"
    labels = {role: list(names) for role, names in lists.items() if len(names) == 1 and role not in axes}
    for role, count in zip(axes, values.shape, strict=True):
        if role in lists and len(lists[role]) != count:
            raise InputError(f"{source} has {len(lists[role])} names for {count} {role}s. Check --axes.")
        prefix = {"algorithm": "A", "problem": "F"}.get(role, "")
        labels[role] = list(lists.get(role) or (f"{prefix}{k}" for k in range(1, count + 1)))
        if role not in lists and role != "run":
            notes.append(f"The {role}s have no names, and were numbered in order from {prefix}1.")
    order = [role for role in labels if role not in axes] + axes
    frame = (
        pd.MultiIndex.from_product([labels[role] for role in order], names=order).to_frame(index=False)
        if order
        else pd.DataFrame(index=[0])
    )
    return Part(
        frame.assign(best=values.ravel()),
        source,
        f"an array of {layout}" if values.ndim or axes else layout,
        notes,
    )
