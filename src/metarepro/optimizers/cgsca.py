"""Cauchy and Gaussian sine cosine algorithm (CGSCA), as a third party's benchmark code behaves.

Kumar et al. (2017), IEEE Transactions on Energy Conversion 32(3), 983-992.

Default: mutation scale δ = 0.1. Calls: N at the start, then N an iteration.

Source: a third party's port in aajonaa/136opt. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import cheapest, start
from metarepro.core.rng import Random
from metarepro.core.task import UNKNOWN, Task
from metarepro.optimizers._sine_cosine import oscillate
from metarepro.optimizers._survey import survey

MIN_POPULATION = 1


@compiled
def optimize(task: Task, rng: Random, population: int, *, mutation_scale: NonNegative = 0.1) -> None:
    x, costs = start(task, rng, population)
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]

    while task.advance():
        progress = task.progress()
        for i in range(population):
            agent = x[i]
            oscillate(rng, agent, best, progress)
            # One factor for all coordinates, so the mutation runs along the line through the origin.
            gaussian, cauchy = rng.normal(), np.tan(np.pi / 2 * rng.signed())
            factor = 1 + mutation_scale * (progress * gaussian + (1 - progress) * cauchy)
            for j in range(task.dim):
                agent[j] *= factor
            costs[i] = UNKNOWN
        best_cost = survey(task, x, costs, best, best_cost)
