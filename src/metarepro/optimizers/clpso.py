"""Comprehensive learning particle swarm optimizer (CLPSO), as its authors' released code behaves.

Liang, Qin, Suganthan and Baskar (2006), IEEE Transactions on Evolutionary Computation,
doi:10.1109/TEVC.2005.857610.

Each coordinate of a particle follows one personal best, its exemplar: the particle's own, or a tournament's
winner. `as_run=True` is the version in the benchmark kit that the RUN paper appears to have used.

                                authors (default)          as_run=True
    new exemplars after         5 failures in all          6 failures in a row
    a tournament is between     any two particles          two different others
    if no coordinate learns     one holds a tournament     one follows a random other

Defaults: inertia 0.9 falling to 0.2, acceleration 1.49445, refreshing gap 5. The chance of learning rises
from 0 to 0.5 along the swarm, and speed is limited to a fifth of the range. Calls: N at the start, then at
most N an iteration, because a particle outside the box is not evaluated.

The kit spreads the fall of the inertia over (budget of calls)/N iterations. The RUN paper's results agree
with a fall laid out for 300,000 calls and stopped after 500 of those 10,000 iterations. That is our
inference; to follow it, add `last_inertia=0.865`.

Source: the authors' P-N-Suganthan/CODES; a third party's port in aajonaa/136opt. Checked against each.
"""

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Count, NonNegative
from metarepro.core.population import assign, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.core.vmath import clamp

MIN_POPULATION = 3
SPEED_LIMIT = 0.2  # of a variable's range


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    first_inertia: NonNegative = 0.9,
    last_inertia: NonNegative = 0.2,
    acceleration: NonNegative = 1.49445,
    refreshing_gap: Count = 5,
    as_run: bool = False,
) -> None:
    dim = task.dim
    bests, costs = start(task, rng, population)
    x, velocities = buffers.matrix(task, population, dim), buffers.matrix(task, population, dim)
    exemplars = buffers.indices(task, population * dim)  # those of particle i start at i·dim
    failures = buffers.vector(task, population)
    limit, guide = buffers.vector(task, dim), buffers.vector(task, dim)

    for j in range(dim):
        limit[j] = SPEED_LIMIT * (task.upper[j] - task.lower[j])
    for i in range(population):
        assign(x[i], bests[i])
        for j in range(dim):
            velocities[i, j] = limit[j] * rng.signed()
        _choose_exemplars(rng, exemplars[i * dim : (i + 1) * dim], costs, i, as_run)

    while task.advance():
        inertia = first_inertia + (last_inertia - first_inertia) * task.progress()
        for i in range(population):
            particle, velocity, followed = x[i], velocities[i], exemplars[i * dim : (i + 1) * dim]
            if failures[i] > refreshing_gap if as_run else failures[i] >= refreshing_gap:
                _choose_exemplars(rng, followed, costs, i, as_run)
                failures[i] = 0
            for j in range(dim):
                guide[j] = bests[followed[j], j]

            pull, outside = rng.uniforms(dim), 0
            for j in range(dim):
                speed = inertia * velocity[j] + acceleration * pull.at(j) * (guide[j] - particle[j])
                velocity[j] = clamp(speed, -limit[j], limit[j])
                particle[j] += velocity[j]
                outside += (particle[j] < task.lower[j]) | (particle[j] > task.upper[j])
            if outside:
                continue

            cost = task.evaluate(particle)
            if cost < costs[i]:
                assign(bests[i], particle)
                costs[i] = cost
                if as_run:
                    failures[i] = 0
            else:
                failures[i] += 1
        task.report(bests, costs)


@kernel
def _choose_exemplars(rng: Random, followed: NDArray[np.int64], costs: Array, i: int, as_run: bool) -> None:
    """Fill `followed` with the particle that each coordinate of particle i learns from."""
    chance = 0.5 * (np.exp(5 * i / (len(costs) - 1)) - 1) / (np.exp(5.0) - 1)
    learners = 0
    for j in range(len(followed)):
        followed[j] = i
        if rng.uniform() < chance:
            followed[j] = _tournament(rng, costs, i, as_run)
            learners += 1
    if not learners:
        exemplar = rng.other_than(i, len(costs)) if as_run else _tournament(rng, costs, i, as_run)
        followed[rng.below(len(followed))] = exemplar


@kernel
def _tournament(rng: Random, costs: Array, i: int, others_only: bool) -> int:
    while True:
        first, second = rng.below(len(costs)), rng.below(len(costs))
        if not others_only or (first != i and second != i and first != second):
            return first if costs[first] < costs[second] else second
