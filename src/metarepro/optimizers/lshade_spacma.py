"""LSHADE-SPACMA: L-SHADE with semi-adapted parameters, some of whose mutants are drawn as in CMA-ES.

Mohamed, Hadi, Fattouh and Jambi (2017), IEEE Congress on Evolutionary Computation,
doi:10.1109/CEC.2017.7969307. It follows the authors' MATLAB code. There the distribution learns from the
better half of the population, not from its own samples, so σ swings widely and may overflow. Once the
covariance is no longer positive definite, the rest of the run is differential evolution alone.

The code's distribution starts with σ = 0.5 at a point of [0, 1]^D, in a box of ±100. Here it is measured in
200ths of each range from the centre, which is the same in that box. The code's samples are not finite once
σ overflows; here they are repaired like any others outside the box.

Defaults: 18·D members that fall to 4, p = 0.11, a memory of 5 and an archive of 1.4 times the population.
The chance of a DE mutant starts at 0.5, and is learnt at a rate of 0.2. `hybrid=False` leaves CMA-ES
out. N is ignored unless `size_factor` is 0. Calls: one for each current member.

Source: copies of the authors' code in beyzakutuk/Metaheuristic2Binary. Checked against each, on CEC2017.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from metarepro.core import buffers, vmath
from metarepro.core.jit import Array, allocating_kernel, compiled, kernel
from metarepro.core.optimizer import Probability
from metarepro.core.population import start
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.optimizers._eigen import diagonalise, product
from metarepro.optimizers._gaussian import expected_length, recombination_weights, transposed_product
from metarepro.optimizers._jade import draw_controls
from metarepro.optimizers._shade import Factor, Memory, drop_worst, lehmer_mean
from metarepro.optimizers._shade_matlab import (
    LAST_SIZE,
    empty_archive,
    evolve,
    next_rate,
    planned_size,
    rank,
    rounded,
    select,
    thin,
)

MIN_POPULATION = LAST_SIZE
LEAST_SHARE, MOST_SHARE = 0.2, 0.8  # of the mutants that DE makes


class Rates(NamedTuple):
    """Those of CMA-ES. They stay as they were for the first population."""

    c_sigma: float
    damping: float
    c_path: float
    c_one: float
    c_mu: float


class Strategy(NamedTuple):
    """The state of CMA-ES, but for σ. The mean is a point of the box, and other lengths are in `units`."""

    rates: Rates
    units: Array
    per_unit: Array  # 0 for a fixed variable
    mean: Array
    shift: Array  # the mean's last move, over σ
    path: Array
    sigma_path: Array
    covariance: Array
    variances: Array  # these three describe the covariance as it was at the last `_decompose`
    axes: Array
    scaled_axes: Array
    log_ranks: Array
    weights: Array
    draws: Array
    steps: Array
    learnt: Array
    work: Array


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    size_factor: Factor = 18.0,
    best_share: Probability = 0.11,
    memory: Memory = 5,
    archive_factor: Factor = 1.4,
    learning_rate: Probability = 0.2,
    hybrid: bool = True,
) -> None:
    first_size = max(rounded(size_factor * task.dim), MIN_POPULATION) if size_factor else population
    x, costs = start(task, rng, first_size)
    trials, order = buffers.matrix(task, first_size, task.dim), buffers.indices(task, first_size)
    scales, rates = buffers.vector(task, first_size), buffers.vector(task, first_size)
    scale_centres, rate_centres = buffers.vector(task, first_size), buffers.vector(task, first_size)
    gains, sampled = buffers.vector(task, first_size), buffers.indices(task, first_size)
    scale_memory, rate_memory = buffers.vector(task, memory, 0.5), buffers.vector(task, memory, 0.5)
    share_memory, slot = buffers.vector(task, memory, 0.5), 0
    archive, strategy = empty_archive(task, archive_factor, first_size), _new_strategy(task, rng, first_size)
    patience = 0.1 / (strategy.rates.c_one + strategy.rates.c_mu) / task.dim  # generations
    sigma, calls, decomposed_at = 0.5, first_size, 0

    while task.advance():
        size = planned_size(task, first_size)
        drop_worst(x, costs, size)
        thin(rng, archive, size)
        x, costs, trials, gains, order = x[:size], costs[:size], trials[:size], gains[:size], order[:size]
        rank(order, costs)

        if hybrid and calls > first_size:
            sigma = _adapt(strategy, sigma, x, order, calls / size)
            if calls - decomposed_at > patience * size:
                hybrid, decomposed_at = _decompose(strategy), calls

        first_half, samples = task.previous_progress() <= 0.5, 0
        for i in range(size):
            k = rng.below(memory)
            scale_centres[i], rate_centres[i] = scale_memory[k], rate_memory[k]
            # Without a branch: the sampled members fill the list from its front, and the rest from its end.
            sampled[samples] = sampled[size - 1 - i + samples] = i
            samples += hybrid & (rng.uniform() > share_memory[k])
        draw_controls(rng, scales[:size], rates[:size], scale_centres, rate_centres)
        for i in range(size if first_half else 0):
            scales[i] = 0.45 + 0.1 * rng.uniform()
        for i in sampled[samples:size]:
            evolve(task, rng, trials[i], x, i, order, archive, best_share, scales[i], rates[i])
        if samples:
            _sample(task, rng, strategy, sigma, trials, x, sampled[:samples], rates)

        if select(task, rng, trials, x, costs, gains, archive):
            scale_memory[slot] = lehmer_mean(scales, gains, 0.5)  # with the sampled members' unused F
            rate_memory[slot] = next_rate(rate_memory[slot], rates, gains)
            earned = 1 - _share_of_gains(gains, sampled[:samples])
            share = share_memory[slot] + learning_rate * (earned - share_memory[slot])
            share_memory[slot] = vmath.clamp(share, LEAST_SHARE, MOST_SHARE)
            slot = (slot + 1) % memory
        calls += size
        task.report(x, costs)


@kernel
def _share_of_gains(gains: Array, members: NDArray[np.int64]) -> float:
    theirs = 0.0
    for i in members:
        theirs += gains[i]
    return float(theirs / gains.sum())


@allocating_kernel
def _new_strategy(task: Task, rng: Random, size: int) -> Strategy:
    n = task.dim
    weights, mu_eff = recombination_weights(task, size)
    c_sigma, c_one = (mu_eff + 2) / (n + mu_eff + 5), 2 / ((n + 1.3) ** 2 + mu_eff)
    rates = Rates(
        c_sigma=c_sigma,
        damping=1 + c_sigma + 2 * max(0.0, np.sqrt((mu_eff - 1) / (n + 1)) - 1),
        c_path=(4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n),
        c_one=c_one,
        c_mu=min(1 - c_one, 2 * (mu_eff - 2 + 1 / mu_eff) / ((n + 2.0) ** 2 + mu_eff)),
    )
    strategy = Strategy(
        rates=rates,
        units=buffers.vector(task, n),
        per_unit=buffers.vector(task, n),
        mean=buffers.vector(task, n),
        shift=buffers.vector(task, n),
        path=buffers.vector(task, n),
        sigma_path=buffers.vector(task, n),
        covariance=buffers.matrix(task, n, n),
        variances=buffers.vector(task, n, 1.0),
        axes=buffers.matrix(task, n, n),
        scaled_axes=buffers.matrix(task, n, n),
        log_ranks=buffers.vector(task, len(weights)),
        weights=weights,
        draws=buffers.matrix(task, size, n),
        steps=buffers.matrix(task, size, n),
        learnt=buffers.matrix(task, n, n),
        work=buffers.matrix(task, n + 2, n),
    )
    for k in range(len(weights)):
        strategy.log_ranks[k] = np.log(k + 1)
    for j in range(n):
        unit = (task.upper[j] - task.lower[j]) / 200
        strategy.units[j], strategy.per_unit[j] = unit, 1 / unit if unit > 1e-308 else 0.0
        strategy.mean[j] = task.lower[j] + (100 + rng.uniform()) * unit
        strategy.covariance[j, j] = strategy.axes[j, j] = strategy.scaled_axes[j, j] = 1.0
    return strategy


@kernel
def _sample(
    task: Task,
    rng: Random,
    strategy: Strategy,
    sigma: float,
    trials: Array,
    x: Array,
    members: NDArray[np.int64],
    rates: Array,
) -> None:
    """Draw these members' mutants from N(mean, σ²·C), then repair and cross them as DE's are."""
    dim, mean, units = task.dim, strategy.mean, strategy.units
    draws, steps = strategy.draws[: len(members)], strategy.steps[: len(members)]
    for k in range(len(members)):
        z = rng.normals(dim)
        for j in range(dim):
            draws[k, j] = z.at(j)
    product(draws, strategy.scaled_axes, steps)
    for k in range(len(members)):
        trial, member, rate = trials[members[k]], x[members[k]], rates[members[k]]
        chance, forced = rng.uniforms(dim), rng.below(dim)
        for j in range(dim):
            mutant = mean[j] + sigma * steps[k, j] * units[j]
            bound = vmath.clamp(mutant, task.lower[j], task.upper[j])
            mutant = mutant if mutant == bound else 0.5 * bound + 0.5 * member[j]
            trial[j] = mutant if (chance.at(j) < rate) | (j == forced) else member[j]


@kernel
def _reweigh(strategy: Strategy, size: int) -> float:
    """Set the weights of the better half of `size` members, and return μ_eff."""
    weights, top, total, squares = strategy.weights, np.log((size + 1) / 2), 0.0, 0.0
    for k in range(size // 2):
        weights[k] = top - strategy.log_ranks[k]
        total, squares = vmath.add(total, weights[k]), vmath.add(squares, weights[k] * weights[k])
    for k in range(size // 2):
        weights[k] /= total
    return total * total / squares


@kernel
def _adapt(strategy: Strategy, sigma: float, x: Array, order: NDArray[np.int64], age: float) -> float:
    """Update the mean, the paths and the covariance from the better half, and return the new σ."""
    (size, n), (c_sigma, damping, c_path, c_one, c_mu) = x.shape, strategy.rates
    mean, shift, path, sigma_path = strategy.mean, strategy.shift, strategy.path, strategy.sigma_path
    mu_eff, terms, per_sigma = _reweigh(strategy, size), strategy.steps[: size // 2], 1 / sigma

    for j in range(n):
        shift[j] = 0.0
    for k in range(len(terms)):
        member, weight = x[order[k]], strategy.weights[k]
        scale = np.sqrt(weight) * per_sigma
        for j in range(n):
            shift[j] += weight * (member[j] - mean[j])
            terms[k, j] = (member[j] - mean[j]) * strategy.per_unit[j] * scale
    for j in range(n):
        mean[j] += shift[j]
        shift[j] = shift[j] * strategy.per_unit[j] * per_sigma
        sigma_path[j] *= 1 - c_sigma

    for k in range(n):  # adds C^(-1/2)·shift, one axis at a time
        axis, along = strategy.axes[k], 0.0
        for j in range(n):
            along = vmath.add(along, axis[j] * shift[j])
        along *= np.sqrt(c_sigma * (2 - c_sigma) * mu_eff) / np.sqrt(strategy.variances[k])
        for j in range(n):
            sigma_path[j] += along * axis[j]
    squares = 0.0
    for j in range(n):
        squares = vmath.add(squares, sigma_path[j] * sigma_path[j])
    steady = squares / (1 - (1 - c_sigma) ** (2 * age)) < n * (2 + 4 / (n + 1))  # h_σ
    gain = np.sqrt(c_path * (2 - c_path) * mu_eff) if steady else 0.0
    for j in range(n):
        path[j] = (1 - c_path) * path[j] + gain * shift[j]

    transposed_product(terms, terms, strategy.learnt)
    kept = 1 - c_one - c_mu + (0.0 if steady else c_one * c_path * (2 - c_path))
    for j in range(n):
        row, learnt, pull = strategy.covariance[j], strategy.learnt[j], c_one * path[j]
        for k in range(n):
            row[k] = kept * row[k] + pull * path[k] + c_mu * learnt[k]
    return float(sigma * np.exp(c_sigma / damping * (np.sqrt(squares) / expected_length(n) - 1)))


@kernel
def _decompose(strategy: Strategy) -> bool:
    """Catch up with the covariance. Says whether it is still finite and positive definite."""
    covariance, n, trace = strategy.covariance, len(strategy.mean), 0.0
    for j in range(n):
        trace += covariance[j, j] if strategy.per_unit[j] else 0.0
    if not 0 < trace < np.inf:
        return False
    for j in range(n):
        if not strategy.per_unit[j]:
            covariance[j, j] = trace / n  # else a fixed variable would make it singular
    diagonalise(covariance, strategy.variances, strategy.axes, strategy.work)
    for k in range(n):
        if not strategy.variances[k] > 0:
            return False
        length = np.sqrt(strategy.variances[k])
        for j in range(n):
            strategy.scaled_axes[k, j] = length * strategy.axes[k, j]
    return True
