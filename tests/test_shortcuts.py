"""The shortcuts that make some optimizers cheap, each against its plain form."""

import numba
import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import ks_2samp, kstest, mannwhitneyu

import metarepro as mr
from metarepro.core.jit import entry_point, kernel
from metarepro.core.rng import Random, fill_uniforms, fill_words, hash_32, stream
from metarepro.core.sums import summed
from metarepro.core.task import _clip_and_copy
from metarepro.optimizers import _attraction, _flights, _walks
from metarepro.optimizers.da import sum_neighbours
from metarepro.optimizers.goa import social_forces


@pytest.fixture
def draws():
    with np.errstate(over="ignore"):  # the generator wraps round by design
        yield stream(np.random.SeedSequence(1))


def compiled_call(function, *arguments):
    return entry_point(function, tuple(map(numba.typeof, arguments)))(*arguments)


@pytest.mark.parametrize("step", [1, 2])
def test_draws_made_ahead_are_those_made_in_the_loop(draws, step):
    for size in range(2, 50):
        ahead, words, uniforms = Random(draws.counter.copy()), np.zeros(size, np.int32), np.zeros(100)
        compiled_call(fill_words, ahead, words)
        compiled_call(fill_uniforms, ahead, uniforms[: step * size : step])
        key, second = draws.uniforms(size).key, draws.uniforms(size)
        assert words.tolist() == [hash_32(key, j) for j in range(size)]
        assert uniforms[uniforms > 0].tolist() == [second.at(j) for j in range(size)]
        assert ahead.counter == draws.counter


def _clipped(x, lower, upper, point):
    _clip_and_copy(x, lower, upper, point)


@pytest.mark.parametrize("step", [1, 2])
def test_a_point_is_clipped_and_copied_in_one_pass(step):
    rng = np.random.default_rng(0)
    for dim in range(2, 20):
        x, point = rng.normal(size=step * (dim + 1))[::step], np.zeros(dim)
        x[rng.integers(dim)], lower, upper = np.nan, -rng.random(dim), rng.random(dim)
        expected = np.append(np.fmin(np.fmax(x[:dim], lower), upper), x[dim])  # the spare one stays
        compiled_call(_clipped, x, lower, upper, point)
        assert np.array_equal(x, expected) and np.array_equal(point, expected[:dim])


@kernel
def _term(x):
    return 3 - x * abs(x - np.rint(x)) + 2 * (1 + x)


_sum_of_terms = summed(_term)


def _summed(x):
    return _sum_of_terms(x)


@pytest.mark.parametrize("step", [1, 2])
def test_sums_in_eights_take_each_term_once(step):
    for dim in range(42):
        x = np.random.default_rng(dim).normal(size=step * dim)[::step]
        assert compiled_call(_summed, x) == pytest.approx(_term(x).sum(), rel=1e-14)


@pytest.mark.parametrize("count", [0, 3, 16, 37])
def test_walks_side_by_side_are_those_taken_in_turn(draws, count):
    for taken, steps in [(0, 1), (1, 2), (15, 47), (64, 128), (100, 333), (500, 500)]:
        together, found = Random(draws.counter.copy()), np.zeros(count)
        work = np.ones((4, count + _walks.LANES))
        compiled_call(_walks.relative_positions, together, taken, steps, found, work)
        plain = np.zeros(count)
        _walks.relative_positions(Random(draws.counter.copy()), taken, steps, plain, work)
        assert found.tolist() == [_walks.relative_position(draws, taken, steps) for _ in range(count)]
        assert np.array_equal(found, plain) and together.counter == draws.counter


def test_social_forces_are_the_plain_sum():
    x, forces = np.random.default_rng(0).normal(size=(7, 6)), np.zeros((7, 6))
    social_forces(forces, x, np.zeros((3, x.size)), 0.3, 1.5)
    gaps = (x - x[:, None]).reshape(7, 7, 3, 2)
    apart = np.linalg.norm(gaps, axis=3, keepdims=True)
    strengths = 0.3 * np.exp(-(2 + apart % 2) / 1.5) - np.exp(-(2 + apart % 2))
    np.testing.assert_allclose(forces, (strengths * gaps / (apart + 2.0**-52)).sum(axis=1).reshape(7, 6))


def test_the_table_of_stretches_equals_walking_them():
    for steps in (0, 1, 7, 16):
        bits = np.arange(1 << steps)
        walks = np.pad(2 * (bits[:, None] >> np.arange(steps) & 1) - 1, [(0, 0), (1, 0)]).cumsum(axis=1)
        entries = _walks._STRETCHES[1 << steps | bits].astype(int)
        assert np.array_equal((entries & 63) - 16, walks[:, -1])
        assert np.array_equal(entries >> 6 & 31, -walks.min(axis=1))
        assert np.array_equal(entries >> 11, walks.max(axis=1))


