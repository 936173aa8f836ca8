"""L-SHADE: success-history based adaptive differential evolution with linear population reduction.

Tanabe and Fukunaga (2014), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2014.6900380. It
follows Tanabe's code, in which a memory's crossover rate of 0 lasts only until its next update.

Defaults: 18·D members that fall to 4, p = 0.11, a memory of 6 and an archive of 2.6 times the population.
(Later code has 5 and 1.4.) N is ignored unless `size_factor` is 0. Calls: one for each current member.
"""

from typing import Annotated

from pydantic import Field

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 4
SPREAD = 0.1  # of F and CR round their remembered values
NO_CROSSOVER = -1.0  # remembered when every successful CR was 0

Factor = Annotated[float, Field(ge=0, le=1000)]


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 18.0,
    best_share: Probability = 0.11,
    memory: Annotated[int, Field(ge=1, le=10**6)] = 6,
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
        while len(x) > size:
            worst = dearest(costs)
            assign(x[worst], x[-1])
            costs[worst] = costs[-1]
            x, costs, order = x[:-1], costs[:-1], order[:-1]
        for i in range(size):
            order[i] = i
        room = int(archive_factor * size)
        archived = min(archived, room)
        sort_by_cost(order, costs)

        for i in range(size):
            k = rng.below(memory)
            scales[i], rates[i] = _draw_scale(rng, scale_memory[k]), _draw_rate(rng, rate_memory[k])
            leader = x[order[rng.below(max(round(best_share * size), 2))]]
            r1, r2 = rng.other_than(i, size), i
            while r2 in (i, r1):
                r2 = rng.below(size + archived)
            tail = x[r2] if r2 < size else archive[r2 - size]
            _current_to_pbest(task, rng, trials[i], x[i], leader, x[r1], tail, scales[i], rates[i])

        task.announce(trials[:size])
        for i in range(size):
            cost = task.evaluate(trials[i])
            gains[i] = min(costs[i] - cost, 1e300) if cost < costs[i] else 0.0
            if gains[i] and room:
                assign(archive[archived if archived < room else rng.below(room)], x[i])
                archived = min(archived + 1, room)
            if cost <= costs[i]:
                assign(x[i], trials[i])
                costs[i] = cost

        if gains[dearest(gains[:size])]:
            scale_memory[slot] = _lehmer_mean(scales, gains[:size], 0.5)
            rate_memory[slot] = _lehmer_mean(rates, gains[:size], NO_CROSSOVER)
            slot = (slot + 1) % memory
        task.report(x, costs)


@kernel
def _draw_scale(rng: Random, centre: float) -> float:
    """F: a Cauchy draw, repeated until it is positive, and at most 1."""
    scale = 0.0
    while not scale > 0:
        angle = rng.uniform() - 0.5
        scale = centre + SPREAD * vmath.sin_pi(angle) / vmath.sin_pi(0.5 - abs(angle))
    return min(scale, 1.0)


@kernel
def _draw_rate(rng: Random, centre: float) -> float:
    return 0.0 if centre == NO_CROSSOVER else vmath.clamp(centre + SPREAD * rng.normal(), 0.0, 1.0)


@kernel
def _current_to_pbest(
    task: Task,
    rng: Random,
    trial: Array,
    member: Array,
    leader: Array,
    head: Array,
    tail: Array,
    scale: float,
    rate: float,
) -> None:
    """Mutation and binomial crossover. An escaped coordinate goes halfway from the member to the bound."""
    chance, forced = rng.uniforms(task.dim), rng.below(task.dim)
    for j in range(task.dim):
        mutant = member[j] + scale * (leader[j] - member[j]) + scale * (head[j] - tail[j])
        bound = vmath.clamp(mutant, task.lower[j], task.upper[j])
        mutant = mutant if mutant == bound else 0.5 * bound + 0.5 * member[j]
        trial[j] = mutant if (chance.at(j) < rate) | (j == forced) else member[j]


@kernel
def _lehmer_mean(values: Array, gains: Array, otherwise: float) -> float:
    """Σ w·v² / Σ w·v, weighted by the gains."""
    largest, squares, total = gains[dearest(gains)], 0.0, 0.0
    for i in range(len(gains)):
        weighted = gains[i] / largest * values[i]
        squares, total = squares + weighted * values[i], total + weighted
    return squares / total if total > 0 else otherwise
