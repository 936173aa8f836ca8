"""The general comparison's statistics, against values worked out by hand and by scipy."""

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


@pytest.mark.parametrize(("sign", "optimum"), [(1, 0.0), (-1, 0.0), (1, np.nan)])
def test_targets_reached(sign, optimum):
    curve = {"curve": sign * np.array([np.inf, 1.1, 0]), "curve_evaluations": [1, 10, 100]}
    runs = runs_of({"f": {"a": [0.0]}}, maximize=sign < 0, optimum=optimum, **curve)
    assert list(comparison.targets_reached(runs).a[[1, 9, 10, 100]]) == [0, 0, 10 / 51, 1]


def test_unequal_calls_get_a_warning():
    runs = runs_of({"f": {"a": [1], "b": [2]}})
    assert not comparison.unequal_calls(runs.assign(evaluations=[100, 102]))
    assert "b made 200 a run and a 100" in comparison.unequal_calls(runs.assign(evaluations=[100, 200]))


@pytest.mark.parametrize("names", ["a", "ab", "abc"])
@pytest.mark.parametrize("value", [1.0, np.inf, np.nan])
def test_one_problem_one_run_and_nothing_to_tell_apart(names, value):
    curve = {"curve": [value], "curve_evaluations": [1], "number_format": ".2E"}
    runs, style = runs_of({"f": dict.fromkeys(names, (value,))}, **curve), Style(FigureSettings(), names)
    for table in (exhibits.summary, exhibits.mean_ranks, exhibits.post_hoc, exhibits.wins, exhibits.effects):
        assert "\\midrule" in table(runs).to_latex("caption", "label")
    for figure in (exhibits.ecdf, exhibits.critical_difference):
        assert figure(runs, style).axes
