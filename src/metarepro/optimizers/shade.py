"""SHADE: success-history based adaptive differential evolution.

Tanabe and Fukunaga (2013), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2013.6557555. It
follows Tanabe's code for the CEC2013 competition (version 1.0), whose archive takes the winning trial. With
`archive_parents` it takes the beaten parent, as in the paper.

Defaults: each trial draws its p between 2/N and 0.2, a memory of 100 and an archive as large as the
population. The paper's N is 100. Calls: N.

Source: the authors' P-N-Suganthan/CEC2013. Checked against it, on CEC2017.
"""

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._jade import cheapest_first, count_leaders, draw_controls, draw_pair
from metarepro.optimizers._shade import Factor, Memory, current_to_pbest, gain, lehmer_mean

MIN_POPULATION = 3


@kernel
def weighted_mean(values: Array, gains: Array) -> float:
    """Σ w·v / Σ w, weighted by the gains, of which one at least is positive."""
    largest, total, weights = gains[dearest(gains)], 0.0, 0.0
    for i in range(len(gains)):
        weight = gains[i] / largest
        total, weights = total + weight * values[i], weights + weight
    return total / weights


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    best_share: Probability = 0.2,
    memory: Memory = 100,
    archive_factor: Factor = 1.0,
    archive_parents: bool = False,
) -> None:
    x, costs = start(task, rng, population)
    trials, order = buffers.matrix(task, population, task.dim), buffers.indices(task, population)
    scales, rates = buffers.vector(task, population), buffers.vector(task, population)
    scale_centres, rate_centres = buffers.vector(task, population), buffers.vector(task, population)
    gains = buffers.vector(task, population)
    scale_memory, rate_memory = buffers.vector(task, memory, 0.5), buffers.vector(task, memory, 0.5)
    room, most_leaders = int(archive_factor * population), count_leaders(best_share, population)
    archive, archived, slot = buffers.matrix(task, room, task.dim), 0, 0
    least_share = min(2 / population, best_share)

    while task.advance():
        cheapest_first(order, costs, most_leaders)
        sort_by_cost(order[:most_leaders], costs)
        for i in range(population):
            k = rng.below(memory)
            scale_centres[i], rate_centres[i] = scale_memory[k], rate_memory[k]
        draw_controls(rng, scales, rates, scale_centres, rate_centres)
        for i in range(population):
            share = least_share + rng.uniform() * (best_share - least_share)
            leader = x[order[rng.below(count_leaders(share, population))]]
            r1, r2 = draw_pair(rng, i, population, archived)
            tail = x[r2] if r2 < population else archive[r2 - population]
            current_to_pbest(task, rng, trials[i], x[i], leader, x[r1], tail, scales[i], scales[i], rates[i])

        task.announce(trials)
        for i in range(population):
            cost = task.evaluate(trials[i])
            gains[i] = gain(costs[i], cost)
            if gains[i] and room:
                kept = x[i] if archive_parents else trials[i]
                assign(archive[archived if archived < room else rng.below(room)], kept)
                archived = min(archived + 1, room)
            if cost <= costs[i]:
                assign(x[i], trials[i])
                costs[i] = cost

        if gains[dearest(gains)]:
            scale_memory[slot] = lehmer_mean(scales, gains, 0.5)
            rate_memory[slot] = weighted_mean(rates, gains)
            slot = (slot + 1) % memory
        task.report(x, costs)
