"""What every optimizer must do. A new file in `optimizers` is picked up by its name."""

import json
import os
import re
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

import metarepro as mr
from metarepro.optimizers import find_optimizer
from metarepro.runs.contract import BOX, CHECKS, Candidate

OTHER_READINGS = {
    "halvings": 3,
    "halve_at": 0.1,
    "with_replacement": True,
    "true_rank": False,
    "additive": True,
}
VARIANTS = [
    ("abc", {"yarpiz": True, "decay": 5, "limit": 3}),
    ("pso", {"redraws": True, "speed_limit": 1}),
    ("lsrun", OTHER_READINGS),
    ("wca", {"rivers_and_sea": 10, "evaporation_distance": 0.1}),
    ("lshade", {"size_factor": 0, "archive_factor": 0}),
    *(
        (name, {form: True})
        for name in mr.algorithms()
        for form in ("as_run", "as_printed")
        if form in find_optimizer(name).defaults
    ),
]
# From Z to A: on a cold cache, another worker is compiling them from A to Z for test_authors_code.py.
CASES = [(name, {}) for name in reversed(mr.algorithms())] + VARIANTS
NOT_BETTER_THAN_RANDOM = {
    "random_search": "It is the baseline itself.",
    "rsa": "Its candidates are products and quotients of coordinates, which lead to 0 or the bounds.",
    "pbo": "Its steps are a fraction of a unit whatever the box, so it cannot cross this one.",
}
# IWO's spread is in the variables' own units, and its default is for a box of ±10.
FOR_A_WIDE_BOX = {"iwo": {"initial_sigma": 5}}
# BWOA spends up to 4N calls an iteration, most of them on scaled copies and points of the diagonal.
SLOW_STARTERS = {"bwoa": 10_000}

LOW, HIGH = np.transpose(BOX)


@pytest.fixture(params=CASES, ids=lambda case: "-".join([case[0], *case[1]]))
def method(request):
    algorithm, params = request.param
    return {"algorithm": algorithm, "params": params, "population": 12}


class Spy:
    def __init__(self, function=lambda x: x @ x):
        self.function, self.points, self.values = function, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.function(x))
        return self.values[-1]


def test_same_seed_same_result(method):
    problem = mr.problem("cec2014/9", 10)
    first, again, other = (mr.minimize(problem, iterations=20, seed=seed, **method) for seed in (1, 1, 2))
    assert np.array_equal(first.x, again.x) and np.array_equal(first.curve, again.curve)
    assert not np.array_equal(first.x, other.x)


def test_no_call_outside_the_box_and_the_best_call_is_reported(method):
    spy = Spy()
    found = mr.minimize(spy, BOX, iterations=40, **method)
    assert (np.array(spy.points) >= LOW).all() and (np.array(spy.points) <= HIGH).all()
    assert (found.nfev, found.nit) == (len(spy.values), 40)
    assert found.fun == min(spy.values) == found.x @ found.x
    assert np.array_equal(found.curve, np.minimum.accumulate(spy.values)[found.curve_evaluations - 1])


@pytest.mark.parametrize(
    "algorithm", [name for name in mr.algorithms() if "outside_box" in find_optimizer(name).defaults]
)
def test_a_variant_that_leaves_the_box_reports_its_best_call_inside(algorithm):
    spy = Spy()
    found = mr.minimize(spy, BOX[:2], algorithm, {"outside_box": True}, population=12, iterations=40)
    inside = ((np.array(spy.points) >= LOW[:2]) & (np.array(spy.points) <= HIGH[:2])).all(axis=1)
    assert min(spy.values) < found.fun == np.array(spy.values)[inside].min() == found.x @ found.x


def test_passes_what_metarepro_check_asks_of_a_users_optimizer(method):
    candidate = Candidate(method["algorithm"], method["params"])
    for check in CHECKS:
        if check is not Candidate.beats_random_search:  # a harder form of that is below
            check(candidate)


