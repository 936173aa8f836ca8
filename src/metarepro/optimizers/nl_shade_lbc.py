"""NL-SHADE-LBC: L-SHADE with non-linear population reduction and a linear change of its means' bias.

Stanovov, Akhmedova and Semenkin (2022), IEEE Congress on Evolutionary Computation,
doi:10.1109/CEC55065.2022.9870295. It follows the authors' code, whose rank pressure is 1; the paper's is 4.

Defaults: 23·D members that fall to 4, a memory of 20·D and an archive as large as the population. N is
ignored unless `size_factor` is 0. Calls: one for each current member.

Source: a copy of the authors' code in jrozkosz/Evolutionary_algorithms_benchmark_platform. Checked against
it, on CEC2017.
"""

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._jade import draw_scales
from metarepro.optimizers._ranking import Indices, Pressure, favoured_rank, rerank, shrink
from metarepro.optimizers._shade import SPREAD, Factor, draw_scale, gain

MIN_POPULATION = 4
ATTEMPTS = 100  # at a trial inside the box
REDRAWS = 25  # of a donor that is already taken
SCALE_POWER, RATE_POWER, LAST_POWER = 3.5, 1.0, 1.5  # p of equation 12, at the start and at the end
POWER_GAP = 1.5  # m


@kernel
def _draw_rates(rng: Random, rates: Array, centres: Array, starts: Indices) -> None:
    """A crossover rate round each of the `centres`, which it overwrites, in ascending order."""
    size, noise, buckets = len(rates), rng.normals(len(rates)), len(starts) - 2
    for i in range(size):
        centres[i] = vmath.clamp(centres[i] + SPREAD * noise.at(i), 0.0, 1.0)
    # Dealing them into buckets leaves little for the insertion sort.
    for k in range(len(starts)):
        starts[k] = 0
    for i in range(size):
        starts[int(centres[i] * buckets) + 1] += 1
    for k in range(buckets):
        starts[k + 1] += starts[k]
    for i in range(size):
        bucket = int(centres[i] * buckets)
        rates[starts[bucket]] = centres[i]
        starts[bucket] += 1
    for i in range(1, size):
        rate, place = rates[i], i
        while place and rates[place - 1] > rate:
            rates[place] = rates[place - 1]
            place -= 1
        rates[place] = rate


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
) -> bool:
    """Equations 1 to 3. Says whether the trial was inside the box without repair."""
    chance, forced, escaped = rng.uniforms(task.dim), rng.below(task.dim), 0
    for j in range(task.dim):
        mutant = member[j] + scale * (leader[j] - member[j]) + scale * (head[j] - tail[j])
        value = mutant if (chance.at(j) < rate) | (j == forced) else member[j]
        bound = vmath.clamp(value, task.lower[j], task.upper[j])
        escaped += value != bound
        trial[j] = value if value == bound else 0.5 * bound + 0.5 * member[j]
    return escaped == 0


@kernel
def _place_in_full_archive(rng: Random, archive_costs: Array, cost: float) -> int:
    """A random entry that is no cheaper than `cost`, or any, if as many draws as entries find none."""
    room = len(archive_costs)
    for _ in range(room):
        place = rng.below(room)
        if archive_costs[place] >= cost:
            return place
    return rng.below(room)


