"""The task owns evaluation: the budget, the box, the constraint rule, the best point and the curve.

This is the form that our compiled optimizers see. `core.python_task` offers it to plain NumPy ones, and
`core.user_jit.task` to users' compiled ones.
"""

from typing import Any, NamedTuple

import numba
import numpy as np

from metarepro.core.jit import Array, called_kernel, kernel_methods
from metarepro.core.lanes import Lanes, choose, lowers_in_lanes
from metarepro.core.native import align_stack, call_objective, call_python, check_signals
from metarepro.core.objective import LARGEST_VIOLATION, NOISE_DRAWS, TOTAL_VIOLATION, VALUE
from metarepro.core.vmath import clamp

IDLE_LIMIT = 1000  # iterations in a row without a call, after which a budget of calls counts as spent
UNKNOWN = np.nan  # a cost yet to be computed; no evaluation returns it
ERROR_FLOOR = 1e-8  # the competitions count a smaller error as 0
MAX_CHECKPOINTS = 16

STATE = np.dtype(
    (
        np.record,
        [
            # Settings. A budget that does not apply is the largest int64.
            ("max_iterations", "i8"),
            ("max_evaluations", "i8"),
            ("population", "i8"),
            ("sign", "f8"),  # -1 turns a maximisation into the minimisation that optimizers see
            ("penalty", "f8"),
            ("tolerance", "f8"),
            ("counts_calls", "?"),
            ("has_steps", "?"),
            ("in_python", "?"),
            ("recording", "?"),
            ("allows_outside", "?"),
            ("watched", "?"),  # whether there is a callback
            ("batched", "?"),  # whether the objective takes many points at once
            ("checks_shapes", "?"),  # else a point may have spare coordinates, as GOA's have
            # Where the run stands.
            ("iteration", "i8"),
            ("evaluations", "i8"),
            ("evaluations_before", "i8"),  # at the start of this iteration
            ("idle_iterations", "i8"),
            ("strays", "i8"),  # proposals outside the box, which were clipped
            ("refusals", "i8"),  # calls of a user's optimizer past the budget
            ("starts_placed", "i8"),  # how many the optimizer has taken
            ("starts_owed", "i8"),  # the last so many have costs that it has not yet asked for
            ("progress", "f8"),
            ("previous_progress", "f8"),
            # The best point: least infeasible first, then cheapest.
            ("best_value", "f8"),
            ("best_violation", "f8"),
            ("best_cost", "f8"),
            ("best_infeasibility", "f8"),
            # The trace is written at every count with three significant digits: 1, 2, ... 1000, 1010, ...
            ("marks", "i8"),
            ("next_mark", "i8"),
            ("mark_stride", "i8"),
            # A competition's record: the best cost after exactly so many calls, and when it passed the floor.
            ("competing", "?"),
            ("optimum", "f8"),
            ("solved_at", "i8"),
            ("checkpoints", "i8", (MAX_CHECKPOINTS,)),
            ("checkpoint_costs", "f8", (MAX_CHECKPOINTS,)),
            # A request to the allocator, and its answer.
            ("requested", "i8"),
            ("address", "i8"),
            # About the point in hand.
            ("outside", "?"),  # whether the point being evaluated was left outside
            ("noting", "?"),  # whether the recorder is shown an evaluated point, or else a reported member
        ],
    ),
    align=True,
)


