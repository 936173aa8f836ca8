"""Evaluation for users' optimizers, plain or compiled, which need not report or mind the budget."""

import numpy as np

from metarepro.core.jit import Array, kernel
from metarepro.core.native import call_python
from metarepro.core.objective import VALUE
from metarepro.core.task import Task
from metarepro.core.watching import REFUSAL_LIMIT

_evaluate = kernel(Task.evaluate)


@kernel
def evaluate_point(task: Task, x: Array) -> float:
    """`Task.evaluate`, which also notes the point for a recorded history."""
    state = task.state
    if state.evaluations >= state.max_evaluations:
        state.refusals += 1
        if state.refusals > REFUSAL_LIMIT:
            call_python(task.watcher)  # which raises what compiled code cannot
        return np.inf
    cost = _evaluate(task, x)
    if state.recording:
        task.work[VALUE], state.noting = cost, True
        call_python(task.recorder)
        state.noting = False
    return cost


@kernel
def evaluate_rows(task: Task, rows: Array, costs: Array) -> None:
    task.announce(rows)
    for i in range(len(rows)):
        costs[i] = evaluate_point(task, rows[i])
