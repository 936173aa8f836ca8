"""Atom search optimization (ASO), as its authors' released code behaves.

Zhao, Wang and Zhang (2019), Knowledge-Based Systems, doi:10.1016/j.knosys.2018.08.030.

After an iteration that brings no gain, the code copies the best point over a random atom, which keeps its own
mass. Defaults: depth weight α = 50, multiplier weight β = 0.2. Calls: N an iteration, the start being the
first.

Shortcut: four atoms pull at a time, with random weights of 16 bits.

Source: a third party's port in sefaaras/heuristic; copies of the force law. Checked against the port, with
the authors' redrawing of bounds.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, scattered, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._attraction import (
    EPSILON,
    GROUP,
    damp,
    distance,
    distances_to_best,
    drift,
    merits,
    normalise,
    pull,
)
from metarepro.optimizers._centre import shift_centre
from metarepro.optimizers._redraw import redraw

MIN_POPULATION = 3
FARTHEST = 1.24  # the scaled distance beyond which the force no longer changes


@compiled
def optimize(
    task: Task, rng: Random, population: int, *, depth: NonNegative = 50.0, multiplier: NonNegative = 0.2
) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    velocities = scattered(task, rng, population)  # the code starts them as points of the box
    best, best_cost, centre = buffers.copy(task, x[0]), np.inf, buffers.vector(task, dim)
    masses, order = buffers.vector(task, population), buffers.indices(task, population)
    strengths, scratch = buffers.vector(task, population + GROUP), buffers.vector(task, dim)
    distances = buffers.matrix(task, population, population + GROUP)

    while task.advance():
        for i in range(population):
            redraw(task, rng, x[i])
            costs[i] = task.evaluate(x[i])
        task.report(x, costs)
        sort_by_cost(order, costs)
        if costs[order[0]] < best_cost:
            assign(best, x[order[0]])
            best_cost = costs[order[0]]
        else:
            assign(x[rng.below(population)], best)

        progress = task.progress()
        merits(masses, costs)
        for i in range(population):
            masses[i] = vmath.exp(masses[i])
        normalise(masses)
        neighbours = min(population, int(population - (population - 2) * np.sqrt(progress)) + 1)  # K
        for j in range(dim):
            centre[j] = 0.0
        for k in range(neighbours):
            shift_centre(centre, x[order[k]], 1 / neighbours)
        decay, well = np.exp(-20 * progress), depth * (1 - task.previous_progress()) ** 3
        nearest = 1.1 + 0.1 * vmath.sin_pi(progress / 2)

        distances_to_best(distances, x, order, neighbours)
        for rank in range(population):
            i, apart = order[rank], distances[rank]
            atom, velocity, mobility = x[i], velocities[i], decay / masses[i]
            scale = distance(atom, centre)  # σ
            for k in range(neighbours):  # the Lennard-Jones force
                h = 1 / vmath.clamp(apart[k] / scale, nearest, FARTHEST)
                strengths[k] = mobility * well * (6 * h**7 - 12 * h**13) / (apart[k] + EPSILON)
            damp(rng, velocity, scratch)
            pull(rng, velocity, atom, x, order[:neighbours], strengths, scratch)
            for j in range(dim):  # the bond to the best atom
                velocity[j] += mobility * multiplier * (best[j] - atom[j])
        drift(x, velocities)
