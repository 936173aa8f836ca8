"""Reptile search algorithm (RSA), as its authors' released code behaves.

Abualigah, Abd Elaziz, Sumari, Geem and Gandomi (2022), Expert Systems with Applications,
doi:10.1016/j.eswa.2021.116158.

The code departs from the printed equations, as the table below says. When ES is 0, every candidate of the
second phase is exactly the origin, so a minimum there is always found. `as_printed=True` runs the paper's
equations and pseudo-code, with clipping where it is silent.

Defaults: α = 0.1, β = 0.005 (the paper states 0.1). Calls: N at the start, then N - 1 an iteration.

                     printed                   code (b is the best point so far)
    R (5)            (b - x)/(b + ε)           b - x/(b + ε)
    first phase (3)  b times -ηβ               b minus ηβ
    ES (6)           has a factor 1 - 1/T      1 - t/T
    who moves        every member, always      all but the first, if it gains

Source: the authors' repository, under laithabualigah. Checked against it.
"""

import math

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, cheapest, offer, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2
EPSILON = 2.0**-52


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    alpha: NonNegative = 0.1,
    beta: NonNegative = 0.005,
    as_printed: bool = False,
) -> None:
    dim, lower, upper = task.dim, task.lower, task.upper
    x, costs = start(task, rng, population)
    best, best_cost = buffers.copy(task, x[cheapest(costs)]), costs[cheapest(costs)]
    trial, others = buffers.vector(task, dim), buffers.vector(task, dim)

    while task.advance():
        phase, fading = min(int(4 * task.progress()), 3), 1 - task.progress()
        if as_printed:  # a phase includes its upper end, and the factor is 1 - 1/T
            phase, fading = max(math.ceil(4 * task.progress()) - 1, 0), fading + task.previous_progress()
        sense = 2 * (rng.below(3) - 1) * fading  # ES (6)
        for i in range(0 if as_printed else 1, population):  # in the code the first member never moves
            member, total = x[i], 0.0
            pick, weight = rng.uniforms(dim), rng.uniforms(dim)
            for j in range(dim):
                total = vmath.add(total, member[j])
                others[j] = x[int(pick.at(j) * population), j]
            mean = total / dim

            for j in range(dim):
                b, other, u = best[j], others[j], weight.at(j)
                reduction = (b - other) / (b + EPSILON) if as_printed else b - other / (b + EPSILON)  # R (5)
                difference = alpha + (member[j] - mean) / (b * (upper[j] - lower[j]) + EPSILON)  # P (7)
                hunting = b * difference  # η (4)
                if phase == 0:  # high walking (3)
                    trial[j] = (b * -hunting * beta if as_printed else b - hunting * beta) - reduction * u
                elif phase == 1:  # belly walking (3)
                    trial[j] = b * other * sense * u
                elif phase == 2:  # hunting coordination (9)
                    trial[j] = hunting * u
                else:  # hunting cooperation (9)
                    trial[j] = b - hunting * EPSILON - reduction * u

            if as_printed:  # a member moves whether or not it gains
                task.clip(trial)
                assign(member, trial)
                costs[i] = task.evaluate(member)
            elif offer(task, trial, x, costs, i) and costs[i] < best_cost:
                assign(best, member)
                best_cost = costs[i]
        if as_printed and costs[cheapest(costs)] < best_cost:
            assign(best, x[cheapest(costs)])
            best_cost = costs[cheapest(costs)]
        task.report(x, costs)
