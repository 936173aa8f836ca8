"""Everyday NumPy that Numba lacks or does slowly: `axis`, masks of two dimensions, broadcasting and more."""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numba import types
from numba.core.cgutils import is_nonelike
from numba.cpython.unsafe import tuple as tuples
from numba.extending import overload
from numba.np import npyimpl

from metarepro.core.jit import WITH_NUMPY, allocating_kernel

REDUCTIONS = (
    *(np.all, np.any, np.linalg.norm, np.max, np.amax, np.mean, np.median, np.min, np.amin),
    *(np.prod, np.ptp, np.std, np.sum, np.var),
)
ORDERINGS = (np.argsort, np.sort)
tuple_setitem: Any = tuples.tuple_setitem


def _extends(function: Callable[..., Any]) -> Callable[..., Any]:
    """Naming the target puts ours before Numba's own. Otherwise whichever was registered first is taken."""
    return overload(function, jit_options=WITH_NUMPY, strict=False, prefer_literal=True, target="cpu")


@allocating_kernel
def _lanes(a: Any, axis: int) -> Any:
    """`a` in three dimensions, of which the second is `axis`."""
    if not -a.ndim <= axis < a.ndim:
        raise ValueError("axis is out of bounds for the array's dimensions.")
    before, after = 1, 1
    for k in range(a.ndim):
        before *= a.shape[k] if k < axis % a.ndim else 1
        after *= a.shape[k] if k > axis % a.ndim else 1
    return np.ascontiguousarray(a).reshape(before, a.shape[axis], after)


def _along_an_axis(function: Callable[..., Any]) -> Callable[..., Any]:
    """One of the `REDUCTIONS` or `ORDERINGS`, as compiled code can call it with `axis` and `keepdims`."""

    def stand_in(a: Any, axis: Any = None, keepdims: bool = False) -> Any:
        raise NotImplementedError  # only compiled code calls it

    @_extends(stand_in)
    def choose(a: Any, axis: Any = None, keepdims: Any = False) -> Any:
        keeps = getattr(keepdims, "literal_value", getattr(keepdims, "value", keepdims))
        if not isinstance(a, types.Array) or not isinstance(keeps, bool):
            return None
        whole = is_nonelike(axis)
        if whole and keeps:
            return None
        kind = np.asarray(function(np.ones(1, str(a.dtype)))).dtype.type
        if function in ORDERINGS:
            chosen = None if whole else _ordering(function, kind)
        else:
            chosen = _reduction(function, kind, whole, keeps, a.ndim)
        if chosen:  # cached machine code is linked by name
            chosen.__qualname__ += f"_{function.__name__}_{keeps}"
        return chosen

    stand_in.__name__ = stand_in.__qualname__ = function.__name__
    return stand_in


def _reduction(function: Callable[..., Any], kind: Any, whole: bool, keeps: bool, ndim: int) -> Any:
    def of_all(a: Any, axis: Any = None, keepdims: bool = False) -> Any:
        return function(a.ravel())

    def of_lanes(a: Any, axis: Any = None, keepdims: bool = False) -> Any:
        lanes = _lanes(a, axis)
        out = np.empty((lanes.shape[0], lanes.shape[2]), kind)
        for i in range(lanes.shape[0]):
            for k in range(lanes.shape[2]):
                out[i, k] = function(lanes[i, :, k])
        if keeps:
            return out.reshape(tuple_setitem(a.shape, axis % a.ndim, 1))
        if ndim == 1:
            return out[0, 0]
        shape = a.shape[1:]
        for k in range(axis % a.ndim):
            shape = tuple_setitem(shape, k, a.shape[k])
        return out.reshape(shape)

    return of_all if whole else of_lanes


def _ordering(function: Callable[..., Any], kind: Any) -> Any:
    def of_lanes(a: Any, axis: Any = None, keepdims: bool = False) -> Any:
        lanes = _lanes(a, axis)
        out = np.empty(lanes.shape, kind)
        for i in range(lanes.shape[0]):
            for k in range(lanes.shape[2]):
                for j, value in enumerate(function(lanes[i, :, k])):
                    out[i, j, k] = value
        return out.reshape(a.shape)

    return of_lanes


WITH_AXIS = {function: _along_an_axis(function) for function in (*REDUCTIONS, *ORDERINGS)}


def unshared(target: Any, operand: Any) -> Any:
    """The operand of `target += operand`, which NumPy reads whole before it writes, and Numba does not."""
    raise NotImplementedError  # only compiled code calls it


