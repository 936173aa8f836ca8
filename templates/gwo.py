"""Grey wolf optimizer (GWO), as its authors' released code behaves.

Mirjalili, Mirjalili and Lewis (2014), Advances in Engineering Software, doi:10.1016/j.advengsoft.2013.12.007.
Equation numbers are the paper's. Calls: N an iteration, the start being the first.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 3


def optimize(task, rng, population):
    X = initial_population(task, rng, population)  # a wolf in each row
    leaders, leader_costs = np.zeros((3, task.dim)), np.full(3, np.inf)  # α, β and δ

    for _ in task.iterations():
        X = clip(task, X)
        costs = task.evaluate(X)
        update_leaders(leaders, leader_costs, X, costs)
        task.report(X, costs)

        progress = task.previous_progress()  # (t - 1)/T
        a = 2 - 2 * progress
        X1 = encircle(rng, X, leaders[0], a)
        X2 = encircle(rng, X, leaders[1], a)
        X3 = encircle(rng, X, leaders[2], a)
        X = (X1 + X2 + X3) / 3  # Eq. 3.7


def encircle(rng, X, leader, a):
    """Where one leader sends each wolf."""
    A = rng.uniform(-a, a, X.shape)  # 2a·r₁ - a, Eq. 3.3
    C = rng.uniform(0, 2, X.shape)  # 2·r₂, Eq. 3.4
    return leader - A * np.abs(C * leader - X)  # Eqs. 3.5 and 3.6


def update_leaders(leaders, leader_costs, X, costs):
    """A better wolf overwrites a leader without demoting it, so the leaders are not the best three seen."""
    alpha, beta, delta = leader_costs
    for i, cost in enumerate(costs):
        if cost < alpha:
            leaders[0], alpha = X[i], cost
        elif alpha < cost < beta:
            leaders[1], beta = X[i], cost
        elif beta < cost < delta:
            leaders[2], delta = X[i], cost
    leader_costs[:] = alpha, beta, delta
