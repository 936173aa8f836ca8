"""jSO: L-SHADE with a weighted step towards the leader, and limits on F and CR early in the run.

Brest, Maučec and Bošković (2017), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2017.7969456. It
follows Brest's code for the CEC2017 competition, in which no member leads itself in the run's first half.

Defaults: 25·√D·ln D members (at D = 1, as many as at D = 2) that fall to 4, p from 0.25 to half of that, a
memory of 5 and an archive as large as the population. N is ignored unless `size_factor` is 0. Calls: one for
each current member.

Source: a copy of the authors' code in justinjk007/Pentagonal-tiling. Checked against it, on CEC2017.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import dearest, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._jade import cheapest_first, count_leaders, draw_controls, draw_pair
from metarepro.optimizers._shade import (
    NO_CROSSOVER,
    Factor,
    Memory,
    compete,
    current_to_pbest,
    drop_worst,
    lehmer_mean,
)

MIN_POPULATION = 4
FIRST_SCALE, FIRST_RATE = 0.3, 0.8
LAST_SLOT = 0.9  # what the memory's last slot holds throughout, for both F and CR


@kernel
def schedule(spent: float) -> tuple[float, float, float]:
    """The least CR, the largest F, and Fw/F, when this share of the budget is spent."""
    least_rate = 0.7 if spent < 0.25 else 0.6 if spent < 0.5 else 0.0
    largest_scale = 0.7 if spent < 0.6 else 1.0
    weight = 0.7 if spent < 0.2 else 0.8 if spent < 0.4 else 1.2
    return least_rate, largest_scale, weight


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 25.0,
    best_share: Probability = 0.25,
    memory: Memory = 5,
    archive_factor: Factor = 1.0,
) -> None:
    dim = task.dim
    growth = np.sqrt(max(dim, 2)) * np.log(max(dim, 2))
    first_size = max(round(size_factor * growth), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, first_size)
    trials, order = buffers.matrix(task, first_size, dim), buffers.indices(task, first_size)
    scales, rates = buffers.vector(task, first_size), buffers.vector(task, first_size)
    scale_centres, rate_centres = buffers.vector(task, first_size), buffers.vector(task, first_size)
    gains = buffers.vector(task, first_size)
    scale_memory = buffers.vector(task, memory, FIRST_SCALE)
    rate_memory = buffers.vector(task, memory, FIRST_RATE)
    scale_memory[memory - 1] = rate_memory[memory - 1] = LAST_SLOT
    room, leaders = int(archive_factor * first_size), count_leaders(best_share, first_size)
    archive, archived, slot = buffers.matrix(task, room, dim), 0, 0

    while task.advance():
        spent = task.previous_progress()
        size = round(first_size - (first_size - MIN_POPULATION) * spent)
        if size < len(costs):
            drop_worst(x, costs, size)
            x, costs, order = x[:size], costs[:size], order[:size]
            for i in range(size):
                order[i] = i
            room, leaders = int(archive_factor * size), count_leaders(best_share * (1 - spent / 2), size)
            archived = min(archived, room)
        cheapest_first(order, costs, leaders)

        least_rate, largest_scale, weight = schedule(spent)
        for i in range(size):
            k = rng.below(memory)
            scale_centres[i], rate_centres[i] = scale_memory[k], rate_memory[k]
        draw_controls(rng, scales[:size], rates[:size], scale_centres, rate_centres)
        for i in range(size):
            scale, rate = min(scales[i], largest_scale), max(rates[i], least_rate)
            best = order[rng.below(leaders)]
            while best == i and spent < 0.5:
                best = order[rng.below(leaders)]
            r1, r2 = draw_pair(rng, i, size, archived)
            tail = x[r2] if r2 < size else archive[r2 - size]
            current_to_pbest(task, rng, trials[i], x[i], x[best], x[r1], tail, weight * scale, scale, rate)
            scales[i], rates[i] = scale, rate

        archived = compete(task, rng, trials[:size], x, costs, gains, archive[:room], archived)
        if gains[dearest(gains[:size])]:
            if slot < memory - 1:  # the last slot takes its turn, and so wastes a generation's successes
                scale_memory[slot] = (scale_memory[slot] + lehmer_mean(scales, gains[:size], 0.5)) / 2
                # NO_CROSSOVER is averaged in too: CR is 0 until later means lift the slot back to 0 or more.
                rate_memory[slot] = (rate_memory[slot] + lehmer_mean(rates, gains[:size], NO_CROSSOVER)) / 2
            slot = (slot + 1) % memory
        task.report(x, costs)