@pytest.mark.parametrize(("taken", "steps"), [(1, 2), (3, 100), (70, 135), (499, 500)])
def test_an_ant_stands_where_a_whole_walk_would_put_it(draws, taken, steps):
    moves = np.random.default_rng(0).choice([-1, 1], (20_000, steps))
    walks = np.pad(moves, [(0, 0), (1, 0)]).cumsum(axis=1)
    plain = (walks[:, taken] - walks.min(axis=1)) / np.ptp(walks, axis=1)
    ours = [_walks.relative_position(draws, taken, steps) for _ in range(4000)]
    assert ks_2samp(ours, plain).pvalue > 0.001


def test_grasshoppers_move_as_the_sum_over_all_ordered_pairs_says():
    problem, iterations = mr.problem("classic/rosenbrock", 6), 5
    history = mr.minimize(problem, algorithm="goa", population=7, iterations=iterations, record=True).history
    for t in range(1, iterations):
        seen, costs = (np.concatenate(part) for part in zip(*history[:t], strict=True))
        pairs, c = history[t - 1].population.reshape(7, 3, 2), 1 - (t + 1) / iterations * (1 - 0.00004)
        offsets = pairs[None] - pairs[:, None]
        distances = np.linalg.norm(offsets, axis=-1, keepdims=True)
        strengths = 0.5 * np.exp(-(2 + distances % 2) / 1.5) - np.exp(-(2 + distances % 2))
        forces = (strengths * offsets / (distances + 2.0**-52)).sum(axis=1).reshape(7, 6)
        expected = (c * c * 30 * forces + seen[costs.argmin()]).clip(-30, 30)
        np.testing.assert_allclose(history[t].population, expected, rtol=1e-9)


@pytest.mark.parametrize("progress", [0.1, 0.3, 0.375, 0.49])
def test_a_dragonfly_has_the_neighbours_that_the_full_test_gives(progress):
    rng = np.random.default_rng(0)
    x, steps = rng.normal(0, 0.7, (40, 3)).clip(-1, 1), rng.normal(size=(40, 3))  # with ties on the bounds
    radius, offsets, headings = np.full(3, 2 * (0.25 + 2 * progress)), np.empty(3), np.empty(3)
    for i in range(40):
        near = ((abs(x - x[i]) <= radius) & (x != x[i])).all(axis=1)
        assert sum_neighbours(offsets, headings, x, steps, i, radius, progress >= 0.375) == near.sum()
        np.testing.assert_allclose([offsets, headings], [(x[near] - x[i]).sum(0), steps[near].sum(0)])


def test_cmaes_searches_as_well_when_it_decomposes_lazily():
    """With 120 variables and 12 samples, it decomposes about every tenth generation."""
    settings = {"algorithm": "cmaes", "population": 12, "iterations": 120}
    problem = mr.problem("classic/elliptic", 120)
    lazy, plain = (
        [mr.minimize(problem, params={"lazy": flag}, seed=seed, **settings).fun for seed in range(15)]
        for flag in (True, False)
    )
    assert lazy != plain and mannwhitneyu(lazy, plain).pvalue > 0.001


@pytest.mark.parametrize(("agents", "count", "dim"), [(2, 1, 1), (7, 7, 5), (11, 6, 37), (12, 1, 8)])
def test_distances_in_tiles_are_scipys(agents, count, dim):
    rng = np.random.default_rng(0)
    x, order, out = rng.normal(size=(agents, dim)), rng.permutation(agents), np.zeros((agents, agents + 4))
    _attraction.distances_to_best(out, x, order, count)
    np.testing.assert_allclose(out[:, :count], cdist(x[order], x[order[:count]]), rtol=1e-13)


def test_agents_pull_with_independent_uniform_weights(draws):
    """With one agent at a time away from the origin, the velocity is that agent's weights."""
    dim, strengths, weights = 3000, np.array([1.0, 2, 3, 4, 5, 6, 9, 9, 9, 9]), []
    for k in range(6):
        x, velocity, rng = np.zeros((6, dim)), np.zeros(dim), stream(np.random.SeedSequence(0))
        x[k] = 1 / strengths[k]
        _attraction.pull(rng, velocity, np.zeros(dim), x, np.arange(6), strengths.copy(), np.zeros(dim))
        assert kstest(velocity, "uniform").pvalue > 0.001
        weights += [velocity[1:], velocity[:-1]]
    assert np.abs(np.corrcoef(weights) - np.eye(12)).max() < 4 / np.sqrt(dim)


def test_flights_in_single_precision_are_mantegnas_steps():
    size = 400_000
    ours, scratch = np.zeros((2, size), np.float32)
    arguments = stream(np.random.SeedSequence(0)), ours, scratch
    entry_point(_flights.flights, tuple(map(numba.typeof, arguments)))(*arguments)
    g, u, v = np.random.default_rng(0).normal(size=(3, size))
    plain = 0.6965745 * g * u / np.abs(v) ** (2 / 3)
    assert ks_2samp(ours, plain).pvalue > 0.001
    assert ks_2samp(ours[abs(ours) > 20], plain[abs(plain) > 20]).pvalue > 0.001  # the tail makes the method
    assert (abs(ours) > 20).sum() == pytest.approx((abs(plain) > 20).sum(), rel=0.15)
