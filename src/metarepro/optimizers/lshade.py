"""L-SHADE: success-history based adaptive differential evolution with linear population reduction.

Tanabe and Fukunaga (2014), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2014.6900380. It
follows Tanabe's code, in which a memory's crossover rate of 0 lasts only until its next update.

Defaults: 18·D members that fall to 4, p = 0.11, a memory of 6 and an archive of 2.6 times the population.
(Later code has 5 and 1.4.) N is ignored unless `size_factor` is 0. Calls: one for each current member.

Source: a copy of the authors' code in lsgo-metaheuristics/L-SHADE-scalability-test. Checked against minionpy
1.9.1, on CEC2017.
"""

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import Probability
from metarepro.core.population import dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._shade import (
    NO_CROSSOVER,
    Factor,
    Memory,
    compete,
    current_to_pbest,
    draw_rate,
    draw_scale,
    drop_worst,
    lehmer_mean,
)

MIN_POPULATION = 4


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 18.0,
    best_share: Probability = 0.11,
    memory: Memory = 6,
    archive_factor: Factor = 2.6,
) -> None:
    dim = task.dim
    first_size = max(round(size_factor * dim), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, first_size)
    trials, order = buffers.matrix(task, first_size, dim), buffers.indices(task, first_size)
    scales, rates = buffers.vector(task, first_size), buffers.vector(task, first_size)
    gains = buffers.vector(task, first_size)
    scale_memory, rate_memory = buffers.vector(task, memory, 0.5), buffers.vector(task, memory, 0.5)
    archive, archived, slot = buffers.matrix(task, int(archive_factor * first_size), dim), 0, 0

    while task.advance():
        size = round(first_size - (first_size - MIN_POPULATION) * task.previous_progress())
        drop_worst(x, costs, size)
        x, costs, order = x[:size], costs[:size], order[:size]
        for i in range(size):
            order[i] = i
        room = int(archive_factor * size)
        archived = min(archived, room)
        sort_by_cost(order, costs)

        for i in range(size):
            k = rng.below(memory)
            scales[i], rates[i] = draw_scale(rng, scale_memory[k]), draw_rate(rng, rate_memory[k])
            leader = x[order[rng.below(max(round(best_share * size), 2))]]
            r1, r2 = rng.other_than(i, size), i
            while r2 in (i, r1):
                r2 = rng.below(size + archived)
            tail = x[r2] if r2 < size else archive[r2 - size]
            current_to_pbest(task, rng, trials[i], x[i], leader, x[r1], tail, scales[i], scales[i], rates[i])

        archived = compete(task, rng, trials[:size], x, costs, gains, archive[:room], archived)
        if gains[dearest(gains[:size])]:
            scale_memory[slot] = lehmer_mean(scales, gains[:size], 0.5)
            rate_memory[slot] = lehmer_mean(rates, gains[:size], NO_CROSSOVER)
            slot = (slot + 1) % memory
        task.report(x, costs)
