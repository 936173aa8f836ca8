"""Steps that many optimizers share. Each works in plain NumPy and in a user's compiled code.

`task` and `rng` are those of `optimize`. An `x` is a point, or a row for each point, and is never changed.
"""

import math
from typing import Any

import numpy as np

from metarepro.core.errors import InputError
from metarepro.core.jit import Array, allocating_kernel

CHAOTIC_MAPS = (
    *("chebyshev", "circle", "gauss", "iterative", "logistic"),
    *("piecewise", "sine", "singer", "sinusoidal", "tent"),
)
_NO_SUCH_MAP = f"Unknown chaotic map. Choose from: {', '.join(CHAOTIC_MAPS)}."


@allocating_kernel
def initial_population(task: Any, rng: Any, size: int) -> Array:
    """`size` uniform points of the box, one in each row. If `minimize` was given x0, that comes first."""
    x, given = _uniform_points(task, rng, (size, task.dim)), task.x0
    for i in range(min(size, len(given))):
        for j in range(task.dim):
            x[i, j] = given[i, j]
    return x


@allocating_kernel
def _uniform_points(task: Any, rng: Any, shape: Any) -> Array:
    return np.minimum(task.lower + rng.random(shape) * (task.upper - task.lower), task.upper)


@allocating_kernel
def levy(rng: Any, size: Any = None, exponent: float = 1.5) -> Any:
    """Lévy steps σ·u / |v|^(1/β), for standard normal u and v and β = `exponent`, with no factor of 0.01.

    Mantegna (1994), Physical Review E, doi:10.1103/PhysRevE.49.4677.
    """
    if not 0 < exponent < 2:
        raise InputError("The exponent of a Lévy flight must be above 0 and below 2.")
    above = math.gamma(1 + exponent) * math.sin(math.pi * exponent / 2)
    below = math.gamma((1 + exponent) / 2) * exponent * 2 ** ((exponent - 1) / 2)
    return rng.standard_normal(size) * (above / below / np.abs(rng.standard_normal(size))) ** (1 / exponent)


@allocating_kernel
def chaotic(rng: Any, name: str, length: int, start: float | None = None) -> Array:
    """`length` successive values of one of the `CHAOTIC_MAPS`, all between 0 and 1.

    The first is `start`, or else a draw. The Chebyshev and iterative maps are scaled from (-1, 1). Where a
    map reaches an end or a fixed point, as the tent map does from 0.7, it goes on from a new draw.
    """
    which = -1
    for k, known in enumerate(CHAOTIC_MAPS):
        which = k if known == name else which
    if which < 0:
        raise InputError(_NO_SUCH_MAP)
    x = _chaotic_start(rng, name) if start is None else start
    if not 0 < x < 1:
        raise InputError("A chaotic map must start above 0 and below 1.")
    values = np.empty(length)
    for k in range(length):
        values[k], following = x, _chaotic_step(which, x)
        x = (
            following
            if 1e-9 < following < 1 - 1e-9 and abs(following - x) > 1e-9
            else _chaotic_start(rng, name)
        )
    return values


@allocating_kernel
def _chaotic_start(rng: Any, name: str) -> float:
    # From below 0.44 or above 0.92 the sinusoidal map falls to 0.
    return 0.5 + 0.4 * rng.random() if name == "sinusoidal" else 0.01 + 0.98 * rng.random()


