"""Whale optimization with β-hill climbing and associative memory (BMWOA), after its author's code.

Heidari, Aljarah, Faris, Chen, Luo and Mirjalili (2020), Neural Computing and Applications,
doi:10.1007/s00521-019-04015-0.

Outside WOA's spiral, half of a whale's coordinates forgo their move. In its place comes a learning step,
which the code always gives to the last whale, or a hill-climbing trial. By default a trial nudges one
coordinate of the current whale and redraws each with probability β. The code, apparently by a slip of
indexing, nudges the first whale and redraws each of the first D *whales* on the diagonal of the box, and
keeps all that if the current whale gains; where D > N the population grows. `as_run=True` does the same, and
is the form that the RUN paper seems to have used. The code also evaluates points outside the box, as
`outside_box=True` does; otherwise the nearest point of the box stands in for them.

Defaults: bandwidth 0.001, β = 0.1, spiral shape b = 1. Calls: N an iteration and two a trial, which add from
ND/4 to ND/2 on average; the start is in the first.

Source: a copy of the authors' code in jiumansong/AMSBA_2023. Checked against it, with `as_run`; the default
is not checked.
"""

import numpy as np

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, scatter
from metarepro.core.rng import Random
from metarepro.core.task import UNKNOWN, Task
from metarepro.optimizers._survey import nearest_cost, survey

MIN_POPULATION = 2
DRIFT = 0.001  # of the learning step, as a share of the way to a uniform point


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    bandwidth: NonNegative = 0.001,
    reset_rate: Probability = 0.1,
    spiral_shape: NonNegative = 1.0,
    as_run: bool = False,
    outside_box: bool = False,
) -> None:
    task.allow_outside(outside_box)
    dim, size, last = task.dim, population, population - 1
    room = max(population, dim) if as_run else population  # added whales start at the origin
    x, costs = buffers.matrix(task, room, dim), buffers.vector(task, room, UNKNOWN)
    for i in range(population):
        scatter(task, rng, x[i])
    leader, leader_cost = buffers.vector(task, dim), np.inf
    trial, scratch = buffers.vector(task, dim), buffers.vector(task, dim)

    while task.advance():
        leader_cost = survey(task, x, costs[:size], leader, leader_cost)
        progress = task.previous_progress()
        for i in range(size):
            whale = x[i]
            big_a, big_c = (2 - 2 * progress) * rng.signed(), 2 * rng.uniform()
            if rng.uniform() >= 0.5:  # WOA's spiral
                turns = 1 - (2 + progress) * rng.uniform()
                spiral = vmath.exp(spiral_shape * turns) * vmath.cos_2pi(turns)
                for j in range(dim):
                    whale[j] = abs(leader[j] - whale[j]) * spiral + leader[j]
                costs[i] = UNKNOWN
                continue

            exploring = abs(big_a) >= 1
            for j in range(dim):
                if rng.uniform() < 0.5:  # WOA's move
                    guide = x[rng.below(population), j] if exploring else leader[j]
                    whale[j] = guide - big_a * abs(big_c * guide - whale[j])
                    costs[i] = UNKNOWN
                elif exploring:
                    _learn(task, rng, x[last], leader, x[rng.below(population)], progress)
                    costs[last] = UNKNOWN
                else:
                    size = max(
                        size, _climb(task, rng, x, costs, i, bandwidth, reset_rate, as_run, trial, scratch)
                    )


@kernel
def _learn(task: Task, rng: Random, whale: Array, leader: Array, other: Array, progress: float) -> None:
    """Associative learning: a pull to another whale gives way, over the run, to a pull to the leader."""
    share, to_leader, to_other = rng.uniforms(task.dim), rng.uniforms(task.dim), rng.uniforms(task.dim)
    for j in range(task.dim):
        anywhere = task.lower[j] + share.at(j) * (task.upper[j] - task.lower[j])
        whale[j] += (
            DRIFT * (anywhere - whale[j])
            + 2 * progress * to_leader.at(j) * (leader[j] - whale[j])
            + (1 - progress) * to_other.at(j) * (other[j] - whale[j])
        )


@kernel
def _climb(
    task: Task,
    rng: Random,
    x: Array,
    costs: Array,
    i: int,
    bandwidth: float,
    reset_rate: float,
    as_run: bool,
    trial: Array,
    scratch: Array,
) -> int:
    """One trial for whale i. Returns how many whales the population must now have, at least."""
    dim, lower, upper, whale = task.dim, task.lower, task.upper, x[i]
    nudged, nudge = int((dim - 1) * rng.uniform() + 0.5), bandwidth * rng.signed()
    reset, share = rng.uniforms(dim), rng.uniforms(dim)  # one for each coordinate, or as run for each whale

    unchanged = False
    if not as_run:
        for j in range(dim):
            kept = whale[j] + (j == nudged) * nudge
            trial[j] = lower[j] + share.at(j) * (upper[j] - lower[j]) if reset.at(j) < reset_rate else kept
    elif i < dim and reset.at(i) < reset_rate:
        _put_on_diagonal(task, trial, share.at(i))
    else:
        assign(trial, whale)
        trial[nudged] += nudge if i == 0 else 0.0
        unchanged = i > 0

    costs[i] = nearest_cost(task, whale, costs[i], scratch)
    trial_cost = nearest_cost(task, trial, costs[i] if unchanged else UNKNOWN, scratch)
    needed = 0
    if trial_cost < costs[i]:
        if as_run:  # what the trial did to the others counts only now
            x[0, nudged] += nudge
            costs[0] = UNKNOWN
            for k in range(dim):
                if reset.at(k) < reset_rate:
                    _put_on_diagonal(task, x[k], share.at(k))
                    costs[k], needed = UNKNOWN, k + 1
        assign(whale, trial)
        costs[i] = trial_cost
    return needed


@kernel
def _put_on_diagonal(task: Task, x: Array, share: float) -> None:
    for j in range(task.dim):
        x[j] = task.lower[j] + share * (task.upper[j] - task.lower[j])
