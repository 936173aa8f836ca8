"""Black widow optimization (BWO), after a third party's port of its authors' code.

Hayyolalam and Pourhaji Kazem (2020), Engineering Applications of Artificial Intelligence,
doi:10.1016/j.engappai.2019.103249.

About half of each family should survive, but in the code each family overwrites the one before it, which
leaves two of every family but the last. Children are blends and mutants swap two coordinates, so no value
ever leaves the range of the start.

Defaults: breeding rate 0.8, cannibalism rate 0.5, mutation rate 0.4. Calls: N at the start, then about
0.4·N·(D + 1) an iteration.

Source: a third party's port in sefaaras/heuristic. Checked against its statements, without its record
keeping.
"""

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 8


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    breeding: Probability = 0.8,
    cannibalism: Probability = 0.5,
    mutation: Probability = 0.4,
) -> None:
    dim, brood = task.dim, task.dim + task.dim % 2
    breeders = 2 * min(max(1, int(breeding * population / 2 + 0.5)), population // 2)
    mutants = min(int(mutation * population + 0.5), breeders)
    spared = min(max(int(cannibalism * dim + 0.5) + 1, 3), brood + 1)  # of the last family
    room = breeders + spared + mutants + population
    x, costs = start(task, rng, population)
    order, mates = buffers.indices(task, population), buffers.indices(task, breeders)
    family, family_costs = buffers.matrix(task, brood + 1, dim), buffers.vector(task, brood + 1)
    pool, pool_costs = buffers.matrix(task, room, dim), buffers.vector(task, room)
    family_order, pool_order = buffers.indices(task, brood + 1), buffers.indices(task, room)

    while task.advance():
        sort_by_cost(order, costs)
        rng.shuffle(mates)
        for k in range(0, breeders, 2):
            mother, father = order[min(mates[k], mates[k + 1])], order[max(mates[k], mates[k + 1])]
            _copy(family, family_costs, 0, x, costs, mother)  # the fitter one eats the other
            for child in range(1, brood, 2):
                share, one, other = rng.uniforms(dim), family[child], family[child + 1]
                for j in range(dim):
                    one[j] = share.at(j) * x[mother, j] + (1 - share.at(j)) * x[father, j]
                    other[j] = share.at(j) * x[father, j] + (1 - share.at(j)) * x[mother, j]
            for child in range(1, brood + 1):
                family_costs[child] = task.clip_and_evaluate(family[child])
            sort_by_cost(family_order, family_costs)
            for place in range(spared if k + 2 == breeders else 2):
                _copy(pool, pool_costs, k + place, family, family_costs, family_order[place])

        size = breeders - 2 + spared
        rng.shuffle(mates)
        for k in range(mutants):
            mutant, a = pool[size], rng.below(dim)
            b = rng.other_than(a, dim) if dim > 1 else a
            assign(mutant, x[order[mates[k]]])
            mutant[a], mutant[b] = mutant[b], mutant[a]
            pool_costs[size] = task.clip_and_evaluate(mutant)
            size += 1
        for k in range(population - size):  # only under low rates, where the code would fail
            _copy(pool, pool_costs, size, x, costs, order[k])
            size += 1

        sort_by_cost(pool_order[:size], pool_costs)
        for i in range(population):
            _copy(x, costs, i, pool, pool_costs, pool_order[i])
        task.report(x, costs)


@kernel
def _copy(x: Array, costs: Array, i: int, source: Array, source_costs: Array, k: int) -> None:
    assign(x[i], source[k])
    costs[i] = source_costs[k]
