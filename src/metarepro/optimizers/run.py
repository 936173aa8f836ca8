"""Runge Kutta optimizer (RUN), as its authors' released code of October 2024 behaves.

Ahmadianfar, Heidari, Gandomi, Chu and Chen (2021), Expert Systems with Applications,
doi:10.1016/j.eswa.2021.115079. Equation numbers are the paper's; the table below says where the code departs
from them. `as_printed=True` runs the paper's instead. `random_decay=True` takes only Eq. 17-6 from the paper:
its exponent has a random factor, which we draw for each member.

Defaults: a = 20 and b = 12, the size and decay of the scale factor. Calls: N in the first iteration, which is
the start, then 1 to 3 for each member, about 1.65 on average.

                               printed                              code (b is the best point so far)
    slopes (10-1, 12-14, 16)   divided by Δx, which then cancels    not divided; k₂ uses half a step
    step (11-2)                from the better of a pair            from b
    decay (17-6)               has a random factor                  has none
    weight φ (17-3, 17-4)      between 0 and 1                      0 or 1 in each coordinate
    differences (17-1, 17-2)   times μ and a normal draw            times μ
    w (19)                     one number                           one for each coordinate
    third candidate (20)       a random multiple of the slopes'     a sixth of the sum; b
                               sum; the current member

Source: the authors' repository, under aliasgharheidaricom, of October 2024. Checked against it.
"""

from typing import NamedTuple

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, allocating_kernel, compiled, kernel
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, cheapest, offer, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._centre import find_centre
from metarepro.optimizers._run_printed import printed_move

MIN_POPULATION = 4


class Work(NamedTuple):
    """Vectors that the steps of one member's move hand on to each other."""

    best: Array
    mean: Array  # of the population, at the start of the iteration
    delta: Array  # Δx
    slope: Array  # SM
    trial: Array


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    a: NonNegative = 20.0,
    b: NonNegative = 12.0,
    as_printed: bool = False,
    random_decay: bool = False,
) -> None:
    x, costs, work = begin(task, rng, population)
    leader = cheapest(costs)
    best_cost = costs[leader]
    while task.advance():
        amplitude = a * np.exp(-b * task.progress())  # Eq. 17-6, without its random factor
        find_centre(work.mean, x)
        for i in range(population):
            if as_printed or random_decay:
                amplitude = a * np.exp(-b * rng.uniform() * task.progress())
            scale = amplitude * rng.signed()  # SF, Eq. 17-5
            if as_printed:
                printed_move(task, rng, x, costs, work, i, leader, scale)
            else:
                search(task, rng, x, costs, work, i, leader, scale)
                if rng.uniform() < 0.5:
                    enhance(task, rng, x, costs, work, i, scale)
            leader = first_cheapest(costs, leader, i)
            if costs[leader] < best_cost and (i == population - 1 or not as_printed):
                assign(work.best, x[leader])
                best_cost = costs[leader]
        task.report(x, costs)


@allocating_kernel
def begin(task: Task, rng: Random, population: int) -> tuple[Array, Array, Work]:
    """The first iteration: a uniform population."""
    task.advance()
    x, costs = start(task, rng, population)
    mean, delta = buffers.vector(task, task.dim), buffers.vector(task, task.dim)
    slope, trial = buffers.vector(task, task.dim), buffers.vector(task, task.dim)
    return x, costs, Work(buffers.copy(task, x[cheapest(costs)]), mean, delta, slope, trial)


@kernel
def first_cheapest(costs: Array, one: int, other: int) -> int:
    return other if (costs[other], other) < (costs[one], one) else one


