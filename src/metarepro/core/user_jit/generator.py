"""The usual methods of NumPy's Generator, on the engine's own stream, whose draws vectorise."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core.cgutils import is_nonelike
from numba.extending import overload

from metarepro.core.jit import Array, allocating_kernel, kernel
from metarepro.core.rng import Random
from metarepro.core.user_jit.views import INLINED, view_methods

_uniform, _normal = kernel(Random.uniform), kernel(Random.normal)


@view_methods
class Generator(Random):
    """Arguments and results are NumPy's. A `loc` or `low` of -0.0 costs no addition."""

    def random(self, size: Any = None) -> Any:
        return _random(size, self, -0.0, 1.0)

    def uniform(self, low: Any = -0.0, high: Any = 1.0, size: Any = None) -> Any:
        return _stretched(_shape(size, low, high), self, low, high - low)

    def standard_normal(self, size: Any = None) -> Any:
        return _standard_normal(size, self)

    def normal(self, loc: Any = -0.0, scale: Any = 1.0, size: Any = None) -> Any:
        return loc + scale * self.standard_normal(_shape(size, loc, scale))

    def standard_cauchy(self, size: Any = None) -> Any:
        return np.tan(np.pi * (self.random(size) - 0.5))

    def exponential(self, scale: Any = 1.0, size: Any = None) -> Any:
        return -scale * np.log(self.random(_shape(size, scale, 0.0)))

    def integers(self, low: int, high: int | None = None, size: Any = None, endpoint: bool = False) -> Any:
        if high is None:
            return _integers(size, self, 0, low + endpoint)
        return _integers(size, self, low, high - low + endpoint)

    def choice(self, a: Any, size: Any = None, replace: bool = True, p: Any = None) -> Any:
        items = _items(a)
        return items[_choice(size, self, len(items), replace, p)]

    def permutation(self, x: Any) -> Any:
        items = _items(x)
        return items[_choice(len(items), self, len(items), False, None)]

    def shuffle(self, items: Any) -> None:
        _shuffle(self, items)


def _shape(size: Any, first: Any, second: Any) -> Any:
    """Of the draws for these two arguments; None for one number."""
    return np.broadcast_shapes(np.shape(first), np.shape(second)) or None if size is None else size


@overload(_shape, jit_options=INLINED, strict=False)
def _compiled_shape(size: Any, first: Any, second: Any) -> Any:
    if not is_nonelike(size):
        return lambda size, first, second: size
    if isinstance(first, types.Array) or isinstance(second, types.Array):
        return lambda size, first, second: (first + second).shape
    return lambda size, first, second: None


def _stretched(size: Any, rng: Random, low: Any, width: Any) -> Any:
    return low + width * _random(size, rng, -0.0, 1.0)


@overload(_stretched, jit_options=INLINED, strict=False)
def _compiled_stretched(size: Any, rng: Any, low: Any, width: Any) -> Any:
    if isinstance(width, types.Array):
        return _stretched
    return lambda size, rng, low, width: _random(size, rng, low, width)  # in one pass


def _items(a: Any) -> Any:
    return np.asarray(a) if np.ndim(a) else np.arange(a)


@overload(_items, jit_options=INLINED, strict=False)
def _compiled_items(a: Any) -> Any:
    return (lambda a: np.arange(a)) if isinstance(a, types.Integer) else (lambda a: np.asarray(a))


def _shuffle_rows(rng: Generator, items: Any) -> None:
    items[:] = rng.permutation(items)


def _shuffle(rng: Generator, items: Any) -> None:
    (Random.shuffle if np.ndim(items) == 1 else _shuffle_rows)(rng, items)


@overload(_shuffle, jit_options=INLINED, strict=False)
def _compiled_shuffle(rng: Any, items: Any) -> Any:
    return Random.shuffle if getattr(items, "ndim", 1) == 1 else _shuffle_rows


def _one_or_many(one: Callable[..., Any], many: Callable[..., Any]) -> Callable[..., Any]:
    """`one` if the first argument, the size, is None, and else `many`. Compiled code goes by its type."""

    def draw(size: Any, *args: Any) -> Any:
        return (one if size is None else many)(size, *args)

    overload(draw, jit_options=INLINED, strict=False)(lambda size, *args: one if is_nonelike(size) else many)
    return draw


def _uniforms(size: Any, rng: Random, low: float, width: float) -> Array:
    out = np.empty(size)
    flat, draws = out.reshape(out.size), rng.uniforms(out.size)
    for k in range(len(flat)):
        flat[k] = low + width * draws.at(k)
    return out


def _normals(size: Any, rng: Random) -> Array:
    out = np.empty(size)
    flat, draws = out.reshape(out.size), rng.normals(out.size)
    for k in range(len(flat)):
        flat[k] = draws.at(k)
    return out


@kernel
def _one_integer(size: None, rng: Random, least: int, count: int) -> int:
    if count < 1:
        raise ValueError("rng.integers needs low < high.")
    return least + int(_uniform(rng) * count)


def _many_integers(size: Any, rng: Random, least: int, count: int) -> Any:
    out = np.empty(size, np.int64)
    flat = out.reshape(out.size)
    for k in range(len(flat)):
        flat[k] = _one_integer(None, rng, least, count)
    return out


@allocating_kernel
def _indices(size: Any, rng: Random, count: int, replace: bool, p: Any) -> Any:
    """Below `count`, as `choice` draws them."""
    out = np.empty(size, np.int64)
    flat = out.reshape(out.size)
    if len(flat) > count and not (replace and count):
        raise ValueError("rng.choice was asked for more items than there are.")
    if p is not None:
        _choose_by_weight(rng, flat, np.asarray(p).astype(np.float64), count, replace)
    elif replace:
        for k in range(len(flat)):
            flat[k] = rng.below(count)
    else:
        deck = np.arange(count)
        for k in range(len(flat)):
            drawn = k + rng.below(count - k)
            flat[k], deck[drawn] = deck[drawn], deck[k]
    return out


@allocating_kernel
def _choose_by_weight(rng: Random, out: Any, weights: Array, count: int, replace: bool) -> None:
    if len(weights) != count or not (abs(weights.sum() - 1) < 1e-8 and weights.min() >= 0):
        raise ValueError("rng.choice needs a probability for each item, and they must add up to 1.")
    ends = weights.cumsum()
    for k in range(len(out)):
        if ends[-1] == 0:
            raise ValueError("rng.choice was asked for more items than have a probability above 0.")
        out[k] = np.searchsorted(ends, _uniform(rng) * ends[-1])
        if not replace:
            weights[out[k]] = 0.0
            ends = weights.cumsum()


_random = _one_or_many(lambda size, rng, low, width: low + width * _uniform(rng), _uniforms)
_standard_normal = _one_or_many(lambda size, rng: _normal(rng), _normals)
_integers = _one_or_many(_one_integer, _many_integers)
_choice = _one_or_many(lambda size, rng, count, replace, p: _indices(1, rng, count, replace, p)[0], _indices)
