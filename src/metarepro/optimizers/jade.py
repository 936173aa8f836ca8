"""JADE: adaptive differential evolution with an optional external archive.

Zhang and Sanderson (2009), IEEE Transactions on Evolutionary Computation, doi:10.1109/TEVC.2009.2014613. It
follows Zhang's MATLAB code, but does not search the archive for identical points to remove.

Defaults: p = 0.05, c = 0.1 and an archive as large as the population; `archive_factor` 0 is JADE without
one. The paper's N is 30 up to D = 10, 100 at D = 30 and 400 at D = 100. Calls: N.

Source: a copy of the authors' code, in MPEDE of P-N-Suganthan/CODES. Checked against it, with an archive of
N, on CEC2017.
"""

from metarepro.core import buffers
from metarepro.core.jit import compiled
from metarepro.core.optimizer import Probability
from metarepro.core.population import assign, start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._jade import cheapest_first, count_leaders, draw_controls, draw_pair
from metarepro.optimizers._shade import Factor, current_to_pbest

MIN_POPULATION = 3


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    best_share: Probability = 0.05,
    learning_rate: Probability = 0.1,
    archive_factor: Factor = 1.0,
) -> None:
    x, costs = start(task, rng, population)
    trials, order = buffers.matrix(task, population, task.dim), buffers.indices(task, population)
    scales, rates = buffers.vector(task, population), buffers.vector(task, population)
    scale_centres, rate_centres = buffers.vector(task, population), buffers.vector(task, population)
    room, leaders = int(archive_factor * population), count_leaders(best_share, population)
    archive, archived = buffers.matrix(task, room, task.dim), 0
    mean_scale = mean_rate = 0.5

    while task.advance():
        cheapest_first(order, costs, leaders)
        for i in range(population):
            scale_centres[i], rate_centres[i] = mean_scale, mean_rate
        draw_controls(rng, scales, rates, scale_centres, rate_centres)
        for i in range(population):
            leader = x[order[rng.below(leaders)]]
            r1, r2 = draw_pair(rng, i, population, archived)
            tail = x[r2] if r2 < population else archive[r2 - population]
            current_to_pbest(task, rng, trials[i], x[i], leader, x[r1], tail, scales[i], scales[i], rates[i])

        task.announce(trials)
        successes, rate_sum, scale_sum, scale_squares = 0, 0.0, 0.0, 0.0
        for i in range(population):
            cost = task.evaluate(trials[i])
            if cost < costs[i]:
                # Reservoir sampling: the same as adding every beaten parent, then trimming at random.
                pooled = archived + successes
                place = pooled if pooled < room else rng.below(pooled + 1)
                if place < room:
                    assign(archive[place], x[i])
                assign(x[i], trials[i])
                costs[i] = cost
                successes, rate_sum = successes + 1, rate_sum + rates[i]
                scale_sum, scale_squares = scale_sum + scales[i], scale_squares + scales[i] * scales[i]
        archived = min(archived + successes, room)

        if successes:
            mean_rate += learning_rate * (rate_sum / successes - mean_rate)
            mean_scale += learning_rate * (scale_squares / scale_sum - mean_scale)  # the Lehmer mean
        task.report(x, costs)
