"""Henry gas solubility optimization (HGSO), after a third party's port of its authors' code.

Hashim, Houssein, Mabrouk, Al-Atabany and Mirjalili (2019), Future Generation Computer Systems,
doi:10.1016/j.future.2019.07.015.

The code needs clusters of equal size; here their sizes may differ by one. As in the code, an agent that is
reset keeps its old cost, so a recorded run shows the trials rather than the agents.

Defaults: 5 clusters, α = β = 1; l₁ = 0.005, l₂ = 100, l₃ = 0.01. Calls: N at the start, then N an iteration.

Source: a third party's port in sefaaras/heuristic. Checked against it.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, cheapest, scatter, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 5
ROOM_TEMPERATURE = 298.15


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    clusters: Annotated[int, Field(ge=1, lt=2**31)] = 5,
    alpha: NonNegative = 1.0,
    beta: NonNegative = 1.0,
) -> None:
    dim, kinds = task.dim, min(clusters, population)
    x, costs = start(task, rng, population)
    trials, trial_costs = buffers.matrix(task, population, dim), buffers.vector(task, population)
    henry, enthalpy = buffers.vector(task, kinds), buffers.vector(task, kinds)
    pressures, order = buffers.vector(task, population), buffers.indices(task, population)
    leaders = buffers.matrix(task, kinds, dim)
    for i in range(population):  # (7)
        pressures[i] = 100 * rng.uniform()
    for k in range(kinds):
        henry[k], enthalpy[k] = 0.005 * rng.uniform(), 0.01 * rng.uniform()
        first, end = k * population // kinds, (k + 1) * population // kinds
        assign(leaders[k], x[first + cheapest(costs[first:end])])
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]

    while task.advance():
        temperature = np.exp(-task.progress())
        for k in range(kinds):
            first, end, leader = k * population // kinds, (k + 1) * population // kinds, leaders[k]
            henry[k] *= np.exp(-enthalpy[k] * (1 / temperature - 1 / ROOM_TEMPERATURE))  # (8)
            for i in range(first, end):
                gas, trial, solubility = x[i], trials[i], henry[k] * pressures[i]  # (9)
                ratio = (best_cost + 0.05) / (costs[i] + 0.05)
                interaction = beta * np.exp(-1.0 if np.isnan(ratio) else -ratio)  # γ
                direction = 1.0 if rng.uniform() < 0.5 else -1.0
                to_leader, to_best = rng.uniforms(dim), rng.uniforms(dim)
                for j in range(dim):  # (10)
                    step = to_leader.at(j) * interaction * (leader[j] - gas[j])
                    step += to_best.at(j) * alpha * (solubility * best[j] - gas[j])
                    trial[j] = gas[j] + direction * step
                trial_costs[i] = task.clip_and_evaluate(trial)
                if trial_costs[i] < costs[i]:
                    assign(gas, trial)
                    costs[i] = trial_costs[i]
            assign(leader, x[first + cheapest(costs[first:end])])

        if costs[cheapest(costs)] < best_cost:
            best_cost = costs[cheapest(costs)]
            assign(best, x[cheapest(costs)])
        task.report(trials, trial_costs)

        for k in range(kinds):  # reset the worst 10% to 20% of each cluster: (11), (12)
            first, end = k * population // kinds, (k + 1) * population // kinds
            sort_by_cost(order[first:end], costs)
            for place in range(int((end - first) * (0.1 + 0.1 * rng.uniform()) + 0.5)):
                scatter(task, rng, x[order[end - 1 - place]])
