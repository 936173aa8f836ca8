"""Salp swarm algorithm (SSA), as its authors' released code behaves.

Mirjalili, Gandomi, Mirjalili, Saremi, Faris and Mirjalili (2017), Advances in Engineering Software,
doi:10.1016/j.advengsoft.2017.07.002.

In the code the whole first half of the chain leads. Calls: N an iteration, the start being the first.

Source: a copy of the authors' code in thebalanceder/chekml. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.population import scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._survey import survey_moved

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    dim, lower, upper = task.dim, task.lower, task.upper
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    food, food_cost = buffers.copy(task, x[0]), np.inf

    while task.advance():
        if task.state.iteration > 1:
            reach = 2 * np.exp(-((4 * task.progress()) ** 2))  # c₁ (3.2)
            for i in range(population // 2):  # leaders (3.1)
                salp, share, side = x[i], rng.uniforms(dim), rng.uniforms(dim)
                for j in range(dim):
                    step = reach * ((upper[j] - lower[j]) * share.at(j) + lower[j])
                    salp[j] = food[j] + (step if side.at(j) < 0.5 else -step)
            for i in range(population // 2, population):  # followers (3.4)
                salp, ahead = x[i], x[i - 1]
                for j in range(dim):
                    salp[j] = (salp[j] + ahead[j]) / 2
        food_cost = survey_moved(task, x, costs, food, food_cost)
