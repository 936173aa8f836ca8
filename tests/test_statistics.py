from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from metarepro.analysis import summary
from metarepro.analysis.ranks import friedman, quade, ranks
from metarepro.runs.curves import curve_quartiles

# A paper's group of functions, and Friedman's and Quade's statistics, computed independently from its means.
GROUPS = [
    ("gbo", "unimodal", range(1, 7), 22.4762, 6.0501),
    ("gbo", "multimodal", range(7, 15), 22.8986, 11.4170),
    ("gbo", "hybrid", range(15, 21), 20.8571, 8.1196),
    ("gbo", "composite", range(21, 29), 25.6429, 8.3078),
    ("run", "unimodal", range(1, 7), 24.7619, 10.3445),
    ("run", "multimodal", range(7, 15), 28.3333, 12.9663),
    ("run", "hybrid", range(15, 21), 16.1905, 4.7990),
]


@pytest.mark.parametrize(("paper", "group", "numbers", "chi_square", "f"), GROUPS)
def test_rank_tests_give_the_printed_statistics(root, paper, group, numbers, chi_square, f):
    printed = pd.read_csv(root / f"data/published/{paper}.csv", dtype=str)
    cells = printed[printed.problem.isin([f"f{n}" for n in numbers]) & (printed.statistic == "mean")]
    means = cells.pivot(index="problem", columns="algorithm", values="printed").astype(float)
    means = means.fillna(2600)  # ISA's mean on GBO's f21 is lost; any value from 2500 to 2615 ranks the same
    for name, result, expected in [("Friedman", friedman(means), chi_square), ("Quade", quade(means), f)]:
        assert result.statistic == pytest.approx(expected, abs=6e-5)
        if (paper, group) != ("run", "hybrid"):  # its printed statistics come from another mean for f18
            stated = (
                printed[(printed.problem == group) & (printed.algorithm == name)]
                .set_index("statistic")
                .printed
            )
            assert result.statistic == pytest.approx(float(stated.test_statistic), abs=0.01)
            last_digit = 10.0 ** Decimal(stated.p_value).as_tuple().exponent
            assert result.p_value == pytest.approx(float(stated.p_value), abs=last_digit, rel=1e-3)


def test_ties_missing_values_and_infinities():
    values = pd.DataFrame([[1, 1, 2], [np.nan, np.inf, 0], [np.inf] * 3])
    assert ranks(values).to_numpy().tolist() == [[1.5, 1.5, 3], [3, 2, 1], [2, 2, 2]]
    assert quade(values).scores.to_numpy().tolist() == [[3, 3, 6], [9, 6, 3], [2, 2, 2]]
    assert np.isnan(friedman(pd.DataFrame(np.ones((4, 3)))).statistic)


@pytest.mark.parametrize("scale", [1e-300, 1, 1e307])
def test_mean_and_std_neither_overflow_nor_underflow(scale):
    values = np.random.default_rng(0).uniform(1, 9, 30)
    expected = values.mean() * scale, values.std(ddof=1) * scale
    assert summary.mean_and_std(values * scale) == pytest.approx(expected, rel=1e-12, abs=0)


def test_equal_values_have_no_spread_and_an_infinite_one_no_finite_mean():
    assert summary.mean_and_std(np.full(30, 0.1)) == (0.1, 0)
    assert summary.mean_and_std(np.array([1, np.inf]))[0] == np.inf


def test_summaries_respect_feasibility_and_direction():
    runs = pd.DataFrame(
        {
            "algorithm": list("aaabb"),
            "best": [1.0, 3, 9, 5, 7],
            "violation": [0, 0, 1, 2, 4.0],
            "maximize": True,
        }
    ).assign(feasible=lambda frame: frame.violation == 0)
    found = summary.summarize(runs)
    assert found.loc["a", ["best", "mean", "worst", "feasible", "runs"]].tolist() == [3, 2, 1, 2, 3]
    assert np.isnan(found.loc["b", "mean"])
    assert summary.best_runs(runs).best.tolist() == [3, 5]


def test_curves_of_unequal_length_are_compared_at_the_same_counts():
    runs = pd.DataFrame(
        {
            "evaluations": [10, 20, 12],
            "curve_evaluations": [[1, 10], [1, 11, 20], [1, 12]],
            "curve": [[np.inf, 0], [np.inf, 4, 2], [9, 1]],
        }
    )
    assert curve_quartiles(runs)["median"].to_dict() == {1: np.inf, 11: 4, 20: 1}


def test_a_curves_band_is_the_middle_half_of_the_runs():
    curves = [[value] for value in (8, 0, 7, 1, 6, 2, 5, 3, 40)]
    runs = pd.DataFrame({"evaluations": 1, "curve_evaluations": [[1]] * 9, "curve": curves})
    assert curve_quartiles(runs).loc[1].to_dict() == {"low": 2, "median": 5, "high": 7}


def test_an_error_is_positive_in_either_direction():
    runs = pd.DataFrame({"best": [7.0, 2.0], "optimum": 5.0, "maximize": [False, True]})
    assert list(summary.final_errors(runs)) == [2, 3]
