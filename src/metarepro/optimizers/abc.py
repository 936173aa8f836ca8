"""Artificial bee colony (ABC), in its authors' form or in the widely copied Yarpiz form.

Karaboga and Basturk (2007), Journal of Global Optimization, doi:10.1007/s10898-007-9149-x.

                      authors (default)                  yarpiz=True
    food sources      N/2                                N
    a bee changes     one coordinate                     every coordinate
    a source's weight 1/(1 + f), or 1 + |f| below 0      exp(-f / mean f)
    default limit     100 failures in a row              0.6·D·N failures in all
    scouts            one an iteration at most           every source at its limit

The acceleration coefficient is `acceleration`·exp(-`decay`·t/T), by default a constant 1. Both forms clip to
the box, which the Yarpiz code does not. Calls: one a source at the start, then two an iteration, and scouts.

Source: the authors' artificialbeecolony/MATLABv1_ABC; Yarpiz's port in thebalanceder/chekml. Checked against
each, Yarpiz's with clipping added.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Count, NonNegative
from metarepro.core.population import assign, dearest, offer, scatter, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 4


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    yarpiz: bool = False,
    limit: Count = 0,  # 0 takes the form's own
    limit_factor: NonNegative = 0.0,  # if not 0, the limit is this times D·N
    acceleration: NonNegative = 1.0,
    decay: NonNegative = 0.0,
) -> None:
    sources = population if yarpiz else population // 2
    if limit_factor > 0:
        limit = max(1, round(limit_factor * task.dim * population))
    elif limit == 0:
        limit = round(0.6 * task.dim * population) if yarpiz else 100
    x, costs = start(task, rng, sources)
    failures, chances = buffers.vector(task, sources), buffers.vector(task, sources)
    trial = buffers.vector(task, task.dim)

    while task.advance():
        reach = acceleration * np.exp(-decay * task.progress())
        i = -1
        for bee in range(2 * sources):
            if bee < sources:  # an employed bee works its own source
                i = bee
            else:  # an onlooker chooses one
                if bee == sources:
                    _weigh(costs, chances, yarpiz)
                i = _spin_wheel(rng, chances) if yarpiz else _next_taker(rng, chances, i)

            source, partner = x[i], x[rng.other_than(i, sources)]
            if yarpiz:
                phi = rng.uniforms(task.dim)
                for j in range(task.dim):
                    trial[j] = source[j] + reach * (2 * phi.at(j) - 1) * (source[j] - partner[j])
                failures[i] += not offer(task, trial, x, costs, i, wins_ties=True)
            else:
                assign(trial, source)
                j = rng.below(task.dim)
                trial[j] += reach * rng.signed() * (source[j] - partner[j])
                failures[i] = 0 if offer(task, trial, x, costs, i) else failures[i] + 1

        most_failed = dearest(failures)
        for i in range(sources):
            if (failures[i] >= limit) if yarpiz else (i == most_failed and failures[i] > limit):
                scatter(task, rng, x[i])
                costs[i], failures[i] = task.evaluate(x[i]), 0
        task.report(x, costs)


@kernel
def _weigh(costs: Array, chances: Array, yarpiz: bool) -> None:
    """Fill `chances` with each source's share of the weight, or equal shares if the weights are unusable."""
    mean, total = 0.0, 0.0
    for cost in costs:
        mean += cost / len(costs)
    for i in range(len(costs)):
        if yarpiz:
            chances[i] = np.exp(-costs[i] / mean)
        else:
            chances[i] = 1 / (1 + costs[i]) if costs[i] >= 0 else 1 - costs[i]
        total += chances[i]
    for i in range(len(costs)):
        chances[i] = chances[i] / total if 0 < total < np.inf else 1 / len(costs)


@kernel
def _spin_wheel(rng: Random, chances: Array) -> int:
    draw, reached, passed = rng.uniform(), 0.0, 0
    for i in range(len(chances) - 1):
        reached += chances[i]
        passed += reached < draw
    return passed


@kernel
def _next_taker(rng: Random, chances: Array, i: int) -> int:
    """The authors' choice: go on round the sources from i, stopping at each with its chance."""
    while True:
        i = i + 1 if i + 1 < len(chances) else 0
        if rng.uniform() < chances[i]:
            return i
