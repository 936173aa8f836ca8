"""Reptile search algorithm (RSA), as its authors' released code behaves.

Abualigah, Abd Elaziz, Sumari, Geem and Gandomi (2022), Expert Systems with Applications,
doi:10.1016/j.eswa.2021.116158. Equation numbers are the paper's, and "printed" marks where the code departs
from it. When ES is 0, belly walking leads exactly to the origin, so a minimum there is always found.
Calls: N at the start, then N - 1 an iteration.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 2
EPSILON = 2.0**-52


def optimize(task, rng, population, *, alpha: float = 0.1, beta: float = 0.005):
    """β is printed as 0.1."""
    X = initial_population(task, rng, population)  # a reptile in each row
    costs = task.evaluate(X)
    task.report(X, costs)
    best, best_cost = X[np.argmin(costs)].copy(), costs.min()

    for progress in task.iterations():  # t/T
        ES = 2 * rng.integers(-1, 2) * (1 - progress)  # Eq. 6; printed with 1 - 1/T
        for i in range(1, population):  # in the code the first member never moves
            other = X[
                rng.integers(population, size=task.dim), np.arange(task.dim)
            ]  # anew for each coordinate
            R = best - other / (best + EPSILON)  # Eq. 5; printed as (best - other) / (best + ε)
            P = alpha + (X[i] - X[i].mean()) / (best * (task.upper - task.lower) + EPSILON)  # Eqs. 7 and 8
            eta = best * P  # Eq. 4
            r = rng.random(task.dim)
            if progress < 1 / 4:  # high walking, Eq. 3; printed as best · -η · β
                trial = best - eta * beta - R * r
            elif progress < 2 / 4:  # belly walking, Eq. 3
                trial = best * other * ES * r
            elif progress < 3 / 4:  # hunting coordination, Eq. 9
                trial = best * P * r
            else:  # hunting cooperation, Eq. 9
                trial = best - eta * EPSILON - R * r

            trial = clip(task, trial)
            cost = task.evaluate(trial)
            if cost < costs[i]:  # as printed, a member always moves
                X[i], costs[i] = trial, cost
            if cost < best_cost:
                best, best_cost = trial, cost
        task.report(X, costs)
