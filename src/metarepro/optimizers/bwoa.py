"""Balanced whale optimization algorithm (BWOA), after a third party's benchmark code.

Chen, Xu, Wang and Zhao (2019), Applied Mathematical Modelling, doi:10.1016/j.apm.2019.02.004.

WOA with a Lévy trial for each whale and a chaotic search round the leader, whose reach after n calls is
λ = 1 - (1 - 1/n)^m. The code reuses the name m, apparently by a slip, so that it is 1 if the last whale's
trial won and otherwise 2; it also takes every coordinate of the chaotic point from the first one's bounds.
`as_run=True` does both, ignoring `shrink_exponent`, and is the form that the RUN paper seems to have used.
The code evaluates whales outside the box, as `outside_box=True` does; otherwise the nearest point of the box
stands in for them.

Defaults: m = 2500, spiral shape b = 1, Lévy exponent 1.5. Calls: 3N an iteration and 1 to N for the chaotic
search, the start being in the first.

Source: a third party's port in jiumansong/AMSBA_2023. Checked against it, with `as_run`; the default is not
checked.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random
from metarepro.core.task import UNKNOWN, Task
from metarepro.optimizers._levy import levy, levy_scale
from metarepro.optimizers._survey import nearest_cost, survey
from metarepro.optimizers.woa import swim

MIN_POPULATION = 2
LEVY_EXPONENT = 1.5


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    shrink_exponent: NonNegative = 2500.0,
    spiral_shape: NonNegative = 1.0,
    as_run: bool = False,
    outside_box: bool = False,
) -> None:
    task.allow_outside(outside_box)
    dim, lower, upper = task.dim, task.lower, task.upper
    x, costs = scattered(task, rng, population), buffers.vector(task, population, UNKNOWN)
    leader, leader_cost = buffers.vector(task, dim), np.inf
    trial, scratch = buffers.vector(task, dim), buffers.vector(task, dim)
    scale, calls = levy_scale(LEVY_EXPONENT), 0

    while task.advance():
        leader_cost = survey(task, x, costs, leader, leader_cost)

        trial_won = False
        for i in range(population):
            swim(rng, x, i, leader, task.previous_progress(), spiral_shape)
            whale, factor = x[i], 1 + levy(rng.normal(), rng.normal(), LEVY_EXPONENT, scale)
            for j in range(dim):
                trial[j] = factor * whale[j]
            trial_cost = task.clip_and_evaluate(trial)
            costs[i] = nearest_cost(task, whale, UNKNOWN, scratch)
            trial_won = trial_cost <= costs[i]
            if trial_won:
                assign(whale, trial)
                costs[i] = trial_cost
        calls += 3 * population

        m = (1.0 if trial_won else 2.0) if as_run else shrink_exponent
        reach, chaos = 1 - (1 - 1 / calls) ** m, rng.uniform()
        for _ in range(population):
            for j in range(dim):
                low, high = (lower[0], upper[0]) if as_run else (lower[j], upper[j])
                trial[j] = (1 - reach) * leader[j] + reach * (low + chaos * (high - low))
            trial_cost = task.clip_and_evaluate(trial)
            calls += 1
            if trial_cost < leader_cost:
                assign(leader, trial)
                leader_cost = trial_cost
                break
            chaos = 4 * chaos * (1 - chaos)  # the logistic map
