"""One optimizer on one problem under one budget, ready to run from any seed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, Literal

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

from metarepro.core import curve, jit, python_task
from metarepro.core.batches import Batcher
from metarepro.core.buffers import Allocator
from metarepro.core.errors import InputError
from metarepro.core.history import Recorder, Snapshot
from metarepro.core.inputs import check_starts
from metarepro.core.jit import Array
from metarepro.core.limits import MAX_POPULATION, amount, check_size, count
from metarepro.core.objective import HEAD, Formula
from metarepro.core.optimizer import Optimizer
from metarepro.core.problem import Problem
from metarepro.core.rng import Random, stream
from metarepro.core.task import ERROR_FLOOR, STATE, Task, task_type
from metarepro.core.vmath import aligned_zeros
from metarepro.core.watching import BudgetIgnored, Callback, Watcher

DEFAULT_ITERATIONS = 500
PENALTY = 1e9  # cost per unit of total constraint violation
TOLERANCE = 1e-9  # the largest violation that counts as feasible
_UNLIMITED = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Protocol:
    """The rules of a run, as `minimize` describes them. `record="diversity"` stores only that."""

    population: int = 50
    iterations: int | None = None
    max_evaluations: int | None = None
    penalty: float = PENALTY
    tolerance: float = TOLERANCE
    record: bool | Literal["diversity"] = False

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Protocol":
        """From the settings of an experiment or a job."""
        return cls(**{field.name: settings[field.name] for field in fields(cls)})


@dataclass(frozen=True)
class Outcome:
    """What a run found. `value` and `curve` have the objective's own sign."""

    x: Array
    value: float
    violation: float
    feasible: bool
    evaluations: int
    iterations: int
    strays: int
    curve: Array
    curve_evaluations: NDArray[np.int64]
    history: list[Snapshot] | None
    stopped: bool = False  # by the callback
    took_starts: bool = False  # whether the optimizer asked for x0
    # Of a run with checkpoints: the error at each, and the call that brought it under the floor, if one did.
    checkpoint_errors: Array | None = None
    solved_at: int | None = None


