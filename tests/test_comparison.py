"""The general comparison's statistics, against values worked out by hand and by scipy."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from metarepro.analysis import comparison
from metarepro.analysis.pairs import holm
from metarepro.publish import comparison as exhibits
from metarepro.publish.figures.style import Style
from metarepro.study.settings import FigureSettings


def runs_of(values, **columns):
    known = {
        "experiment": "e",
        "feasible": True,
        "maximize": False,
        "optimum": 0.0,
        "evaluations": 100,
    } | columns
    return pd.DataFrame(
        known | {"case": case, "algorithm": name, "run": run, "best": best}
        for case, by_algorithm in values.items()
        for name, each in by_algorithm.items()
        for run, best in enumerate(each)
    )


def test_ranks_ignore_round_off_and_put_feasibility_first():
    runs = runs_of({"f": {"a": [0.1 + 0.2] * 2, "b": [0.3] * 2, "c": [0.30001] * 2, "d": [0.0, 0.0]}})
    runs.loc[7, "feasible"] = False
    assert list(comparison.case_ranks(runs).iloc[0]) == [1.5, 1.5, 3, 4]
    assert list(comparison.case_ranks(runs.assign(maximize=True)).iloc[0]) == [2.5, 2.5, 1, 4]


def test_post_hoc_is_demsars_z_test_with_holms_correction():
    ranked = pd.DataFrame(np.random.default_rng(0).normal([0, 1, 2], size=(14, 3))).rank(axis=1)
    means, pairs = ranked.mean(), [(0, 1), (0, 2), (1, 2)]
    raw = [2 * stats.norm.sf(abs(means[i] - means[j]) / np.sqrt(3 * 4 / (6 * 14))) for i, j in pairs]
    assert [comparison.post_hoc(ranked).loc[pair] for pair in pairs] == pytest.approx(holm(raw))


def test_wins_and_effect_sizes():
    low, high = np.arange(10.0), np.arange(10.0) + 20
    values = {
        "won": (low, high),
        "lost": (high, low),
        "near": (low, low + 1),
        "endless": ([np.inf] * 10,) * 2,
    }
    runs = runs_of({case: dict(zip("ab", pair, strict=True)) for case, pair in values.items()})
    duel = comparison.duel(comparison.samples(runs), "a", "b")
    assert list(duel.a12) == [1, 0, (55 + 0.5 * 9) / 100, 0.5] and list(duel.outcome) == [1, -1, 0, 0]
    assert duel.p["won"] == pytest.approx(4 * stats.mannwhitneyu(low, high).pvalue)
    assert comparison.records(runs)["a", "b"][:3] == (1, 2, 1)
    single = runs_of({f"f{k}": {"a": [1], "b": [1 + k]} for k in range(7)})
    assert comparison.records(single)["a", "b"] == pytest.approx((6, 1, 0, 6.5 / 7, 2 / 2**6))


def test_a_duel_ignores_round_off_and_counts_an_infeasible_run_as_lost():
    runs = runs_of({"f": {"a": [0.1 + 0.2, 0.0], "b": [0.3, 1.0, 2.0]}})
    runs.loc[1, "feasible"] = False
    assert comparison.duel(comparison.samples(runs), "a", "b").a12["f"] == pytest.approx(2.5 / 6)


def test_the_tables_of_pairs_say_who_is_the_better():
    runs = runs_of({f"f{k}": {"a": np.arange(8.0) + 20, "b": np.arange(8.0)} for k in range(6)})
    (wins,), (post_hoc,) = exhibits.wins(runs).rows, exhibits.post_hoc(runs).rows
    assert wins.keys == ("a", "b") and post_hoc.keys == ("b", "a")
    assert wins.values == pytest.approx(
        {"Wins": 0, "Ties": 0, "Losses": 6, "Mean A12": 0, "p (signs)": 2 / 2**6}
    )
    lead = {"Lead in mean rank": 1, "p (Holm)": 2 * stats.norm.sf(np.sqrt(6)), "Differ at 5%": "yes"}
    assert post_hoc.values == pytest.approx(lead)
    outcome, a12, p_value = (row.values["b"] for row in exhibits.effects(runs).rows[:3])
    assert (outcome, a12, p_value) == pytest.approx(("loss", 0, 6 * 2 / math.comb(16, 8)))


@pytest.mark.parametrize(("sign", "optimum"), [(1, 0.0), (-1, 0.0), (1, np.nan)])
def test_targets_reached(sign, optimum):
    curve = {"curve": sign * np.array([np.inf, 1.1, 0]), "curve_evaluations": [1, 10, 100]}
    runs = runs_of({"f": {"a": [0.0]}}, maximize=sign < 0, optimum=optimum, **curve)
    assert list(comparison.targets_reached(runs).a[[1, 9, 10, 100]]) == [0, 0, 10 / 51, 1]


@pytest.mark.parametrize(("optimum", "reached"), [(7.0, [9, 7]), (np.nan, [51, 8])])
def test_targets_count_from_the_optimum_or_else_from_the_best_run(optimum, reached):
    """There are five targets to a decade from 100 down: 9 are above 2, 8 above 3 and 7 above 5."""
    runs = runs_of({"f": {"a": [5.0], "b": [2.0]}}, maximize=True, optimum=optimum, curve_evaluations=[1])
    runs["curve"] = [[best] for best in runs.best]
    assert list(51 * comparison.targets_reached(runs).iloc[-1]) == pytest.approx(reached)


def test_unequal_calls_get_a_warning():
    runs = runs_of({"f": {"a": [1], "b": [2]}})
    assert not comparison.unequal_calls(runs.assign(evaluations=[100, 102]))
    assert "b made 200 a run and a 100" in comparison.unequal_calls(runs.assign(evaluations=[100, 200]))
    runs = runs_of({case: {"a": [1], "b": [2]} for case in "fg"})
    assert "on g, a made 106 a run and b 100" in comparison.unequal_calls(
        runs.assign(evaluations=[500, 500, 106, 100])
    )


@pytest.mark.parametrize("names", ["a", "ab", "abc"])
@pytest.mark.parametrize("value", [1.0, np.inf, np.nan])
def test_one_problem_one_run_and_nothing_to_tell_apart(names, value):
    curve = {"curve": [value], "curve_evaluations": [1], "number_format": ".2E"}
    runs, style = runs_of({"f": dict.fromkeys(names, (value,))}, **curve), Style(FigureSettings(), names)
    for table in (exhibits.summary, exhibits.mean_ranks, exhibits.post_hoc, exhibits.wins, exhibits.effects):
        assert "\\midrule" in table(runs).to_latex("caption", "label")
    for figure in (exhibits.ecdf, exhibits.critical_difference):
        assert figure(runs, style).axes
