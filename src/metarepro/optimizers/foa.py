"""Falcon optimization algorithm (FOA). A RECONSTRUCTION.

De Vasconcelos Segundo, Mariani and Coelho (2019), Applied Thermal Engineering,
doi:10.1016/j.applthermaleng.2019.04.038.

We found no code, only a description with garbled equations by Kareem and Okur (2021), Computer Science 22(4),
whose settings are our defaults and may not be the originators'. The uniform factors, the choice of the other
falcon, a speed limit of a twentieth of the range (0.1·ub in a symmetric box) and clipping are our reading.

Calls: N at the start, then N an iteration.

Source: a second-hand description. Not checked.
"""

from metarepro.core import buffers, vmath
from metarepro.core.jit import compiled
from metarepro.core.optimizer import NonNegative, Probability
from metarepro.core.population import assign, cheapest, start
from metarepro.core.rng import Random
from metarepro.core.task import Task

MIN_POPULATION = 2


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    cognitive: NonNegative = 2.0,
    social: NonNegative = 3.0,
    following: NonNegative = 4.0,
    awareness: Probability = 0.3,
    dive: Probability = 0.85,
    speed_limit: NonNegative = 0.05,
) -> None:
    dim = task.dim
    x, costs = start(task, rng, population)
    own_bests, own_costs = buffers.matrix(task, population, dim), buffers.copy(task, costs)
    velocities, fastest = buffers.matrix(task, population, dim), buffers.vector(task, dim)
    for j in range(dim):
        fastest[j] = speed_limit * (task.upper[j] - task.lower[j])
    for i in range(population):
        assign(own_bests[i], x[i])
        for j in range(dim):
            velocities[i, j] = fastest[j] * rng.signed()
    leader = cheapest(costs)

    while task.advance():
        for i in range(population):
            k = rng.other_than(i, population)
            falcon, velocity, own_best, best, other = (
                x[i],
                velocities[i],
                own_bests[i],
                own_bests[leader],
                x[k],
            )
            first, second = rng.uniforms(dim), rng.uniforms(dim)
            if rng.uniform() < awareness:  # searching
                for j in range(dim):
                    velocity[j] += cognitive * first.at(j) * (own_best[j] - falcon[j])
                    velocity[j] += social * second.at(j) * (best[j] - falcon[j])
            elif rng.uniform() >= dive:  # a logarithmic spiral towards the prey
                turns = rng.signed()
                spiral = vmath.exp(turns) * vmath.cos_2pi(turns)
                for j in range(dim):
                    velocity[j] = abs(other[j] - falcon[j]) * spiral
            else:  # a dive, after the other falcon if that is fitter
                goal, rate = (other, following) if costs[k] < costs[i] else (own_best, cognitive)
                for j in range(dim):
                    velocity[j] += rate * first.at(j) * (goal[j] - falcon[j])
            for j in range(dim):
                velocity[j] = vmath.clamp(velocity[j], -fastest[j], fastest[j])
                falcon[j] += velocity[j]
            costs[i] = task.clip_and_evaluate(falcon)
            if costs[i] < own_costs[i]:
                assign(own_best, falcon)
                own_costs[i] = costs[i]
                leader = i if costs[i] < own_costs[leader] else leader
        task.report(x, costs)
