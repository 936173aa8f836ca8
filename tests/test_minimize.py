"""The engine's rules, seen through `minimize`."""

import os
import signal
import subprocess
import sys
import textwrap
import time

import numba
import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult

import metarepro as mr
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer

SQUARE = [(-2, 2)] * 2


def sphere(x):
    return x @ x


@pytest.fixture
def optimizer(tmp_path):
    def write(body, signature="task, rng, population"):
        path = tmp_path / "mine.py"
        path.write_text(f"def optimize({signature}):\n" + textwrap.indent(textwrap.dedent(body), "    "))
        return path

    return write


def test_the_result_is_scipys():
    found = mr.minimize(sphere, Bounds([1, -1], [2, 1]), "gbo", population=10)
    assert isinstance(found, OptimizeResult) and found.success and "history" not in found
    assert (found.nit, found.nfev, found.violation) == (500, 5010, 0) and found.fun == pytest.approx(1)


@pytest.mark.parametrize(
    "constraints",
    [
        [lambda x: 1 - x[0] - x[1]],
        lambda x: [1 - x[0] - x[1], x[0] - 5],
        {"type": "ineq", "fun": lambda x, least: x[0] + x[1] - least, "args": (1,)},
        NonlinearConstraint(np.sum, 1, np.inf),
        [LinearConstraint([[1, 1]], lb=1)],
        Bounds(0.5, np.inf),
    ],
)
def test_constraints_in_every_form(constraints):
    found = mr.minimize(sphere, SQUARE, constraints=constraints, population=20, iterations=150)
    assert found.success and found.x.sum() >= 1 - 2e-9 and found.fun == pytest.approx(0.5, abs=1e-3)


def test_an_equality_has_its_own_tolerance():
    found = mr.minimize(
        lambda x: x[0], [(0, 2)], constraints=NonlinearConstraint(np.sum, 1, 1), iterations=100
    )
    assert found.success and found.fun == pytest.approx(1 - 1e-4, abs=1e-7)


@pytest.mark.parametrize("limits", [(-np.inf, 0), (0, np.inf), (1, 1), (-1, 2), (-np.inf, np.inf)])
def test_a_constraint_of_one_number_is_as_one_of_an_array(limits):
    one, many = (
        mr.Problem(sphere, [(0, 1)], NonlinearConstraint(function, *limits))
        for function in (lambda x: x[0], lambda x: x)
    )
    for value in (-np.inf, -3, 0, 1e-300, 1, 1.00001, 2.5, np.inf, np.nan):
        np.testing.assert_array_equal(one.constraint_values([value]), many.constraint_values([value]))


@pytest.mark.parametrize(
    ("constraint", "violations"),
    [
        ({"type": "eq", "fun": lambda x: x[0] - 1}, [1 - 1e-4, 0, 2 - 1e-4]),
        ({"type": "ineq", "fun": lambda x: x[0] - 1}, [1, 0, 0]),
        (NonlinearConstraint(np.sum, 0.5, 2), [0.5, 0, 1]),
    ],
)
def test_only_an_equality_has_slack_and_it_binds_on_both_sides(constraint, violations):
    problem = mr.Problem(sphere, [(0, 3)], constraint)
    assert [problem.violation([x]) for x in (0, 1, 3)] == pytest.approx(violations)


def test_the_penalty_is_on_the_sum_of_violations_and_the_largest_is_reported(optimizer, capsys):
    path = optimizer("print(task.evaluate([1, 2]))")
    found = mr.minimize(sphere, SQUARE, path, constraints=lambda x: [*x, -9], penalty=10, maximize=True)
    assert float(capsys.readouterr().out) == -5 + 10 * 3 and (found.fun, found.violation) == (5, 2)


def test_the_best_point_is_the_first_cheapest_within_the_tolerance(optimizer):
    path = optimizer("for x in [0, 0], [-0.2, 0], [-0.05, 1], [-0.05, 2], [1, 0]: task.evaluate(x)")
    found = mr.minimize(lambda x: x[0], SQUARE, path, constraints=lambda x: -x[0], tolerance=0.1)
    assert found.success and list(found.x) == [-0.05, 1] and found.violation == 0.05


def test_a_weak_penalty_still_gives_the_best_feasible_point():
    seen = []
    found = mr.minimize(
        lambda x: seen.append(x[0]) or x[0], [(0, 1)], constraints=lambda x: 0.5 - x, penalty=0
    )
    assert min(seen) == 0 and found.fun == min(value for value in seen if value >= 0.5)


def test_with_nothing_feasible_the_least_violating_point_is_no_success():
    found = mr.minimize(sphere, SQUARE, constraints=lambda x: 3 - x[0], iterations=30)
    assert not found.success and found.x[0] == 2 and found.violation == 1 and np.isinf(found.curve).all()


