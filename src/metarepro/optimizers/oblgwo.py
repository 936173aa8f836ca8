"""Opposition-based grey wolf optimizer with Lévy flights (OBLGWO), as its authors' code behaves.

Heidari, Abbaspour and Chen (2019), Applied Soft Computing 81, 105521.

Default: spiral shape b = 1; a falls from 2 to 0, and each Lévy exponent is uniform below it. Calls: 2N an
iteration and two for each wolf that does not spiral, so 3N on average; the start is in the first.

Source: a copy of the authors' code in jiumansong/AMSBA_2023. Checked against it.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, offer, scattered, sort_by_cost
from metarepro.core.rng import Random, Uniforms
from metarepro.core.task import UNKNOWN, Task
from metarepro.optimizers._levy import levy, levy_scale
from metarepro.optimizers.gwo import encircle, update_leaders

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int, *, spiral_shape: NonNegative = 1.0) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population, UNKNOWN)
    pool, pool_costs = buffers.matrix(task, 2 * population, dim), buffers.vector(task, 2 * population)
    order = buffers.indices(task, 2 * population)
    leaders, leader_costs = buffers.matrix(task, 2, dim), buffers.vector(task, 2, np.inf)
    alpha, beta, trial = leaders[0], leaders[1], buffers.vector(task, dim)

    while task.advance():
        # The wolves, then their opposites, of which the better half stays.
        for k in range(2 * population):
            candidate, cost = pool[k], UNKNOWN
            if k < population:
                assign(candidate, x[k])
                cost = costs[k]
            else:
                wolf, share = pool[k - population], rng.uniform()
                for j in range(dim):
                    candidate[j] = task.lower[j] + task.upper[j] - alpha[j] + share * (alpha[j] - wolf[j])
            task.clip(candidate)
            pool_costs[k] = task.recall(candidate, cost)
            update_leaders(leaders, leader_costs, candidate, pool_costs[k])
        sort_by_cost(order, pool_costs)
        for i in range(population):
            assign(x[i], pool[order[i]])
            costs[i] = pool_costs[order[i]]
        task.report(x, costs)

        progress = task.previous_progress()
        a = 2 - 2 * progress
        for i in range(population):
            wolf = x[i]
            spiralling, exploring = rng.uniform() >= 0.5, a * rng.uniform() >= 1
            if spiralling:
                turns = 1 - (2 + progress) * rng.uniform()
                spiral = vmath.exp(spiral_shape * turns) * vmath.cos_2pi(turns)
                for j in range(dim):
                    wolf[j] = alpha[j] + (abs(alpha[j] - wolf[j]) + abs(beta[j] - wolf[j])) * spiral
            else:
                r1_alpha, r2_alpha = _hunt(rng, trial, wolf, alpha, beta, a)
                if exploring:  # the wolf takes that move unseen, and tries one round another wolf
                    other = x[rng.below(population)]
                    for j in range(dim):
                        near_other = encircle(other[j], wolf[j], a, r1_alpha.at(j), r2_alpha.at(j))
                        wolf[j], trial[j] = trial[j], near_other

            if spiralling or exploring:
                _fly(rng, wolf, a * rng.uniform())
                costs[i] = UNKNOWN
            if not spiralling:
                task.clip(wolf)
                costs[i] = task.recall(wolf, costs[i])
                offer(task, trial, x, costs, i)


@kernel
def _hunt(
    rng: Random, out: Array, wolf: Array, alpha: Array, beta: Array, a: float
) -> tuple[Uniforms, Uniforms]:
    """GWO's move with two leaders. Returns α's draws, which the move round another wolf uses again."""
    r1_alpha, r1_beta = rng.uniforms(len(out)), rng.uniforms(len(out))
    r2_alpha, r2_beta = rng.uniforms(len(out)), rng.uniforms(len(out))
    for j in range(len(out)):
        x1 = encircle(alpha[j], wolf[j], a, r1_alpha.at(j), r2_alpha.at(j))
        x2 = encircle(beta[j], wolf[j], a, r1_beta.at(j), r2_beta.at(j))
        out[j] = (x1 + x2) / 2
    return r1_alpha, r2_alpha


@kernel
def _fly(rng: Random, wolf: Array, exponent: float) -> None:
    """Add a Lévy step, in the problem's own units whatever the size of its box."""
    share, u, v = rng.uniforms(len(wolf)), rng.normals(len(wolf)), rng.normals(len(wolf))
    scale = levy_scale(exponent)
    for j in range(len(wolf)):
        wolf[j] += share.at(j) * levy(u.at(j), v.at(j), exponent, scale)
