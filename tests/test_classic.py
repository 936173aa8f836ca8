"""The compiled classic functions against their textbook formulas in NumPy."""

import numpy as np
import pytest
from scipy.optimize import rosen, shgo

import metarepro as mr
from metarepro.problems import fixed_dim


def count(x):
    return np.arange(1, len(x) + 1)


def schaffer(x):
    s = x**2 + np.roll(x, -1) ** 2
    return sum(0.5 + (np.sin(np.sqrt(s)) ** 2 - 0.5) / (1 + 0.001 * s) ** 2)


def levy(x):
    w = 1 + (x - 1) / 4
    middle = sum((w[:-1] - 1) ** 2 * (1 + 10 * np.sin(np.pi * w[:-1] + 1) ** 2))
    return np.sin(np.pi * w[0]) ** 2 + middle + (w[-1] - 1) ** 2 * (1 + np.sin(2 * np.pi * w[-1]) ** 2)


def modified_schwefel(x):
    z = x + 420.9687462275036
    folded = 500 - z % 500
    beyond = folded * np.sin(np.sqrt(folded)) - (z - 500) ** 2 / (10000 * len(x))
    return 418.9829 * len(x) - sum(np.where(z > 500, beyond, z * np.sin(np.sqrt(z))))


def weierstrass(x):
    k = np.arange(21)[:, None]
    return np.sum(0.5**k * (np.cos(2 * np.pi * 3**k * (x + 0.5)) - np.cos(np.pi * 3**k)))


def penalised(x):
    y = 1 + (x + 1) / 4
    middle = sum((y[:-1] - 1) ** 2 * (1 + 10 * np.sin(np.pi * y[1:]) ** 2))
    walls = sum(100 * (abs(x) > 10) * (abs(x) - 10) ** 4)
    return np.pi / len(x) * (10 * np.sin(np.pi * y[0]) ** 2 + middle + (y[-1] - 1) ** 2) + walls


def penalised_2(x):
    ripples = 1 + np.sin(np.pi * np.append(3 * x[1:], 2 * x[-1])) ** 2
    return 0.1 * (np.sin(3 * np.pi * x[0]) ** 2 + (x - 1) ** 2 @ ripples) + 100 * sum(
        (abs(x) - 5).clip(0) ** 4
    )


def ackley(x):
    return 20 + np.e - 20 * np.exp(-0.2 * np.sqrt(np.mean(x**2))) - np.exp(np.mean(np.cos(2 * np.pi * x)))


# Each function's formula, and the coordinate of its minimum.
TEXTBOOK = {
    "ackley": (ackley, 0),
    "alpine": (lambda x: sum(abs(x * np.sin(x) + 0.1 * x)), 0),
    "bent_cigar": (lambda x: x[0] ** 2 + 1e6 * sum(x[1:] ** 2), 0),
    "discus": (lambda x: 1e6 * x[0] ** 2 + sum(x[1:] ** 2), 0),
    "elliptic": (lambda x: np.logspace(0, 6, len(x)) @ x**2, 0),
    "expanded_schaffer_f6": (schaffer, 0),
    "griewank": (lambda x: x @ x / 4000 - np.prod(np.cos(x / np.sqrt(count(x)))) + 1, 0),
    "happycat": (lambda x: abs(x @ x - len(x)) ** 0.25 + np.mean(x**2 / 2 + x) + 0.5, -1),
    "hgbat": (lambda x: abs((x @ x) ** 2 - sum(x) ** 2) ** 0.5 + np.mean(x**2 / 2 + x) + 0.5, -1),
    "levy": (levy, 1),
    "modified_schwefel": (modified_schwefel, 0),
    "penalised": (penalised, -1),
    "penalised_2": (penalised_2, 1),
    "rastrigin": (lambda x: sum(x**2 - 10 * np.cos(2 * np.pi * x) + 10), 0),
    "rosenbrock": (rosen, 1),
    "schwefel_2_26": (lambda x: -x @ np.sin(np.sqrt(abs(x))), 420.9687462275036),
    "schwefel_1_2": (lambda x: sum(np.cumsum(x) ** 2), 0),
    "schwefel_2_21": (lambda x: max(abs(x)), 0),
    "schwefel_2_22": (lambda x: sum(abs(x)) + np.prod(abs(x)), 0),
    "step": (lambda x: sum(np.floor(x + 0.5) ** 2), 0.3),
    "step:unrounded": (lambda x: sum((x + 0.5) ** 2), -0.5),
    "sphere": (lambda x: x @ x, 0),
    "sum_of_powers": (lambda x: sum(abs(x) ** (count(x) + 1)), 0),
    "weierstrass": (weierstrass, 0),
    "zakharov": (lambda x: x @ x + (count(x) @ x / 2) ** 2 + (count(x) @ x / 2) ** 4, 0),
    "zakharov:unweighted": (lambda x: x @ x + (sum(x) / 2) ** 2 + (sum(x) / 2) ** 4, 0),
}
TEXTBOOK |= {"alpine:positive": TEXTBOOK["alpine"], "rosenbrock:wide": TEXTBOOK["rosenbrock"]}
NAMES = set(mr.problem_names("classic/*") + mr.problem_names("classic/*:*")) - {"classic/noisy_quartic"}


