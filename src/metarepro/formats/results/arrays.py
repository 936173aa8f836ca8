"""An array of results, whose labels are in lists beside it, in its name, or nowhere."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError
from metarepro.formats.results.axes import AXES, Values, guess_axes
from metarepro.formats.results.part import Part, Request

Lists = Mapping[str, Sequence[str]]  # the names of algorithms, problems or dimensions


def _axes(values: Values, source: str, request: Request, named: Collection[str], lists: Lists) -> list[str]:
    lengths = {role: len(names) for role, names in lists.items() if len(names) > 1}
    costs = -values if request.maximize else values
    found = request.axes or guess_axes(costs, lengths, {*named, *lists})
    if found is not None and len(found) == values.ndim:
        return list(found)
    spare = ["problem"] * ("problem" not in named) + ["run", "milestone", "dim", "algorithm"]
    if not lists and values.ndim > 1:
        spare = ["milestone", "run"] if "problem" in named else ["algorithm"] * (not named) + spare
    if "statistic" in named:
        spare = ["problem", "algorithm"]
    example = [""] * values.ndim
    for role in (role for role in lengths if lengths[role] in values.shape):
        example[values.shape.index(lengths[role])] = role
    rest = iter([role for role in (*spare, *AXES) if role not in example])
    hint = " If all are of one problem, leave that axis out." * ("problem" not in lists)
    hint = " If these are curves that rise, add --maximize." if "problem" in named else hint
    raise InputError(
        f"{source}: It is not clear what the axes of these {' × '.join(map(str, values.shape))} numbers are. "
        f"Name each, in order, as in --axes {','.join(role or next(rest, 'run') for role in example)}. "
        f"An axis may be: {', '.join(AXES)}.{hint}"
    )


def refuse_mixed_axes(parts: list[Part]) -> None:
    """Arrays of one shape were surely saved alike, so one of two different guesses is wrong."""
    first: dict[tuple[int, ...], Part] = {}
    for part in (part for part in parts if part.axes):
        if (other := first.setdefault(tuple(length for _, length in part.axes), part)).axes != part.axes:
            ways = [",".join(role for role, _ in each.axes) for each in (other, part)]
            raise InputError(
                f"{other.source} looks like {other.layout}, but {part.source} like {part.layout}. "
                f"Add --axes {ways[0]} or --axes {ways[1]}."
            )


def read_array(values: Values, source: str, request: Request, named: Collection[str], lists: Lists) -> Part:
    """`named` has the roles that the array's name gives."""
    values = values if len(request.axes) == values.ndim else values.squeeze()
    axes = _axes(values, source, request, named, lists)
    layout = f"an array of {' × '.join(f'{role}s' for role in axes)}" if axes else "a single number"
    shape = tuple(zip(axes, values.shape, strict=True))
    columns: dict[str, object] = {role: names[0] for role, names in lists.items() if len(names) == 1}
    if "milestone" in axes:
        columns["milestone"] = values.shape[place := axes.index("milestone")]
        values, layout = np.asarray(values.take(-1, place)), f"{layout}, whose last milestone is the result"
        del axes[place]
    notes, places = [], np.indices(values.shape).reshape(values.ndim, values.size)
    for role, count, own in zip(axes, values.shape, places, strict=True):
        if role in lists and len(lists[role]) != count:
            raise InputError(f"{source} has {len(lists[role])} names for {count} {role}s. Check --axes.")
        prefix = {"algorithm": "A", "problem": "F"}.get(role, "")
        columns[role] = np.array(lists.get(role) or [f"{prefix}{k + 1}" for k in range(count)], object)[own]
        if role not in lists and role != "run":
            notes.append(f"The {role}s have no names, and were numbered in order from {prefix}1.")
    return Part(pd.DataFrame(columns | {"best": values.ravel()}), source, layout, notes, axes=shape)