@overload(unshared, jit_options=WITH_NUMPY | {"forceinline": True}, strict=False)
def _unshared(target: Any, operand: Any) -> Any:
    if isinstance(target, types.Array) and isinstance(operand, types.Array):
        return lambda target, operand: operand.copy()
    return lambda target, operand: operand


@contextmanager
def vectorised_expressions() -> Iterator[None]:
    """Numba broadcasts by a branch for each operand and element. A stride of 0 or 1 is over twice as fast."""

    def update_indices(self: Any, loop_indices: Any, name: Any) -> None:
        builder, inner = self.array.builder, loop_indices[len(loop_indices) - len(self.indices) :]
        for index, slot, length in zip(inner, self.indices, self.array.shape, strict=True):
            stride = builder.zext(builder.icmp_unsigned(">", length, length.type(1)), length.type)
            builder.store(builder.mul(index, stride), slot)

    helper: Any = npyimpl._ArrayIndexingHelper  # private, so Numba is pinned
    usual, helper.update_indices = helper.update_indices, update_indices
    try:
        yield
    finally:
        helper.update_indices = usual


@_extends(abs)
def _abs(x: Any) -> Any:
    return (lambda x: np.abs(x)) if isinstance(x, types.Array) else None


@_extends(bool)
def _bool(x: Any) -> Any:
    """For `task.max_iterations or ...`."""
    is_number = isinstance(x, types.Optional) and isinstance(x.type, types.Number)
    return (lambda x: x is not None and x + 0 != 0) if is_number else None


@_extends(np.vstack)
def _vstack(tup: Any) -> Any:
    """Rows and one more."""
    dims = {getattr(each, "ndim", 0) for each in tup} if isinstance(tup, types.Tuple) else set()
    is_mixed = dims == {1, 2} and len(tup) == 2
    return (lambda tup: np.vstack((np.atleast_2d(tup[0]), np.atleast_2d(tup[1])))) if is_mixed else None


@_extends(np.random.uniform)
def _uniform(low: Any, high: Any, size: Any = None) -> Any:
    if not (isinstance(low, types.Array) or isinstance(high, types.Array)):
        return None
    if is_nonelike(size):
        return lambda low, high, size=None: low + (high - low) * np.random.random((low + high).shape)  # noqa: NPY002
    return lambda low, high, size=None: low + (high - low) * np.random.random(size)  # noqa: NPY002


@_extends(np.array)
def _array(object: Any) -> Any:
    return (lambda object: object.copy()) if isinstance(object, types.Array) else None


@_extends(np.clip)
def _clip(a: Any, a_min: Any, a_max: Any) -> Any:
    return (
        (lambda a, a_min, a_max: np.minimum(np.maximum(a, a_min), a_max))
        if isinstance(a, types.Number)
        else None
    )


@_extends(np.tile)
def _tile(A: Any, reps: Any) -> Any:
    def vector(A: Any, reps: int) -> Any:
        return A[np.arange(len(A) * reps) % len(A)]

    def matrix(A: Any, reps: tuple[int, int]) -> Any:
        tile = np.atleast_2d(A)
        rows, columns = tile.shape
        out = np.empty((rows * reps[0], columns * reps[1]), A.dtype)
        for i in range(out.shape[0]):
            for j in range(out.shape[1]):
                out[i, j] = tile[i % rows, j % columns]
        return out

    if isinstance(A, types.Array) and isinstance(reps, types.BaseTuple) and len(reps) == 2 >= A.ndim:
        return matrix
    return vector if isinstance(A, types.Array) and A.ndim == 1 and isinstance(reps, types.Integer) else None


def _is_mask_of(mask: Any, a: Any) -> bool:
    both = isinstance(a, types.Array) and isinstance(mask, types.Array)
    return both and mask.dtype == types.boolean and a.ndim == mask.ndim == 2


@_extends(operator.getitem)
def _masked(a: Any, mask: Any) -> Any:
    def masked(a: Any, mask: Any) -> Any:
        if a.shape != mask.shape:
            raise IndexError("The mask has another shape than the array.")
        return a.ravel()[mask.ravel()]

    return masked if _is_mask_of(mask, a) else None


@_extends(operator.setitem)
def _set_masked(a: Any, mask: Any, values: Any) -> Any:
    def set_masked(a: Any, mask: Any, values: Any) -> None:
        if a.shape != mask.shape:
            raise IndexError("The mask has another shape than the array.")
        rows, columns = np.nonzero(mask)
        each = np.broadcast_to(values, rows.shape)
        for k in range(len(rows)):
            a[rows[k], columns[k]] = each[k]

    return set_masked if _is_mask_of(mask, a) else None
