"""L-SRTDE: differential evolution whose scale factor and greed follow the rate of success.

Stanovov and Semenkin (2024), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC60901.2024.10611907.
It follows the authors' code. There are two populations: the newest successful trials, in a ring, and the
best points found. A success replaces the ring's oldest member at once, not its own parent.

Defaults: 20·D members in each that fall to 4, a memory of 5 and a rank pressure of 3. N is ignored unless
`size_factor` is 0. Calls: one for each current member.

Source: the authors' VladimirStanovov/L-SRTDE_CEC-2024. Checked against it, on CEC2017.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._ranking import Pressure, favoured_rank, merge_in, rerank, shrink
from metarepro.optimizers._shade import Factor, Memory, gain, lehmer_mean

MIN_POPULATION = 4
SCALE_SPREAD, RATE_SPREAD = 0.02, 0.05


@kernel
def _breed(
    task: Task,
    rng: Random,
    trial: Array,
    member: Array,
    leader: Array,
    head: Array,
    tail: Array,
    scale: float,
    rate: float,
) -> float:
    """Mutate, cross, and redraw escaped coordinates. Returns the share that came from the mutant."""
    chance, forced = rng.uniforms(task.dim), rng.below(task.dim)
    crossed, escaped = 0, 0
    for j in range(task.dim):
        mutant = member[j] + scale * (leader[j] - member[j]) + scale * (head[j] - tail[j])
        crosses = (chance.at(j) < rate) | (j == forced)
        value = mutant if crosses else member[j]
        crossed += crosses
        escaped += value != vmath.clamp(value, task.lower[j], task.upper[j])
        trial[j] = value
    if escaped:
        share = rng.uniforms(task.dim)
        for j in range(task.dim):
            low, high = task.lower[j], task.upper[j]
            redrawn = min(low + share.at(j) * (high - low), high)
            trial[j] = trial[j] if (trial[j] >= low) & (trial[j] <= high) else redrawn
    return crossed / task.dim


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 20.0,
    memory: Memory = 5,
    pressure: Pressure = 3.0,
) -> None:
    dim = task.dim
    size = first_size = max(round(size_factor * dim), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, size)
    # `top_order` ranks the rows of `top` that are in use; the free rows follow, and receive the successes.
    top, top_costs = buffers.matrix(task, 2 * size, dim), buffers.vector(task, 2 * size)
    top_order, order = buffers.indices(task, 2 * size), buffers.indices(task, size)
    spare, heads = buffers.indices(task, size), buffers.indices(task, size)
    scales, rates = buffers.vector(task, size), buffers.vector(task, size)
    shares, gains = buffers.vector(task, size), buffers.vector(task, size)
    changed, rate_memory = buffers.vector(task, size), buffers.vector(task, memory, 1.0)

    for i in range(size):
        assign(top[i], x[i])
        top_costs[i] = costs[i]
    sort_by_cost(top_order[:size], top_costs)
    for i in range(size):
        assign(x[i], top[top_order[i]])
        costs[i] = top_costs[top_order[i]]
    success_rate, successes, oldest, slot = 0.5, 0, 0, 0

    while task.advance():
        new_size = int(first_size - (first_size - MIN_POPULATION) * task.previous_progress())
        shrink(x, costs, order[:size], new_size, spare)
        # The authors' code overlooks as many of the latest successes as it has just dropped members.
        admitted = max(successes - (size - new_size), 0)
        for k in range(admitted):
            spare[k] = top_order[size + k]
        merge_in(top_order, size, spare[:admitted], top_costs)
        size, successes = new_size, 0

        mean_scale = 0.4 + 0.25 * np.tanh(5 * success_rate)
        leaders = max(int(0.7 * size * np.exp(-7 * success_rate)), 2)
        scale_noise, rate_noise, chance = rng.normals(size), rng.normals(size), rng.uniforms(size)
        for i in range(size):
            scales[i] = mean_scale + SCALE_SPREAD * scale_noise.at(i)
            rates[i] = RATE_SPREAD * rate_noise.at(i)
            heads[i] = favoured_rank(chance.at(i), size, pressure)

        for i in range(size):
            # Places are kept distinct even between the two populations, as in the authors' code.
            parent = rng.below(size)
            leader = rng.other_than(parent, leaders) if parent < leaders else rng.below(leaders)
            head, tail = order[heads[i]], rng.below(size)
            while head == leader:
                head = order[favoured_rank(rng.uniform(), size, pressure)]
            while tail in (leader, head):
                tail = rng.below(size)
            rate, row = rates[i] + rate_memory[rng.below(memory)], top_order[size + successes]
            leader, tail = top_order[leader], top_order[tail]
            share = _breed(task, rng, top[row], x[parent], top[leader], x[head], top[tail], scales[i], rate)

            cost = task.evaluate(top[row])
            if cost <= costs[parent]:
                assign(x[oldest], top[row])  # lost, if the ring has just shrunk past this place
                costs[oldest] = top_costs[row] = cost
                changed[oldest] = 1
                shares[successes], gains[successes] = share, gain(costs[parent], cost)
                successes, oldest = successes + 1, (oldest + 1) % size

        success_rate = successes / size
        if successes:
            improved = gains[dearest(gains[:successes])] > 0
            mean_rate = lehmer_mean(shares, gains[:successes], 1.0) if improved else 1.0
            rate_memory[slot] = 0.5 * (rate_memory[slot] + mean_rate)
            slot = (slot + 1) % memory
        rerank(order[:size], costs, changed, spare)
        task.report(x[:size], costs[:size])
