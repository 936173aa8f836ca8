"""Artificial rabbits optimization (ARO), as its authors' released code behaves.

Wang, Cao, Zhang, Mirjalili and Zhao (2022), Engineering Applications of Artificial Intelligence,
doi:10.1016/j.engappai.2022.105082. Equation numbers are the paper's, and "printed" marks where the code
departs from it. Calls: N at the start, then N an iteration.
"""

import numpy as np

from metarepro.ingredients import initial_population, others, redraw

MIN_POPULATION = 2


def optimize(task, rng, population):
    X = initial_population(task, rng, population)  # a rabbit in each row
    costs = task.evaluate(X)
    task.report(X, costs)

    for progress in task.iterations():  # t/T
        before = task.previous_progress()  # (t - 1)/T
        for i in range(population):
            x = X[i]
            L = (np.e - np.exp(before**2)) * np.sin(2 * np.pi * rng.random())  # Eq. 3
            c = np.zeros(task.dim)
            c[rng.permutation(task.dim)[: 1 + rng.integers(task.dim)]] = 1  # Eqs. 4 and 5
            R = L * c  # Eq. 2

            A = 4 * (1 - progress) * np.log(1 / rng.random())  # the energy, Eq. 15
            if A > 1:  # detour foraging
                other = X[others(rng, i, population, 1)[0]]
                noise = np.rint(0.5 * (0.05 + rng.random())) * rng.standard_normal()
                v = other + R * (x - other) + noise  # Eq. 1
            else:  # random hiding
                H = (1 - before) * rng.standard_normal()  # Eq. 8; printed with a uniform draw
                burrow = x.copy()
                burrow[rng.integers(task.dim)] *= 1 + H  # Eqs. 12 and 13
                v = x + R * (rng.random() * burrow - x)  # Eq. 11

            v = redraw(task, rng, v)
            cost = task.evaluate(v)
            if cost < costs[i]:  # Eq. 14
                X[i], costs[i] = v, cost
        task.report(X, costs)
