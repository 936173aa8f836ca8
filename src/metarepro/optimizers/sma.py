"""Slime mould algorithm (SMA), as its authors' released code behaves.

Li, Chen, Wang, Heidari and Mirjalili (2020), Future Generation Computer Systems,
doi:10.1016/j.future.2020.03.055.

A restart lands on the diagonal of the box and one move shrinks a coordinate towards 0, which favours problems
whose optimum lies there.

Default: restart probability z = 0.03. Calls: N an iteration, the start being the first.

Source: the authors' repository, under aliasgharheidaricom. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, scattered, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2
EPSILON = 2.0**-52


@compiled
def optimize(task: Task, rng: Random, population: int, *, restart_probability: Probability = 0.03) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    best, best_cost = buffers.vector(task, dim), np.inf
    ranked, swings = buffers.indices(task, population), buffers.vector(task, population)
    moved = buffers.vector(task, dim)

    while task.advance():
        task.announce(x)
        for i in range(population):
            costs[i] = task.clip_and_evaluate(x[i])
        task.report(x, costs)

        sort_by_cost(ranked, costs)
        lowest, highest = costs[ranked[0]], costs[ranked[population - 1]]
        for rank in range(population):
            swing = _swing(costs[ranked[rank]], lowest, highest)
            swings[ranked[rank]] = swing if rank < population // 2 else -swing
        if lowest < best_cost:
            assign(best, x[ranked[0]])
            best_cost = lowest

        a, b = 0.5 * np.log(2 / task.progress() - 1), 1 - task.progress()  # a = artanh(b)
        for i in range(population):  # in place, so that later members see the move
            member = x[i]
            if rng.uniform() < restart_probability:
                share = rng.uniform()  # one for all coordinates
                for j in range(dim):
                    member[j] = task.lower[j] + share * (task.upper[j] - task.lower[j])
                continue
            p, swing = np.tanh(costs[i] - best_cost), swings[i]
            choice, oscillation, sway = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
            pick_a, pick_b = rng.uniforms(dim), rng.uniforms(dim)
            for j in range(dim):
                x_a, x_b = x[int(pick_a.at(j) * population), j], x[int(pick_b.at(j) * population), j]
                v, weight = 2 * oscillation.at(j) - 1, 1 + sway.at(j) * swing
                moved[j] = best[j] + a * v * (weight * x_a - x_b) if choice.at(j) < p else b * v * member[j]
            assign(member, moved)


@kernel
def _swing(cost: float, lowest: float, highest: float) -> float:
    """The most by which a member's weight differs from 1, or 0 where that is not a real number."""
    ratio = (lowest - cost) / (lowest - highest + EPSILON)
    return np.log10(ratio + 1) if -1 < ratio < np.inf else 0.0