@allocating_kernel
def _chaotic_step(which: int, x: float) -> float:
    """The map of that place in `CHAOTIC_MAPS`."""
    signed = 2 * x - 1
    if which == 0:
        return (math.cos(4 * math.acos(signed)) + 1) / 2
    if which == 1:
        return (x + 0.2 - 0.5 / (2 * math.pi) * math.sin(2 * math.pi * x)) % 1
    if which == 2:
        return 1 / x % 1
    if which == 3:
        return (math.sin(0.7 * math.pi / signed) + 1) / 2 if signed else 0.0
    if which == 4:
        return 4 * x * (1 - x)
    if which == 5:
        near = min(x, 1 - x)
        return near / 0.4 if near < 0.4 else (near - 0.4) / 0.1
    if which == 6:
        return math.sin(math.pi * x)
    if which == 7:
        return 1.07 * (7.86 * x - 23.31 * x**2 + 28.75 * x**3 - 13.302875 * x**4)
    if which == 8:
        return 2.3 * x**2 * math.sin(math.pi * x)
    return x / 0.7 if x < 0.7 else (1 - x) / 0.3


@allocating_kernel
def opposite(task: Any, x: Array) -> Array:
    """lower + upper - x: the mirror image through the centre of the box."""
    return clip(task, task.lower + task.upper - x)


@allocating_kernel
def quasi_opposite(task: Any, rng: Any, x: Array) -> Array:
    """A uniform point between the centre of the box and the opposite point."""
    centre = (task.lower + task.upper) / 2
    return clip(task, centre + rng.random(x.shape) * (centre - x))


@allocating_kernel
def others(rng: Any, i: int, population: int, count: int) -> Any:
    """`count` different random indices below `population`, none of them `i`."""
    if count >= population:
        raise InputError("The population is too small for so many different indices. Set MIN_POPULATION.")
    drawn = rng.permutation(population - 1)[:count]
    return drawn + (drawn >= i)


@allocating_kernel
def distinct_indices(rng: Any, population: int, count: int) -> Any:
    """`others` for every member at once: row i has `count` different indices, none of them i."""
    if count >= population:
        raise InputError("The population is too small for so many different indices. Set MIN_POPULATION.")
    # Row k holds a place among the indices that rows 0 to k - 1 leave free. Going back makes it an index.
    free = population - np.arange(count + 1).reshape(count + 1, 1)
    places = (rng.random((count + 1, population)) * free).astype(np.int64)
    places[0] = np.arange(population)
    for k in range(count - 1, -1, -1):
        later = places[k + 1 :]
        later += later >= places[k]
    return places[1:].T


@allocating_kernel
def clip(task: Any, x: Array) -> Array:
    """The nearest point of the box. NaN becomes the lower bound, as it does in `task.evaluate`."""
    return np.fmin(np.fmax(x, task.lower), task.upper)


@allocating_kernel
def _repaired(task: Any, x: Array, substitute: Array) -> Array:
    return np.where((x >= task.lower) & (x <= task.upper), x, clip(task, substitute))


@allocating_kernel
def redraw(task: Any, rng: Any, x: Array) -> Array:
    """A coordinate outside the box is drawn anew, uniformly."""
    if ((x >= task.lower) & (x <= task.upper)).all():
        return x + 0.0
    return _repaired(task, x, _uniform_points(task, rng, x.shape))


@allocating_kernel
def reflect(task: Any, x: Array) -> Array:
    """A coordinate outside the box is mirrored at the bounds, as often as it takes."""
    beyond, width = _offsets(task, x)
    return _repaired(task, x, task.upper - np.abs(beyond % (2 * width) - width))


@allocating_kernel
def wrap(task: Any, x: Array) -> Array:
    """A coordinate that leaves the box on one side comes back in on the other."""
    beyond, width = _offsets(task, x)
    return _repaired(task, x, task.lower + beyond % width)


@allocating_kernel
def _offsets(task: Any, x: Array) -> tuple[Array, Array]:
    """x - lower and the box's widths, such that a remainder of one by the other is a number."""
    width = task.upper - task.lower
    return np.where(np.isfinite(x), x, clip(task, x)) - task.lower, width + (width == 0)


@allocating_kernel
def halfway(task: Any, x: Array, parents: Array) -> Array:
    """A coordinate outside the box goes halfway from its parent's to the bound it crossed, as in JADE."""
    return _repaired(task, x, (parents + clip(task, x)) / 2)
