"""The audit: its problems, and controls whose bias is known."""

import numpy as np
import pandas as pd
import pytest

import metarepro as mr
from metarepro.analysis import audit
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer
from metarepro.problems.shifted import FUNCTIONS
from metarepro.runs.released_notebook import timed_run
from metarepro.study.audit import BIAS, BUDGET, MOVED, SIGNED, UNMOVED, audit_experiments
from metarepro.study.study import load_study

# Random search with one change each. The first draws its points ever nearer to the origin.
CONTROL = """
import metarepro as mr
from metarepro.core import buffers

@mr.compiled
def optimize(task, rng, population, *, diagonal=False):
    x = buffers.vector(task, task.dim)
    while task.advance():
        for _ in range(population):
            own, shared, scale = rng.uniforms(task.dim), rng.uniform(), 1e-6 ** rng.uniform()
            for j in range(task.dim):
                x[j] = task.lower[j] + (shared if diagonal else own.at(j)) * (task.upper[j] - task.lower[j])
                x[j] *= 1.0 if diagonal else scale
            task.evaluate(x)
"""
MINIMA = {"rosenbrock": 1, "penalised": -1, "penalised_2": 1, "schwefel_2_26": 420.968746}


@pytest.mark.parametrize("form", ["", ":signs"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_moved_optimum_is_in_the_box_and_as_deep(name, form):
    plain, moved = mr.problem(f"classic/{name}", 30), mr.problem(f"shifted/{name}{form}", 30).for_run(3)
    assert abs(moved.shift) == pytest.approx(0.1 * (plain.upper - plain.lower))
    assert len(set(np.sign(moved.shift))) == (2 if form else 1)
    mirrors = -np.sign(moved.shift) if name == "schwefel_2_26" else 1
    best = mirrors * MINIMA.get(name, 0) + moved.shift
    assert (moved.lower < best).all() and (best < moved.upper).all() and moved.optimum == plain.optimum
    assert moved(best) == pytest.approx(plain.optimum, abs=1 if name == "noisy_quartic" else 1e-6)
    point = np.random.default_rng(0).uniform(plain.lower, plain.upper)
    assert moved(mirrors * point + moved.shift) == pytest.approx(
        plain(point), abs=name == "noisy_quartic", rel=1e-9
    )


def test_moved_schwefel_has_no_deeper_valley():
    for run in range(4):
        moved = mr.problem("shifted/schwefel_2_26:signs", 2).for_run(run)
        axis = np.linspace(-500, 500, 1001)
        assert moved(np.dstack(np.meshgrid(axis, axis))).min() == pytest.approx(moved.optimum, abs=1e-3)


def test_each_run_has_its_own_signs():
    problem = mr.problem("shifted/sphere:signs", 30)
    assert len({tuple(problem.for_run(run).shift) for run in (1, 2, 3, 3)}) == 3


def flags(algorithm, calls, runs, **params):
    """The audit's own problems, with fewer runs and calls."""
    rows = []
    for entry in audit_experiments([])[BIAS]["problems"]:
        problem = mr.problem(entry["name"], 30)
        search = Search(find_optimizer(algorithm), problem, params=params, max_evaluations=calls)
        about = {"algorithm": "it", "group": entry["group"], "printed_problem": entry["printed_as"]}
        rows += [about | timed_run(search.for_run(run), len(rows) + run) for run in range(runs)]
    found = [test(pd.DataFrame(rows)).overall.iloc[0] for test in (audit.centre_bias, audit.diagonal_bias)]
    assert all(each.low <= each.ratio <= each.high for each in found)
    return [each.flagged for each in found]


def test_biased_controls_are_flagged(tmp_path):
    (control := tmp_path / "control.py").write_text(CONTROL)
    assert flags(str(control), 10_000, 8) == [True, False]
    assert flags(str(control), 10_000, 8, diagonal=True) == [False, True]


@pytest.mark.parametrize(("algorithm", "calls"), [("random_search", 2000), ("de", 20_000), ("cmaes", 10_000)])
def test_unbiased_controls_are_not(algorithm, calls):
    assert flags(algorithm, calls, 4) == [False, False]


def test_the_ratio_is_a_geometric_mean_of_floored_mean_errors():
    errors = {
        ("a", "unmoved"): [0, 1e-20],
        ("a", "moved"): [1e-4, 3e-4],
        ("b", "unmoved"): [1, 3],
        ("b", "moved"): [1, 1],
    }
    runs = pd.DataFrame(
        {
            "algorithm": "it",
            "printed_problem": name,
            "group": form,
            "best": 5 + error,
            "optimum": 5,
            "maximize": False,
        }
        for (name, form), each in errors.items()
        for error in each
    )
    overall, by_function = audit.centre_bias(runs)
    assert list(by_function.iloc[0]) == pytest.approx([2e4, 0.5]) and overall.ratio.iloc[0] == pytest.approx(
        100
    )


def runs_with(errors):
    """From the errors by function and form."""
    known = {"algorithm": "it", "optimum": 0.0, "maximize": False}
    return pd.DataFrame(
        known | {"printed_problem": name, "group": form, "best": error}
        for (name, form), each in errors.items()
        for error in each
    )


@pytest.mark.parametrize(("ratio", "flagged"), [(9.9, False), (10.1, True)])
def test_a_tenfold_ratio_is_flagged_though_one_run_on_one_function_makes_it(ratio, flagged):
    errors = {(name, form): [1.0] * 3 for name in "abc" for form in (UNMOVED, MOVED, SIGNED)}
    runs = runs_with(errors | {("c", MOVED): [1, 1, 3 * ratio**3 - 2]})
    centre, diagonal = (test(runs).overall.iloc[0] for test in (audit.centre_bias, audit.diagonal_bias))
    assert (centre.ratio, diagonal.ratio) == pytest.approx((ratio, 1 / ratio))
    assert (centre.flagged, diagonal.flagged) == (flagged, False)


def test_the_ratios_interval_is_the_central_95_percent():
    errors = np.linspace(5, 15, 100)
    found = audit.centre_bias(runs_with({("a", MOVED): errors, ("a", UNMOVED): [1.0]})).overall.iloc[0]
    assert (10 - found.low, found.high - 10) == pytest.approx([1.96 * errors.std() / 10] * 2, rel=0.08)


def test_standings_share_a_place_and_give_the_cost_of_one_run():
    known = {"label": "f", "optimum": 0, "maximize": False, "evaluations": 1, "curve_evaluations": [1]}
    runs = pd.DataFrame(
        known | {"algorithm": name, "curve": [error], "cpu_seconds": seconds, "co2_kg": 10 * seconds}
        for name, error in {"a": 1, "b": 1, "c": 2}.items()
        for seconds in (1, 3)
    )
    found = audit.standings(runs)[["place", "cpu_seconds", "co2_kg"]]
    assert found.T.to_dict("list") == {"a": [1, 2, 20], "b": [1, 2, 20], "c": [3, 2, 20]}


def test_ranks_at_shares_of_the_budget():
    curves = {"hare": ([5, 4, 4], 1), "tortoise": ([9, 4, 1], 2), "snail": ([9, 9, 9], 3)}
    known = {
        "label": "f",
        "optimum": 0,
        "maximize": False,
        "evaluations": 100,
        "curve_evaluations": [1, 10, 100],
    }
    found = audit.standings(
        pd.DataFrame(
            known | {"algorithm": name, "curve": curve, "cpu_seconds": seconds, "co2_kg": 0}
            for name, (curve, seconds) in curves.items()
        )
    )
    assert found[[*audit.SHARES, "pareto"]].T.to_dict("list") == {
        "tortoise": [2.5, 1.5, 1, True],
        "hare": [1, 1.5, 2, True],
        "snail": [2.5, 3, 3, False],
    }


def test_any_study_can_ask_for_the_audit(project):
    path = project / "config/studies/example.yaml"
    path.write_text(path.read_text() + "audit: true\n")
    experiments = load_study(project, "example").experiments
    own = ["My ES", "run", "DE-0.9", "lshade", "ipop_cmaes"]
    assert [entry.label for entry in experiments[BIAS].algorithms] == own
    assert [entry.label for entry in experiments[BUDGET].algorithms] == [*own, "random_search"]
    assert [entry.name for entry in load_study(project, "audit").audit] == mr.algorithms()


@pytest.mark.parametrize(
    ("algorithm", "problem", "released", "printed", "decades"),
    [
        ("run", "penalised", 4e-10, 2e-7, 0.7),
        ("gbo", "levy", 2e-7, 0.2, 0.7),
        ("rsa", "rosenbrock", 13.7, 29.0, 0.3),
    ],
)
def test_printed_equations_behave_as_in_a_separate_implementation(
    algorithm, problem, released, printed, decades
):
    """The expected means are those of a throwaway program that shares no code with ours."""
    means = [
        np.mean(
            [
                mr.minimize(mr.problem(f"classic/{problem}", 30), None, algorithm, params, seed=k).fun
                for k in range(20)
            ]
        )
        for params in ({}, {"as_printed": True})
    ]
    assert means[0] < means[1]
    assert np.log10(means) == pytest.approx(np.log10([released, printed]), abs=decades)