@pytest.mark.parametrize("name", sorted(name for name in NAMES if not fixed_dim(name)))
def test_equals_the_textbook_formula(name):
    formula, minimiser = TEXTBOOK[name.removeprefix("classic/")]
    for dim in (2, 7, 30, 67):
        problem = mr.problem(name, dim)
        points = np.random.default_rng(dim).uniform(problem.lower, problem.upper, (20, dim))
        tolerance = 1e-9 if "weierstrass" in name else 1e-12  # the textbook form loses digits at 3^20·x
        np.testing.assert_allclose(problem(points), [formula(x) for x in points], rtol=tolerance)
        assert problem(np.full(dim, minimiser)) == pytest.approx(problem.optimum, abs=1e-10)


@pytest.mark.parametrize("name", ["rastrigin", "ackley", "griewank", "weierstrass", "expanded_schaffer_f6"])
def test_exactly_zero_at_the_origin(name):
    assert mr.problem(f"classic/{name}", 30)(np.zeros(30)) == 0


@pytest.mark.parametrize("name", sorted(filter(fixed_dim, NAMES - {"classic/foxholes", "classic/kowalik"})))
def test_a_global_search_finds_the_published_minimum(name):
    problem = mr.problem(name)
    local = {"method": "SLSQP", "options": {"ftol": 1e-15}}
    box = list(zip(problem.lower, problem.upper, strict=True))
    found = shgo(problem, box, n=128, sampling_method="sobol", minimizer_kwargs=local)
    assert found.fun == pytest.approx(problem.optimum, abs=1e-9)


def test_the_boxes_are_the_usual_ones():
    edges = {
        1.28: ["noisy_quartic"],
        2: ["goldstein_price"],
        5: ["kowalik", "six_hump_camel"],
        5.12: ["rastrigin"],
        10: ["schwefel_2_22"],
        30: ["rosenbrock"],
        32: ["ackley"],
        50: ["penalised", "penalised_2"],
        65.536: ["foxholes"],
        100: ["sphere", "schwefel_1_2", "schwefel_2_21", "step"],
        500: ["schwefel_2_26"],
        600: ["griewank"],
    }
    for edge, names in edges.items():
        for name in (f"classic/{each}" for each in names):
            problem = mr.problem(name, fixed_dim(name) or 2)
            assert set(problem.lower) == {-edge} and set(problem.upper) == {edge}, name


def test_noise_is_uniform_and_seeded_by_the_run():
    problem = mr.problem("classic/noisy_quartic", 3)
    noise = problem(np.tile([0.5, 1, -1.25], (5000, 1))) - (0.5**4 + 2 + 3 * 1.25**4)
    assert 0 < noise.min() < 0.01 and 0.99 < noise.max() < 1 and noise.mean() == pytest.approx(0.5, abs=0.02)
    at_origin = [mr.minimize(problem, [(0, 0)] * 3, iterations=2, seed=seed).fun for seed in (1, 1, 2)]
    assert at_origin[0] == at_origin[1] != at_origin[2]


def test_a_point_gives_a_number_and_a_batch_an_array():
    problem = mr.problem("classic/sphere", 2)
    assert problem([3, 4]) == 25 and isinstance(problem([3, 4]), float)
    assert problem(np.ones((4, 5, 2))[:, ::2]).shape == (4, 3)
    with pytest.raises(mr.InputError, match="2 coordinates"):
        problem([1, 2, 3])


@pytest.mark.parametrize(
    ("name", "dim", "message"),
    [
        ("classic/rastrign", 2, "Did you mean 'classic/rastrigin'"),
        ("classic/sphere", None, "needs a dimension"),
        ("classic/sphere", 10**9, "needs a dimension from 2 to"),
        ("engineering/i_beam", 30, "has 4 variables"),
    ],
)
def test_bad_requests_name_the_fix(name, dim, message):
    with pytest.raises(mr.InputError, match=message):
        mr.problem(name, dim)