class Search:
    """Checks its settings and compiles when made, so that `run` is nothing but the search."""

    def __init__(
        self,
        optimizer: Optimizer,
        problem: Problem,
        *,
        params: Mapping[str, Any] | None = None,
        population: int = 50,
        iterations: int | None = None,
        max_evaluations: int | None = None,
        penalty: float = PENALTY,
        tolerance: float = TOLERANCE,
        record: bool = False,
    ) -> None:
        self.optimizer, self.problem = optimizer, problem
        self.params = dict(params or {})
        self.protocol = Protocol(population, iterations, max_evaluations, penalty, tolerance, record)
        self.number: int | None = None  # of the run, after `for_run`
        self.parameters = optimizer.parameters(params or {})
        self.population = count("population", population, MAX_POPULATION)
        check_size(self.population * problem.dim)
        optimizer.check_population(self.population)
        self._formula = _compiled_objective(problem)
        self._start = np.zeros(1, STATE)
        state = self._start[0]
        state.max_iterations, state.max_evaluations = _budget(iterations, max_evaluations)
        state.population, state.counts_calls = self.population, max_evaluations is not None
        state.sign = -1.0 if problem.maximize else 1.0
        state.penalty, state.tolerance = amount("penalty", penalty), amount("tolerance", tolerance)
        state.has_steps, state.in_python, state.recording = problem.steps.any(), self._formula is None, record
        state.batched = problem.batch
        state.next_mark = state.mark_stride = 1

        self._handle = self._formula.handle if self._formula else None
        if getattr(problem.objective, "signatures", None) == []:
            problem((problem.lower + problem.upper) / 2)  # a user's `numba.njit` compiles at its first call
        if not optimizer.is_compiled:
            python_task.entry_points()
        elif not optimizer.is_built_in:
            from metarepro.core.user_jit.compiler import compile_optimizer  # it imports much of Numba

            self._compiled = compile_optimizer(optimizer, self.parameters)
        elif jit.ENABLED:
            optimizer.entry_point(*_types())

    def for_run(self, run: int) -> "Search":
        """The same search on `problem.for_run(run)`."""
        search = copy(self)
        search.problem, search.number = self.problem.for_run(run), run
        search._formula = _compiled_objective(search.problem)
        return search

    def run(
        self,
        seed: int | None,
        x0: ArrayLike | None = None,
        callback: Callback | None = None,
        checkpoints: Sequence[int] = (),
    ) -> Outcome:
        """Run once. The same seed gives the same outcome; None takes a fresh one.

        `x0` is a point or rows of points to begin with, and `callback` is called after each iteration. With
        `checkpoints`, it is a competition's run on a minimisation with a known optimum: its error is recorded
        after so many calls, and one under 1e-8 is given as 0.
        """
        seeds = seed_sequence(seed)
        problem, formula, state = self.problem, self._formula, self._start.copy()[0]
        starts = check_starts(x0, problem.lower, problem.upper, self.population)
        if checkpoints:
            state.competing, state.optimum = True, problem.optimum
            state.checkpoints[: len(checkpoints)] = checkpoints
        point, lower, upper = (aligned_zeros(problem.dim) for _ in range(3))
        lower[:], upper[:], best_x = problem.lower, problem.upper, np.zeros(problem.dim)
        work = formula.new_work(int(seeds.generate_state(3)[2])) if formula else np.zeros(HEAD)
        recorder, allocator = Recorder(state, point, work), Allocator(state)
        watcher, state.watched = Watcher(state, best_x, callback), callback is not None
        batcher = Batcher(problem, point, work) if problem.batch else None
        in_python = None if formula else batcher.evaluate if batcher else problem.python_callback(point, work)
        task = Task(
            lower=lower,
            upper=upper,
            dim=problem.dim,
            steps=problem.steps,
            state=state,
            point=point,
            best_x=best_x,
            trace=np.empty(len(curve.MARKS)),
            objective=self._handle if formula else _reference(in_python),
            data=formula.data if formula else np.zeros(0),
            work=work,
            recorder=_reference(recorder),
            allocator=_reference(allocator),
            starts=starts,
            start_costs=np.zeros(len(starts)),
            watcher=_reference(watcher),
            batcher=_reference(batcher),
        )
        with suppress(BudgetIgnored):
            if len(starts):
                python_task.evaluate_starts(task)
            self._optimize(task, seeds, recorder)
        watcher.end_iteration()  # for an optimizer that left its loop by itself
        end = dict(zip(STATE.names or (), state.item(), strict=True))  # a record's attributes take 3 µs each
        if not end["evaluations"]:
            raise InputError(f"{self.optimizer.name} ended without calling task.evaluate.")
        feasible = end["best_infeasibility"] == 0
        counts, costs = curve.thin(task.trace, end["evaluations"], end["best_cost"] if feasible else np.inf)
        outcome = Outcome(
            x=task.best_x,
            value=end["best_value"],
            violation=end["best_violation"],
            feasible=feasible,
            evaluations=end["evaluations"],
            iterations=end["iteration"],
            strays=end["strays"],
            curve=end["sign"] * costs,
            curve_evaluations=counts,
            history=recorder.history() if end["recording"] else None,
            stopped=watcher.stopped,
            took_starts=bool(end["starts_placed"]),
        )
        return _with_floor(outcome, state, len(checkpoints)) if checkpoints else outcome

    def _optimize(self, task: Task, seeds: np.random.SeedSequence, recorder: Recorder) -> None:
        optimizer = self.optimizer
        if not optimizer.is_compiled:
            view = python_task.PythonTask(task, recorder, self.problem)
            optimizer.function(view, np.random.default_rng(seeds), self.population, **self.parameters)
        elif not optimizer.is_built_in:
            self._compiled(task, stream(seeds), self.population)
        elif jit.ENABLED:
            optimizer.entry_point(*_types())(task, stream(seeds), self.population, *self.parameters.values())
        else:
            with np.errstate(all="ignore"):  # compiled code overflows silently, and the generator must
                optimizer.function(task, stream(seeds), self.population, **self.parameters)


def _with_floor(outcome: Outcome, state: Any, checkpoints: int) -> Outcome:
    def floored(values: Any) -> Array:
        return np.where(values - state.optimum < ERROR_FLOOR, state.optimum, values)

    return replace(
        outcome,
        value=float(floored(outcome.value)),
        curve=floored(outcome.curve),
        checkpoint_errors=floored(state.checkpoint_costs[:checkpoints]) - state.optimum,
        solved_at=int(state.solved_at) or None,
    )


def seed_sequence(seed: int | None) -> np.random.SeedSequence:
    try:
        return np.random.SeedSequence(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"seed must be a whole number from 0 up, a NumPy Generator or None, not {seed!r}."
        ) from None


def _compiled_objective(problem: Problem) -> Formula | None:
    """None if the objective or a constraint is written in Python: the whole evaluation then goes that way."""
    return problem.objective if isinstance(problem.objective, Formula) and not problem.constraints else None


def _reference(callback: Any) -> Any:
    """What `call_python` takes. The caller must keep `callback` alive."""
    return id(callback) if jit.ENABLED else callback


@cache
def _types() -> tuple[Any, Any]:
    """Numba's types for a task and a random stream."""
    return task_type(), numba.typeof(Random(np.zeros(1, np.uint64)))


def _budget(iterations: int | None, max_evaluations: int | None) -> tuple[int, int]:
    if max_evaluations is None:
        return count("iterations", DEFAULT_ITERATIONS if iterations is None else iterations), _UNLIMITED
    if iterations is not None:
        raise InputError("Give one budget: iterations or max_evaluations, not both.")
    return _UNLIMITED, count("max_evaluations", max_evaluations)
