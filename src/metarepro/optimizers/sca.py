"""Sine cosine algorithm (SCA), as its author's released code behaves.

Mirjalili (2016), Knowledge-Based Systems, doi:10.1016/j.knosys.2015.12.022.

The amplitude r₁ falls from 2 to 0. Calls: N an iteration, the start being the first.

Source: a copy of the authors' code in thebalanceder/chekml. Checked against it.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.population import scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._sine_cosine import oscillate
from metarepro.optimizers._survey import survey_moved

MIN_POPULATION = 2


@compiled
def optimize(task: Task, rng: Random, population: int) -> None:
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    destination, destination_cost = buffers.copy(task, x[0]), np.inf

    while task.advance():
        if task.state.iteration > 1:
            for i in range(population):
                oscillate(rng, x[i], destination, task.progress())
        destination_cost = survey_moved(task, x, costs, destination, destination_cost)
