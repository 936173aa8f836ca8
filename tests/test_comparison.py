"""The general comparison's statistics, against values worked out by hand and by scipy."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from metarepro.analysis import comparison
from metarepro.analysis.claims import check_claim
from metarepro.analysis.measures import mean_costs
from metarepro.analysis.pairs import holm
from metarepro.analysis.ranks import friedman
from metarepro.publish import comparison as exhibits
from metarepro.publish.figures.style import Style
from metarepro.publish.tables import kinds
from metarepro.publish.tables.significance import paired_tests
from metarepro.study.claims import Claim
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
    duel = comparison.rank_sum_tests(comparison.samples(runs), "a", "b")
    assert list(duel.a12) == [1, 0, (55 + 0.5 * 9) / 100, 0.5] and list(duel.outcome) == [1, -1, 0, 0]
    assert duel.p["won"] == pytest.approx(4 * stats.mannwhitneyu(low, high).pvalue)
    assert comparison.records(runs)["a", "b"][:3] == (1, 2, 1)
    single = runs_of({f"f{k}": {"a": [1], "b": [1 + k]} for k in range(7)})
    assert comparison.records(single)["a", "b"] == pytest.approx((6, 1, 0, 6.5 / 7, 2 / 2**6))


def test_a_duel_ignores_round_off_and_counts_an_infeasible_run_as_lost():
    runs = runs_of({"f": {"a": [0.1 + 0.2, 0.0], "b": [0.3, 1.0, 2.0]}})
    runs.loc[1, "feasible"] = False
    assert comparison.rank_sum_tests(comparison.samples(runs), "a", "b").a12["f"] == pytest.approx(2.5 / 6)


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


@pytest.mark.parametrize(("ties", "expected"), [(".11E", [1, 2, 3]), (".2E", [1.25, 1.75, 3])])
def test_every_table_and_claim_ranks_by_one_rule(ties, expected):
    near, design = {"a": [1, 1], "b": [1.0001] * 2, "c": [2, 2]}, {"a": [3, 3], "b": [4, 4], "c": [1, 1]}
    runs = runs_of(
        {"near": near, "design": design}, dim=2, tie_format=ties, number_format=".2E", basis="stated"
    )
    runs = runs.assign(label=runs.case, stored_as=runs.algorithm, group="all")
    runs.loc[11, "feasible"] = False  # c has the best mean on the design, but from one run of two
    for table in (
        exhibits.mean_ranks(runs),
        kinds.statistics(kinds.by(runs, "label"), ["Function"], ranked=True),
        kinds.rank_scores(kinds.group_means(runs), friedman),
        kinds.mean_ranks({"all": mean_costs(runs)}, "Rivals"),
    ):
        assert [list(row.values) for row in table.rows if row.keys[-1] == "Mean rank"] == [expected]
    claim = {"text": "", "source": "", "algorithm": "c", "experiments": "e"}
    evidence = check_claim(Claim(check="ranks_first", **claim), runs)["evidence"]
    assert f"rank is 3.00, place 3 of 3; the best of the others is a at {expected[0]:.2f}" in evidence
    assert "on 0 of 2" in check_claim(Claim(check="best_on", count=1, **claim), runs)["evidence"]


def test_infeasible_runs_count_against_an_algorithm_in_tests_of_runs():
    runs = runs_of(
        {"f": {"a": np.arange(20.0), "b": 50 + np.arange(20.0)}}, label="f", group="all", basis="stated"
    )
    runs = runs.assign(stored_as=runs.algorithm, feasible=(runs.algorithm == "b") | (runs.run == 0))
    assert list(paired_tests(runs, "a").winner) == ["−"]
    claim = Claim(text="", source="", check="never_worse", algorithm="a", experiments="e")
    found = check_claim(claim, pd.concat([runs.assign(dim=2), runs.assign(dim=3)], ignore_index=True))
    assert found["outcome"] == "does not hold" and "on f, D = 2, f, D = 3 of 2 problems" in found["evidence"]