def test_a_constraint_that_is_nan_is_violated():
    found = mr.minimize(
        lambda x: x[0], [(-1, 1)], constraints=lambda x: np.nan if x[0] < 0 else -1, iterations=30
    )
    assert 0 <= found.fun < 0.01


def test_maximising_keeps_the_true_sign():
    found = mr.minimize(lambda x: 7 - sphere(x - 1), SQUARE, maximize=True, iterations=60)
    assert (
        found.fun == pytest.approx(7) and found.curve[-1] == found.fun and (np.diff(found.curve) >= 0).all()
    )


def test_integer_variables_are_rounded_inside_the_box():
    found = mr.minimize(sphere, [(0.4, 3.7), (0.4, 3.7)], integrality=[True, False], iterations=30)
    assert list(found.x) == [1, 0.4]


@pytest.mark.parametrize(("proposed", "seen"), [(0.4, 1), (1.4, 1), (1.6, 2), (3.7, 3)])
def test_an_integer_variable_takes_the_nearest_value_of_its_box(optimizer, proposed, seen):
    path = optimizer(f"task.evaluate([{proposed}])")
    assert mr.minimize(sphere, [(0.4, 3.7)], path, integrality=True).x[0] == seen


def test_a_built_in_problem_takes_further_constraints():
    truss = mr.problem("engineering/three_bar_truss")
    found = mr.minimize(truss, constraints=lambda x: 0.6 - x[1], iterations=60, population=20)
    assert found.x[1] > 0.6 - 1e-8 and truss.violation(found.x) < 1e-8 and found.fun > truss.optimum + 1


def test_an_objective_may_change_its_argument():
    def careless(x):
        x -= 1
        return x @ x

    found = mr.minimize(careless, SQUARE, iterations=20)
    assert found.fun == sphere(found.x - 1) == mr.minimize(lambda x: sphere(x - 1), SQUARE, iterations=20).fun


