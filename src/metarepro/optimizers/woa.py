"""Whale optimization algorithm (WOA), as its authors' released code behaves.

Mirjalili and Lewis (2016), Advances in Engineering Software, doi:10.1016/j.advengsoft.2016.01.008.

Default: spiral shape b = 1; a falls from 2 to 0. Calls: N an iteration, the start being the first.

Source: a copy of the authors' code in thebalanceder/chekml. Checked against it.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int, *, spiral_shape: NonNegative = 1.0) -> None:
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    leader, leader_cost = buffers.vector(task, task.dim), np.inf

    while task.advance():
        task.announce(x)
        for i in range(population):
            costs[i] = task.clip_and_evaluate(x[i])
            if costs[i] < leader_cost:
                assign(leader, x[i])
                leader_cost = costs[i]
        task.report(x, costs)
        for i in range(population):
            swim(rng, x, i, leader, task.previous_progress(), spiral_shape)


@kernel
def swim(rng: Random, x: Array, i: int, leader: Array, progress: float, spiral_shape: float) -> None:
    """Move whale i in place, so that later whales see it. A, C and l are shared by all coordinates."""
    whale, dim = x[i], len(leader)
    big_a, big_c = (2 - 2 * progress) * rng.signed(), 2 * rng.uniform()
    if rng.uniform() >= 0.5:  # spiral round the leader
        turns = 1 - (2 + progress) * rng.uniform()  # l, whose lower end falls from -1 to -2
        spiral = vmath.exp(spiral_shape * turns) * vmath.cos_2pi(turns)
        for j in range(dim):
            whale[j] = abs(leader[j] - whale[j]) * spiral + leader[j]
    elif abs(big_a) < 1:  # encircle the leader
        for j in range(dim):
            whale[j] = leader[j] - big_a * abs(big_c * leader[j] - whale[j])
    else:  # search round another whale, drawn anew for each coordinate
        pick = rng.uniforms(dim)
        for j in range(dim):
            other = x[int(pick.at(j) * len(x)), j]
            whale[j] = other - big_a * abs(big_c * other - whale[j])