@kernel
def _biased_mean(values: Array, gains: Array, power: float) -> float:
    """Equation 12: Σ w·v^p / Σ w·v^(p - m), weighted by the gains."""
    largest, above, below, total = gains[dearest(gains)], 0.0, 0.0, 0.0
    for i in range(len(gains)):
        if values[i] == 0:  # only a rate can be, and its p - m is negative
            return 0.0
    for i in range(len(gains)):
        weight, logarithm = gains[i] / largest, vmath.log(values[i])
        above = vmath.add(above, weight * vmath.exp(power * logarithm))
        below = vmath.add(below, weight * vmath.exp((power - POWER_GAP) * logarithm))
        total = vmath.add(total, weight)
    return above / below if below > 1e-6 * total else 0.5


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 23.0,
    memory_factor: Factor = 20.0,
    archive_factor: Factor = 1.0,
    pressure: Pressure = 1.0,
) -> None:
    dim = task.dim
    size = first_size = max(round(size_factor * dim), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, size)
    trials = buffers.matrix(task, size, dim)
    order, spare = buffers.indices(task, size), buffers.indices(task, size)
    scales, rates = buffers.vector(task, size), buffers.vector(task, size)
    scale_centres = buffers.vector(task, size)
    ranked_rates, starts = buffers.vector(task, size), buffers.indices(task, 4 * size + 2)
    gains, changed = buffers.vector(task, size), buffers.vector(task, size)
    memory, slot = max(round(memory_factor * dim), 1), 0
    scale_memory, rate_memory = buffers.vector(task, memory, 0.5), buffers.vector(task, memory, 0.9)
    archive, archived = buffers.matrix(task, int(archive_factor * size), dim), 0
    archive_costs = buffers.vector(task, len(archive))
    sort_by_cost(order, costs)

    while task.advance():
        spent = task.previous_progress()
        new_size = min(round(first_size - (first_size - MIN_POPULATION) * spent ** (1 - spent)), size)
        shrink(x, costs, order[:size], new_size, spare)
        size, room = new_size, int(archive_factor * new_size)
        archived = min(archived, room)
        leaders = max(int(size * (0.2 + 0.1 * spent)), 2)

        k = 0
        for rank in range(size):
            k = rng.below(memory)
            scale_centres[order[rank]], rates[rank] = scale_memory[k], rate_memory[k]
        draw_scales(rng, scales[:size], scale_centres)
        _draw_rates(rng, ranked_rates[:size], rates, starts[: 4 * size + 2])

        for rank in range(size):
            i = order[rank]
            rates[i] = ranked_rates[rank]  # better members cross less
            for attempt in range(ATTEMPTS):
                if attempt:  # in the authors' code, always from the memory cell that was drawn last
                    scales[i] = draw_scale(rng, scale_memory[k])
                leader = order[rng.other_than(rank, leaders) if rank < leaders else rng.below(leaders)]
                r1 = rng.other_than(leader, size)  # may be i, as in the authors' code
                if archived and rng.uniform() < 0.5:
                    tail = archive[rng.below(archived)]
                else:
                    for _ in range(1 + REDRAWS):
                        r2 = order[favoured_rank(rng.uniform(), size, pressure)]
                        if r2 not in (i, leader, r1):
                            break
                    tail = x[r2]
                if _breed(task, rng, trials[i], x[i], x[leader], x[r1], tail, scales[i], rates[i]):
                    break

        task.announce(trials[:size])
        successes = 0
        for i in range(size):
            cost = task.evaluate(trials[i])
            if cost < costs[i]:
                scales[successes], rates[successes] = scales[i], rates[i]
                gains[successes] = gain(costs[i], cost)
                successes += 1
            if cost <= costs[i]:
                if room:
                    full = archived == room
                    place = _place_in_full_archive(rng, archive_costs[:room], costs[i]) if full else archived
                    assign(archive[place], x[i])
                    archive_costs[place], archived = costs[i], min(archived + 1, room)
                assign(x[i], trials[i])
                costs[i], changed[i] = cost, 1

        if successes:
            left, weights = 1 - task.progress(), gains[:successes]  # equation 13
            mean_scale = _biased_mean(scales, weights, LAST_POWER + (SCALE_POWER - LAST_POWER) * left)
            mean_rate = _biased_mean(rates, weights, LAST_POWER + (RATE_POWER - LAST_POWER) * left)
            scale_memory[slot] = 0.5 * (scale_memory[slot] + mean_scale)
            rate_memory[slot] = 0.5 * (rate_memory[slot] + mean_rate)
            slot = (slot + 1) % memory
        else:
            scale_memory[slot] = rate_memory[slot] = 0.5
        rerank(order[:size], costs, changed, spare)
        task.report(x[:size], costs[:size])
