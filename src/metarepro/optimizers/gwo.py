"""Grey wolf optimizer (GWO), as its authors' released code behaves.

Mirjalili, Mirjalili and Lewis (2014), Advances in Engineering Software, doi:10.1016/j.advengsoft.2013.12.007.

No parameters: a falls from 2 to 0. Calls: N an iteration, the start being the first.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 3


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    leaders, leader_costs = buffers.matrix(task, 3, dim), buffers.vector(task, 3, np.inf)
    alpha, beta, delta = leaders[0], leaders[1], leaders[2]

    while task.advance():
        task.announce(x)
        for i in range(population):
            task.clip(x[i])
            costs[i] = task.evaluate(x[i])
            update_leaders(leaders, leader_costs, x[i], costs[i])
        task.report(x, costs)

        a = 2 - 2 * task.previous_progress()
        for i in range(population):
            wolf = x[i]
            r1_alpha, r1_beta, r1_delta = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
            r2_alpha, r2_beta, r2_delta = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
            for j in range(dim):
                x1 = encircle(alpha[j], wolf[j], a, r1_alpha.at(j), r2_alpha.at(j))
                x2 = encircle(beta[j], wolf[j], a, r1_beta.at(j), r2_beta.at(j))
                x3 = encircle(delta[j], wolf[j], a, r1_delta.at(j), r2_delta.at(j))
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
