"""A claim, a cause or a cell gets no stronger word than its evidence carries."""

import re

import numpy as np
import pandas as pd
import pytest
from test_verdicts import AROUND_TEN, MOSTLY_A, contest, printed, runs_of

from metarepro import InputError
from metarepro.analysis import verdicts
from metarepro.analysis.claims import FAILS, HOLDS, INCONCLUSIVE, UNTESTED, check_claim, check_finding
from metarepro.analysis.explanations import check_explanation
from metarepro.analysis.measures import resamples
from metarepro.analysis.verdicts import Sample, compare
from metarepro.notebook import open_study
from metarepro.study.claims import Claim, Explanation, Finding
from metarepro.study.schema import checked
from metarepro.study.study import Study

FIRST = {"text": "", "algorithm": "A", "experiments": "e", "check": "ranks_first"}


def outcome(runs, table=None, **changes):
    return check_claim(Claim(source="", **FIRST | changes), runs, printed=table)["outcome"]


def answering(runs):
    return runs.assign(problem=runs.label, printed_problem=runs.label, printed_algorithm=runs.algorithm)


def means_of(algorithm, *means):
    cells = printed(*((algorithm, "mean", f"{mean:.2f}", "") for mean in means))
    return cells.assign(problem=[f"f{k}" for k in range(len(means))])


def test_resamples_vary_as_the_means_of_two_independent_sets_of_runs_differ():
    values = np.random.default_rng(0).normal(size=400)
    drawn = resamples(values, 4000, np.random.default_rng(1))
    assert drawn.mean(axis=1).var() == pytest.approx(2 * values.var() / 400, rel=0.1)


@pytest.mark.parametrize(
    ("margin", "expected"), [(0.1, HOLDS), (0.011, INCONCLUSIVE), (-0.011, INCONCLUSIVE), (-0.1, FAILS)]
)
@pytest.mark.parametrize("check", [{}, {"check": "best_on", "count": 1}, {"check": "beats_everywhere"}])
def test_a_margin_within_the_noise_of_the_runs_settles_nothing(margin, expected, check):
    assert outcome(contest(margin).assign(number_format=".4E"), **check) == expected


@pytest.mark.parametrize(
    ("margins", "printed_b", "expected"),
    [
        ([-5, -5, 1], [5, 5, 11], FAILS),  # B reproduces
        (
            [-5, -5, 1, 1, -5],
            [20, 5, 11, 11, 5],
            INCONCLUSIVE,
        ),  # A loses only to a B that is better than printed
        ([-5, -5, -5], [3, 5, 5], FAILS),  # one cell differs, and makes no difference
        ([-5, -5, -5], [3, 3, 5], INCONCLUSIVE),  # most differ: the set-up may be another
        ([5, 5, 5], [3, 3, 15], INCONCLUSIVE),  # A wins only against a B that is worse than printed
        ([5, 5, 5], [90, 90, 90], HOLDS),
    ],
)
def test_an_answer_may_not_rest_on_a_rival_that_does_not_reproduce(margins, printed_b, expected):
    assert outcome(answering(contest(*margins)), means_of("B", *printed_b)) == expected


def test_a_printed_mean_with_a_wide_spread_leaves_the_answer_open():
    runs, table = answering(contest(5)), means_of("B", 10.5)
    spread = pd.concat([table, table.assign(statistic="std", printed="5.0")])
    assert (outcome(runs, table), outcome(runs, spread)) == (HOLDS, INCONCLUSIVE)


def test_more_feasible_runs_beat_a_better_mean():
    runs = contest(*[1] * 8)
    runs = runs.assign(feasible=(runs.algorithm == "B") | (runs.index % 2 == 0))
    assert [outcome(runs, check="beats", algorithm=name) for name in "AB"] == [FAILS, HOLDS]


def test_a_design_that_further_runs_could_reach_is_inconclusive():
    reaches = {"check": "reaches", "problems": "f0"}
    found = [outcome(MOSTLY_A, value=value, **reaches) for value in ("9.900", "9.890", "9.000")]
    assert found == [HOLDS, INCONCLUSIVE, FAILS]
    assert outcome(MOSTLY_A.assign(feasible=False), value="9.900", **reaches) == FAILS


def test_runs_that_cannot_judge_a_paper_are_shown_without_a_verdict():
    runs = MOSTLY_A.assign(not_comparable=np.where(MOSTLY_A.algorithm == "B", "It is a guess.", ""))
    for claim, given in [({}, runs), ({"why": "It is a guess."}, MOSTLY_A)]:
        row = check_claim(Claim(source="", **FIRST | claim), given)
        assert row["outcome"] == UNTESTED and re.match("It is a guess.*mean rank is 1.12", row["evidence"])
    assert check_finding(Finding(**FIRST), runs)["outcome"] == HOLDS  # that is about our runs alone
    row = verdicts.verdicts(means_of("B", 99), answering(runs)).iloc[0]
    assert (row.verdict, row.reason, row.ours) == ("not_comparable", "It is a guess.", pytest.approx(11))


