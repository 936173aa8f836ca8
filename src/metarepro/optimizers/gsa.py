"""Gravitational search algorithm (GSA), as its authors' released code behaves.

Rashedi, Nezamabadi-pour and Saryazdi (2009), Information Sciences, doi:10.1016/j.ins.2009.03.004.

Force falls with distance, not with its square. Defaults: G₀ = 100, α = 20; the share of agents that attract
falls from 100% to 2%. Calls: N an iteration, the start being the first.

Shortcut: four agents pull at a time, with random weights of 16 bits.

Source: a copy of the authors' code in aajonaa/136opt; a third party's port in sefaaras/heuristic. Checked
against the port.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import scattered, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._attraction import (
    EPSILON,
    GROUP,
    damp,
    distances_to_best,
    drift,
    merits,
    normalise,
    pull,
)
from metarepro.optimizers._redraw import redraw

MIN_POPULATION = 2


@compiled
def optimize(
    task: Task, rng: Random, population: int, *, first_gravity: NonNegative = 100.0, decay: NonNegative = 20.0
) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    velocities, masses = buffers.matrix(task, population, dim), buffers.vector(task, population)
    order, strengths = buffers.indices(task, population), buffers.vector(task, population + GROUP)
    distances, scratch = buffers.matrix(task, population, population + GROUP), buffers.vector(task, dim)

    while task.advance():
        for i in range(population):
            redraw(task, rng, x[i])
            costs[i] = task.evaluate(x[i])
        task.report(x, costs)
        merits(masses, costs)  # (15)
        normalise(masses)  # (16)
        sort_by_cost(order, costs)
        gravity = first_gravity * np.exp(-decay * task.progress())  # (28)
        attractors = max(1, int(population * (1 - 0.98 * task.progress()) + 0.5))  # Kbest

        distances_to_best(distances, x, order, attractors)
        for rank in range(population):
            i, apart = order[rank], distances[rank]
            damp(rng, velocities[i], scratch)  # (11)
            for k in range(attractors):  # an agent's pull on itself is 0
                strengths[k] = gravity * masses[order[k]] / (apart[k] + EPSILON)
            pull(rng, velocities[i], x[i], x, order[:attractors], strengths, scratch)  # (7), (10) and (21)
        drift(x, velocities)  # (12)