@pytest.mark.parametrize("algorithm", ["gbo", "random_search"])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_what_the_objective_raises_reaches_the_caller(algorithm, kind):
    error, calls = kind("mine"), []

    def failing(x):
        calls.append(x)
        if len(calls) == 77:
            raise error
        return 0.0

    with pytest.raises(kind) as caught:
        mr.minimize(failing, SQUARE, algorithm)
    assert caught.value is error and len(calls) == 77


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_ctrl_c_stops_a_compiled_run():
    code = (
        "import signal, metarepro as mr\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "problem = mr.problem('classic/sphere', 30)\n"
        "mr.minimize(problem, iterations=1); print(flush=True); mr.minimize(problem, iterations=10**12)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            child.stdout.readline()
            time.sleep(0.3)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[1].strip().endswith(b"KeyboardInterrupt")
        finally:
            child.kill()


@pytest.mark.parametrize("budget", [{"iterations": 3000}, {"max_evaluations": 100_000}])
def test_a_curve_has_about_100_points_dense_early_on(budget):
    found = mr.minimize(mr.problem("classic/sphere", 5), **budget)
    counts = found.curve_evaluations
    assert 95 <= len(counts) == len(found.curve) <= 105 and (np.diff(counts) > 0).all()
    assert (counts[0], counts[-1]) == (1, found.nfev) and np.median(counts) < 0.3 * found.nfev


@pytest.mark.parametrize("budget", [{"iterations": 4}, {"max_evaluations": 50}])
def test_progress_rises_to_one_under_either_budget(optimizer, budget, capsys):
    path = optimizer("""
        for _ in range(population):
            task.evaluate(task.lower)
        for progress in task.iterations():
            print(progress)
            for _ in range(population):
                task.evaluate(task.lower)
    """)
    mr.minimize(sphere, SQUARE, path, population=10, **budget)
    expected = [0.25, 0.5, 0.75, 1] if "iterations" in budget else [0.4, 0.6, 0.8, 1]
    assert [float(line) for line in capsys.readouterr().out.split()] == expected


def test_progress_expects_an_iteration_to_cost_as_much_as_the_last(optimizer, capsys):
    path = optimizer("""
        for progress in task.iterations():
            print(progress)
            for _ in range(25):
                task.evaluate(task.lower)
    """)
    mr.minimize(sphere, SQUARE, path, population=10, max_evaluations=100)
    assert [float(line) for line in capsys.readouterr().out.split()] == [0.1, 0.5, 0.75, 1]


def test_a_curve_gives_the_best_value_at_each_of_its_counts(optimizer):
    path = optimizer("for call in range(1, 12_346): task.evaluate([-call])")
    found = mr.minimize(lambda x: x[0], [(-1e5, 0)], path)
    assert found.nfev == 12_345 and np.array_equal(found.curve, -found.curve_evaluations)


def test_a_point_outside_the_box_is_one_stray(optimizer):
    path = optimizer("for x in [9, 9], [0, -9], [2, -2]: task.evaluate(x)")
    assert Search(find_optimizer(str(path)), mr.Problem(sphere, SQUARE)).run(0).strays == 2


def test_an_optimizer_that_stops_calling_still_ends(optimizer):
    path = optimizer("task.evaluate(task.upper)\nfor _ in task.iterations(): pass")
    assert mr.minimize(sphere, SQUARE, path, max_evaluations=100).nfev == 1


def test_an_optimizer_that_ignores_the_budget_and_the_box_still_ends(optimizer):
    found = mr.minimize(sphere, SQUARE, optimizer("while True: task.evaluate([9, -9])"), max_evaluations=10)
    assert found.nfev == 10 and list(found.x) == [2, -2]


def test_a_plain_optimizer_takes_parameters_and_is_reloaded_when_edited(optimizer):
    for factor in (1, 2):
        path = optimizer(f"task.evaluate([{factor} * step, 0])", "task, rng, population, *, step=0.1")
        assert mr.minimize(sphere, SQUARE, path, {"step": 0.5}).x[0] == factor * 0.5


def test_a_plain_optimizer_is_told_how_to_evaluate(optimizer):
    with pytest.raises(mr.InputError, match=r"a row for each point, not an array of shape \(2, 3\)"):
        mr.minimize(sphere, SQUARE, optimizer("task.evaluate([[0, 0, 0], [1, 1, 1]])"))
    with pytest.raises(mr.InputError, match="without calling"):
        mr.minimize(sphere, SQUARE, optimizer("pass"))
    with pytest.raises(mr.InputError, match="must define optimize"):
        mr.minimize(sphere, SQUARE, optimizer("pass", "task"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"bounds": None}, "pair for each variable"),
        ({"bounds": (-5, 5)}, "pair for each variable"),
        ({"bounds": [(0, 1), (2, 1)]}, r"x\[1\] has reversed bounds"),
        ({"bounds": [(0, np.inf)]}, r"x\[0\].*finite"),
        ({"bounds": [(0, None)]}, r"x\[0\].*finite"),
        ({"bounds": [(0.2, 0.8)], "integrality": True}, "none lies between"),
        ({"integrality": [True] * 3}, "each of 2 variables"),
        ({"algorithm": "GBO"}, "Did you mean 'gbo'"),
        ({"algorithm": "missing.py"}, "There is no file missing.py"),
        ({"algorithm": "gbo", "params": {"escape_probabilty": 0.1}}, "Did you mean 'escape_probability'"),
        ({"algorithm": "gbo", "params": {"escape_probability": 2}}, "less than or equal to 1"),
        ({"iterations": 5, "max_evaluations": 5}, "one budget"),
        ({"iterations": 0}, "iterations must be a whole number"),
        ({"max_evaluations": 2.5}, "max_evaluations must be a whole number"),
        ({"population": 10**7}, "population must be a whole number from 1 to 1e"),
        ({"population": 10**6, "bounds": [(0, 1)] * 1000}, "smaller population"),
        ({"algorithm": "cmaes", "bounds": [(0, 1)] * 20_000}, "fewer variables or another algorithm"),
        ({"bounds": [(0, 1)] * 100_001}, "The limit is 100000"),
        ({"seed": -1}, "seed must be"),
        ({"penalty": -1}, "penalty must be"),
        ({"constraints": [3]}, "no constraint"),
        ({"constraints": lambda x: x[0] < 1}, "at most 0"),
        ({"objective": lambda x: None}, "one number"),
        ({"objective": lambda x: x}, "one number"),
        ({"objective": "classic/sphere"}, r"metarepro.problem\(name, dim\)"),
    ],
)
def test_bad_input_names_the_cause(arguments, message):
    with pytest.raises(mr.InputError, match=message):
        mr.minimize(**{"objective": sphere, "bounds": SQUARE} | arguments)


def test_compiling_is_an_option_for_objectives_and_optimizers(tmp_path):
    (tmp_path / "fast.py").write_text(
        "import metarepro as mr\n"
        "from metarepro.core.population import start\n"
        "@mr.compiled\n"
        "def optimize(task, rng, population):\n"
        "    start(task, rng, population)\n"
    )
    objective = numba.njit(lambda x: (x * x).sum())
    Search(find_optimizer("de"), mr.Problem(objective, SQUARE))
    assert objective.signatures  # so no run is timed with it
    found = mr.minimize(objective, SQUARE, tmp_path / "fast.py", population=7)
    assert found.nfev == 7 and found.fun == pytest.approx(found.x @ found.x)
