"""Cuckoo search (CS), as Yang's released code behaves.

Yang and Deb (2009), World Congress on Nature and Biologically Inspired Computing,
doi:10.1109/NABIC.2009.5393690.

Defaults: discovery rate pa = 0.25, step scale 0.01, Lévy exponent 1.5. Calls: N at the start, then 2N an
iteration.

Shortcut, exact to 1e-6: Lévy steps are drawn in single precision.

Source: a copy of the authors' code in thebalanceder/chekml. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, cheapest, offer, start
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task
from metarepro.optimizers._flights import flights

MIN_POPULATION = 2


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    discovery_rate: Probability = 0.25,
    step_scale: NonNegative = 0.01,
) -> None:
    x, costs = start(task, rng, population)
    dim = task.dim
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]
    trials, discovery = buffers.matrix(task, population, dim), buffers.vector(task, dim)
    first, second = buffers.indices(task, population), buffers.indices(task, population)
    steps, scratch = buffers.vector(task, dim).view(np.float32), buffers.vector(task, dim).view(np.float32)

    while task.advance():
        # Lévy flights, scaled by the distance from the best nest.
        for i in range(population):
            nest, trial = x[i], trials[i]
            flights(rng, steps[:dim], scratch)
            for j in range(dim):
                trial[j] = nest[j] + step_scale * steps[j] * (nest[j] - best[j])
            offer(task, trial, x, costs, i, wins_ties=True)

        # Discovery. In the code it is the coordinates that are *not* discovered that move.
        rng.shuffle(first)
        rng.shuffle(second)
        share = rng.uniform()  # one for the whole population
        for i in range(population):
            nest, trial, head, tail = x[i], trials[i], x[first[i]], x[second[i]]
            fill_uniforms(rng, discovery)
            for j in range(dim):
                trial[j] = nest[j] + (share if discovery[j] > discovery_rate else 0.0) * (head[j] - tail[j])
        for i in range(population):
            offer(task, trials[i], x, costs, i, wins_ties=True)

        leader = cheapest(costs)
        if costs[leader] < best_cost:
            assign(best, x[leader])
            best_cost = costs[leader]
        task.report(x, costs)
