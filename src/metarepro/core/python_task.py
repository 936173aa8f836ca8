"""The task as a plain NumPy optimizer sees it."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NoReturn

import numba
import numpy as np
from numba.extending import lower_builtin, type_callable
from numpy.typing import ArrayLike

from metarepro.core import jit
from metarepro.core.errors import InputError
from metarepro.core.evaluating import evaluate_point, evaluate_rows
from metarepro.core.history import Recorder
from metarepro.core.inputs import real
from metarepro.core.jit import Array
from metarepro.core.native import lowers
from metarepro.core.problem import Problem
from metarepro.core.task import Task, task_type
from metarepro.core.watching import BudgetIgnored

_SHELF_WORDS = 8 * len(
    Task._fields
)  # Numba describes a vector in seven, a matrix in nine and a number in one


class PythonTask:
    """`lower`, `upper` and `dim` describe the box; the methods spend the budget.

    Of `max_evaluations` and `max_iterations`, one is the budget and the other None.
    `gradient` is None, or a function that gives the gradient of the cost and counts as no call.
    """

    def __init__(self, task: Task, recorder: Recorder, problem: Problem) -> None:
        self.gradient = _cost_gradient(problem)
        self.lower, self.upper, self.dim = task.lower.copy(), task.upper.copy(), task.dim
        self.lower.flags.writeable = self.upper.flags.writeable = False
        self._task, self._recorder = task, recorder
        self._state = np.asarray(task.state)  # the same memory; a record's attributes take 3 µs to read
        self.max_evaluations = int(task.state.max_evaluations) if task.state.counts_calls else None
        self.max_iterations = None if task.state.counts_calls else int(task.state.max_iterations)
        _, self._evaluate, self._advance, self._evaluate_rows = entry_points()
        self._shelf, self._handle = _shelved(task)
        self._left_in_iteration, self._population = 0, int(task.state.population)

    @property
    def evaluations(self) -> int:
        """The calls of the objective so far."""
        return int(self._state["evaluations"])

    @property
    def x0(self) -> Array:
        """The points that the caller of `minimize` wants to begin with, one in each row; mostly none."""
        self._state["starts_placed"] = len(self._task.starts)
        return self._task.starts.copy()

    def evaluate(self, x: ArrayLike) -> Any:
        """The cost of a point, or an array with the cost of each row, exactly as if row by row.

        A cost is to be minimised. It is infinite for NaN, and for every call past the budget.
        """
        points = np.ascontiguousarray(x)
        if points.dtype != np.float64:
            points = real(points, "task.evaluate was given")
        if points.shape == (self.dim,):
            return self._evaluate(self._handle, points)
        if points.shape[1:] != (self.dim,):
            raise InputError(
                f"task.evaluate takes a point of {self.dim} coordinates, or a row for each point, not an "
                f"array of shape {points.shape}."
            )
        costs = np.empty(len(points))
        self._evaluate_rows(self._handle, points, costs)
        return costs

    def iterations(self) -> Iterator[float]:
        """Yield each iteration's progress, t/T or its equal in calls, until the budget is spent."""
        while (progress := self._advance(self._handle)) >= 0:
            yield float(progress)

    def advance(self) -> bool:
        """Begin the next iteration, as a turn of `iterations` does, unless the budget is spent."""
        return self._advance(self._handle) >= 0

    def progress(self) -> float:
        """What `iterations` yielded last."""
        return float(self._state["progress"])

    def previous_progress(self) -> float:
        """(t - 1)/T, or its equal in calls: 0 in the first iteration."""
        return float(self._state["previous_progress"])

    def objective(self, x: ArrayLike) -> float:
        """The cost of one point, for another library's loop, which is ended when the budget is spent.

        Every `population` calls count as an iteration.
        """
        if np.ndim(x) > 1:
            raise InputError(f"task.objective takes one point, not an array of shape {np.shape(x)}.")
        if not self._left_in_iteration and self.advance():
            self._left_in_iteration = self._population
        if not self._left_in_iteration or self._state["evaluations"] >= self._state["max_evaluations"]:
            raise BudgetIgnored
        self._left_in_iteration -= 1
        return self.evaluate(x)

    def report(self, population: ArrayLike, costs: ArrayLike) -> None:
        """Optional: give this iteration's population, or a recorded history shows the evaluated points."""
        if not self._state["recording"]:
            return
        members, values = np.asarray(population, np.float64), np.asarray(costs, np.float64)
        if values.ndim != 1 or members.shape != (len(values), self.dim):
            raise InputError(
                f"task.report takes a row of {self.dim} coordinates and a cost for each member, not arrays "
                f"of shapes {members.shape} and {values.shape}."
            )
        for member, cost in zip(members, values, strict=True):
            self._recorder.note_member(member, cost)

    def __deepcopy__(self, memo: object) -> "PythonTask":
        return self  # a library that copies its problem still spends the one budget

    def __reduce__(self) -> NoReturn:
        raise InputError(
            "A task cannot go to another process, whose calls would not be counted. Use one worker."
        )