@kernel
def runge_kutta(rng: Random, better: Array, worse: Array, delta: Array, slope: Array) -> None:
    """Eqs. 10-1 to 16: the weighted mean of four slopes between a better and a worse point."""
    c = (1 + rng.below(2)) * rng.uniform()
    u1, u2, u3, u4 = rng.uniform(), rng.uniform(), rng.uniform(), rng.uniform()
    better_share, worse_share = rng.uniforms(len(slope)), rng.uniforms(len(slope))
    for j in range(len(slope)):
        p, w, rho, sigma = (
            c * better[j],
            worse[j],
            better_share.at(j) * delta[j],
            worse_share.at(j) * delta[j],
        )
        k1 = (u1 * w - p) / 2
        k2 = (u2 * (w + sigma * k1 / 2) - (p + rho * k1 / 2)) / 2
        k3 = (u3 * (w + sigma * k2 / 2) - (p + rho * k2 / 2)) / 2
        k4 = (u4 * (w + sigma * k3) - (p + rho * k3)) / 2
        slope[j] = (k1 + 2 * k2 + 2 * k3 + k4) * (1 / 6)


@kernel
def search(
    task: Task, rng: Random, x: Array, costs: Array, work: Work, i: int, leader: int, scale: float
) -> None:
    """Offer member i the Runge Kutta candidate. `leader` is the cheapest member."""
    dim, member = task.dim, x[i]
    first, second, third = rng.three_others(i, len(x))
    rival = second if costs[second] < costs[first] else first
    rival = third if costs[third] < costs[rival] else rival

    fade, pull = rng.uniform() * vmath.exp(-4 * task.progress()), rng.uniform()
    box_share, step_share, delta_share = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim)
    for j in range(dim):
        gamma = fade * (member[j] - box_share.at(j) * (task.upper[j] - task.lower[j]))  # Eq. 11-3
        step = step_share.at(j) * (work.best[j] - pull * work.mean[j] + gamma)  # Eq. 11-2
        work.delta[j] = 2 * delta_share.at(j) * abs(step)  # Eq. 11-1
    better, worse = (i, rival) if costs[i] < costs[rival] else (rival, i)
    runge_kutta(rng, x[better], x[worse], work.delta, work.slope)

    explores, stretch = rng.uniform() < 0.5, 2 * rng.uniform() * scale  # g·SF
    coins, signs, noise = rng.uniforms(dim), rng.uniforms(dim), rng.normals(dim)
    for j in range(dim):
        own, other, best, top = member[j], x[first, j], work.best[j], x[leader, j]
        x_c, x_m = (own, best) if coins.at(j) < 0.5 else (other, top)  # Eqs. 17-3 and 17-4
        apart = other - x[second, j]
        origin, direction = (x_c, x_m - x_c) if explores else (x_m, apart)
        r, mu = np.copysign(1.0, signs.at(j) - 0.5), 0.5 + 0.1 * noise.at(j)
        work.trial[j] = origin + r * stretch * origin + scale * work.slope[j] + mu * direction  # Eq. 18
    offer(task, work.trial, x, costs, i)


@kernel
def enhance(task: Task, rng: Random, x: Array, costs: Array, work: Work, i: int, scale: float) -> None:
    """Enhanced solution quality (ESQ): offer member i one or two more candidates."""
    dim, trial = task.dim, work.trial
    reach, r = 2 * vmath.exp(-5 * rng.uniform() * task.progress()), rng.below(3) - 1.0
    first, second, third = rng.three_others(i, len(x))
    w_share, betas, u_share, noise = rng.uniforms(dim), rng.uniforms(dim), rng.uniforms(dim), rng.normals(dim)
    for j in range(dim):
        w, beta = reach * w_share.at(j), betas.at(j)  # Eq. 19-1
        average = (x[first, j] + x[second, j] + x[third, j]) / 3  # Eq. 19-2
        blend = beta * work.best[j] + (1 - beta) * average  # Eq. 19-3
        origin, u = (blend, 1.0) if w < 1 else (blend - average, 2 * u_share.at(j))
        trial[j] = origin + r * w * abs(u * blend - average + noise.at(j))  # Eq. 19

    if not offer(task, trial, x, costs, i) and rng.uniform() < reach * w_share.at(rng.below(dim)):
        runge_kutta(rng, x[i], trial, work.delta, work.slope)
        kept, v_share = rng.uniform(), rng.uniforms(dim)
        for j in range(dim):
            towards_best = 2 * v_share.at(j) * work.best[j] - trial[j]
            trial[j] = kept * trial[j] + scale * (work.slope[j] + towards_best)  # Eq. 20
        offer(task, trial, x, costs, i)
