"""Manta ray foraging optimization (MRFO), as its authors' released code behaves.

Zhao, Zhang and Wang (2020), Engineering Applications of Artificial Intelligence,
doi:10.1016/j.engappai.2019.103300.

Default: somersault factor S = 2. Calls: N at the start, then 2N an iteration.

Source: a copy of the authors' code, under MohamedIbrahimZineldin. Checked against it.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, cheapest, scatter, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._redraw import offer_all

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int, *, somersault: NonNegative = 2.0) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    trials, anywhere = buffers.matrix(task, population, dim), buffers.vector(task, dim)
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]

    while task.advance():
        for i in range(population):
            ray, trial, following = x[i], trials[i], rng.uniforms(dim)
            if rng.uniform() < 0.5:  # cyclone foraging, round the best (4) or a random point (7)
                turn, exploring = rng.uniform(), rng.uniform() >= task.progress()
                spiral = 2 * vmath.exp(turn * (1 - task.previous_progress())) * vmath.sin_pi(2 * turn)  # β
                if exploring:
                    scatter(task, rng, anywhere)
                centre = anywhere if exploring else best
                ahead = x[i - 1] if i else centre
                for j in range(dim):
                    trial[j] = (
                        centre[j] + following.at(j) * (ahead[j] - ray[j]) + spiral * (centre[j] - ray[j])
                    )
            else:  # chain foraging (1)
                ahead, size, tail = x[i - 1] if i else best, rng.uniforms(dim), rng.uniforms(dim)
                for j in range(dim):
                    weight = 2 * size.at(j) * np.sqrt(-vmath.log(tail.at(j)))  # α
                    trial[j] = ray[j] + following.at(j) * (ahead[j] - ray[j]) + weight * (best[j] - ray[j])
        offer_all(task, rng, trials, x, costs)

        for i in range(population):  # somersault foraging (8)
            ray, trial, of_best, of_ray = x[i], trials[i], rng.uniform(), rng.uniform()
            for j in range(dim):
                trial[j] = ray[j] + somersault * (of_best * best[j] - of_ray * ray[j])
        offer_all(task, rng, trials, x, costs)

        if costs[cheapest(costs)] < best_cost:
            best_cost = costs[cheapest(costs)]
            assign(best, x[cheapest(costs)])
        task.report(x, costs)