def test_a_printed_number_counts_once():
    runs = pd.concat(
        [runs_of(3 * AROUND_TEN, basis="assumed"), runs_of(AROUND_TEN, experiment="v", variant="as printed")]
    )
    rows = verdicts.verdicts(printed(("A", "mean", "10.0", "")), runs)
    counts = verdicts.scorecard(rows, ["A"]).loc["own"]
    assert len(rows) == 2 and counts.sum() == counts.reproduced == 1


@pytest.mark.parametrize(
    ("text", "sample", "words"),
    [
        ("3.00", Sample(np.full(30, 3.0), 30, 3), "all but certain to be 3."),
        ("-3.32", Sample(-3.32236 + 1e-9 * AROUND_TEN, 30, -3.4), "stand for anything from -3.33 to -3.315"),
        ("1.00E-10", Sample(np.geomspace(1e-90, 1e-13, 30), 30, 0), "weak evidence"),
    ],
)
def test_the_reason_says_what_an_agreement_rests_on(text, sample, words):
    verdict, reason = compare(text, "mean", sample)
    assert verdict == "reproduced" and words in reason
    assert all(low != high for low, high in re.findall(r"from (\S+) to (\S*\d)", reason))
    assert ("weak" in reason) == (words == "weak evidence")


def explained(shifts, **changes):
    """The paper prints 10 throughout. The stated runs give 20, and each candidate 10 plus its shifts."""
    blocks = [
        runs_of(AROUND_TEN + shift, label=f"f{k}", experiment=name, variant=name, basis=basis)
        for name, own in ({"e": [10] * 20} | shifts).items()
        for basis in ["stated" if name == "e" else "inferred"]
        for k, shift in enumerate(own)
    ]
    explanation = Explanation(text="", lead="", experiments=list(shifts), **changes)
    return check_explanation(explanation, means_of("A", *[10] * 20), answering(pd.concat(blocks)))


@pytest.mark.parametrize(
    ("shifts", "expected"),
    [
        ({"x": [0] * 20}, "holds"),
        ({"x": [0] * 10 + [0, 5] * 5}, "holds in part"),
        ({"x": [0, 5] * 10}, "not confirmed"),  # it fits only what it was fitted on
        ({"x": [5, 0] * 10}, "not confirmed"),  # nor may the held-out cells choose it
        ({"x": [0, 5] * 10, "y": [5, 0] + [0] * 18}, "not confirmed"),
        ({"x": [0] * 6}, "holds"),  # too few for a sign test, but all three are mended
        ({"x": [0] * 4}, "not confirmed"),
    ],
)
def test_a_cause_must_hold_where_it_was_not_fitted(shifts, expected):
    assert explained(shifts)["outcome"] == expected


def test_the_evidence_for_a_cause():
    assert explained({"x": [0] * 20, "y": [0] + [5] * 19}, fitted_on=["f0", "f1"])["evidence"] == (
        "Of the 2 printed numbers that it was fitted on, 2 reproduce with “x” (1 with “y”), and 0 under the "
        "stated protocol. Of the 18 held out, 18 do, against 0: 18 gained and 0 lost "
        "(sign test, p = 3.8e-06)."
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"experiments": "f"}, "experiment in an explanation 'f'"),
        ({"algorithms": "gw"}, "Did you mean 'gwo'"),
        ({"fitted_on": "f9"}, "in fitted_on 'f9'"),
        ({"dims": 3}, "An explanation names dimension 3"),
    ],
)
def test_an_explanation_names_only_what_exists(change, words):
    experiment = {"algorithms": "gwo", "problems": "classic/sphere", "dims": 2, "iterations": 5}
    explanation = {"text": "", "lead": "", "experiments": "e"} | change
    with pytest.raises(InputError, match=words):
        checked(Study, {"experiments": {"e": experiment}, "explanations": [explanation]}, "study")


def archived(name):
    return open_study(name, settings={"results": "archived"})


def test_every_reason_in_the_rsa_study_can_be_followed(project):
    paper = archived("rsa")
    rows = paper.verdicts().merge(paper.printed()[[*verdicts.NUMBER, "note"]])
    assert (rows.reason.str.contains("suspect") == rows.note.str.contains("suspect")).all()
    assert rows.note.str.contains("suspect").sum() >= 54
    ends = rows.reason.str.extractall(r"from (\S+) to (\S*\d)")
    assert len(ends) > 1000 and (ends[0] != ends[1]).all()
    features = rows[rows.table.isin(["25", "27", "29", "31"])]
    assert len(features) > 500 and set(features.verdict) <= set(verdicts.UNJUDGED)
    assert not rows[rows.basis != "inferred"].duplicated(verdicts.NUMBER).any()


def test_no_claim_is_settled_by_a_reconstruction(project):
    paper = archived("adaptive_run")
    rows = [check_claim(claim, paper.runs()) for claim in paper.study.claims]
    assert {row["outcome"] for row in rows} == {UNTESTED}
    assert all(re.search("reconstruction.*no verdict.*[0-9]", row["evidence"]) for row in rows)
