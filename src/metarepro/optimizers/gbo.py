"""Gradient-based optimizer (GBO), as its authors' released code behaves.

Ahmadianfar, Bozorg-Haddad and Chu (2020), Information Sciences, doi:10.1016/j.ins.2020.06.037. Equation
numbers are the paper's; the table below says where the code departs from them. `as_printed=True` runs the
paper's instead, and keeps to the code where the paper is silent: in which draws are vectors, in clipping, and
in accepting only gains. Its ε is uniform up to 0.1.

Default: escape probability pr = 0.5. Calls: N at the start, then N an iteration.

                         printed                               code (b is the best point so far)
    four random members  different, and not the current one    drawn with replacement
    X1 (18, 25)          heads from the current member to b    from a random member to b
    z (22-3)             no ρ₁ and no direction term           both, and the denominator's sign reversed
    worst point          kept up to date                       stays the start's
    ε; f₂                up to 0.1; normal                     up to 0.005; uniform
    escape (28)          starts at b half of the time          seven times in eight

Source: the authors' ImanAhmadianfar/Gradient-based-Optimization-GBO-. Checked against it.
"""

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, cheapest, dearest, offer, scatter, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 4
BETA_MIN, BETA_MAX = 0.2, 1.2

Shared = tuple[float, float, float, bool]  # by one member's moves: ρ1, ρ2, ε and `as_printed`


@kernel
def alpha_at(progress: float) -> float:
    """Eqs. 14-1 and 14-2: the size of the steps over the run."""
    beta = BETA_MIN + (BETA_MAX - BETA_MIN) * (1 - progress**3) ** 2
    return abs(beta * np.sin(1.5 * np.pi + np.sin(1.5 * np.pi * beta)))


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    escape_probability: Probability = 0.5,
    as_printed: bool = False,
) -> None:
    x, costs = start(task, rng, population)
    dim = task.dim
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]
    worst = buffers.copy(task, x[dearest(costs)])  # the code never replaces it
    x1, x2 = buffers.vector(task, dim), buffers.vector(task, dim)
    trial, stranger = buffers.vector(task, dim), buffers.vector(task, dim)
    deck = buffers.indices(task, population - 1)

    while task.advance():
        alpha = alpha_at(task.progress())
        for i in range(population):
            member = x[i]
            if as_printed:
                r1, r2, r3, r4 = _four_others(rng, x, deck, i)
                assign(worst, x[dearest(costs)])
            else:
                r1, r2 = x[rng.below(population)], x[rng.below(population)]
                r3, r4 = x[rng.below(population)], x[rng.below(population)]
            rho1, rho2 = alpha * rng.signed(), alpha * rng.signed()  # Eqs. 14 and 19
            shared = rho1, rho2, (0.1 if as_printed else 0.005) * rng.uniform(), as_printed

            tail = member if as_printed else r1
            _move(rng, x1, member, best, tail, member, best, worst, (r1, r2, r3, r4), shared)  # Eq. 25
            _move(rng, x2, best, r1, r2, member, best, worst, (r1, r2, r3, r4), shared)  # Eq. 26

            rho, r_a, r_b = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
            for j in range(dim):
                factor = rho1 if as_printed else alpha * (2 * rho.at(j) - 1)
                x3 = member[j] - factor * (x2[j] - x1[j])  # Eq. 27-1
                a, b = r_a.at(j), r_b.at(j)
                trial[j] = a * (b * x1[j] + (1 - b) * x2[j]) + (1 - a) * x3  # Eq. 27

            if rng.uniform() < escape_probability:
                if rng.uniform() < 0.5:
                    scatter(task, rng, stranger)
                else:
                    assign(stranger, x[rng.below(population)])
                _escape(rng, trial, best, stranger, x1, x2, r1, r2, alpha, shared)

            if offer(task, trial, x, costs, i) and costs[i] < best_cost:
                assign(best, trial)
                best_cost = costs[i]
        task.report(x, costs)


@kernel
def _four_others(rng: Random, x: Array, deck: NDArray[np.int64], i: int) -> tuple[Array, Array, Array, Array]:
    """Different members, none of them i. In a population of four, the first comes twice."""
    for k in range(min(4, len(deck))):
        drawn = k + rng.below(len(deck) - k)
        deck[k], deck[drawn] = deck[drawn], deck[k]
    a, b, c, d = deck[0], deck[1], deck[2], deck[3 % len(deck)]
    return x[a + (a >= i)], x[b + (b >= i)], x[c + (c >= i)], x[d + (d >= i)]


@kernel
def _move(
    rng: Random,
    out: Array,
    origin: Array,
    head: Array,
    tail: Array,
    member: Array,
    best: Array,
    worst: Array,
    others: tuple[Array, Array, Array, Array],
    shared: Shared,
) -> None:
    """From `origin`, take a step by the gradient search rule and one in the direction `head - tail`."""
    r1, r2, r3, r4 = others
    rho1, rho2, epsilon, as_printed = shared
    reach, share = 2 * rng.uniform(), rng.uniforms(len(out))
    newton_z, newton = 2 * (1.0 if as_printed else rho1) * rng.normal(), 2 * rho1 * rng.normal()
    pull_z, pull = rho2 * rng.uniform(), rho2 * rng.uniform()
    z_origin, low, high, pull_z = (member, best, worst, 0.0) if as_printed else (origin, worst, best, pull_z)
    scale_p, spread_p, scale_q, spread_q = rng.uniform(), rng.uniform(), rng.uniform(), rng.uniform()
    for j in range(len(out)):
        delta = reach * abs((r1[j] + r2[j] + r3[j] + r4[j]) / 4 - member[j])  # Eq. 16-2
        dx = share.at(j) * abs((best[j] - r1[j] + delta) / 2)  # Eqs. 16 and 16-1
        direction = head[j] - tail[j]
        gap = high[j] - low[j] + epsilon
        z = z_origin[j] - newton_z * dx * member[j] / gap + pull_z * direction  # Eq. 22-3
        y_p = scale_p * ((z + member[j]) / 2 + spread_p * dx)  # Eq. 22-6
        y_q = scale_q * ((z + member[j]) / 2 - spread_q * dx)  # Eq. 22-7
        out[j] = origin[j] - newton * dx * member[j] / (y_p - y_q + epsilon) + pull * direction  # Eq. 23


@kernel
def _escape(
    rng: Random,
    trial: Array,
    best: Array,
    stranger: Array,
    x1: Array,
    x2: Array,
    r1: Array,
    r2: Array,
    alpha: float,
    shared: Shared,
) -> None:
    """Eq. 28, the local escaping operator. `stranger` is a random point or a random member."""
    f1, f2, rho = rng.signed(), rng.signed(), alpha * rng.signed()
    u1, u2, u3 = 1.0, 1.0, 1.0
    if rng.uniform() < 0.5:
        u1, u2, u3 = 2 * rng.uniform(), rng.uniform(), rng.uniform()
    stays, (rho1, _, _, as_printed) = u1 < 0.5, shared
    if as_printed:
        stays, f2, rho = rng.uniform() < 0.5, rng.normal(), rho1
    for j in range(len(trial)):
        origin = trial[j] if stays else best[j]
        spread = u3 * (x2[j] - x1[j]) + u2 * (r1[j] - r2[j])
        trial[j] = origin + f1 * (u1 * best[j] - u2 * stranger[j]) + f2 * rho * spread / 2
