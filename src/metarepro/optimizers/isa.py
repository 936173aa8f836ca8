"""Interior search algorithm (ISA), following a third-party port of its author's code.

Gandomi (2014), ISA Transactions, doi:10.1016/j.isatra.2014.03.018.

Default: the best element walks by 0.01 of the range. Calls: N at the start, then N an iteration.

Source: a third party's port in sefaaras/heuristic. Checked against it.
"""

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, cheapest, offer, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int, *, walk_scale: NonNegative = 0.01) -> None:
    x, costs = start(task, rng, population)
    dim = task.dim
    best, trial = buffers.vector(task, dim), buffers.vector(task, dim)
    low, high = buffers.vector(task, dim), buffers.vector(task, dim)

    while task.advance():
        # These stay fixed over the sweep, so selecting at once equals selecting after it.
        leader = cheapest(costs)
        assign(best, x[leader])
        _bounding_box(x, low, high)

        for i in range(population):
            element = x[i]
            if i == leader:  # a random walk
                walk = rng.normals(dim)
                for j in range(dim):
                    trial[j] = best[j] + walk_scale * (task.upper[j] - task.lower[j]) * walk.at(j)
            elif rng.uniform() < task.progress():  # the image in a mirror between it and the best
                place = rng.uniform()
                for j in range(dim):
                    trial[j] = 2 * (place * element[j] + (1 - place) * best[j]) - element[j]
            else:  # a new composition, anywhere among the population
                share = rng.uniforms(dim)
                for j in range(dim):
                    trial[j] = low[j] + share.at(j) * (high[j] - low[j])

            from_below, from_above = rng.uniform(), rng.uniform()
            for j in range(dim):  # an escaped coordinate lands between its bound and the best
                if trial[j] < task.lower[j]:
                    trial[j] = from_below * task.lower[j] + (1 - from_below) * best[j]
                elif trial[j] > task.upper[j]:
                    trial[j] = from_above * task.upper[j] + (1 - from_above) * best[j]
            offer(task, trial, x, costs, i)
        task.report(x, costs)


@kernel
def _bounding_box(x: Array, low: Array, high: Array) -> None:
    assign(low, x[0])
    assign(high, x[0])
    for i in range(1, len(x)):
        for j in range(len(low)):
            low[j] = min(low[j], x[i, j])
            high[j] = max(high[j], x[i, j])
