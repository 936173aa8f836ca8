"""Covariance matrix adaptation evolution strategy (CMA-ES).

Hansen and Ostermeier (2001), Evolutionary Computation, doi:10.1162/106365601750190398.
Hansen (2016), doi:10.48550/arXiv.1604.00772.

The default is the (μ/μ_w, λ) strategy with rank-one and rank-μ updates, and with the learning rates and the
bound handling of pycma 4.6. It has no restarts, and the active update is an option. λ = N, the mean starts at
a uniform point, and σ starts at `first_step` = 0.3 of each variable's range. Calls: N an iteration.
The covariance is decomposed only once a share 0.5/D of it is new, as in pycma, and at least 0.5%.
`lazy=False` decomposes it in every generation.

`as_run=True` is the 2001 algorithm in the benchmark kit that the RUN paper appears to have used. It has the
rank-one update alone, and it ignores N and `first_step`: σ starts at 0.25 whatever the box, which makes the
search a local one in a wide box. Calls: λ = 4 + ⌊3 ln D⌋ an iteration.

Source: the authors' pycma; a copy of the 2001 code in aajonaa/136opt. Checked against pycma 4.6.0; the copy,
with `as_run`.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from metarepro.core import buffers
from metarepro.core.jit import Array, allocating_kernel, compiled, kernel
from metarepro.core.population import scattered, sort_by_cost
from metarepro.core.rng import Random
from metarepro.core.task import Task
from metarepro.core.vmath import clamp
from metarepro.optimizers._cmaes_2001 import search_2001
from metarepro.optimizers._gaussian import (
    Gaussian,
    decompose,
    expected_length,
    extend_sigma_path,
    isotropic,
    recombination_weights,
    recombine,
    sample,
    transposed_product,
)
from metarepro.optimizers._stagnation import collapsed, new_watch, stalled

MIN_POPULATION = 4
MAX_DEVIATION = 1 / 3  # of a variable's range; wider samples would only fold back into the box
MIN_SIGMA = 1e-250  # keeps σ from underflowing to 0, from which it could not grow again
MARGIN = 1 / 40  # of a variable's range: see `_fold`


class Rates(NamedTuple):
    c_sigma: float
    damping: float
    c_path: float
    c_one: float
    c_mu: float


@compiled
def optimize(
    task: Task,
    rng: Random,
    population: int,
    *,
    first_step: Annotated[float, Field(gt=0, le=1)] = 0.3,
    as_run: bool = False,
    lazy: bool = True,
    active: bool = False,
) -> None:
    if as_run:
        search_2001(task, rng)
    else:
        search(task, rng, population, first_step, lazy, active, False)


@kernel
def search(
    task: Task, rng: Random, size: int, first_step: float, lazy: bool, active: bool, may_stop: bool
) -> bool:
    """One run of the strategy with λ = `size`, from a fresh start. Says whether it stopped by itself."""
    free = buffers.indices(task, task.dim)
    n = _list_free_variables(task, free)
    weights, mu_eff = recombination_weights(task, size)
    rates = _rates(n, size, mu_eff)
    patience = max(0.5 / n, 0.005) / (rates.c_one + rates.c_mu)  # generations

    gaussian, terms = isotropic(task, n, size), buffers.matrix(task, len(weights) + 1, n)
    penalties = _negative_weights(task, n, size, mu_eff, rates)
    watch, generation = new_watch(task, n, size), 0
    x, costs, order = scattered(task, rng, size), buffers.vector(task, size), buffers.indices(task, size)
    lower, upper, mean = buffers.vector(task, n), buffers.vector(task, n), buffers.vector(task, n)
    sigma, path, sigma_path = buffers.vector(task, n), buffers.vector(task, n), buffers.vector(task, n)
    for j in range(n):
        lower[j], upper[j], mean[j] = task.lower[free[j]], task.upper[free[j]], x[0, free[j]]
        sigma[j] = first_step * (upper[j] - lower[j])
    unfilled, stale = 1.0, 0  # the share of the path's variance still missing; generations since `decompose`

    while task.advance():
        sample(gaussian, rng)
        for i in range(size):
            point, step = x[i], gaussian.steps[i]
            for j in range(n):
                point[free[j]] = _fold(mean[j] + sigma[j] * step[j], lower[j], upper[j])
        task.announce(x)
        for i in range(size):
            costs[i] = task.evaluate(x[i])
        task.report(x, costs)
        sort_by_cost(order, costs)

        length = extend_sigma_path(sigma_path, gaussian, order, weights, mu_eff, rates.c_sigma)
        unfilled *= (1 - rates.c_sigma) ** 2
        steady = length * length / (1 - unfilled) < n * (2 + 4 / (n + 1))  # h_σ: false while σ grows fast
        gain = np.sqrt(rates.c_path * (2 - rates.c_path) * mu_eff) if steady else 0.0
        for j in range(n):
            shift = recombine(gaussian.steps[:, j], order, weights)
            mean[j] += sigma[j] * shift
            path[j] = (1 - rates.c_path) * path[j] + gain * shift
        _adapt_covariance(gaussian, terms, path, order, weights, rates, steady)
        if active:
            _shun_the_worst(gaussian, terms, order, penalties)

        growth = np.exp(min(1.0, rates.c_sigma / rates.damping * (length / expected_length(n) - 1)))
        stale += 1
        if stale > patience or not lazy:
            growth *= _normalise(gaussian.covariance, path)
            decompose(gaussian)
            stale = 0
        for j in range(n):
            widest = MAX_DEVIATION * (upper[j] - lower[j]) / np.sqrt(gaussian.covariance[j, j])
            sigma[j] = clamp(growth * sigma[j], MIN_SIGMA, widest)
        if may_stop and (
            stalled(watch, generation, costs[order[0]], costs[order[-1]]) or collapsed(gaussian, sigma, mean)
        ):
            return True
        generation += 1
    return False


@kernel
def _list_free_variables(task: Task, free: NDArray[np.int64]) -> int:
    """List and count the variables that have a range: the others would only mislead the adaptation."""
    count = 0
    for j in range(task.dim):
        if task.lower[j] < task.upper[j]:
            free[count] = j
            count += 1
    return max(count, 1)  # if all are fixed, the first stands in


@kernel
def _rates(n: int, size: int, mu_eff: float) -> Rates:
    c_sigma = min(0.5, (mu_eff + 2) / (n + mu_eff + 3))
    crowding = max(1.0, 3 * (1 - 0.5 ** (n / 9))) * np.sqrt((mu_eff - 1) / (n + 1))
    damping = 1 + c_sigma + 2 * max(0.0, crowding - 1)
    c_path = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)
    c_one = min(1.0, size / 6) * 2 / ((n + 1.3) ** 2 + mu_eff)
    c_mu = min(1 - c_one, 2 * (mu_eff + 1 / mu_eff - 1.75) / ((n + 2.0) ** 2 + mu_eff))
    return Rates(c_sigma, damping, c_path, c_one, c_mu)


@kernel
def _adapt_covariance(
    gaussian: Gaussian,
    terms: Array,
    path: Array,
    order: NDArray[np.int64],
    weights: Array,
    rates: Rates,
    steady: bool,
) -> None:
    """C ← kept·C + c₁·ppᵀ + c_μ·Σ w·yyᵀ, with all the outer products taken as one matrix product."""
    n, mu = len(path), len(weights)
    for k in range(mu + 1):
        vector = gaussian.steps[order[k]] if k < mu else path
        scale = np.sqrt(rates.c_mu * weights[k] if k < mu else rates.c_one)
        for j in range(n):
            terms[k, j] = scale * vector[j]
    transposed_product(terms, terms, gaussian.scratch)

    withheld = 0.0 if steady else rates.c_path * (2 - rates.c_path)  # the variance that the path missed
    kept = max(0.0, 1 - rates.c_one * (1 - withheld) - rates.c_mu)
    for j in range(n):
        row, learnt = gaussian.covariance[j], gaussian.scratch[j]
        for k in range(n):
            row[k] = kept * row[k] + learnt[k]


@allocating_kernel
def _negative_weights(task: Task, n: int, size: int, mu_eff: float, rates: Rates) -> Array:
    """c_μ·|w| for the worse half, worst first, scaled so that C stays positive definite."""
    weights, total, squares = buffers.vector(task, size // 2), 0.0, 0.0
    for k in range(len(weights)):
        weights[k] = np.log(2 * (size - k) / (size + 1))
        total += weights[k]
        squares += weights[k] * weights[k]
    limit = min(rates.c_mu + rates.c_one, (1 - rates.c_one - rates.c_mu) / n)
    limit = min(limit, rates.c_mu * (1 + 2 * total * total / squares / (mu_eff + 2)))
    for k in range(len(weights)):
        weights[k] *= limit / total
    return weights


@kernel
def _shun_the_worst(gaussian: Gaussian, terms: Array, order: NDArray[np.int64], penalties: Array) -> None:
    """The active update: take variance from the worst steps, each scaled to the usual length."""
    n, count, total = len(gaussian.lengths), len(penalties), 0.0
    for k in range(count):
        worst, squares = order[len(order) - 1 - k], 0.0
        for j in range(n):
            squares += gaussian.draws[j, worst] ** 2
        scale = np.sqrt(penalties[k] * n / squares)
        for j in range(n):
            terms[k, j] = scale * gaussian.steps[worst, j]
        total += penalties[k]
    transposed_product(terms[:count], terms[:count], gaussian.scratch)
    for j in range(n):
        row, shunned = gaussian.covariance[j], gaussian.scratch[j]
        for k in range(n):
            row[k] = (1 + total) * row[k] - shunned[k]


@kernel
def _normalise(covariance: Array, path: Array) -> float:
    """Scale C to a mean variance of 1, so that it cannot underflow. Returns the factor that σ takes over."""
    n, variance = len(path), 0.0
    for j in range(n):
        variance += covariance[j, j] / n
    deviation, shrink = np.sqrt(variance), 1 / variance
    for j in range(n):
        path[j] /= deviation
        for k in range(n):
            covariance[j, k] *= shrink
    return deviation


@kernel
def _fold(value: float, low: float, high: float) -> float:
    """Map the line onto [low, high] smoothly, so that the strategy itself needs no bounds.

    The map is the identity except within a margin of each bound. From there a parabola reaches the bound one
    margin outside it, and beyond that the map is mirrored. An optimum on a bound becomes a smooth minimum.
    """
    margin = MARGIN * (high - low)
    if low + margin <= value <= high - margin:
        return value
    span = high - low + 2 * margin
    offset = value - (low - margin)
    offset = abs(offset - 2 * span * np.rint(offset / (2 * span)))  # in [0, span]
    depth = min(offset, span - offset)  # from the nearer turning point
    inset = depth * (depth / (4 * margin)) if depth < 2 * margin else depth - margin
    return clamp(low + inset if 2 * offset < span else high - inset, low, high)
