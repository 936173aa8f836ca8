"""Hunger games search (HGS), as its authors' released code behaves.

Yang, Chen, Heidari and Gandomi (2021), Expert Systems with Applications, doi:10.1016/j.eswa.2021.114864.

The weights skip the first coordinate, and a jump gives every coordinate one value, which favours problems
whose optimum has equal coordinates.

Defaults: variation probability l = 0.03, hunger floor 100. Calls: N an iteration, the start being the first.

Source: the authors' code, in SMA's repository. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2

# Any point that has tied with the best may lead. The code keeps them all; past this many we keep a uniform
# sample, so that memory is bounded and each still has the same chance.
KEPT_LEADERS = 1024


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    variation_probability: Probability = 0.03,
    hunger_floor: NonNegative = 100.0,
) -> None:
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    hunger, leaders = buffers.vector(task, population), buffers.matrix(task, KEPT_LEADERS, dim)
    best_cost, worst_cost, ties, widest = np.inf, -np.inf, 0, 0.0
    for j in range(dim):
        widest = max(widest, task.upper[j] - task.lower[j])

    while task.advance():
        task.announce(x)
        for i in range(population):
            costs[i] = task.clip_and_evaluate(x[i])
            worst_cost = max(worst_cost, costs[i])
            if costs[i] < best_cost:
                best_cost, ties = costs[i], 0
        task.report(x, costs)

        total_hunger = 0.0
        for i in range(population):
            if costs[i] == best_cost:
                hunger[i] = 0.0
                row = ties if ties < KEPT_LEADERS else rng.below(ties + 1)
                if row < KEPT_LEADERS:
                    assign(leaders[row], x[i])
                ties += 1
            else:
                appetite = rng.uniform()
                pang = (costs[i] - best_cost) / (worst_cost - best_cost) * appetite * 2 * widest
                hunger[i] += pang if pang >= hunger_floor else hunger_floor * (1 + appetite)
                total_hunger += hunger[i]

        shrink = 2 * (1 - task.progress())
        for i in range(population):
            member = x[i]
            if rng.uniform() < variation_probability:
                jump = member[dim - 1] * (1 + rng.normal())
                for j in range(dim):
                    member[j] = jump
            else:
                leader = leaders[rng.below(min(ties, KEPT_LEADERS))]
                w1_limit = hunger[i] * population / total_hunger if total_hunger > 0 else 0.0
                w2_limit = 2 * (1 - np.exp(hunger[i] - total_hunger))
                closeness = _sech(costs[i] - best_cost)
                _forage(rng, member, leader, shrink, closeness, w1_limit, w2_limit, variation_probability)


@kernel
def _sech(gap: float) -> float:
    """1/cosh(gap) for gap >= 0, without overflow."""
    decay = np.exp(-gap)
    return 2 * decay / (1 + decay * decay)


@kernel
def _forage(
    rng: Random,
    member: Array,
    leader: Array,
    shrink: float,
    closeness: float,
    w1_limit: float,
    w2_limit: float,
    variation_probability: float,
) -> None:
    """Move `member` to W1·leader ± R·W2·|leader - member|. One draw sets both R and the sign."""
    dim = len(member)
    varies, w1_share = rng.uniforms(dim), rng.uniforms(dim)
    w2_share, stride = rng.uniforms(dim), rng.uniforms(dim)
    for j in range(dim):
        w1 = w1_limit * w1_share.at(j) if j > 0 and varies.at(j) < variation_probability else 1.0
        w2 = w2_limit * w2_share.at(j) if j > 0 else 1.0
        r = stride.at(j)
        step = shrink * (2 * r - 1) * w2 * abs(leader[j] - member[j])
        member[j] = w1 * leader[j] + (step if r > closeness else -step)
