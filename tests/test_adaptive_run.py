"""Adaptive-RUN has no code to compare with, so it is held to what its paper's prose says."""

import numpy as np
import pytest

import metarepro as mr
from metarepro.optimizers import find_optimizer

PROBLEM = "cec2017/5"


def run(algorithm, population=20, iterations=40, **params):
    problem = mr.problem(PROBLEM, 10)
    return mr.minimize(problem, None, algorithm, params, population, iterations, record=True)


@pytest.mark.parametrize("algorithm", ["lsrun", "hrun"])
def test_it_is_run_until_the_population_halves_midway(algorithm):
    plain, adaptive = (run(name, population=8, iterations=200).history for name in ("run", algorithm))
    assert [len(step.costs) for step in adaptive] == [8] * 99 + [4] * 101
    np.testing.assert_allclose(adaptive[98].population, plain[98].population, rtol=1e-6)


def test_halving_keeps_the_cheaper_of_each_pair_and_the_odd_one():
    before, after = (step.costs for step in run("hrun", population=41).history[18:20])
    assert (after <= np.append(np.minimum(before[:20], before[21:]), before[20])).all()


def test_the_staircase_keeps_members_without_regard_to_cost():
    before, after = (step.costs for step in run("lsrun", population=200).history[18:20])
    assert (after > np.minimum(before[:100], before[100:])).any()


def test_the_seeker_costs_one_more_call_for_each_member():
    found = run("hrun", population=100, iterations=200, halve_at=0)
    assert (found.nfev - 100) / (50 * 199) == pytest.approx(2.65, abs=0.06)


def scripted(algorithm, costs, seed, **params):
    """One iteration of 4 survivors, whose calls cost `costs` and then too much to be accepted.

    Its first call is member 0's Runge Kutta candidate, and its second the seeker's, for member 1.
    Returns the points of those calls, and the population at the end.
    """
    script, points = iter([*range(8), *costs]), []

    def objective(x):
        points.append(x.copy())
        return next(script, 99)

    params |= {"halve_at": 0}
    found = mr.minimize(objective, [(-100, 100)] * 10, algorithm, params, 8, 2, seed=seed, record=True)
    return np.array(points[8:]), found.history[-1]


@pytest.mark.parametrize("algorithm", ["lsrun", "hrun"])
def test_the_direction_is_never_zero(algorithm):
    """Not even for the best member at rest, which nothing pulls."""
    for seed in range(10):
        points, end = scripted(algorithm, [], seed)
        assert not (points[:, None] == end.population).any()


@pytest.mark.parametrize("algorithm", ["lsrun", "hrun"])
def test_the_quality_step_serves_the_member_that_the_seeker_moved_on_to(algorithm):
    """The third call is the quality step's or, if that is skipped, member 1's own."""

    def takers(**params):
        return {scripted(algorithm, [99, 99, -1], seed, **params)[1].costs.argmin() for seed in range(10)}

    assert takers() == {1}
    assert takers(enhance_next=False) == {0, 1}


@pytest.mark.parametrize("algorithm", ["lsrun", "hrun"])
def test_the_best_point_is_updated_only_after_the_quality_step(algorithm):
    """So that step's candidate is the same whether or not the seeker's has just beaten the best."""

    def unaffected(seed, **params):
        # A seeker's cost of 0 replaces member 1, which costs more, but does not beat the best.
        ordinary, record = (scripted(algorithm, [99, cost], seed, **params) for cost in (0, -1))
        replaced = (ordinary[1].population[1] == ordinary[0][1]).all()
        return replaced and (ordinary[0][2] == record[0][2]).all()

    assert any(unaffected(seed) for seed in range(10))
    assert not any(unaffected(seed, seeker_updates_best=True) for seed in range(10))


@pytest.mark.parametrize("name", sorted(find_optimizer("lsrun").defaults))
def test_every_choice_changes_the_search(name):
    default = find_optimizer("lsrun").defaults[name]
    numbers = {"halvings": 2, "smallest": 15, "sign_of_zero": 0.0}
    other = not default if isinstance(default, bool) else numbers.get(name, 0.3)

    def ends(**params):
        problem = mr.problem(PROBLEM, 10)
        return [mr.minimize(problem, None, "lsrun", params, 20, 40, seed=seed).fun for seed in range(8)]

    assert ends(**{name: other}) != ends()
