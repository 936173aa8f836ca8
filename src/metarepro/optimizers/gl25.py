"""GL-25: a global real-coded genetic algorithm for 25% of the budget, then a local one.

García-Martínez, Lozano, Herrera, Molina and Sánchez (2008), European Journal of Operational Research,
doi:10.1016/j.ejor.2006.06.043.

Both are steady-state. The mother is the least used of the best few members, the father is the farthest from
her of five candidates, and their child replaces the worst member if it is cheaper. The global phase takes
mothers from the best 200 of 400 members, and the local phase from the best 5 of 100. These sizes belong to
the method, so N only sets the length of an iteration. Calls: 400 at the start, then N an iteration.

`as_run=True` is the version in the benchmark kit that the RUN paper appears to have used. It scales the sizes
by N/400, keeps the mothers in a list of their own, and turns local after 2500·D calls whatever the budget.
Its loop makes one child, and the paper's results suggest that each pass counted as an iteration. Calls: N at
the start, then one an iteration. A recorded history shows its fathers.

Defaults: crossover spread α = 0.8, global share 0.25.

Source: ports in aajonaa/136opt and pypop7. Checked against pypop7 0.0.82; aajonaa/136opt, with `as_run`.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, cheapest, dearest, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 4
GLOBAL_MOTHERS, GLOBAL_FATHERS = 200, 400
LOCAL_MOTHERS, LOCAL_FATHERS = 5, 100
CANDIDATES = 5
KIT_CALLS_PER_VARIABLE = 10_000  # the budget that the kit assumes


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    alpha: NonNegative = 0.8,
    global_share: Probability = 0.25,
    as_run: bool = False,
) -> None:
    x, costs = start(task, rng, population if as_run else GLOBAL_FATHERS)
    if as_run:
        _search_as_run(task, rng, x, costs, alpha, global_share)
    else:
        _search(task, rng, x, costs, population, alpha, global_share)


@kernel
def _search(
    task: Task, rng: Random, x: Array, costs: Array, children: int, alpha: float, global_share: float
) -> None:
    child = buffers.vector(task, task.dim)
    order, uses = buffers.indices(task, len(costs)), buffers.vector(task, len(costs))  # both by rank
    sort_by_cost(order, costs)
    mothers, fathers = GLOBAL_MOTHERS, GLOBAL_FATHERS

    while task.advance():
        if fathers == GLOBAL_FATHERS and task.previous_progress() >= global_share:
            mothers, fathers = LOCAL_MOTHERS, LOCAL_FATHERS
            _sort_rows(task, x, costs)
            order = buffers.indices(task, fathers)
        for _ in range(children):
            turn = cheapest(uses[:mothers])
            uses[turn] += 1
            _breed(task, rng, child, x[order[turn]], x[:fathers], CANDIDATES, alpha)
            cost = task.evaluate(child)

            rank = fathers - 1
            worst = order[rank]
            if cost < costs[worst]:
                assign(x[worst], child)
                costs[worst] = cost
                while rank and cost < costs[order[rank - 1]]:
                    order[rank], uses[rank] = order[rank - 1], uses[rank - 1]
                    rank -= 1
                order[rank], uses[rank] = worst, 0
        task.report(x[:fathers], costs[:fathers])


@kernel
def _search_as_run(
    task: Task, rng: Random, x: Array, costs: Array, alpha: float, global_share: float
) -> None:
    size = len(costs)
    mothers, fathers, candidates = size // 2, size, (size + 79) // 80
    mother_x, mother_costs = buffers.matrix(task, mothers, task.dim), buffers.vector(task, mothers)
    child, uses = buffers.vector(task, task.dim), buffers.vector(task, mothers)
    calls, is_local, phase_begins = size, False, True

    while task.advance():
        if not is_local and calls > global_share * KIT_CALLS_PER_VARIABLE * task.dim:
            mothers, fathers = (size + 79) // 80, (size + 2) // 4
            is_local = phase_begins = True
        if phase_begins:  # the mothers are copies of the best fathers, so any earlier mothers are lost
            _sort_rows(task, x, costs)
            for i in range(mothers):
                assign(mother_x[i], x[i])
                mother_costs[i], uses[i] = costs[i], 0
            phase_begins = False

        turn, worst = cheapest(uses[:mothers]), dearest(costs[:fathers])
        mother = mother_x[turn]
        uses[turn] += 1
        _breed(task, rng, child, mother, x[:fathers], candidates, alpha)
        cost = task.evaluate(child)
        calls += 1

        if cost < mother_costs[turn]:  # the child takes her place, and she joins the fathers
            assign(x[worst], mother)
            assign(mother, child)
            costs[worst], mother_costs[turn], uses[turn] = mother_costs[turn], cost, 0
        elif cost < costs[worst]:
            assign(x[worst], child)
            costs[worst] = cost
        task.report(x[:fathers], costs[:fathers])


@kernel
def _breed(
    task: Task, rng: Random, child: Array, mother: Array, fathers: Array, candidates: int, alpha: float
) -> None:
    """Negative assortative mating, then the parent-centric crossover PBX-α."""
    chosen, farthest = 0, -np.inf
    for _ in range(candidates):
        k, distance = rng.below(len(fathers)), 0.0
        for j in range(task.dim):
            gap = mother[j] - fathers[k, j]
            distance = vmath.add(distance, gap * gap)
        if distance > farthest:
            chosen, farthest = k, distance

    father, share = fathers[chosen], rng.uniforms(task.dim)
    for j in range(task.dim):
        reach = alpha * abs(mother[j] - father[j])
        low, high = max(task.lower[j], mother[j] - reach), min(task.upper[j], mother[j] + reach)
        child[j] = vmath.clamp(low + share.at(j) * (high - low), low, high)  # against rounding


@kernel
def _sort_rows(task: Task, x: Array, costs: Array) -> None:
    """Put the members cheapest first (a selection sort: it runs once a phase)."""
    for i in range(len(costs)):
        k = i + cheapest(costs[i:])
        costs[i], costs[k] = costs[k], costs[i]
        for j in range(task.dim):
            x[i, j], x[k, j] = x[k, j], x[i, j]
