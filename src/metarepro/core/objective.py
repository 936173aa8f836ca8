"""How the task reaches an objective: one calling convention for compiled formulas and Python functions.

An objective reads a point and writes its answer into the head of a work array.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numba
import numpy as np

from metarepro.core import jit
from metarepro.core.jit import VECTOR, Array
from metarepro.core.native import OBJECTIVE_SIGNATURE, align_stack, call_objective, vector_at
from metarepro.core.rng import uniform_at
from metarepro.core.vmath import aligned_zeros

VALUE, LARGEST_VIOLATION, TOTAL_VIOLATION, NOISE_SEED, NOISE_DRAWS = range(5)
HEAD = 8  # the formula's own part of the work array starts here, on a cache line


@jit.kernel
def note_violations(g: Array, work: Array) -> None:
    """Sum up constraint values, feasible where g <= 0. One that is NaN counts as infinitely violated."""
    largest = total = 0.0
    for k in range(len(g)):
        excess = np.inf if np.isnan(g[k]) else max(g[k], 0.0)
        largest = max(largest, excess)
        total += excess
    work[LARGEST_VIOLATION] = largest
    work[TOTAL_VIOLATION] = total


@dataclass(frozen=True, eq=False)
class Formula:
    """An objective to be compiled: a kernel `f(x)` or `f(x, data, out)` that returns the value.

    `data` holds constants. The kernel writes its `constraints` constraint values at the start of `out`, and
    may use `scratch` more entries as it likes. A `noisy` formula gets a uniform draw added at each call.
    """

    function: Callable[..., float]
    data: Array = field(default_factory=lambda: np.zeros(0))
    constraints: int = 0
    scratch: int = 0
    noisy: bool = False

    @property
    def handle(self) -> Any:
        """What `call_objective` takes: the compiled code's address, or with the JIT off a function."""
        objective = _objective(self.function, self.constraints, self.noisy)
        return objective.address if jit.ENABLED else objective

    def new_work(self, noise_seed: int) -> Array:
        work = aligned_zeros(HEAD + self.constraints + self.scratch)
        work[NOISE_SEED] = noise_seed
        return work

    def evaluate(self, points: Array, work: Array) -> Array:
        """The value at each row of `points`; `work` is left as the last row filled it."""
        values = np.empty(len(points))
        with np.errstate(all="ignore"):
            _batch_evaluator()(
                self.handle, np.require(points, np.float64, ["C", "A"]), self.data, work, values
            )
        return values


@cache
def _objective(function: Callable[..., float], constraints: int, noisy: bool) -> Any:
    takes_data = len(inspect.signature(function).parameters) > 1

    def objective(x: Any, dim: int, data: Any, data_size: int, work: Any, work_size: int) -> None:
        align_stack()
        x, data, work = vector_at(x, dim), vector_at(data, data_size), vector_at(work, work_size)
        if takes_data:
            work[VALUE] = function(x, data, work[HEAD:])
        else:
            work[VALUE] = function(x)
        if constraints:
            note_violations(work[HEAD : HEAD + constraints], work)
        if noisy:
            work[NOISE_DRAWS] += 1
            work[VALUE] += uniform_at(np.uint64(work[NOISE_SEED]), int(work[NOISE_DRAWS]))

    objective.__name__ = f"objective_{constraints}_{noisy}"
    if jit.ENABLED:
        return jit.c_function(objective, OBJECTIVE_SIGNATURE, wraps=function)
    return lambda x, data, work: objective(x, len(x), data, len(data), work, len(work))


def _evaluate_batch(objective: Any, points: Array, data: Array, work: Array, values: Array) -> None:
    for i in range(len(points)):
        call_objective(objective, points[i], data, work)
        values[i] = work[VALUE]


@cache
def _batch_evaluator() -> Callable[..., None]:
    if not jit.ENABLED:
        return _evaluate_batch
    return jit.entry_point(_evaluate_batch, (numba.int64, numba.float64[:, ::1], VECTOR, VECTOR, VECTOR))