@kernel_methods
class Task(NamedTuple):
    """A problem under a budget. Optimizers read the first three fields and call the methods."""

    lower: Array
    upper: Array
    dim: int
    steps: Array  # each variable's grid; 0 where it is continuous
    state: Any
    point: Array  # what the objective is shown
    best_x: Array
    trace: Array
    objective: Any
    data: Array
    work: Array
    recorder: Any
    allocator: Any
    starts: Array = np.zeros((0, 0))  # the rows of x0, which are evaluated before the optimizer begins
    start_costs: Array = np.zeros(0)
    watcher: Any = 0
    batcher: Any = 0

    def advance(self) -> bool:
        """Begin the next iteration, unless the budget is spent: `while task.advance(): ...`."""
        align_stack()  # of the optimizer, in which this is inlined
        check_signals()
        state = self.state
        if state.watched:
            call_python(self.watcher)
        calls = state.evaluations - state.evaluations_before
        state.idle_iterations = 0 if calls else state.idle_iterations + 1
        if state.iteration >= state.max_iterations or state.evaluations >= state.max_evaluations:
            return False
        if state.counts_calls and state.idle_iterations > IDLE_LIMIT:
            return False
        state.iteration += 1
        state.evaluations_before = state.evaluations
        state.previous_progress = state.progress
        if state.counts_calls:
            # Like t/T, this includes the iteration ahead, taken to cost as much as the last, or at first N.
            ahead = calls if state.iteration > 1 else state.population
            state.progress = clamp((state.evaluations + ahead) / state.max_evaluations, state.progress, 1.0)
        else:
            state.progress = state.iteration / state.max_iterations
        return True

    def progress(self) -> float:
        """t/T, or its equal in calls; it reaches 1 in the last iteration."""
        return self.state.progress

    def previous_progress(self) -> float:
        """(t - 1)/T, or its equal in calls."""
        return self.state.previous_progress

    def clip(self, x: Array) -> None:
        """Move `x` to the nearest point of the box."""
        for j in range(self.dim):
            x[j] = clamp(x[j], self.lower[j], self.upper[j])

    def allow_outside(self, allowed: bool) -> None:
        """For an "as run" variant: evaluate points outside the box where they are. They are no result."""
        self.state.allows_outside = allowed

    def evaluate(self, x: Array) -> float:
        """The cost of `x`, to be minimised: infinite for NaN, and for every call past the budget."""
        state = self.state
        if state.starts_owed > 0 and self.is_next_start(x):
            return self.start_costs[len(self.starts) - state.starts_owed - 1]
        if state.evaluations >= state.max_evaluations:
            return np.inf
        self.set_point(x)
        return self.cost_of_point()

    def clip_and_evaluate(self, x: Array) -> float:
        """`clip(x)` and then `evaluate(x)`, with one pass over the coordinates."""
        state = self.state
        _clip_and_copy(x, self.lower, self.upper, self.point)
        if state.starts_owed > 0 and self.is_next_start(x):
            return self.start_costs[len(self.starts) - state.starts_owed - 1]
        if state.evaluations >= state.max_evaluations:
            return np.inf
        state.outside = False
        if state.has_steps:
            _round_to_grid(self.point, self.steps, self.lower, self.upper)
        return self.cost_of_point()

    def cost_of_point(self) -> float:
        state = self.state
        if state.in_python:
            call_python(self.objective)
        else:
            call_objective(self.objective, self.point, self.data, self.work)
        state.evaluations += 1
        cost = state.sign * self.work[VALUE]
        if not state.outside:
            self.keep_if_best(cost)
        self.end_call()
        if self.work[TOTAL_VIOLATION] > 0.0:
            cost += state.penalty * self.work[TOTAL_VIOLATION]
        return np.inf if np.isnan(cost) else cost

    def announce(self, rows: Array) -> None:
        """These very rows are evaluated next, in order, so a batch objective may be given them all."""
        state = self.state
        if state.batched and not state.allows_outside:
            for i in range(state.starts_owed, min(len(rows), state.max_evaluations - state.evaluations)):
                _copy(self.point, rows[i])
                call_python(self.batcher)

    def recall(self, x: Array, cost: float) -> float:
        """`evaluate(x)`, given the `cost` that it returned before, or UNKNOWN.

        The call counts, but is not computed again unless the objective is noisy or is a Python function,
        whose owner may count its calls.
        """
        state = self.state
        repeatable = not state.in_python and self.work[NOISE_DRAWS] == 0
        if np.isnan(cost) or not repeatable or state.evaluations >= state.max_evaluations:
            return self.evaluate(x)
        state.evaluations += 1
        self.end_call()
        return cost

    def report(self, population: Array, costs: Array) -> None:
        """Show this iteration's population to a run that records its history."""
        if self.state.recording:
            for i in range(len(costs)):
                _copy(self.point, population[i])
                self.work[VALUE] = costs[i]
                call_python(self.recorder)

    def is_next_start(self, x: Array) -> bool:
        """An optimizer that begins by evaluating x0 in order is not charged for it a second time."""
        start = self.starts[len(self.starts) - self.state.starts_owed]
        for j in range(self.dim):
            if x[j] != start[j]:
                self.state.starts_owed = 0
                return False
            self.point[j] = x[j]
        self.state.starts_owed -= 1
        return True

    def set_point(self, x: Array) -> None:
        moved = 0
        for j in range(self.dim):
            inside = clamp(x[j], self.lower[j], self.upper[j])
            moved += inside != x[j]
            self.point[j] = inside
        self.state.outside = moved > 0 and self.state.allows_outside and self.state.evaluations > 0
        if self.state.outside:
            _copy(self.point, x)
        else:
            self.state.strays += moved > 0
        if self.state.has_steps:
            _round_to_grid(self.point, self.steps, self.lower, self.upper)

    def keep_if_best(self, cost: float) -> None:
        state = self.state
        violation = self.work[LARGEST_VIOLATION]
        infeasibility = violation if violation > state.tolerance else 0.0
        if np.isnan(cost):
            cost = infeasibility = np.inf
        if (
            infeasibility < state.best_infeasibility
            or (infeasibility == state.best_infeasibility and cost < state.best_cost)
            or state.evaluations == 1
        ):
            state.best_value, state.best_violation = self.work[VALUE], violation
            state.best_cost, state.best_infeasibility = cost, infeasibility
            _copy(self.best_x, self.point)
            if state.competing:
                self.note_gain(cost)

    def note_gain(self, cost: float) -> None:
        _note_gain(self.state, cost)

    def end_call(self) -> None:
        if self.state.evaluations == self.state.next_mark:
            self.mark_trace()
        if self.state.evaluations % 256 == 0:
            check_signals()

    def mark_trace(self) -> None:
        state = self.state
        self.trace[state.marks] = state.best_cost if state.best_infeasibility == 0.0 else np.inf
        state.marks += 1
        if state.next_mark == 1000 * state.mark_stride:
            state.mark_stride *= 10
        state.next_mark += state.mark_stride


