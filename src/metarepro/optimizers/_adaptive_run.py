"""Adaptive-RUN: RUN with a shrinking population and a seeker step. A RECONSTRUCTION.

Kana and Ahmad (2023), Computers, Materials & Continua, doi:10.32604/cmc.2023.040775. We know of no released
code, and our copy of the paper has its prose but not its Eqs. 12 to 14. The defaults follow that prose,
whatever results they give. Only the part that is RUN is checked; it follows its authors' code, although this
paper describes the printed form. `lsrun` and `hrun` differ only in `pairwise`.

Calls: RUN's, and one more for each member once the population has shrunk.

The prose of section 3 settles these, as well as the memberships 0.9 and 0.0111, and the ends of ω:

    pairwise             the cheaper of each pair survives, or else a random half
    a, b                 RUN's scale factor
    halvings             how often the population halves. It has 100 members and then 50, and no fewer
    remember_best        the best point stays when its member is dropped
    sign_of_zero         the seeker's direction where nothing pulls it: 1 or -1, and which is our choice
    enhance_next         the quality step serves the member that was offered the seeker's candidate
    seeker_updates_best  that candidate can become the best point at once, and not after the quality step

It leaves these open:

    halve_at, smallest   when the population first halves, and its least size. The stated least size, 100,
                         does not fit a fall to 50
    with_replacement     whether LSRUN may draw a survivor twice
    true_rank            membership by rank, or by an entry of the sorting permutation. The steps suggest the
                         second, but only the first gives the best member 0.9, as stated
    omega_power          ω falls from 0.7 to 0.2 as this power of t/T
    step_cap             the seeker's longest step; 0 for none
    weigh_momentum, pull its direction: ω on the earlier position, and the weight of the best point
    additive             the candidate is x + d·α + SM rather than x + d·α·SM
    wrap                 the last member's candidate goes to the first

Open choices without a parameter: the formula of the step α; the earlier position, which is the one at the
start of the previous iteration; and that the seeker takes SM and the best point as the Runge Kutta step had
them.
"""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, compiled, kernel
from metarepro.core.optimizer import Count, NonNegative, Probability
from metarepro.core.population import assign, cheapest, dearest, offer, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._centre import find_centre
from metarepro.optimizers.run import Work, begin, enhance, first_cheapest, search

