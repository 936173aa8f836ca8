"""Polar bear optimization (PBO). A RECONSTRUCTION.

Połap and Woźniak (2017), Symmetry, doi:10.3390/sym9100203.

We found only a third party's program for two variables, which cites the article's equations. The step in more
dimensions, the start at three quarters of N, and clipping are our reading. Steps are in the variables' own
units, whatever the box.

Default: vision 0.3. Calls: 0.75·N at the start; then one or two for each bear, and one or two more.

Source: mehmetyavuz/Polar-Bear-Optimization-in-Python. Not checked.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, offer, scatter, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._attraction import distance

MIN_POPULATION = 4


@compiled
def optimize(task: Task, rng: Random, population: int, *, vision: NonNegative = 0.3) -> None:
    dim, size = task.dim, int(0.75 * population)
    x, costs = buffers.matrix(task, population, dim), buffers.vector(task, population, np.inf)
    step, trial, order = (
        buffers.vector(task, dim),
        buffers.vector(task, dim),
        buffers.indices(task, population),
    )
    for i in range(size):
        scatter(task, rng, x[i])
        costs[i] = task.evaluate(x[i])
    task.report(x, costs[:size])

    while task.advance():
        for i in range(size):  # hunting: a step along a trifolium, and if that fails its opposite
            radius, turns = 2 * vision * rng.uniform() * vmath.sin_pi(rng.uniform()), rng.uniforms(dim)
            sines = 0.0
            for j in range(dim):
                trial[j], step[j] = vmath.sin_pi(2 * turns.at(j)), vmath.cos_2pi(turns.at(j))
            for j in range(dim):
                step[j] = radius * (sines + (step[j] if j < max(dim - 1, 1) else 0.0))
                sines += trial[j]
            for direction in (1.0, -1.0):
                for j in range(dim):
                    trial[j] = x[i, j] + direction * step[j]
                if offer(task, trial, x, costs, i):
                    break

        for i in range(size):
            order[i] = i
        sort_by_cost(order[:size], costs)
        top = max(2, size // 10)
        place = rng.below(top)
        one, other = order[place], order[rng.other_than(place, top)]
        gap = distance(x[one], x[other])  # ω
        shift = np.sign(gap) * rng.uniform() + gap * rng.uniform()
        for j in range(dim):  # drifting on an ice floe
            trial[j] = x[one, j] + shift
        offer(task, trial, x, costs, one)

        fate = rng.uniform()
        if fate > 0.75 and size < population:  # a cub
            for j in range(dim):
                x[size, j] = (x[one, j] + x[other, j]) / 2
            costs[size] = task.evaluate(x[size])
            size += 1
        elif fate < 0.25 and 2 * size > population and size > 2:  # the worst starves
            size -= 1
            assign(x[order[size]], x[size])
            costs[order[size]] = costs[size]
        task.report(x, costs[:size])
