"""Grey wolf optimizer (GWO), as its authors' released code behaves.

Mirjalili, Mirjalili and Lewis (2014), Advances in Engineering Software, doi:10.1016/j.advengsoft.2013.12.007.
Equation numbers are the paper's. Calls: N an iteration, the start being the first.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 3


def optimize(task, rng, population):
    X = initial_population(task, rng, population)  # a wolf in each row
    shape = (3, population, task.dim)  # a layer for each leader: α, β and δ
    leaders, leader_costs = np.zeros((3, 1, task.dim)), np.full(3, np.inf)

    for _ in task.iterations():
        X = clip(task, X)
        costs = task.evaluate(X)
        update_leaders(leaders, leader_costs, X, costs)
        task.report(X, costs)

        progress = task.previous_progress()  # (t - 1)/T
        a = 2 - 2 * progress
        A = 2 * a * rng.random(shape) - a  # Eq. 3.3
        C = 2 * rng.random(shape)  # Eq. 3.4
        X1, X2, X3 = leaders - A * np.abs(C * leaders - X)  # Eqs. 3.5 and 3.6
        X = (X1 + X2 + X3) / 3  # Eq. 3.7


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
