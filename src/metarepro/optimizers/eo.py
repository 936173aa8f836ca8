"""Equilibrium optimizer (EO), as its authors' released code behaves.

Faramarzi, Heidarinejad, Stephens and Mirjalili (2020), Knowledge-Based Systems,
doi:10.1016/j.knosys.2019.105190.

Defaults: exploration a1 = 2, exploitation a2 = 1, generation probability GP = 0.5 (as in the code, the chance
that a move has *no* generation term). Calls: N an iteration, the start being the first.

Source: the authors' afshinfaramarzi/Equilibrium-Optimizer. Checked against it.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers.gwo import update_leaders

MIN_POPULATION = 4
CANDIDATES = 4


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    exploration: NonNegative = 2.0,
    exploitation: NonNegative = 1.0,
    generation_probability: Probability = 0.5,
) -> None:
    dim = task.dim
    trials = scattered(task, rng, population)
    x, costs = buffers.matrix(task, population, dim), buffers.vector(task, population, np.inf)
    # The candidates, then their mean. A candidate is the origin until a particle takes its place.
    pool, pool_costs = buffers.matrix(task, CANDIDATES + 1, dim), buffers.vector(task, CANDIDATES, np.inf)

    while task.advance():
        task.announce(trials)
        for i in range(population):
            trial = trials[i]
            cost = task.clip_and_evaluate(trial)
            update_leaders(pool, pool_costs, trial, cost)  # even by a trial that its particle rejects
            if cost <= costs[i]:
                assign(x[i], trial)
                costs[i] = cost
        task.report(x, costs)

        for j in range(dim):
            pool[CANDIDATES, j] = (pool[0, j] + pool[1, j] + pool[2, j] + pool[3, j]) / CANDIDATES
        time = (1 - task.previous_progress()) ** (exploitation * task.previous_progress())
        for i in range(population):
            particle, trial, equilibrium = x[i], trials[i], pool[rng.below(CANDIDATES + 1)]
            control = 0.5 * rng.uniform() if rng.uniform() >= generation_probability else 0.0  # GCP
            turnovers, side = rng.uniforms(dim), rng.uniforms(dim)
            for j in range(dim):
                turnover = turnovers.at(j)  # λ
                f = (exploration if side.at(j) > 0.5 else -exploration) * (vmath.exp(-turnover * time) - 1)
                g = control * (equilibrium[j] - turnover * particle[j]) * f
                trial[j] = equilibrium[j] + (particle[j] - equilibrium[j]) * f + g / turnover * (1 - f)
