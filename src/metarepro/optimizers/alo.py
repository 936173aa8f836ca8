"""Ant lion optimizer (ALO), as its author's released code behaves.

Mirjalili (2015), Advances in Engineering Software, doi:10.1016/j.advengsoft.2015.01.010.

The code never updates the antlions' costs: the roulette wheel and the merge use those of the start for ever.
Each ant takes walks of T steps, so the work of a run grows as T². Calls: N an iteration, the start being the
first.

Shortcut, exact in distribution: a walk is looked up 16 steps at a time, and skipped where its trap is a
point.

Source: a copy of the authors' code in thebalanceder/chekml. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, scatter, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._walks import LANES, relative_positions

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim = task.dim
    # The antlions, best first, and then the ants.
    x, costs = buffers.matrix(task, 2 * population, dim), buffers.vector(task, 2 * population, np.inf)
    ants, ant_costs, survivors = x[population:], costs[population:], buffers.matrix(task, population, dim)
    order, wheel = buffers.indices(task, 2 * population), buffers.vector(task, population)
    elite, elite_cost = buffers.vector(task, dim), np.inf
    work = buffers.matrix(task, 5, dim + LANES)

    while task.advance():
        iteration, progress = task.state.iteration, task.progress()
        iterations = max(iteration, int(iteration / progress + 0.5))  # T, under either budget
        for i in range(population):
            ant = ants[i]
            if iteration == 1:
                scatter(task, rng, ant)
            else:
                for j in range(dim):
                    ant[j] = 0.0
                for antlion in (x[_spin(rng, wheel)], elite):  # (2.13)
                    _add_half_a_walk(
                        task, rng, ant, antlion, iteration - 1, iterations, _shrinkage(progress), work
                    )
                task.clip(ant)
            ant_costs[i] = task.evaluate(ant)
            if ant_costs[i] < elite_cost or task.state.evaluations == 1:
                assign(elite, ant)
                elite_cost = ant_costs[i]
        task.report(ants, ant_costs)

        if iteration == 1:
            sort_by_cost(order[:population], ant_costs)
            for i in range(population):
                assign(x[i], ants[order[i]])
                costs[i] = ant_costs[order[i]]
                wheel[i] = 1 / costs[i] + (wheel[i - 1] if i else 0.0)
        else:
            sort_by_cost(order, costs)
            for i in range(population):
                assign(survivors[i], x[order[i]])
            for i in range(population):
                assign(x[i], survivors[i] if i else elite)


@kernel
def _spin(rng: Random, wheel: Array) -> int:
    """The first running sum of 1/cost above a draw. With negative costs, that is nearly always the first."""
    drawn = rng.uniform() * wheel[len(wheel) - 1]
    for i in range(len(wheel)):
        if wheel[i] > drawn:
            return i
    return 0


@kernel
def _shrinkage(progress: float) -> float:
    """I of (2.10) and (2.11)."""
    if progress <= 0.1:
        return 1.0
    exponent = 2 + (progress > 0.5) + (progress > 0.75) + (progress > 0.9) + (progress > 0.95)
    return 1 + 10.0**exponent * progress


@kernel
def _add_half_a_walk(
    task: Task, rng: Random, ant: Array, antlion: Array, taken: int, steps: int, shrinkage: float, work: Array
) -> None:
    """(2.7) to (2.9). A coin flips each end of the trap, so in a symmetric box half are points: no walk."""
    low_scale = (1 if rng.uniform() < 0.5 else -1) / shrinkage
    high_scale = (1 if rng.uniform() < 0.5 else -1) / shrinkage
    shares, walks = work[0], 0
    for j in range(task.dim):
        walks += antlion[j] + low_scale * task.lower[j] != antlion[j] + high_scale * task.upper[j]
    relative_positions(rng, taken, steps, shares[:walks], work[1:])
    walk = 0
    for j in range(task.dim):
        low, high = antlion[j] + low_scale * task.lower[j], antlion[j] + high_scale * task.upper[j]
        share = 0.0 if low == high else shares[walk]
        walk += low != high
        ant[j] += (low + share * (high - low)) / 2
