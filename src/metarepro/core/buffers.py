"""Arrays for compiled optimizers, which ask for them once, before their loop.

Numba counts references to its own arrays with atomic instructions, which doubles the cost of a call. So
optimizers are compiled without that, and their arrays belong to the run, which frees them however it ends.
"""

from typing import Any

import numba
import numpy as np
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

from metarepro.core.jit import Array, allocating_kernel
from metarepro.core.limits import check_size
from metarepro.core.native import call_python
from metarepro.core.task import Task
from metarepro.core.vmath import aligned_zeros


class Allocator:
    """Answers a task's requests for memory, and keeps that memory alive."""

    def __init__(self, state: Any) -> None:
        self._state = np.asarray(state)  # the same memory; a record's attributes take 3 µs to read
        self._blocks: list[Array] = []

    def __call__(self) -> None:
        size = int(self._state["requested"])
        check_size(size)
        self._blocks.append(aligned_zeros(size))
        self._state["address"] = self._blocks[-1].ctypes.data


def _zeros(task: Task, size: int, shape: tuple[int, ...], dtype: Any) -> Any:
    return np.zeros(shape, dtype)


@intrinsic
def _pointer(typing_context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.inttoptr(args[0], context.get_value_type(numba.types.voidptr))

    return numba.types.voidptr(address), generate


@overload(_zeros, strict=False)
def _compiled_zeros(task: Any, size: Any, shape: Any, dtype: Any) -> Any:
    def zeros(task: Task, size: int, shape: tuple[int, ...], dtype: Any) -> Any:
        task.state.requested = size
        call_python(task.allocator)
        return numba.carray(_pointer(task.state.address), shape, dtype)  # type: ignore[call-arg]

    return zeros


@allocating_kernel
def vector(task: Task, size: int, fill: float = 0.0) -> Array:
    values = _zeros(task, size, (size,), np.float64)
    for i in range(size):
        values[i] = fill
    return values


@allocating_kernel
def copy(task: Task, source: Array) -> Array:
    values = _zeros(task, len(source), (len(source),), np.float64)
    for i in range(len(source)):
        values[i] = source[i]
    return values


@allocating_kernel
def matrix(task: Task, rows: int, columns: int) -> Array:
    """Zeros. Take its rows by index: Numba does not vectorise over rows got by iterating or unpacking."""
    return _zeros(task, rows * columns, (rows, columns), np.float64)


@allocating_kernel
def indices(task: Task, size: int) -> NDArray[np.int64]:
    """0 .. size - 1."""
    values = _zeros(task, size, (size,), np.int64)
    for i in range(size):
        values[i] = i
    return values