def evaluate_starts(task: Task) -> None:
    """Evaluate x0, so that it counts whatever the optimizer does."""
    _shelf, handle = _shelved(task)
    recording, task.state.recording = task.state.recording, False  # they are noted when the optimizer asks
    entry_points()[3](handle, task.starts, task.start_costs)
    task.state.recording, task.state.starts_owed = recording, len(task.starts)


def _cost_gradient(problem: Problem) -> Callable[[Array], Array] | None:
    gradient, sign = problem.gradient, -1.0 if problem.maximize else 1.0
    if gradient is None or problem.constrained:  # the penalty has no known gradient
        return None
    return lambda x: sign * np.asarray(gradient(np.array(x)), float)


# Handing a task to compiled code takes several microseconds. So that is done once: its compiled form is kept
# in memory, and each call passes the address. With the JIT off, the handle is the task itself.


def _keep(task: Task, handle: Any) -> None:
    pass


@lowers(_keep)
def _lower_keep(context: Any, builder: Any, signature: Any, args: Any) -> None:
    builder.store(args[0], builder.inttoptr(args[1], args[0].type.as_pointer()))


def _kept(handle: Any) -> Task:
    return handle


@type_callable(_kept)
def _type_kept(context: Any) -> Any:
    return lambda handle: task_type()


@lower_builtin(_kept, numba.int64)
def _lower_kept(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(builder.inttoptr(args[0], context.get_value_type(task_type()).as_pointer()))


def _shelve(task: Task, handle: Any) -> None:
    _keep(task, handle)


def _shelved(task: Task) -> tuple[Any, Any]:
    """The memory, which the caller must keep alive, and the handle."""
    shelf = np.zeros(_SHELF_WORDS, np.int64)
    handle = shelf.ctypes.data if jit.ENABLED else task
    entry_points()[0](task, handle)
    return shelf, handle


def _evaluate(handle: Any, x: Array) -> float:
    return evaluate_point(_kept(handle), x)


def _evaluate_rows(handle: Any, rows: Array, costs: Array) -> None:
    evaluate_rows(_kept(handle), rows, costs)


def _advance(handle: Any) -> float:
    task = _kept(handle)
    return task.progress() if task.advance() else -1.0


@cache
def entry_points() -> list[Callable[..., Any]]:
    """What a plain optimizer's task calls, compiled."""
    types: dict[Any, tuple[Any, ...]] = {
        _shelve: (task_type(), numba.int64),
        _evaluate: (numba.int64, jit.VECTOR),
        _advance: (numba.int64,),
        _evaluate_rows: (numba.int64, numba.float64[:, ::1], jit.VECTOR),
    }
    return [jit.entry_point(function, each) if jit.ENABLED else function for function, each in types.items()]
