"""Evaluation for optimizers that clip once an iteration, and may evaluate an agent again where it stands.

They keep each agent's cost, and make it UNKNOWN when the agent moves: see `Task.recall`.
"""

from metarepro.core.jit import Array, kernel
from metarepro.core.population import assign
from metarepro.core.task import UNKNOWN, Task
from metarepro.core.vmath import clamp


@kernel
def survey(task: Task, x: Array, costs: Array, leader: Array, leader_cost: float) -> float:
    """Clip, evaluate and report every agent. A cheaper one becomes the leader, whose cost is returned."""
    task.announce(x[: len(costs)])
    for i in range(len(costs)):
        if task.state.allows_outside and not _inside(task, x[i]):
            costs[i] = UNKNOWN
        task.clip(x[i])
        costs[i] = task.recall(x[i], costs[i])
        if costs[i] < leader_cost:
            assign(leader, x[i])
            leader_cost = costs[i]
    task.report(x, costs)
    return leader_cost


@kernel
def nearest_cost(task: Task, x: Array, cost: float, scratch: Array) -> float:
    """`task.recall` at the nearest point to `x` that the task allows; `x` stays where it is."""
    if task.state.allows_outside:
        return task.recall(x, cost)
    for j in range(task.dim):
        scratch[j] = clamp(x[j], task.lower[j], task.upper[j])
    return task.recall(scratch, cost)


@kernel
def _inside(task: Task, x: Array) -> bool:
    escaped = 0
    for j in range(task.dim):
        escaped += clamp(x[j], task.lower[j], task.upper[j]) != x[j]
    return escaped == 0


@kernel
def survey_moved(task: Task, x: Array, costs: Array, leader: Array, leader_cost: float) -> float:
    """`survey`, after every agent has moved."""
    for i in range(len(costs)):
        costs[i] = UNKNOWN
    return survey(task, x, costs, leader, leader_cost)
