"""Gradient-based optimizer (GBO), as its authors' released code behaves.

Ahmadianfar, Bozorg-Haddad and Chu (2020), Information Sciences, doi:10.1016/j.ins.2020.06.037.
Equation numbers are the paper's, and "printed" marks where the code departs from it.
Calls: N at the start, then N an iteration.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population

MIN_POPULATION = 4
BETA_MIN, BETA_MAX = 0.2, 1.2


def optimize(task, rng, population, *, escape_probability: float = 0.5):
    """`escape_probability` is pr."""
    X = initial_population(task, rng, population)  # a member in each row
    costs = task.evaluate(X)
    task.report(X, costs)
    best, best_cost = X[np.argmin(costs)].copy(), costs.min()
    worst = X[np.argmax(costs)].copy()  # as printed, it is kept up to date

    for progress in task.iterations():  # t/T
        beta = BETA_MIN + (BETA_MAX - BETA_MIN) * (1 - progress**3) ** 2  # Eq. 14-2
        alpha = abs(beta * np.sin(1.5 * np.pi + np.sin(1.5 * np.pi * beta)))  # Eq. 14-1
        for i in range(population):
            x, R = X[i], X[rng.integers(population, size=4)]  # printed as four different others
            rho1, rho2 = rng.uniform(-alpha, alpha), rng.uniform(-alpha, alpha)  # Eqs. 14 and 19
            epsilon = 0.005 * rng.random()  # printed as up to 0.1

            # Eqs. 25 and 26. The first direction is printed as best - x.
            X1 = gradient_search(rng, x, best - R[0], x, best, worst, R, rho1, rho2, epsilon)
            X2 = gradient_search(rng, best, R[0] - R[1], x, best, worst, R, rho1, rho2, epsilon)
            X3 = x - rng.uniform(-alpha, alpha, task.dim) * (X2 - X1)  # Eq. 27-1
            r_a, r_b = rng.random(task.dim), rng.random(task.dim)
            trial = r_a * (r_b * X1 + (1 - r_b) * X2) + (1 - r_a) * X3  # Eq. 27

            if rng.random() < escape_probability:
                stranger = (
                    rng.uniform(task.lower, task.upper) if rng.random() < 0.5 else X[rng.integers(population)]
                )
                trial = escape(rng, trial, best, stranger, X2 - X1, R[0] - R[1], alpha)

            trial = clip(task, trial)
            cost = task.evaluate(trial)
            if cost < costs[i]:
                X[i], costs[i] = trial, cost
            if cost < best_cost:
                best, best_cost = trial, cost
        task.report(X, costs)


def gradient_search(rng, origin, direction, x, best, worst, R, rho1, rho2, epsilon):
    """From `origin`, a step by the gradient search rule (GSR) and one along `direction` (DM)."""
    delta = 2 * rng.random() * np.abs((R[0] + R[1] + R[2] + R[3]) / 4 - x)  # Eq. 16-2
    dx = rng.random(len(x)) * np.abs((best - R[0] + delta) / 2)  # Eqs. 16 and 16-1
    # Eq. 22-3. It is printed from x, without ρ₁ and the direction, and with best - worst.
    z = origin - rho1 * rng.standard_normal() * 2 * dx * x / (worst - best + epsilon)
    z += rng.random() * rho2 * direction
    y_p = rng.random() * ((z + x) / 2 + rng.random() * dx)  # Eq. 22-6
    y_q = rng.random() * ((z + x) / 2 - rng.random() * dx)  # Eq. 22-7
    GSR = rho1 * rng.standard_normal() * 2 * dx * x / (y_p - y_q + epsilon)  # Eq. 23
    DM = rng.random() * rho2 * direction  # Eq. 18
    return origin - GSR + DM


def escape(rng, trial, best, stranger, candidates_apart, members_apart, alpha):
    """Eq. 28, the local escaping operator. `stranger` is a random point or a random member."""
    f1, f2, rho = (
        rng.uniform(-1, 1),
        rng.uniform(-1, 1),
        rng.uniform(-alpha, alpha),
    )  # f₂ is printed as normal
    u1, u2, u3 = (2 * rng.random(), rng.random(), rng.random()) if rng.random() < 0.5 else (1.0, 1.0, 1.0)
    origin = trial if u1 < 0.5 else best  # printed as an even chance
    return (
        origin
        + f1 * (u1 * best - u2 * stranger)
        + f2 * rho * (u3 * candidates_apart + u2 * members_apart) / 2
    )
