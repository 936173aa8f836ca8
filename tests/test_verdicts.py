import numpy as np
import pandas as pd
import pytest
from scipy import stats

from metarepro.analysis import plausible, verdicts
from metarepro.analysis.claims import FAILS, HOLDS, INCONCLUSIVE, UNTESTED, check_claim
from metarepro.analysis.designs import recompute_designs
from metarepro.analysis.pairs import holm, signed_rank
from metarepro.analysis.printed import interval, print_like
from metarepro.analysis.verdicts import Sample, compare
from metarepro.study.claims import Claim

AROUND_TEN = np.linspace(9.9, 10.1, 30)


def runs_of(values, **changes):
    """Runs as `Publication.runs` gives them."""
    row = {
        "experiment": "e",
        "problem": "classic/sphere",
        "dim": 2,
        "label": "f1",
        "group": "",
        "algorithm": "A",
    }
    row |= {"feasible": True, "optimum": 0.0, "maximize": False, "variant": "", "basis": "stated"}
    row |= {
        "printed_tables": ["1"],
        "printed_problem": "f1",
        "printed_algorithm": "A",
        "number_format": ".2E",
    }
    row |= changes
    return pd.DataFrame(
        [row | {"stored_as": row["algorithm"], "best": v, "cpu_seconds": v, "co2_kg": v} for v in values]
    )


def printed(*cells):
    rows = [("1", "f1", "2", algorithm, statistic, text, note) for algorithm, statistic, text, note in cells]
    return pd.DataFrame(
        rows, columns=["table", "problem", "dim", "algorithm", "statistic", "printed", "note"]
    )


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("2.70E+03", (2695, 2705)),
        ("-3.32", (-3.33, -3.315)),
        ("0.00E+00", (0, 0)),
        ("0", (0, 0)),
        ("25", (24.5, 26)),
        ("0.00", (-0.005, 0.01)),
        ("8.88E-16", (8.875e-16, 8.885e-16)),
    ],
)
def test_a_printed_number_may_be_rounded_or_cut_off(text, ends):
    assert interval(text) == pytest.approx(ends, rel=1e-12, abs=0)
    assert print_like(float(text), text) == text


@pytest.mark.parametrize(
    ("text", "sample", "expected"),
    [
        ("10.01", Sample(AROUND_TEN, 30, 0), "reproduced"),
        ("1E+01", Sample(AROUND_TEN + 4, 30, 0), "reproduced"),  # by its rounding alone
        ("0.00E+00", Sample(np.zeros(30), 30, 0), "reproduced"),
        ("8.88E-16", Sample(np.zeros(30), 30, 0), "solved"),
        ("1.00E-20", Sample(1e-200 * AROUND_TEN, 30, 0), "solved"),
        ("1.00E-07", Sample(1e-200 * AROUND_TEN, 30, 0), "ours_better"),
        ("19.00", Sample(AROUND_TEN, 30, 0), "close"),
        ("21.00", Sample(AROUND_TEN, 30, 0), "ours_better"),
        ("4.000", Sample(AROUND_TEN, 30, 0), "ours_worse"),
        ("1004.00", Sample(1000 + AROUND_TEN, 30, 1000), "ours_worse"),  # errors count, not values
        ("1004.00", Sample(1000 + AROUND_TEN, 30), "close"),  # unless no optimum is known
        ("990.00", Sample(1000 + AROUND_TEN, 30), "ours_worse"),
        ("19.00", Sample(AROUND_TEN, 30, 20, maximize=True), "ours_worse"),
        ("10.01", Sample(AROUND_TEN, 30, 20, maximize=True), "reproduced"),
        ("1.00E+200", Sample(np.full(30, np.inf), 30, 0), "ours_worse"),
        ("1.00E+300", Sample(1e299 * AROUND_TEN, 30, 0), "reproduced"),
        ("9.90E-09", Sample(np.zeros(30), 30, 0), "solved"),
        ("1.01E-08", Sample(np.zeros(30), 30, 0), "ours_better"),
        ("1000.00", Sample(1000 + AROUND_TEN - 0.1, 30), "close"),  # 0.99% apart
        ("1000.00", Sample(1000 + AROUND_TEN + 0.1, 30), "ours_worse"),  # 1.01%
        ("2E+01", Sample(AROUND_TEN - 2, 30, 0), "close"),  # it may stand for 15
    ],
)
def test_each_verdict(text, sample, expected):
    assert compare(text, "mean", sample)[0] == expected


def test_a_best_value_is_judged_as_a_best_value():
    sample = Sample(AROUND_TEN, 30, 0)
    assert [compare(text, "best", sample)[0] for text in ("9.895", "10.000")] == ["reproduced", "close"]