def _clip_and_copy(x: Array, lower: Array, upper: Array, point: Array) -> None:
    for j in range(len(point)):
        x[j] = point[j] = clamp(x[j], lower[j], upper[j])


@lowers_in_lanes(_clip_and_copy)
def _lower_clip_and_copy(builder: Any, x: Any, lower: Any, upper: Any, point: Any) -> None:
    # LLVM's own loop begins by testing five pairs of arrays for overlap.
    for lanes in Lanes.over(builder, point.nitems, 4, 1):
        inside = choose(
            builder, choose(builder, lanes.load(x), ">", lanes.load(lower)), "<", lanes.load(upper)
        )
        lanes.store(x, inside)
        lanes.store(point, inside)


# The rare steps of an evaluation are called, or each place that evaluates would compile them again.


@called_kernel
def _copy(target: Array, source: Array) -> None:
    for j in range(len(target)):
        target[j] = source[j]


@called_kernel
def _round_to_grid(point: Array, steps: Array, lower: Array, upper: Array) -> None:
    for j in range(len(point)):
        if steps[j] > 0.0:
            lowest, highest = np.ceil(lower[j] / steps[j]), np.floor(upper[j] / steps[j])
            point[j] = steps[j] * clamp(np.rint(point[j] / steps[j]), lowest, highest) + 0.0


@called_kernel
def _note_gain(state: Any, cost: float) -> None:
    for k in range(MAX_CHECKPOINTS):
        if state.checkpoints[k] >= state.evaluations:
            state.checkpoint_costs[k] = cost
    if state.solved_at == 0 and cost - state.optimum < ERROR_FLOOR:
        state.solved_at = state.evaluations


def task_type() -> Any:
    """Numba's type for a task."""
    empty, state = np.zeros(0), np.zeros(1, STATE)[0]
    return numba.typeof(Task(empty, empty, 0, empty, state, empty, empty, empty, 0, empty, empty, 0, 0))
