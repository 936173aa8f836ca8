"""Invasive weed optimization (IWO), as the Yarpiz code behaves.

Mehrabian and Lucas (2006), Ecological Informatics, doi:10.1016/j.ecoinf.2006.07.003.

The colony starts with `initial_population` plants, or N if that is fewer, and grows to N. Defaults: 10
plants; 0 seeds for the worst to 5 for the best; a spread σ that falls from 0.5 to 0.001 with exponent 2.
σ is in the variables' own units and the default was set for a box of ±10, so a wider box needs a larger one.

Calls: one a plant at the start, then one a seed, at most `max_seeds`·N an iteration.

Source: Yarpiz's port in thebalanceder/chekml. Checked against it.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from metarepro.core import buffers
from metarepro.core.jit import compiled, kernel
from metarepro.core.optimizer import Count, NonNegative
from metarepro.core.population import assign, scatter, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2

Seeds = Annotated[int, Field(ge=0, le=10_000)]  # bounded, as an iteration runs to its end past the budget


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    initial_population: Annotated[Count, Field(ge=1)] = 10,
    min_seeds: Seeds = 0,
    max_seeds: Seeds = 5,
    initial_sigma: NonNegative = 0.5,
    final_sigma: NonNegative = 0.001,
    exponent: NonNegative = 2.0,
) -> None:
    dim, size = task.dim, min(initial_population, population)
    x, costs = buffers.matrix(task, population, dim), buffers.vector(task, population, np.inf)
    parents, parent_costs = buffers.matrix(task, population, dim), buffers.vector(task, population)
    ranked, seed = buffers.indices(task, population), buffers.vector(task, dim)
    for i in range(size):
        scatter(task, rng, x[i])
        costs[i] = task.evaluate(x[i])
    sort_by_cost(ranked, costs)  # the empty rows stay last
    task.report(x, costs[:size])

    span = 0.0
    while task.advance():
        span = max(span, 1 - task.progress())
        remaining = (1 - task.progress()) / span if span > 0 else 0.0  # (T - t)/(T - 1)
        sigma = final_sigma + remaining**exponent * (initial_sigma - final_sigma)

        plants = size
        for i in range(plants):
            assign(parents[i], x[ranked[i]])
            parent_costs[i] = costs[ranked[i]]
        for i in range(plants):
            parent, vigour = parents[i], _vigour(parent_costs[i], parent_costs[0], parent_costs[plants - 1])
            for _ in range(int(min_seeds + (max_seeds - min_seeds) * vigour)):
                drift = rng.normals(dim)
                for j in range(dim):
                    seed[j] = parent[j] + sigma * drift.at(j)
                cost = task.clip_and_evaluate(seed)

                # Ranking each seed at once leaves the same survivors as sorting all plants and seeds would.
                if size < population or cost < costs[ranked[size - 1]]:
                    size = min(size + 1, population)
                    rank, row = size - 1, ranked[size - 1]
                    assign(x[row], seed)
                    costs[row] = cost
                    while rank > 0 and cost < costs[ranked[rank - 1]]:
                        ranked[rank] = ranked[rank - 1]
                        rank -= 1
                    ranked[rank] = row
        task.report(x, costs[:size])


@kernel
def _vigour(cost: float, best: float, worst: float) -> float:
    """From 0 for the worst plant to 1 for the best. If all are equal, all count as the best."""
    if cost == best:
        return 1.0
    if cost == worst:
        return 0.0
    return (worst - cost) / (worst - best) if worst - cost < np.inf else 1.0
