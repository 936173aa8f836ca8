"""Runge Kutta optimizer (RUN), as its authors' released code of October 2024 behaves.

Ahmadianfar, Heidari, Gandomi, Chu and Chen (2021), Expert Systems with Applications,
doi:10.1016/j.eswa.2021.115079. Equation numbers are the paper's, and "printed" marks where the code departs
from it. Calls: N in the first iteration, which is the start, then 1 to 3 for each member.
"""

import numpy as np

from metarepro.ingredients import clip, initial_population, others

MIN_POPULATION = 4


def optimize(task, rng, population, *, a: float = 20.0, b: float = 12.0):
    """`a` and `b` are the size and the decay of the scale factor."""
    task.advance()  # the start counts as an iteration
    X = initial_population(task, rng, population)  # a member in each row
    costs = task.evaluate(X)
    task.report(X, costs)
    best, best_cost = X[np.argmin(costs)].copy(), costs.min()

    for progress in task.iterations():  # t/T
        f = a * np.exp(-b * progress)  # Eq. 17-6; printed with a random factor in the exponent
        mean = X.mean(axis=0)
        for i in range(population):
            SF = 2 * (0.5 - rng.random()) * f  # Eq. 17-5
            gamma = (
                rng.random() * np.exp(-4 * progress) * (X[i] - rng.uniform(0, task.upper - task.lower))
            )  # Eq. 11-3
            step = rng.random(task.dim) * (best - rng.random() * mean + gamma)  # Eq. 11-2
            dx = 2 * rng.random(task.dim) * np.abs(step)  # Eq. 11-1

            search(task, rng, X, costs, i, best, dx, SF)
            if rng.random() < 0.5:
                enhance(task, rng, X, costs, i, best, dx, SF)
            if costs[i] < best_cost:
                best, best_cost = X[i].copy(), costs[i]
        task.report(X, costs)


def runge_kutta(rng, x_b, x_w, dx):
    """SM, from a better and a worse point. The slopes are printed as divided by Δx."""
    u = rng.integers(1, 3) * rng.random()
    dx_b, dx_w = rng.random(len(dx)) * dx, rng.random(len(dx)) * dx
    k1 = (rng.random() * x_w - u * x_b) / 2  # Eq. 10-1
    k2 = (rng.random() * (x_w + dx_w * k1 / 2) - (u * x_b + dx_b * k1 / 2)) / 2  # Eq. 12
    k3 = (rng.random() * (x_w + dx_w * k2 / 2) - (u * x_b + dx_b * k2 / 2)) / 2  # Eq. 13
    k4 = (rng.random() * (x_w + dx_w * k3) - (u * x_b + dx_b * k3)) / 2  # Eq. 14
    return (k1 + 2 * k2 + 2 * k3 + k4) / 6  # Eq. 16


def search(task, rng, X, costs, i, best, dx, SF):
    """Offer member i the Runge Kutta candidate."""
    three = others(rng, i, len(X), 3)
    rival = three[np.argmin(costs[three])]
    better, worse = (i, rival) if costs[i] < costs[rival] else (rival, i)
    SM = runge_kutta(rng, X[better], X[worse], dx)

    phi = rng.random(task.dim) < 0.5  # printed as a weight between 0 and 1
    x_c = np.where(phi, X[i], X[three[0]])  # Eq. 17-3
    x_m = np.where(phi, best, X[np.argmin(costs)])  # Eq. 17-4
    r, g, mu = 2 * rng.integers(2, size=task.dim) - 1, 2 * rng.random(), rng.normal(0.5, 0.1, task.dim)
    if rng.random() < 0.5:  # exploration, Eq. 18
        trial = x_c + r * SF * g * x_c + SF * SM + mu * (x_m - x_c)
    else:  # exploitation, Eq. 18
        trial = x_m + r * SF * g * x_m + SF * SM + mu * (X[three[0]] - X[three[1]])
    offer(task, X, costs, i, clip(task, trial))


def enhance(task, rng, X, costs, i, best, dx, SF):
    """Enhanced solution quality (ESQ): offer member i one or two more candidates."""
    w = rng.uniform(0, 2, task.dim) * np.exp(
        -5 * rng.random() * task.progress()
    )  # Eq. 19-1; printed as one number
    r1, r2, r3 = others(rng, i, len(X), 3)
    x_avg = (X[r1] + X[r2] + X[r3]) / 3  # Eq. 19-2
    beta = rng.random(task.dim)
    x_new1 = beta * best + (1 - beta) * x_avg  # Eq. 19-3
    r, u, noise = rng.integers(-1, 2), rng.uniform(0, 2, task.dim), rng.standard_normal(task.dim)
    near = x_new1 + r * w * np.abs(x_new1 - x_avg + noise)
    far = x_new1 - x_avg + r * w * np.abs(u * x_new1 - x_avg + noise)
    x_new2 = clip(task, np.where(w < 1, near, far))  # Eq. 19

    if not offer(task, X, costs, i, x_new2) and rng.random() < w[rng.integers(task.dim)]:
        SM, v = runge_kutta(rng, X[i], x_new2, dx), rng.uniform(0, 2, task.dim)
        x_new3 = x_new2 - rng.random() * x_new2 + SF * (SM + v * best - x_new2)  # Eq. 20
        offer(task, X, costs, i, clip(task, x_new3))


def offer(task, X, costs, i, trial):
    """Evaluate `trial`, which replaces member i if it is cheaper. Says whether it did."""
    cost = task.evaluate(trial)
    accepted = cost < costs[i]
    if accepted:
        X[i], costs[i] = trial, cost
    return accepted
