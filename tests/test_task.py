"""The task as a user's optimizer sees it, plain and compiled."""

import numpy as np
import pytest

import metarepro as mr
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer

SOURCE = """
import numpy as np
import metarepro as mr

{decorator}
def optimize(task, rng, population, *, how=0):
    for progress in task.iterations():
        X = task.lower + rng.uniform(-0.1, 1.1, (population, task.dim)) * (task.upper - task.lower)
        if how == 0:
            costs = np.array([task.evaluate(x) for x in X])
        else:
            costs = task.evaluate(np.asfortranarray(X))
        if how == 2:
            task.report(X[:2], costs[:2])
        if how == 3:
            budget = task.max_iterations if task.max_evaluations is None else -task.max_evaluations
            print(task.evaluations, budget, task.max_iterations is None, np.isinf(costs).sum(), progress)
        if how == 4:
            task.evaluate(X[0, 1:])
        while how == 5:
            task.evaluate(X)
"""


@pytest.fixture(scope="module", params=["", "@mr.compiled"], ids=["plain", "compiled"])
def mine(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("task") / "mine.py"
    path.write_text(SOURCE.format(decorator=request.param))
    return path


PROBLEMS = {
    "noisy": lambda: mr.problem("classic/noisy_quartic", 4),
    "constrained, on a grid": lambda: mr.problem("engineering/speed_reducer"),
    "maximised, with holes": lambda: mr.Problem(
        lambda x: x[0] if x[1] > 0 else np.nan, [(-1, 1)] * 2, maximize=True
    ),
    "in batches": lambda: mr.Problem(lambda X: X[:, 0] * X[:, 1], [(-1, 1)] * 2, batch=True),
}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("budget", [{"iterations": 30}, {"max_evaluations": 1}, {"max_evaluations": 1234}])
def test_a_population_in_one_call_is_as_row_by_row(mine, problem, budget):
    settings = {"population": 7, "record": True, **budget}
    rows, whole = (
        Search(find_optimizer(str(mine)), PROBLEMS[problem](), params={"how": how}, **settings).run(3)
        for how in (0, 1)
    )
    np.testing.assert_equal(vars(whole), vars(rows))
    assert (
        sum(len(each.costs) for each in whole.history)
        == whole.evaluations
        == budget.get("max_evaluations", 210)
    )


@pytest.mark.parametrize(
    ("budget", "expected"),
    [
        ({"iterations": 2}, ["5 2 False 0 0.5", "10 2 False 0 1.0"]),
        ({"max_evaluations": 8}, ["5 -8 True 0 0.625", "8 -8 True 2 1.0"]),
    ],
)
def test_the_task_tells_its_budget_and_rows_past_it_cost_infinity(mine, capsys, budget, expected):
    mr.minimize(mr.problem("classic/sphere", 2), None, mine, {"how": 3}, 5, **budget)
    assert capsys.readouterr().out.splitlines() == expected


def test_a_reported_population_is_the_history(mine):
    found = mr.minimize(lambda x: 7.0, [(0, 1)] * 3, mine, {"how": 2}, iterations=4, record=True)
    assert [(each.population.shape, each.costs.tolist()) for each in found.history] == [((2, 3), [7, 7])] * 4


def test_a_point_of_another_length_is_refused(mine):
    with pytest.raises(mr.InputError, match=r"task\.evaluate takes a point of"):
        mr.minimize(mr.problem("classic/sphere", 3), None, mine, {"how": 4})


def test_an_endless_loop_ends_after_the_budget(mine):
    assert mr.minimize(mr.problem("classic/sphere", 3), None, mine, {"how": 5}, max_evaluations=99).nfev == 99


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("task.evaluate(task.lower + 1j)", "given the complex number"),
        ("task.report([task.lower] * 3, [1, 2])", r"shapes \(3, 2\) and \(2,\)"),
        ("task.objective([task.lower] * 2)", "takes one point"),
        ("__import__('pickle').dumps(task.objective)", "Use one worker"),
    ],
)
def test_a_plain_optimizers_slip_is_named(tmp_path, body, message):
    (tmp_path / "slip.py").write_text(f"def optimize(task, rng, population):\n    {body}")
    with pytest.raises(mr.InputError, match=message):
        mr.minimize(mr.problem("classic/sphere", 2), None, tmp_path / "slip.py", record=True)
