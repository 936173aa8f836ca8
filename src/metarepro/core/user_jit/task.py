"""The task as a user's compiled optimizer sees it: with what `PythonTask` offers, beside its own methods."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numba import types
from numba.core.imputils import RefType, iternext_impl
from numba.extending import lower_builtin, models, overload, register_model, type_callable

from metarepro.core.errors import InputError
from metarepro.core.evaluating import evaluate_point, evaluate_rows
from metarepro.core.jit import Array, kernel
from metarepro.core.task import Task
from metarepro.core.user_jit.views import INLINED, View, view_methods

_report = kernel(Task.report)


@view_methods
class NumpyTask(Task):
    @property
    def evaluations(self) -> int:
        return self.state.evaluations

    @property
    def max_evaluations(self) -> int | None:
        return self.state.max_evaluations if self.state.counts_calls else None

    @property
    def max_iterations(self) -> int | None:
        return None if self.state.counts_calls else self.state.max_iterations

    @property
    def x0(self) -> Array:
        self.state.starts_placed = len(self.starts)
        return self.starts.copy()

    def evaluate(self, x: Array) -> Any:
        points = np.asarray(x)
        if points.shape[-1] < self.dim or (self.state.checks_shapes and points.shape[-1] > self.dim):
            raise InputError("task.evaluate takes a point of task.dim coordinates, or a row for each point.")
        return _costs(self, points)

    def clip_and_evaluate(self, x: Array) -> Any:
        self.clip(x)
        return self.evaluate(x)

    def iterations(self) -> Iterator[float]:
        return _iterations(self)

    def report(self, population: Array, costs: Array) -> None:
        if self.state.recording and (len(population) < len(costs) or population.shape[1] < self.dim):
            raise InputError("task.report takes a row of task.dim coordinates and a cost for each member.")
        _report(self, population, costs)


def _costs_of_rows(task: Task, x: Array) -> Array:
    costs = np.empty(len(x))
    evaluate_rows(task, x, costs)
    return costs


def _costs(task: Task, x: Array) -> Any:
    return _costs_of_rows(task, x) if x.ndim == 2 else evaluate_point(task, x)


@overload(_costs, jit_options=INLINED, strict=False)
def _compiled_costs(task: Any, x: Any) -> Any:
    return {1: evaluate_point, 2: _costs_of_rows}.get(x.ndim)


# `for progress in task.iterations()`. Numba's own generators cannot be returned from a method.


def _iterations(task: Task) -> Iterator[float]:
    while task.advance():
        yield task.progress()


class _Iterations(types.SimpleIteratorType):
    """Its value is the task."""

    def __init__(self, task: View) -> None:
        self.task = task
        super().__init__("task.iterations()", types.float64)


@register_model(_Iterations)
class _IterationsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, iterations: _Iterations) -> None:
        super().__init__(manager, iterations, manager[iterations.task].get_value_type())


@type_callable(_iterations)
def _type_iterations(context: Any) -> Any:
    return lambda task: _Iterations(task)


@lower_builtin(_iterations, View)
def _lower_iterations(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return args[0]


def _next_progress(task: Task) -> float:
    return task.progress() if task.advance() else -1.0


@lower_builtin("iternext", _Iterations)
@iternext_impl(RefType.UNTRACKED)
def _lower_next(context: Any, builder: Any, signature: Any, args: Any, result: Any) -> None:
    progress = context.compile_internal(builder, _next_progress, types.float64(signature.args[0].task), args)
    result.set_valid(builder.fcmp_ordered(">=", progress, progress.type(0.0)))
    result.yield_(progress)
