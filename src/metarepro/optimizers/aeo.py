"""Artificial ecosystem-based optimization (AEO), as its authors' released code behaves.

Zhao, Wang and Zhang (2020), Neural Computing and Applications, doi:10.1007/s00521-019-04452-x.

The code's test for a carnivore is a chained comparison that is never true, so two thirds of the consumers are
omnivores. There are no parameters. Calls: N at the start, then 2N an iteration.

Source: a copy of the authors' code in davutizci/AEONM-Algorithm. Checked against it, without that copy's
Nelder–Mead step.
"""

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.population import cheapest, scatter, sort_by_cost, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._redraw import offer_all

MIN_POPULATION = 3


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    trials, order = buffers.matrix(task, population, dim), buffers.indices(task, population)

    while task.advance():
        sort_by_cost(order, costs)  # the food chain runs from the worst, the producer, to the best
        producer, best = trials[order[population - 1]], x[order[0]]
        scatter(task, rng, producer)
        share = (1 - task.progress()) * rng.uniform()
        for j in range(dim):  # production (1)
            producer[j] = (1 - share) * best[j] + share * producer[j]

        for place in range(population - 1):  # consumption
            consumer, trial, between = x[order[place]], trials[order[place]], population - 2 - place
            herbivore = between == 0 or rng.uniform() < 1 / 3
            plant_share = 1.0 if herbivore else rng.uniform()
            prey, angle = x[order[place + 1 + rng.below(between)]], rng.uniforms(dim)
            for j in range(dim):
                # C is half the ratio of two normal draws, which has the law of a uniform angle's tangent.
                factor = 0.5 * vmath.sin_pi(angle.at(j) - 0.5) / vmath.sin_pi(angle.at(j))
                meal = plant_share * (consumer[j] - producer[j]) + (1 - plant_share) * (consumer[j] - prey[j])
                trial[j] = consumer[j] + factor * meal
        offer_all(task, rng, trials, x, costs)

        best = x[cheapest(costs)]
        for i in range(population):  # decomposition
            member, trial, r = x[i], trials[i], rng.uniform()
            of_best, of_member = r * (1 + rng.below(2)) - 1, 2 * r - 1
            factors, stride = rng.normals(dim), rng.below(2)  # one factor for all coordinates, or one each
            for j in range(dim):
                trial[j] = best[j] + 3 * factors.at(j * stride) * (of_best * best[j] - of_member * member[j])
        offer_all(task, rng, trials, x, costs)
        task.report(x, costs)