def test_careless_objectives_and_maximising(method):
    def careless(x):
        x -= 1
        return -(x @ x)

    found = mr.minimize(careless, [(1, 1), (0, 2)], iterations=20, maximize=True, **method)
    plain = mr.minimize(lambda x: (x - 1) @ (x - 1), [(1, 1), (0, 2)], iterations=20, **method)
    assert found.x[0] == 1 and found.fun == careless(found.x.copy()) == -plain.fun
    with pytest.raises(ZeroDivisionError):
        mr.minimize(lambda x: 1 // 0, BOX, **method)
    with pytest.raises(mr.InputError, match="parameter 'sigmaa'"):
        mr.minimize(careless, BOX, **method | {"params": {"sigmaa": 1}})


@pytest.mark.parametrize("budget", [1, 5, 12, 13, 1001])
def test_exact_evaluation_budget(method, budget):
    spy = Spy()
    found = mr.minimize(spy, BOX, max_evaluations=budget, **method)
    assert found.nfev == len(spy.values) == found.curve_evaluations[-1] == budget


@pytest.mark.parametrize("cost", [np.inf, np.nan, -np.inf, 0.0, 3.0, -3.0, 1e308, 1e-320])
def test_all_equal_costs(method, cost):
    found = mr.minimize(lambda x: cost, BOX, max_evaluations=300, **method)
    assert found.nfev == 300 and (found.x >= LOW).all() and (found.x <= HIGH).all()
    assert np.array_equal(found.fun, cost, equal_nan=True) and found.success == (cost < np.inf)


@pytest.mark.parametrize("worst", [np.inf, np.nan])
def test_a_half_of_the_box_without_values(method, worst):
    spy = Spy(lambda x: worst if x[0] < 0 else x @ x)
    found = mr.minimize(spy, BOX, iterations=30, **method)
    assert found.success and found.x[0] >= 0 and found.fun == np.nanmin(spy.values)


def test_smallest_population_and_one_variable(method):
    smallest = find_optimizer(method["algorithm"]).min_population
    found = mr.minimize(lambda x: x[0] ** 2, [(-1, 2)], iterations=200, **method | {"population": smallest})
    assert found.nit == 200 and found.fun == found.x[0] ** 2 < found.curve[0]
    with pytest.raises(mr.InputError, match=f"(at least|from) {smallest}"):
        mr.minimize(lambda x: x[0] ** 2, [(-1, 2)], **method | {"population": smallest - 1})


def test_recording_keeps_the_search_as_it_is(method):
    plain, recorded = (mr.minimize(Spy(), BOX, iterations=8, record=flag, **method) for flag in (False, True))
    assert plain.fun == recorded.fun and len(recorded.history) in (8, 9)
    for population, costs in recorded.history:
        np.testing.assert_allclose(costs, (population**2).sum(axis=1))


@cache
def bests_on_a_shifted_sphere(algorithm, calls):
    shift = np.array([31.0, -62.0, 17.0, 48.0, -25.0])
    problem = mr.Problem(lambda x: (x - shift) @ (x - shift), [(-100, 100)] * 5)
    settings = {"params": FOR_A_WIDE_BOX.get(algorithm), "population": 20, "max_evaluations": calls}
    return [mr.minimize(problem, algorithm=algorithm, seed=seed, **settings).fun for seed in range(15)]


@pytest.mark.parametrize("algorithm", sorted(set(mr.algorithms()) - set(NOT_BETTER_THAN_RANDOM)))
def test_better_than_random_search_on_a_shifted_sphere(algorithm):
    calls = SLOW_STARTERS.get(algorithm, 3000)
    ours, random = (bests_on_a_shifted_sphere(name, calls) for name in (algorithm, "random_search"))
    assert mannwhitneyu(ours, random, alternative="less").pvalue < 0.001


def test_runs_the_same_with_the_jit_off():
    code = (
        "import json, sys, metarepro as mr\n"
        "problem = mr.problem('classic/rosenbrock', 4)\n"
        "cases = json.loads(sys.argv[1])\n"
        "runs = [mr.minimize(problem, None, *case, population=8, iterations=4) for case in cases]\n"
        "print(json.dumps([[run.fun, run.nfev] for run in runs]))"
    )
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", code, json.dumps(CASES)]
    printed = subprocess.check_output(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    problem = mr.problem("classic/rosenbrock", 4)
    compiled = [mr.minimize(problem, None, *case, population=8, iterations=4) for case in CASES]
    np.testing.assert_allclose(json.loads(printed), [[run.fun, run.nfev] for run in compiled], rtol=1e-6)


def test_the_docs_list_every_optimizer(root):
    text = (root / "docs/optimizers.md").read_text().partition("## Checks")[0]
    assert set(re.findall(r"`(\w+)`", text)) == set(mr.algorithms())