def test_the_range_of_one_further_run_follows_from_the_two_tails(monkeypatch):
    """Beside 8 runs each tail has a chance of 10%, and a quarter of that lies over ln 4 widths beyond."""
    monkeypatch.setattr(plausible, "SIMULATIONS", 100_000)
    logs = np.array([0, 1, 5, 5, 5, 5, 5, 6])
    below, above = (5 + 4) / 6, (5 + 5 * 4) / 6  # the outer six's mean distance from the seventh
    low, high = np.log(Sample(np.exp(logs), 1, 0).plausible("mean"))
    assert (-low / below, (high - 6) / above) == pytest.approx([np.log(4)] * 2, rel=0.05)


@pytest.mark.parametrize("statistic", ["mean", "best"])
def test_the_range_depends_on_the_errors_alone(statistic):
    errors = np.geomspace(4, 8, 30)  # as wide as it is far from 0, which is assumed where no optimum is known
    low, high = Sample(errors, 30, 0).plausible(statistic)
    for optimum in (100, np.nan):
        assert Sample(100 + errors, 30, optimum).plausible(statistic) == pytest.approx(
            (100 + low, 100 + high)
        )
        mirrored = Sample(100 - errors, 30, optimum, maximize=True)
        assert mirrored.plausible(statistic) == pytest.approx((100 - high, 100 - low))


@pytest.mark.parametrize(
    "law", [stats.norm(50, 5), stats.expon(), stats.lognorm(3), stats.lognorm(25, scale=1e-120)]
)
def test_the_range_holds_another_samples_mean_even_with_heavy_tails(law):
    pairs = law.rvs((150, 2, 30), random_state=np.random.default_rng(0))
    ranges = np.array([Sample(ours, 30, 0).plausible("mean") for ours in pairs[:, 0]])
    means = pairs[:, 1].mean(axis=1)
    assert ((ranges[:, 0] <= means) & (means <= ranges[:, 1])).mean() >= 0.9


def test_for_normal_runs_the_range_is_near_students_prediction_interval():
    values = stats.norm(100, 5).ppf((np.arange(30) + 0.5) / 30)
    low, high = Sample(values, 30, 0).plausible("mean")
    assert 0.9 < (high - low) / (2 * stats.t(29).ppf(0.975) * 5 * np.sqrt(2 / 30)) < 1.2


def test_the_first_label_that_applies_wins_and_every_variant_gets_a_row():
    ours = pd.concat(
        [runs_of(AROUND_TEN), runs_of(3 * AROUND_TEN, experiment="v", variant="other", basis="inferred")]
    )
    cells = printed(("A", "mean", "10.0", ""), ("A", "best", "1", ""), ("B", "best", "3", "quoted from X"))
    rows = verdicts.verdicts(cells, ours)
    assert list(rows.columns[:11]) == verdicts.COLUMNS
    assert rows[["algorithm", "statistic", "variant", "verdict"]].to_numpy().tolist() == [
        ["A", "mean", "", "reproduced"],
        ["A", "mean", "other", "ours_worse"],
        ["B", "best", "", "not_comparable"],
    ]
    assert np.isnan(rows.ours[2])  # a printed number never stands in for ours
    counts = verdicts.scorecard(rows, ["A"])
    assert (
        counts.loc["own", "reproduced"]
        == counts.loc["own"].sum()
        == counts.loc["rivals", "not_comparable"]
        == 1
    )
    assert set(verdicts.verdicts(cells, ours, quick=True).verdict) == {"not_comparable"}


@pytest.mark.parametrize(
    ("cell", "changes", "expected"),
    [
        (("10.0", "impossible: best above mean"), {}, "impossible"),
        (("-1.0", ""), {}, "impossible"),
        (("9.0", ""), {"optimum": 9.09}, "ours_worse"),  # it may have been cut off
        (("-1.0", ""), {"problem": "engineering/i_beam"}, "not_comparable"),
        (("10.0", ""), {"feasible": False}, "not_comparable"),
        (("10.0", ""), {"dim": 3}, "not_comparable"),
    ],
)
def test_impossible_and_incomparable_cells(cell, changes, expected):
    assert (
        verdicts.verdicts(printed(("A", "mean", *cell)), runs_of(AROUND_TEN, **changes)).verdict[0]
        == expected
    )


