import os
import subprocess
import sys

import numpy as np
import pytest
from sklearn.datasets import load_wine
from sklearn.neighbors import KNeighborsClassifier

import metarepro as mr
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer
from metarepro.problems.selection import neighbours
from metarepro.runs.released_notebook import timed_run


def subsets(dim, count=8):
    return np.random.default_rng(dim).random((count, dim))


@pytest.mark.parametrize("name", ["breast_ew", "sonar", "wine", "waveform"])
def test_accuracy_equals_scikit_learns(name):
    problem = mr.problem(f"features/{name}:held_out").for_run(3)
    training, scored, unseen = problem.selection.split(3)
    classes = problem.selection.classes
    for x in subsets(problem.dim, 4):
        data = problem.scaled[:, x > 0.5]
        model = KNeighborsClassifier(5).fit(data[training], classes[training])
        accuracy, later = (model.score(data[rows], classes[rows]) for rows in (scored, unseen))
        expected = {"features": data.shape[1], "accuracy": accuracy, "unseen_accuracy": later}
        assert problem.metrics(x) == pytest.approx(expected, abs=1e-12)
        assert problem(x) == pytest.approx(0.9 * (1 - accuracy) + 0.1 * data.shape[1] / problem.dim)


@pytest.mark.parametrize("name", ["m_of_n", "tic_tac_toe", "vote", "kr_vs_kp"])
def test_of_equally_near_rows_the_earlier_counts(name):
    problem = mr.problem(f"features/{name}")
    (training, scored, _), classes = problem.selection.split(1), problem.selection.classes
    for x in subsets(problem.dim, 2):
        data = problem.scaled[:, x > 0.5]
        order = [((data[training] - row) ** 2).sum(axis=1).argsort(kind="stable") for row in data[scored]]
        votes = [np.bincount(classes[training][rows[:5]]).argmax() for rows in order]
        assert problem.metrics(x)["accuracy"] == pytest.approx(np.mean(votes == classes[scored]))


@pytest.mark.parametrize("kind", ["smooth", "tied", "coarse", "tiny"])
def test_screening_loses_no_neighbour(kind, monkeypatch):
    """One far query makes the grid coarse, and tiny numbers get none."""
    rng = np.random.default_rng(0)
    rows, classes = rng.random((1271, 9)), rng.integers(4, size=1271)
    rows = {"tied": np.rint(2 * rows) / 3, "tiny": 1e-22 * rows}.get(kind, rows)
    rows[-1] *= 5000 if kind == "coarse" else 1
    data, subsets = (rows[:1100], classes[:1100], rows[1100:], classes[1100:], 5, 1.0), rng.random((40, 9))
    screened = neighbours.classifier(*data)
    monkeypatch.setattr(neighbours, "on_grid", lambda *parts: (np.zeros(0, np.int16), 0.0))
    plain = neighbours.classifier(*data)
    assert (len(screened.data) > len(plain.data)) == (kind != "tiny")
    costs = plain.evaluate(subsets, plain.new_work(0))
    assert np.array_equal(screened.evaluate(subsets, screened.new_work(0)), costs)
    with np.errstate(over="ignore"):  # as with the JIT off
        assert neighbours._cost(subsets[0], screened.data, np.zeros(screened.scratch)) == costs[0]


def test_remembered_subsets_have_their_own_costs():
    """There are more subsets than places to remember them in."""
    problem, points = mr.problem("features/lymphography"), subsets(18, 20_000)
    forwards, backwards = problem(points), mr.problem("features/lymphography")(points[::-1])[::-1]
    assert np.array_equal(forwards, backwards) and np.array_equal(problem(points), forwards)
    assert len(set(forwards)) > 50


def test_the_empty_subset_is_the_worst():
    problem = mr.problem("features/wine")
    assert problem(np.full(13, 0.5)) == 1 > problem(np.eye(13)).max()
    assert problem.metrics(np.zeros(13)) == {"features": 0, "accuracy": 0}


def test_the_search_finds_the_six_relevant_features_of_m_of_n():
    found = mr.minimize(mr.problem("features/m_of_n"), algorithm="mpa", population=10, iterations=100)
    assert list(np.flatnonzero(found.x > 0.5) + 1) == [1, 3, 5, 7, 9, 11]
    assert found.fun == pytest.approx(0.1 * 6 / 13)


def test_the_search_cannot_see_the_rows_set_aside():
    problem = mr.problem("features/sonar:held_out")
    parts, selection = problem.selection.split(1), problem.selection
    assert sorted(np.concatenate(parts)) == list(range(208)) and list(map(len, parts)) == [133, 33, 42]
    features, classes = selection.features.copy(), selection.classes.copy()
    features[parts[2]], classes[parts[2]] = 1e3, 0
    spoilt = type(problem)(type(selection)(features, classes, held_out=True))
    assert np.array_equal(spoilt(subsets(60)), problem(subsets(60)))


def test_each_run_has_its_own_split_and_stores_its_metrics():
    problem = mr.problem("features/heart")
    search = Search(find_optimizer("gwo"), problem, population=5, iterations=5)
    row = timed_run(search.for_run(2), seed=0)
    assert row["best"] == problem.for_run(2)(row["x"]) != problem(row["x"])
    assert row["best"] == pytest.approx(0.9 * (1 - row["accuracy"]) + 0.1 * row["features"] / 13)


def test_the_data_sets():
    sets = {name.partition("/")[2]: mr.problem(name) for name in mr.problem_names("features/*")}
    assert len(sets) == 17 and all(np.isfinite(each.scaled).all() for each in sets.values())
    assert sets["breast_cancer"].selection.features.max() == 10  # no sample ids
    np.testing.assert_allclose(
        np.sort(sets["wine"].selection.features, 0), np.sort(load_wine().data, 0), 1e-6
    )
    bits = sets["m_of_n"].selection
    assert np.array_equal(bits.features[:, :11:2].sum(axis=1) >= 3, bits.classes)


def test_the_same_cost_with_the_jit_off():
    code = "import metarepro as mr; print(mr.problem('features/wine')([1, 0] * 6 + [1]))"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}
    )
    assert float(printed) == pytest.approx(mr.problem("features/wine")([1, 0] * 6 + [1]))
