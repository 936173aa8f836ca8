"""Particle swarm optimization (PSO), with a global best and falling inertia.

Eberhart and Kennedy (1995), Proceedings of MHS'95, doi:10.1109/MHS.1995.494215.
Inertia: Shi and Eberhart (1998), doi:10.1109/ICEC.1998.699146.

Defaults: inertia from 0.9 to 0.4, c₁ = c₂ = 2, a speed limit of 0.2 of each variable's range, and clipping.
Calls: N an iteration, the start being the first.

A widely copied MATLAB file, which the RSA paper seems to have used, has `last_inertia=0.2`, `speed_limit=6`
with `absolute_speed=True`, and `outside_box=True`: by a slip it clips only the last particle. The ARO paper's
numbers fit `speed_limit=1` with `redraws=True`, which draws an escaped coordinate anew.

Source: a third party's port in thebalanceder/chekml. Checked against it, with its settings; our defaults are
not checked.
"""

import numpy as np

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative
from metarepro.core.population import assign, scattered
from metarepro.core.rng import Random, fill_uniforms
from metarepro.core.task import Task
from metarepro.core.vmath import clamp
from metarepro.optimizers._redraw import redraw

MIN_POPULATION = 2


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    first_inertia: NonNegative = 0.9,
    last_inertia: NonNegative = 0.4,
    cognitive: NonNegative = 2.0,
    social: NonNegative = 2.0,
    speed_limit: NonNegative = 0.2,
    absolute_speed: bool = False,
    outside_box: bool = False,
    redraws: bool = False,
) -> None:
    task.allow_outside(outside_box)
    dim = task.dim
    x, costs = scattered(task, rng, population), buffers.vector(task, population)
    velocities, fastest = buffers.matrix(task, population, dim), buffers.vector(task, dim)
    for j in range(dim):
        fastest[j] = speed_limit * (1.0 if absolute_speed else task.upper[j] - task.lower[j])
    own_bests, own_costs = buffers.matrix(task, population, dim), buffers.vector(task, population, np.inf)
    to_own, to_best, leader = buffers.vector(task, dim), buffers.vector(task, dim), 0

    while task.advance():
        if not redraws:
            task.announce(x)
        for i in range(population):
            if redraws:
                redraw(task, rng, x[i])
            clips = not redraws and (not outside_box or i == population - 1)
            costs[i] = task.clip_and_evaluate(x[i]) if clips else task.evaluate(x[i])
            if costs[i] < own_costs[i] or task.state.iteration == 1:
                assign(own_bests[i], x[i])
                own_costs[i] = costs[i]
                leader = i if costs[i] < own_costs[leader] else leader
        task.report(x, costs)

        inertia, best = first_inertia - task.progress() * (first_inertia - last_inertia), own_bests[leader]
        for i in range(population):
            particle, velocity, own_best = x[i], velocities[i], own_bests[i]
            fill_uniforms(rng, to_own)
            fill_uniforms(rng, to_best)
            for j in range(dim):
                pull = cognitive * to_own[j] * (own_best[j] - particle[j])
                pull += social * to_best[j] * (best[j] - particle[j])
                velocity[j] = clamp(inertia * velocity[j] + pull, -fastest[j], fastest[j])
                particle[j] += velocity[j]