@pytest.mark.parametrize(("feasible", "expected"), [(4, "not_comparable"), (5, "reproduced")])
def test_five_feasible_runs_are_enough_and_only_they_count(feasible, expected):
    runs = pd.concat([runs_of(np.linspace(9, 11, feasible)), runs_of([0.0] * 20, feasible=False)])
    row = verdicts.verdicts(printed(("A", "mean", "10.0", "")), runs).iloc[0]
    assert row.verdict == expected and row.ours == pytest.approx(10)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("10.10", "reproduced"), ("10.00", "close"), ("19.00", "ours_worse"), ("21.00", "impossible")],
)
def test_a_best_value_of_a_maximised_problem(text, expected):
    runs = runs_of(AROUND_TEN, optimum=20.0, maximize=True)
    row = verdicts.verdicts(printed(("A", "best", text, "")), runs).iloc[0]
    assert row.verdict == expected
    assert (row.ours, row.ours_error, row.printed_error) == pytest.approx((10.1, 9.9, 20 - float(text)))


def test_more_accuracy_and_fewer_features_are_better_and_times_are_not_judged():
    runs = runs_of(AROUND_TEN).assign(accuracy=0.9, features=7.0)
    texts = {"accuracy_mean": "0.800", "features_mean": "5.00", "runtime_mean": "10.0"}
    rows = verdicts.verdicts(printed(*(("A", *cell, "") for cell in texts.items())), runs)
    assert list(rows.verdict) == ["ours_better", "ours_worse", "not_comparable"]
    assert list(rows.ours) == pytest.approx([0.9, 7, 10])


def test_a_setting_of_the_papers_own_algorithm_counts_as_its_own():
    rows = pd.DataFrame({"algorithm": ["A", "A[k=2]", "AB"], "basis": "stated", "verdict": "close"})
    assert verdicts.scorecard(rows, ["A"]).close.to_dict() == {"own": 2, "rivals": 1}


def contest(*margins):
    """A and B on one problem for each margin, by which A is better."""
    blocks = [
        runs_of(AROUND_TEN + shift, algorithm=name, label=f"f{k}", basis=basis)
        for k, margin in enumerate(margins)
        for name, shift, basis in [("A", 0, "stated"), ("B", margin, "assumed")]
    ]
    return pd.concat(blocks, ignore_index=True)


MOSTLY_A = contest(1, 2, 3, 4, 5, 6, 7, -0.5)
WITH_A_TWIN = pd.concat(
    [MOSTLY_A, MOSTLY_A.query("algorithm == 'A'").assign(algorithm="C", stored_as="C")], ignore_index=True
)
LOST_IN_3D = MOSTLY_A.assign(dim=np.where(MOSTLY_A.label == "f7", 3, 2))


@pytest.mark.parametrize(
    ("claim", "runs", "expected"),
    [
        ({"check": "ranks_first"}, MOSTLY_A, HOLDS),
        ({"check": "ranks_first", "algorithm": "B"}, MOSTLY_A, FAILS),
        ({"check": "ranks_first", "problems": "f7"}, MOSTLY_A, FAILS),
        ({"check": "ranks_first"}, MOSTLY_A.assign(maximize=True), FAILS),
        ({"check": "best_on", "count": 7}, MOSTLY_A, HOLDS),
        ({"check": "best_on", "count": 8}, MOSTLY_A, FAILS),
        ({"check": "beats", "measure": "runtime"}, MOSTLY_A, HOLDS),
        ({"check": "beats", "algorithm": "B"}, MOSTLY_A, FAILS),
        ({"check": "beats"}, contest(1, 2), FAILS),  # too few problems to tell
        ({"check": "beats_everywhere"}, MOSTLY_A, FAILS),
        ({"check": "beats_everywhere"}, contest(1, 2), HOLDS),
        ({"check": "never_worse"}, MOSTLY_A, FAILS),
        ({"check": "never_worse"}, contest(1, 0, -0.001), HOLDS),
        ({"check": "reaches", "problems": "f0", "value": "9.90"}, MOSTLY_A, HOLDS),
        ({"check": "reaches", "problems": "f0", "value": "9.80"}, MOSTLY_A, FAILS),
        ({"check": "beats", "measure": "carbon"}, MOSTLY_A, UNTESTED),
        ({"check": "none", "why": "It is vague."}, MOSTLY_A, UNTESTED),
        ({"check": "ranks_first"}, WITH_A_TWIN, INCONCLUSIVE),  # the twin is ahead in half of the resamples
        ({"check": "ranks_first"}, WITH_A_TWIN.assign(number_format=".0f"), HOLDS),  # a shared place counts
        ({"check": "beats"}, WITH_A_TWIN, FAILS),
        ({"check": "beats", "against": "B"}, WITH_A_TWIN, HOLDS),
        ({"check": "beats"}, contest(1, 2, 3, 4, 5), FAILS),  # p = 2 / 2**5
        ({"check": "beats"}, contest(1, 2, 3, 4, 5, 6), HOLDS),
        ({"check": "beats_everywhere"}, contest(1, 0).assign(number_format=".0f"), FAILS),  # a tie is no win
        ({"check": "beats_everywhere", "dims": 2}, LOST_IN_3D, HOLDS),
        ({"check": "never_worse"}, contest(-0.035), INCONCLUSIVE),  # one-sided p is about 0.02
        ({"check": "never_worse"}, contest(-0.035, 1, 1, 1, 1, 1), HOLDS),  # but not as one test of six
        ({"check": "never_worse"}, contest(-0.15).assign(number_format=".0f"), HOLDS),  # all shown as 10
        ({"check": "reaches", "problems": "f0", "value": "10.1"}, MOSTLY_A.assign(maximize=True), HOLDS),
        ({"check": "reaches", "problems": "f0", "value": "10.2"}, MOSTLY_A.assign(maximize=True), FAILS),
    ],
)
def test_claims(claim, runs, expected):
    claim = Claim(**{"text": "", "source": "", "algorithm": "A", "experiments": "e"} | claim)
    row = check_claim(claim, runs)
    assert row["outcome"] == expected
    assert row["basis"] == ("stated" if claim.check in ("reaches", "none") else "assumed")
    assert ("only the runtime claim again" in row["evidence"]) == (claim.measure == "carbon")
    assert check_claim(claim, runs, quick=True)["outcome"] == UNTESTED


