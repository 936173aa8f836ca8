"""Teaching-learning-based optimization (TLBO), after a third party's code without duplicate removal.

Rao, Savsani and Vakharia (2011), Computer-Aided Design, doi:10.1016/j.cad.2010.12.015.

Each learner takes both phases before the next begins. There are no parameters; the teaching factor is 1 or 2.
Calls: N at the start, then 2N an iteration.

Source: a third party's port in thebalanceder/chekml. Checked against it.
"""

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.population import cheapest, offer, start
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task
from metarepro.optimizers._centre import find_centre, shift_centre

MIN_POPULATION = 3


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    mean, trial, share = buffers.vector(task, dim), buffers.vector(task, dim), buffers.vector(task, dim)
    partners, top = buffers.indices(task, population), cheapest(costs)

    while task.advance():
        find_centre(mean, x)
        rng.shuffle(partners)
        for i in range(population):
            learner, teacher, partner = x[i], x[top], x[partners[i]]
            factor = 1 + rng.below(2)
            fill_uniforms(rng, share)
            for j in range(dim):  # teacher phase
                trial[j] = learner[j] + share[j] * (teacher[j] - factor * mean[j])
            shift_centre(mean, learner, -1 / population)
            offer(task, trial, x, costs, i)

            towards = -1.0 if costs[i] < costs[partners[i]] else 1.0
            fill_uniforms(rng, share)
            for j in range(dim):  # learner phase
                trial[j] = learner[j] + towards * share[j] * (partner[j] - learner[j])
            offer(task, trial, x, costs, i)
            shift_centre(mean, learner, 1 / population)
            top = i if costs[i] < costs[top] else top
        task.report(x, costs)
