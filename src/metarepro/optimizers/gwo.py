"""Grey wolf optimizer (GWO), as its authors' released code behaves.

Mirjalili, Mirjalili and Lewis (2014), Advances in Engineering Software, doi:10.1016/j.advengsoft.2013.12.007.

No parameters: a falls from 2 to 0. Calls: N an iteration, the start being the first.

Source: the authors' alimirjalili/GWO. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task

MIN_POPULATION = 3


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    leaders, leader_costs = buffers.matrix(task, 3, dim), buffers.vector(task, 3, np.inf)
    alpha, beta, delta = leaders[0], leaders[1], leaders[2]
    r = buffers.matrix(task, 6, dim)  # r1 for each leader, then r2

    while task.advance():
        task.announce(x)
        for i in range(population):
            costs[i] = task.clip_and_evaluate(x[i])
            update_leaders(leaders, leader_costs, x[i], costs[i])
        task.report(x, costs)

        a = 2 - 2 * task.previous_progress()
        for i in range(population):
            wolf = x[i]
            for k in range(len(r)):
                fill_uniforms(rng, r[k])
            for j in range(dim):
                x1 = encircle(alpha[j], wolf[j], a, r[0, j], r[3, j])
                x2 = encircle(beta[j], wolf[j], a, r[1, j], r[4, j])
                x3 = encircle(delta[j], wolf[j], a, r[2, j], r[5, j])
                wolf[j] = (x1 + x2 + x3) / 3


@kernel
def update_leaders(leaders: Array, leader_costs: Array, wolf: Array, cost: float) -> None:
    """A better wolf overwrites a leader without demoting it, so the leaders are not the best ones seen."""
    for rank in range(len(leader_costs)):
        if cost < leader_costs[rank]:
            assign(leaders[rank], wolf)
            leader_costs[rank] = cost
        if cost <= leader_costs[rank]:
            break


@kernel
def encircle(leader: float, position: float, a: float, r1: float, r2: float) -> float:
    """X_leader - A·|C·X_leader - X|, with A = 2a·r1 - a and C = 2·r2."""
    return leader - (2 * a * r1 - a) * abs(2 * r2 * leader - position)