def test_the_evidence_for_a_first_place():
    claim = Claim(text="", source="", algorithm="A", experiments="e", check="ranks_first")
    assert check_claim(claim, contest(1, 1, 1, -1))["evidence"] == (
        "Its mean rank is 1.25, place 1 of 2; the best of the others is B at 1.75. "
        "It is first in 100% of resamples of our runs."
    )


def test_signed_rank_equals_scipy_with_ties_and_zeros_and_mirrors_when_swapped():
    first, second = np.random.default_rng(0).integers(0, 6, (2, 23))
    ours, swapped, theirs = (
        signed_rank(first, second),
        signed_rank(second, first),
        stats.wilcoxon(first, second),
    )
    assert min(ours.r_plus, ours.r_minus) == theirs.statistic and ours.p_value == pytest.approx(theirs.pvalue)
    assert (ours.wins, ours.ties) == ((first < second).sum(), (first == second).sum())
    assert (swapped.losses, swapped.r_minus, swapped.p_value) == (ours.wins, ours.r_plus, ours.p_value)
    assert signed_rank([1, np.inf], [1, np.inf]) == (0, 2, 0, 0, 0, 1)
    # Of the 64 ways to sign six ranks, three give the losses a sum of at most 2.
    assert signed_rank([0] * 6, [1, -2, 3, 4, 5, 6]) == pytest.approx((5, 0, 1, 19, 2, 2 * 3 / 64))


def test_holm():
    assert holm([0.04, 0.01, 0.03, 0.005]) == pytest.approx([0.06, 0.03, 0.06, 0.02])


def test_recomputed_designs_agree_with_the_independent_audit_in_their_notes(root):
    designs = pd.read_csv(root / "data/published/designs.csv", dtype=str, keep_default_na=False)
    ours = recompute_designs(designs)
    infeasible = designs.note.str.contains("infeasible|outside the bounds")
    mismatched = designs.note.str.contains("recomputed|form B|A-penalised")
    assert len(ours) == 186 and (ours.feasible == ~infeasible).all()
    assert (ours.gives_printed == ~mismatched).all()
    for named, found in zip(designs.note.str.findall(r"g\d+"), ours.breaks.str.split(", "), strict=True):
        assert set(named) <= set(found)


@pytest.mark.parametrize(
    ("variables", "objective", "expected"),
    [
        ("0.8125;0.4375;42.0984;176.6366", "6059.7143", (True, "", "", "standard")),
        ("0.7782;0.3847;40.3197;200", "5885.7", (True, "", "Ts, Th", "continuous")),
        ("0.8125;0.4375;42.0984;176.6366", "6050.0000", (False, "", "", "")),
        ("0.75;0.5;40;200", "5959.47", (True, "g1, g3", "", "")),
        ("1;0.5;50;210", "10414.71", (True, "bounds of L", "", "")),
        ("2;1;100;5", "26402.72", (True, "bounds of L", "", "")),
    ],
)
def test_what_is_wrong_with_a_printed_pressure_vessel(variables, objective, expected):
    design = {
        "problem": "pressure_vessel",
        "variables": variables,
        "printed_objective": objective,
        "note": "",
    }
    found = recompute_designs(pd.DataFrame([design])).iloc[0]
    assert (found.gives_printed, found.breaks, found.off_grid, found.fits_form) == expected
