"""Marine predators algorithm (MPA), as its authors' released code behaves.

Faramarzi, Heidarinejad, Mirjalili and Gandomi (2020), Expert Systems with Applications,
doi:10.1016/j.eswa.2020.113377.

Defaults: FADs = 0.2, P = 0.5; Lévy steps have exponent 1.5 and are scaled by 0.05. Calls: 2N an iteration,
the start being in the first.

Source: the authors' afshinfaramarzi/Marine-Predators-Algorithm. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, offer, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._levy import levy, levy_scale

MIN_POPULATION = 2
LEVY_EXPONENT, LEVY_FACTOR = 1.5, 0.05


@compiled
def optimize(
    task: Task, rng: Random, population: int, *, fads: Probability = 0.2, step_share: NonNegative = 0.5
) -> None:
    dim, lower, upper = task.dim, task.lower, task.upper
    trials = scattered(task, rng, population)
    x, costs = buffers.matrix(task, population, dim), buffers.vector(task, population, np.inf)
    elite, elite_cost = buffers.vector(task, dim), np.inf
    heads, tails = buffers.indices(task, population), buffers.indices(task, population)
    noise, scale = buffers.vector(task, dim), levy_scale(LEVY_EXPONENT)

    while task.advance():
        elite_cost = _remember(task, trials, x, costs, elite, elite_cost)
        progress = task.previous_progress()
        closing = (1 - progress) ** (2 * progress)  # CF
        middle = 1 / 3 < progress < 2 / 3  # exactly a third falls to the last phase, as in the code

        for i in range(population):
            prey, trial, front = x[i], trials[i], i < population // 2
            u, v, share = rng.normals(dim), rng.normals(dim), rng.uniforms(dim)
            for j in range(dim):
                noise[j] = u.at(j)
            if not (progress < 1 / 3 or (middle and not front)):
                for j in range(dim):
                    noise[j] = LEVY_FACTOR * levy(noise[j], v.at(j), LEVY_EXPONENT, scale)
            if progress < 1 / 3 or (middle and front):  # the prey moves: (12), (13)
                for j in range(dim):
                    trial[j] = prey[j] + step_share * share.at(j) * noise[j] * (elite[j] - noise[j] * prey[j])
            else:  # the predator moves: (14), (15)
                for j in range(dim):
                    trial[j] = elite[j] + step_share * closing * noise[j] * (noise[j] * elite[j] - prey[j])
        elite_cost = _remember(task, trials, x, costs, elite, elite_cost)
        task.report(x, costs)

        if rng.uniform() < fads:  # fish aggregating devices (16)
            for i in range(population):
                prey, trial, jumps, share = x[i], trials[i], rng.uniforms(dim), rng.uniforms(dim)
                for j in range(dim):
                    jump = closing * (lower[j] + share.at(j) * (upper[j] - lower[j]))
                    trial[j] = prey[j] + (jump if jumps.at(j) < fads else 0.0)
        else:  # eddies (16)
            weight = fads + (1 - fads) * rng.uniform()
            rng.shuffle(heads)
            rng.shuffle(tails)
            for i in range(population):
                prey, trial, head, tail = x[i], trials[i], x[heads[i]], x[tails[i]]
                for j in range(dim):
                    trial[j] = prey[j] + weight * (head[j] - tail[j])


@kernel
def _remember(task: Task, trials: Array, x: Array, costs: Array, elite: Array, elite_cost: float) -> float:
    """Marine memory: each prey keeps its trial unless that is worse. Returns the elite's cost."""
    task.announce(trials)
    for i in range(len(costs)):
        if offer(task, trials[i], x, costs, i, True) and costs[i] < elite_cost:
            assign(elite, x[i])
            elite_cost = costs[i]
    return elite_cost
