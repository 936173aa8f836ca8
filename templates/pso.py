"""Particle swarm optimization (PSO), with a global best and falling inertia.

Eberhart and Kennedy (1995), Proceedings of MHS'95, doi:10.1109/MHS.1995.494215.
Inertia: Shi and Eberhart (1998), doi:10.1109/ICEC.1998.699146.
Calls: N an iteration, the start being the first.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 2


def optimize(
    task,
    rng,
    population,
    *,
    first_inertia: float = 0.9,
    last_inertia: float = 0.4,
    cognitive: float = 2.0,  # c₁
    social: float = 2.0,  # c₂
    speed_limit: float = 0.2,  # as a share of each variable's range
):
    X = initial_population(task, rng, population)  # a particle in each row
    V, v_max = np.zeros(X.shape), speed_limit * (task.upper - task.lower)
    P, own_costs = X.copy(), np.full(population, np.inf)  # each particle's best point

    for progress in task.iterations():  # t/T
        X = clip(task, X)
        costs = task.evaluate(X)
        gains = costs < own_costs
        P[gains], own_costs[gains] = X[gains], costs[gains]
        task.report(X, costs)

        g = P[np.argmin(own_costs)]  # the swarm's best point
        w = first_inertia - progress * (first_inertia - last_inertia)
        r1, r2 = rng.random(X.shape), rng.random(X.shape)
        V = w * V + cognitive * r1 * (P - X) + social * r2 * (g - X)
        V = np.minimum(np.maximum(V, -v_max), v_max)
        X = X + V
