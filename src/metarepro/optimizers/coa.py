"""Coyote optimization algorithm (COA), as its authors' released code behaves.

Pierezan and Coelho (2018), IEEE Congress on Evolutionary Computation, doi:10.1109/CEC.2018.8477769.

N coyotes form ⌊N/`pack_size`⌋ packs, which share out any that are left over. Default: packs of 5. Calls: N at
the start, then N an iteration and one for each pack's pup.

Source: the authors' jkpir/COA. Checked against it.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.population import assign, offer, scatter, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 3


@compiled
def optimize(
    task: Task, rng: Random, population: int, *, pack_size: Annotated[int, Field(ge=3, lt=2**31)] = 5
) -> None:
    dim, packs = task.dim, max(1, population // pack_size)
    x, costs = start(task, rng, population)
    seats, ages = buffers.indices(task, population), buffers.vector(task, population)
    alpha, tendency, trial = buffers.vector(task, dim), buffers.vector(task, dim), buffers.vector(task, dim)
    ordered = buffers.matrix(task, population, dim)

    while task.advance():
        for p in range(packs):
            pack = seats[p * population // packs : (p + 1) * population // packs]
            sort_by_cost(pack, costs)
            assign(alpha, x[pack[0]])
            _median(tendency, x, pack, ordered)
            for c in range(len(pack)):
                first = second = rng.other_than(c, len(pack))
                while second == first:
                    second = rng.other_than(c, len(pack))
                coyote, one, other = x[pack[c]], x[pack[first]], x[pack[second]]
                to_alpha, to_tendency = rng.uniform(), rng.uniform()
                for j in range(dim):
                    trial[j] = (
                        coyote[j] + to_alpha * (alpha[j] - one[j]) + to_tendency * (tendency[j] - other[j])
                    )
                offer(task, trial, x, costs, pack[c])

            mother = rng.below(len(pack))
            _breed(task, rng, trial, x[pack[mother]], x[pack[rng.other_than(mother, len(pack))]])
            pup_cost, dying = task.evaluate(trial), -1
            for c in range(len(pack)):  # the oldest of those that are worse than the pup
                if pup_cost < costs[pack[c]] and (dying < 0 or ages[pack[c]] > ages[dying]):
                    dying = pack[c]
            if dying >= 0:
                assign(x[dying], trial)
                costs[dying], ages[dying] = pup_cost, 0

        if packs > 1 and rng.uniform() < 0.005 * pack_size**2:  # two coyotes change packs
            p = rng.below(packs)
            a, b = (
                _any_seat(rng, p, packs, population),
                _any_seat(rng, rng.other_than(p, packs), packs, population),
            )
            seats[a], seats[b] = seats[b], seats[a]
        for i in range(population):
            ages[i] += 1
        task.report(x, costs)


@kernel
def _any_seat(rng: Random, p: int, packs: int, population: int) -> int:
    first, end = p * population // packs, (p + 1) * population // packs
    return first + rng.below(end - first)


@kernel
def _median(median: Array, x: Array, pack: NDArray[np.int64], ordered: Array) -> None:
    """Of each coordinate, by an insertion sort that does all coordinates at once."""
    for c in range(len(pack)):
        assign(ordered[c], x[pack[c]])
        for place in range(c, 0, -1):
            below, above = ordered[place - 1], ordered[place]
            for j in range(len(median)):
                below[j], above[j] = min(below[j], above[j]), max(below[j], above[j])
    for j in range(len(median)):
        median[j] = (ordered[(len(pack) - 1) // 2, j] + ordered[len(pack) // 2, j]) / 2


@kernel
def _breed(task: Task, rng: Random, pup: Array, mother: Array, father: Array) -> None:
    """One coordinate in D is drawn anew, and each parent gives at least one."""
    dim = task.dim
    scatter(task, rng, pup)
    source, inherited = rng.uniforms(dim), (1 - 1 / dim) / 2
    for j in range(dim):
        pup[j] = (
            mother[j] if source.at(j) < inherited else father[j] if source.at(j) > 1 - inherited else pup[j]
        )
    if dim > 1:
        hers = rng.below(dim)
        his = rng.other_than(hers, dim)
        pup[hers], pup[his] = mother[hers], father[his]
