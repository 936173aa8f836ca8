"""Differential evolution (DE/rand/1/bin).

Storn and Price (1997), Journal of Global Optimization, doi:10.1023/A:1008202821328.
Trials are built from the last generation, and win ties. Calls: N at the start, then N an iteration.
"""

import numpy as np

from metarepro.ingredients import distinct_indices, initial_population, redraw

MIN_POPULATION = 4


def optimize(task, rng, population, *, scale: float = 0.5, crossover: float = 0.9):
    """`scale` is F, and `crossover` is CR."""
    X = initial_population(task, rng, population)  # a member in each row
    costs = task.evaluate(X)
    task.report(X, costs)

    for _ in task.iterations():
        r1, r2, r3 = distinct_indices(rng, population, 3).T
        V = X[r1] + scale * (X[r2] - X[r3])  # mutation

        from_mutant = rng.random(X.shape) < crossover
        from_mutant[np.arange(population), rng.integers(task.dim, size=population)] = True  # at least one
        U = redraw(task, rng, np.where(from_mutant, V, X))  # crossover

        trial_costs = task.evaluate(U)
        wins = trial_costs <= costs  # selection
        X[wins], costs[wins] = U[wins], trial_costs[wins]
        task.report(X, costs)