MEMBERSHIP_BEST, MEMBERSHIP_WORST = 0.9, 0.0111
OMEGA_FIRST, OMEGA_LAST = 0.7, 0.2


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    pairwise: bool = False,
    a: NonNegative = 20.0,
    b: NonNegative = 12.0,
    halve_at: Probability = 0.5,
    halvings: Count = 1,
    smallest: Annotated[int, Field(ge=4, lt=2**63)] = 4,
    with_replacement: bool = False,
    remember_best: bool = True,
    true_rank: bool = True,
    omega_power: NonNegative = 1.0,
    step_cap: NonNegative = 0.0,
    weigh_momentum: bool = True,
    pull: Probability = 0.5,
    sign_of_zero: Annotated[float, Field(ge=-1, le=1)] = 1.0,
    additive: bool = False,
    wrap: bool = True,
    seeker_updates_best: bool = False,
    enhance_next: bool = True,
) -> None:
    x, costs, work = begin(task, rng, population)
    before, earlier = buffers.matrix(task, population, task.dim), buffers.matrix(task, population, task.dim)
    spare_costs, order = buffers.vector(task, population), buffers.indices(task, population)
    best_cost, halved = costs[cheapest(costs)], 0
    _copy_rows(x, before)

    while task.advance():
        # `before` is the population as this iteration finds it, and `earlier` as the last one did.
        before, earlier = earlier, before
        size = max((len(x) + 1) // 2, smallest)
        if (
            halved < halvings
            and size < len(x)
            and task.progress() >= halve_at + (1 - halve_at) * halved / halvings
        ):
            _choose_survivors(rng, costs, order, size, pairwise, with_replacement)
            _keep_rows(x, order[:size], before)
            _keep_rows(earlier, order[:size], before)
            assign(spare_costs[: len(costs)], costs)
            x, costs, order, halved = x[:size], costs[:size], order[:size], halved + 1
            for i in range(size):
                costs[i], order[i] = spare_costs[order[i]], i
            if not remember_best:
                assign(work.best, x[cheapest(costs)])
                best_cost = costs[cheapest(costs)]
        _copy_rows(x, before)

        amplitude = a * np.exp(-b * task.progress())
        omega = OMEGA_FIRST - (OMEGA_FIRST - OMEGA_LAST) * task.progress() ** omega_power
        find_centre(work.mean, x)
        leader = cheapest(costs)
        for i in range(len(x)):
            scale, following = amplitude * rng.signed(), i
            search(task, rng, x, costs, work, i, leader, scale)
            leader = first_cheapest(costs, leader, i)

            if halved and (wrap or i + 1 < len(x)):
                following = i + 1 if i + 1 < len(x) else 0
                membership = _membership(costs, order, i, true_rank)
                weights = omega if weigh_momentum else 1.0, pull, sign_of_zero
                ends = x[leader], x[dearest(costs)]
                _seek(rng, work, x[i], earlier[i], ends, membership, omega, weights, step_cap, additive)
                if offer(task, work.trial, x, costs, following):
                    leader = first_cheapest(costs, leader, following)
                    if seeker_updates_best and costs[following] < best_cost:
                        assign(work.best, work.trial)
                        best_cost = costs[following]

            enhanced = following if enhance_next else i
            if rng.uniform() < 0.5:
                enhance(task, rng, x, costs, work, enhanced, scale)
            leader = first_cheapest(costs, leader, enhanced)
            changed = first_cheapest(costs, i, enhanced)
            if costs[changed] < best_cost:
                assign(work.best, x[changed])
                best_cost = costs[changed]
        task.report(x, costs)


@kernel
def _choose_survivors(
    rng: Random, costs: Array, order: NDArray[np.int64], size: int, pairwise: bool, with_replacement: bool
) -> None:
    """Put the indices of the `size` survivors first in `order`."""
    if pairwise:  # iterative halving: each of the first members against its partner among the rest
        for i in range(size):
            order[i] = i + size if i + size < len(costs) and costs[i + size] < costs[i] else i
    elif with_replacement:
        for i in range(size):
            order[i] = rng.below(len(costs))
    else:  # linear staircase reduction: a random sample
        rng.shuffle(order)


@kernel
def _copy_rows(source: Array, target: Array) -> None:
    for i in range(len(source)):
        assign(target[i], source[i])


@kernel
def _keep_rows(rows: Array, kept: NDArray[np.int64], spare: Array) -> None:
    for i in range(len(kept)):
        assign(spare[i], rows[kept[i]])
    _copy_rows(spare[: len(kept)], rows)


@kernel
def _membership(costs: Array, order: NDArray[np.int64], i: int, true_rank: bool) -> float:
    """The fuzzy membership of member i, which falls linearly from the best member to the worst."""
    places = len(costs) - 1
    if true_rank:
        behind = 0
        for k in range(len(costs)):
            behind += costs[k] < costs[i]
    else:  # entry i of the dearest-first sorting permutation, which is not member i's own place
        sort_by_cost(order, costs)
        behind = places - order[places - i]
    return MEMBERSHIP_BEST - (MEMBERSHIP_BEST - MEMBERSHIP_WORST) * behind / places


@kernel
def _seek(
    rng: Random,
    work: Work,
    member: Array,
    earlier: Array,
    ends: tuple[Array, Array],
    membership: float,
    omega: float,
    weights: tuple[float, float, float],
    step_cap: float,
    additive: bool,
) -> None:
    """The seeker's candidate. Its pull to its own best is zero: under greedy selection it is at its best."""
    (top, bottom), (momentum, pull, sign_of_zero) = ends, weights
    doubt = rng.uniforms(len(member))
    for j in range(len(member)):
        step = omega * abs(top[j] - bottom[j]) * np.sqrt(-vmath.log(membership * doubt.at(j)))
        step = min(step, step_cap) if step_cap else step
        tendency = momentum * (earlier[j] - member[j]) + pull * (work.best[j] - member[j])
        move = step * (np.copysign(1.0, tendency) if tendency else sign_of_zero)
        work.trial[j] = member[j] + (move + work.slope[j] if additive else move * work.slope[j])
