"""The ingredients, inside a plain and a compiled optimizer."""

from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
from compiling import values_of
from scipy import stats

import metarepro as mr
from metarepro import ingredients

BOX = [(0, 10), (-4, -2), (3, 3)]
LOW, HIGH = np.transpose(BOX)
POINTS = (
    "X = np.array([[2.0, -3, 3], [12, -4.5, 9], [-23, np.inf, np.nan]]); P = task.lower + np.zeros((3, 3))"
)
KNOWN = {
    "clip(task, X)": [[2, -3, 3], [10, -4, 3], [0, -2, 3]],
    "reflect(task, X)": [[2, -3, 3], [8, -3.5, 3], [3, -2, 3]],
    "wrap(task, X[:2])": [[2, -3, 3], [2, -2.5, 3]],
    "halfway(task, X, P)": [[2, -3, 3], [5, -4, 3], [0, -3, 3]],
    "opposite(task, X[0])": [8, -3, 3],
    "X": [[2, -3, 3], [12, -4.5, 9], [-23, np.inf, np.nan]],  # as it was
}
DRAWN = {
    "start": "initial_population(task, rng, 2000)",
    "redrawn": "redraw(task, rng, np.zeros((2000, 3)) + np.array([2.0, np.nan, 9.0]))",
    "quasi": "quasi_opposite(task, rng, np.zeros((2000, 3)) + X[0])",
    "cauchy": "levy(rng, 20_000, 1.0)",
    "levy": "levy(rng, (1000, 200))",
    "step": "levy(rng)",
    "logistic": "chaotic(rng, 'logistic', 20_000)",
    "all": "[(distinct_indices(rng, 4, 3)[k % 4] * digits).sum() + 64 * (k % 4) for k in range(2400)]",
    "one": "[(others(rng, k % 4, 4, 3) * digits).sum() + 64 * (k % 4) for k in range(2400)]",
}


@pytest.fixture(scope="module", params=[False, True], ids=["plain", "compiled"])
def values(request, tmp_path_factory):
    before = f"{POINTS}; digits = np.array([16, 4, 1])"
    folder, expressions = tmp_path_factory.mktemp("ingredients"), [*KNOWN, *DRAWN.values()]
    found = values_of(folder, expressions, compiled=request.param, before=before, bounds=BOX)
    return found | {name: found[text] for name, text in DRAWN.items()}


@pytest.mark.parametrize("expression", KNOWN)
def test_known_values(values, expression):
    np.testing.assert_allclose(values[expression], KNOWN[expression])


@pytest.mark.parametrize(
    ("name", "column", "low", "high"), [("start", 0, 0, 10), ("redrawn", 1, -4, -2), ("quasi", 0, 5, 8)]
)
def test_uniform_draws(values, name, column, low, high):
    assert stats.kstest(values[name][:, column], stats.uniform(low, high - low).cdf).pvalue > 1e-3
    assert (
        (values[name] >= LOW).all() and (values[name] <= HIGH).all() and (values["redrawn"][:, 0] == 2).all()
    )


def test_levy_steps_have_the_stable_laws_tail(values):
    assert stats.kstest(values["cauchy"], stats.cauchy.cdf).pvalue > 1e-3 and values["step"].shape == ()
    assert (abs(values["levy"]) > 10).mean() == pytest.approx(2 * stats.levy_stable.sf(10, 1.5, 0), rel=0.1)


def test_the_logistic_map_has_the_arcsine_law(values):
    assert stats.kstest(values["logistic"], stats.arcsine.cdf).statistic < 0.02


@pytest.mark.parametrize("name", ["all", "one"])
def test_every_order_of_the_other_indices_is_as_likely(values, name):
    codes, counts = np.unique(values[name], return_counts=True)
    assert list(codes) == [np.dot(order, [64, 16, 4, 1]) for order in permutations(range(4))]
    assert stats.chisquare(counts).pvalue > 1e-3


FIRST_STEPS = {
    "chebyshev": (0.6, (8 * 0.2**4 - 8 * 0.2**2 + 1 + 1) / 2),  # the polynomial T₄
    "circle": (0.25, 0.45 - 1 / (4 * np.pi)),
    "gauss": (0.6, 2 / 3),
    "iterative": (0.8, 0.25),  # sin(7π/6) is -1/2
    "logistic": (0.6, 0.96),
    "piecewise": (0.57, 0.3),
    "sine": (1 / 6, 0.5),
    "singer": (0.1, 1.07 * (0.786 - 0.2331 + 0.02875 - 0.0013302875)),
    "sinusoidal": (0.5, 0.575),
    "tent": (0.85, 0.5),
}


@pytest.mark.parametrize("name", ingredients.CHAOTIC_MAPS)
def test_a_map_follows_its_formula_and_never_settles(name):
    rng = np.random.default_rng(0)
    start, following = FIRST_STEPS[name]
    assert ingredients.chaotic(rng, name, 2, start) == pytest.approx([start, following], abs=1e-6)
    for start in (None, 0.5, 0.7, 0.75):
        values = ingredients.chaotic(rng, name, 2000, start)
        assert values.min() > 0 and values.max() < 1 and len(np.unique(values[-200:].round(6))) > 150


@pytest.mark.parametrize("repair", ["clip", "reflect", "wrap", "redraw", "halfway"])
def test_a_repair_gives_a_point_of_the_box_and_leaves_one_alone(repair):
    rng = np.random.default_rng(1)
    for _ in range(50):
        lower = rng.normal(size=4) * 10.0 ** rng.integers(-200, 200, 4)
        task = SimpleNamespace(lower=lower, upper=lower + abs(lower) * rng.choice([0, 1e-15, 0.3, 1e9], 4))
        inside = ingredients.clip(task, rng.uniform(task.lower, task.upper, (9, 4)))
        x = inside * rng.choice([1, 1, -3, 1e17, np.inf, np.nan], (9, 4))
        before, after = {"redraw": [rng]}.get(repair, []), {"halfway": [inside]}.get(repair, [])
        repaired = getattr(ingredients, repair)(task, *before, x, *after)
        assert ((repaired >= task.lower) & (repaired <= task.upper)).all()
        assert (repaired == x)[x == inside].all()


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("levy", (3, 2.0), "below 2"),
        ("chaotic", ("Logistic", 3), "Choose from: chebyshev"),
        ("chaotic", ("tent", 3, 1.0), "below 1"),
        ("others", (0, 3, 3), "MIN_POPULATION"),
        ("distinct_indices", (3, 3), "MIN_POPULATION"),
    ],
)
def test_bad_arguments_are_named(name, arguments, message):
    with pytest.raises(mr.InputError, match=message):
        getattr(mr.ingredients, name)(np.random.default_rng(0), *arguments)
