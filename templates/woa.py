"""Whale optimization algorithm (WOA), as its authors' released code behaves.

Mirjalili and Lewis (2016), Advances in Engineering Software, doi:10.1016/j.advengsoft.2016.01.008.
Equation numbers are the paper's. Calls: N an iteration, the start being the first.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 2


def optimize(task, rng, population, *, spiral_shape: float = 1.0):
    """`spiral_shape` is b."""
    X = initial_population(task, rng, population)  # a whale in each row
    leader, leader_cost = np.zeros(task.dim), np.inf

    for _ in task.iterations():
        X = clip(task, X)
        costs = task.evaluate(X)
        if costs.min() < leader_cost:
            leader, leader_cost = X[np.argmin(costs)].copy(), costs.min()
        task.report(X, costs)

        progress = task.previous_progress()  # (t - 1)/T
        a = 2 - 2 * progress
        for i in range(population):  # in turn, so a whale sees where those before it went
            A = 2 * a * rng.random() - a  # Eq. 2.3
            C = 2 * rng.random()  # Eq. 2.4
            if rng.random() >= 0.5:  # spiral round the leader
                turns = rng.uniform(-1 - progress, 1)  # l, whose lower end falls from -1 to -2
                spiral = np.exp(spiral_shape * turns) * np.cos(2 * np.pi * turns)
                X[i] = np.abs(leader - X[i]) * spiral + leader  # Eq. 2.5
            elif abs(A) < 1:  # encircle the leader
                X[i] = leader - A * np.abs(C * leader - X[i])  # Eqs. 2.1 and 2.2
            else:  # search round another whale, drawn anew for each coordinate
                other = X[rng.integers(population, size=task.dim), np.arange(task.dim)]
                X[i] = other - A * np.abs(C * other - X[i])  # Eqs. 2.7 and 2.8
