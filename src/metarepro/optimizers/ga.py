"""A real-coded genetic algorithm (GA). Papers seldom say which GA they ran, so this form is our choice.

Binary tournaments, simulated binary crossover (Deb and Agrawal, 1995, Complex Systems 9, 115-148) and
polynomial mutation (Deb and Goyal, 1996), both in their bounded forms. The best N of parents and children
survive.

Defaults: crossover rate 0.9 with index 15, and mutation of one coordinate in D with index 20. Calls: N at the
start, then N an iteration.

Source: our choice of textbook operators. Checked against pymoo 0.6.2.
"""

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, scatter, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.core.vmath import power

MIN_POPULATION = 2
LEAST_GAP = 1e-14  # parents' coordinates that are closer are not crossed


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    crossover_rate: Probability = 0.9,
    crossover_index: NonNegative = 15.0,
    mutation_index: NonNegative = 20.0,
) -> None:
    dim = task.dim
    # Parents, then children; an odd population's last child is a spare.
    x, costs = buffers.matrix(task, 2 * population + 1, dim), buffers.vector(task, 2 * population)
    survivors, survivor_costs = buffers.matrix(task, population, dim), buffers.vector(task, population)
    order, entrants = buffers.indices(task, 2 * population), buffers.indices(task, 2 * population + 2)
    for i in range(population):
        scatter(task, rng, x[i])
        costs[i] = task.evaluate(x[i])
    task.report(x, costs[:population])

    while task.advance():
        for k in range(len(entrants)):  # each member enters two tournaments
            entrants[k] = k % population
        rng.shuffle(entrants[:population])
        rng.shuffle(entrants[population : 2 * population])
        for k in range(population + population % 2):
            one, other = entrants[2 * k], entrants[2 * k + 1]
            assign(x[population + k], x[one if costs[one] < costs[other] else other])
        for i in range(population, 2 * population, 2):
            if rng.uniform() < crossover_rate:
                _cross(task, rng, x[i], x[i + 1], crossover_index)
        for i in range(population, 2 * population):
            _mutate(task, rng, x[i], mutation_index)
            task.clip(x[i])
        task.announce(x[population : 2 * population])
        for i in range(population, 2 * population):
            costs[i] = task.evaluate(x[i])

        sort_by_cost(order, costs)
        for i in range(population):
            assign(survivors[i], x[order[i]])
            survivor_costs[i] = costs[order[i]]
        for i in range(population):
            assign(x[i], survivors[i])
            costs[i] = survivor_costs[i]
        task.report(survivors, survivor_costs)


@kernel
def _cross(task: Task, rng: Random, first: Array, second: Array, index: float) -> None:
    """Cross half of the coordinates in place, and hand the two results out at random."""
    chosen, quantile, swapped = rng.uniforms(task.dim), rng.uniforms(task.dim), rng.uniforms(task.dim)
    for j in range(task.dim):
        low, high = min(first[j], second[j]), max(first[j], second[j])
        middle, half_gap, u = (low + high) / 2, max(high - low, LEAST_GAP) / 2, quantile.at(j)
        below = middle - half_gap * _spread(u, half_gap / max(middle - task.lower[j], half_gap), index)
        above = middle + half_gap * _spread(u, half_gap / max(task.upper[j] - middle, half_gap), index)
        crosses, swaps = (chosen.at(j) < 0.5) & (high - low > LEAST_GAP), swapped.at(j) < 0.5
        first[j] = (above if swaps else below) if crosses else first[j]
        second[j] = (below if swaps else above) if crosses else second[j]


@kernel
def _spread(u: float, crowding: float, index: float) -> float:
    """Quantile u of the spread factor, whose law is cut off at the bound: at 1/`crowding`."""
    scaled = u * (2 - power(crowding, index + 1))
    return power(scaled if scaled <= 1 else 1 / (2 - scaled), 1 / (index + 1))


@kernel
def _mutate(task: Task, rng: Random, child: Array, index: float) -> None:
    task.clip(child)
    chosen, rate = rng.uniforms(task.dim), min(0.5, 1 / task.dim)
    for j in range(task.dim):
        low, high = task.lower[j], task.upper[j]
        if chosen.at(j) < rate and low < high:
            u, downwards = rng.uniform(), rng.uniform() < 0.5
            behind = (high - child[j] if downwards else child[j] - low) / (high - low)
            step = (1 - (u + (1 - u) * behind ** (index + 1)) ** (1 / (index + 1))) * (high - low)
            child[j] += -step if downwards else step
