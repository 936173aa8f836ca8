"""Steps that most compiled optimizers share."""

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers
from metarepro.core.jit import Array, allocating_kernel, kernel
from metarepro.core.rng import Random
from metarepro.core.task import Task


@kernel
def assign(target: Array, source: Array) -> None:
    """`target[:] = source`, without the overlap check that Numba is slow to compile and to run."""
    for j in range(len(target)):
        target[j] = source[j]


@kernel
def cheapest(costs: Array) -> int:
    """The index of the first lowest cost."""
    found = 0
    for i in range(1, len(costs)):
        if costs[i] < costs[found]:
            found = i
    return found


@kernel
def dearest(costs: Array) -> int:
    """The index of the last highest cost."""
    found = 0
    for i in range(1, len(costs)):
        if costs[i] >= costs[found]:
            found = i
    return found


@kernel
def sort_by_cost(order: NDArray[np.int64], costs: Array) -> None:
    """Put the indices in `order` cheapest first, ties by index (a Shell sort)."""
    gap = 1
    while gap < len(order) // 4:
        gap = 3 * gap + 1
    while gap:
        for k in range(gap, len(order)):
            moving, place = order[k], k
            while place >= gap and (costs[moving], moving) < (costs[order[place - gap]], order[place - gap]):
                order[place] = order[place - gap]
                place -= gap
            order[place] = moving
        gap //= 3


@kernel
def scatter(task: Task, rng: Random, x: Array) -> None:
    """Make `x` a uniform point of the box, or the next row of x0 while any is left."""
    share = rng.uniforms(task.dim)
    for j in range(task.dim):
        x[j] = task.lower[j] + share.at(j) * (task.upper[j] - task.lower[j])
    task.clip(x)  # against rounding
    if task.state.starts_placed < len(task.starts):
        for j in range(task.dim):
            x[j] = task.starts[task.state.starts_placed, j]
        task.state.starts_placed += 1


@allocating_kernel
def scattered(task: Task, rng: Random, size: int) -> Array:
    """`size` uniform points of the box, one in each row."""
    x = buffers.matrix(task, size, task.dim)
    for i in range(size):
        scatter(task, rng, x[i])
    return x


@allocating_kernel
def start(task: Task, rng: Random, size: int) -> tuple[Array, Array]:
    """A uniform population and its costs, reported as iteration 0."""
    x, costs = scattered(task, rng, size), buffers.vector(task, size)
    task.announce(x)
    for i in range(size):
        costs[i] = task.evaluate(x[i])
    task.report(x, costs)
    return x, costs


@kernel
def offer(task: Task, trial: Array, x: Array, costs: Array, i: int, wins_ties: bool = False) -> bool:
    """Clip and evaluate `trial`, and let it replace member i if it is cheaper. Says whether it did."""
    cost = task.clip_and_evaluate(trial)
    accepted = cost < costs[i] or (wins_ties and cost == costs[i])
    if accepted:
        assign(x[i], trial)
        costs[i] = cost
    return accepted
