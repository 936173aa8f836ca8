"""What `metarepro compare` writes: of summaries, of several dimensions, and beside the archive."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

import metarepro as mr
from metarepro.analysis.pairs import rank_sum
from metarepro.analysis.rank_sums import RankSums
from metarepro.analysis.rounding import Rounding
from metarepro.cli import main
from metarepro.publish.report import compare as page

INPUTS = Path(__file__).parent / "data/inputs"


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    """Runs the command outside any project. Returns what it said, and its ranks unless it refused."""
    monkeypatch.chdir(tmp_path)

    def compare(source, *options):
        if isinstance(source, pd.DataFrame):
            source.to_csv("mine.csv", index=False)
        failed = main(
            [
                "compare",
                "mine.csv" if isinstance(source, pd.DataFrame) else str(source),
                "--out",
                "out",
                *options,
            ]
        )
        return capsys.readouterr().err, None if failed else pd.read_csv(
            "out/ranks.csv", index_col=0
        ).mean_rank

    return compare


def test_many_rank_sum_tests_at_once_equal_each_alone():
    rng = np.random.default_rng(0)
    sizes, costs = [1, 2, 5, 8, 9, 30, 51], {}
    for case in range(150):
        draw = [lambda n: rng.normal(size=n), lambda n: rng.choice([0, 1, 2, np.inf], n), np.zeros][case % 3]
        costs[case] = {name: draw(rng.choice(sizes)) + case % 2 * k for k, name in enumerate("abc")}
    sums = RankSums(costs)
    for first, second in combinations("abc", 2):
        for each, a12, p_value in zip(costs.values(), *sums.test(first, second), strict=True):
            expected = rank_sum(each[first], each[second])
            assert a12 == pytest.approx(expected.a12)
            single = len(each[first]) == len(each[second]) == 1
            assert p_value == pytest.approx(np.nan if single else expected.p_value, rel=1e-9, nan_ok=True)


def test_a_summary_gets_welchs_test_and_says_what_needs_the_runs(compare):
    values = np.random.default_rng(1).normal(0, 1, (2, 6, 20)) + np.arange(6)[:, None] * [[[0.0]], [[0.4]]]
    names = {"algorithm": np.repeat(["A", "B"], 6), "problem": [*"uvwxyz"] * 2}
    table = pd.DataFrame(names | {"mean": values.mean(2).ravel(), "std": values.std(2, ddof=1).ravel()})
    said, _ = compare(table)
    assert "give the number of runs with --runs" in said and "need the raw runs" in said
    assert pd.read_csv("out/effects.csv").query("Statistic == 'p (Holm)'").B.isna().all()
    compare(table, "--runs", "20")
    expected = multipletests(stats.ttest_ind(*values, axis=1, equal_var=False).pvalue, method="holm")[1]
    assert pd.read_csv("out/effects.csv").B[1::2].astype(float).tolist() == pytest.approx(expected)
    wins = pd.read_csv("out/wins.csv").iloc[0]
    assert 0 < wins.Wins == (expected < 0.05).sum() == 6 - wins.Ties and np.isnan(wins["Mean A12"])


def test_rounding_is_no_significant_difference(compare):
    Path("t.csv").write_text("Function,A,B\nF1,3.00E+02 ± 1E-09,3.01E+02 ± 0\nF2,1.23E+00 ± 0,1.25E+00 ± 0\n")
    compare("t.csv", "--runs", "30")
    assert pd.read_csv("out/effects.csv").B[::2].tolist() == ["tie", "win"]
    styles = [
        Rounding.of(np.array(each)).style for each in ([1.23e5, 4.5e-3], [0.12, 345.67], [1, 2], [np.pi])
    ]
    assert styles == [".2E", ".2f", "", ""]


def test_each_dimension_by_itself_and_nothing_left_from_before(compare):
    said, ranks = compare(INPUTS / "cec_folder")
    account = [
        "Algorithms (3): Heron, Lichen_v2, Tide",
        "Problems (2): F1, F4",
        "Dimensions: 10, 30",
        "Runs: 3 ",
    ]
    assert said.startswith("How ") and all(line in said for line in account)
    last = {
        dim: [
            [np.loadtxt(INPUTS / f"cec_folder/{a}_{f}_{dim}.txt")[-1].mean() for a in ranks.index]
            for f in (1, 4)
        ]
        for dim in (10, 30)
    }
    apart = pd.read_csv("out/ranks_by_dim.csv", index_col=[0, 1]).mean_rank
    for dim, means in last.items():
        assert list(apart[dim][ranks.index]) == list(stats.rankdata(means, axis=1).mean(axis=0))
    html = Path("out/index.html").read_text(encoding="utf-8")
    assert html.index("was read") < html.index("Each dimension by itself") and Path("out/boxes.pdf").is_file()
    compare(INPUTS / "mean_pm_std.csv")
    assert not [*Path("out").glob("boxes*"), *Path("out").glob("*_by_dim*")]


def test_fewer_digits_win_nothing_and_the_output_is_not_read(compare):
    for name, value in (("A", 229.284), ("B", 229.28438270848), ("C", 229.3951)):
        pd.DataFrame({"problem": "F9", "value": [value] * 9}).to_csv(f"{name}.csv", index=False)
    for _ in range(2):
        assert compare(".")[1].to_dict() == {"A": 1.5, "B": 1.5, "C": 3}
    assert pd.read_csv("out/effects.csv").iloc[0, 2:].tolist() == ["tie", "win"]


def test_a_long_table_is_whole_in_its_csv_file(compare, monkeypatch):
    monkeypatch.setattr(page, "_MOST_CELLS", 20)
    compare(pd.DataFrame({"problem": [f"p{k}q" for k in range(30)], "A": 1.5, "B": 2.5}))
    tex = Path("out/summary.tex").read_text()
    assert len(pd.read_csv("out/summary.csv")) == 30 and "p9q" in tex and "p10q" not in tex
    assert "Only the first 10 rows" in tex


def archived(root, name, algorithm, problems):
    """An archived rival's runs, as if they were a user's, and all runs' means on those problems."""
    study, experiment = name.split("/")
    runs = mr.load_archive(study, root=root)
    runs = runs[(runs.experiment == experiment) & runs.problem.isin(problems)]
    own = runs[runs.algorithm == algorithm]
    return own.assign(algorithm="Mine", value=own.best), runs.groupby(["problem", "algorithm"]).best.mean()


def test_against_the_archive_by_the_papers_labels(compare, root):
    labels = {"classic/bent_cigar": "F1", "classic/levy": "F08", "classic/ackley": "f10"}
    own, means = archived(root, "gbo/classic", "cs", list(labels))
    own = own.assign(problem=own.problem.map(labels))[["algorithm", "problem", "value"]]
    said, ranks = compare(own, "--against", "gbo/classic")
    expected = means.unstack().assign(mine=lambda table: table.cs).rank(axis=1).mean()
    assert ranks.rename(str.lower).to_dict() == pytest.approx(expected.to_dict())
    assert "F08 = classic/levy" in said and "the archive's was assumed: 30" in said
    assert "from the archive of gbo/classic" in Path("out/friedman.tex").read_text()
    assert "GWO (archived)" in compare(own.assign(algorithm="gwo"), "--against", "gbo/classic")[1]


def test_errors_and_values_give_the_same_ranks(compare, root):
    own, _ = archived(root, "competition/cec2022", "jso", ["cec2022/4", "cec2022/7", "cec2022/12"])
    own = own.assign(problem=own.problem.str[8:], error=own.best - own.optimum)
    table, against = own[["algorithm", "problem", "dim"]], ("--against", "competition/cec2022")
    values = compare(table.assign(value=own.best), *against)[1]
    assert values["Mine"] == values["jSO"]
    assert compare(table.assign(error=own.error), *against)[1].equals(values)
    said, ranks = compare(table.assign(value=own.error), *against)
    assert ranks is None and "Add --errors or --values" in said
    summary = own.groupby("problem").error.agg(["mean", "std", "count"]).reset_index()
    assert compare(summary, *against, "--errors")[1]["mine"] == values["Mine"]


@pytest.mark.parametrize(
    ("problems", "dim", "against", "message"),
    [
        (["F1", "F15"], 30, "gbo/classic", "not in gbo/classic: F15"),
        (["F1"], 10, "gbo/classic", "F1 is at dimension 10, but gbo/classic has it at 30"),
        (["sphere"], None, "rsa/scalable", "10, 50, 100, 500. Add --dim"),
        (
            ["F17", "F20"],
            30,
            "gbo/cec2014",
            "Is your F17 cec2014/19, as gbo/cec2014 numbers it, or cec2014/17?",
        ),
        (range(1, 30), 30, "run/cec2017", "numbered 1 to 29"),
        (["F1"], 30, "gbo/clasic", "Did you mean 'classic'?"),
        (["F1"], 30, "nobody", "STUDY/EXPERIMENT"),
    ],
)
def test_what_does_not_match_is_refused(compare, problems, dim, against, message):
    table = pd.DataFrame(
        {"algorithm": "Mine", "problem": problems, "value": 1e4} | ({"dim": dim} if dim else {})
    )
    said, ranks = compare(table, "--against", against)
    assert ranks is None and message in said and not Path("out").exists()


def test_a_floor_holds_for_the_rivals_too(compare):
    table = pd.DataFrame({"algorithm": "Mine", "problem": ["F1"] * 3, "value": 1e-30})
    ranks = compare(table, "--against", "gbo/classic", "--floor", "1e-8")[1]
    assert ranks["Mine"] == ranks["GBO"] > 1
    said, _ = compare(table.rename(columns={"value": "accuracy"}), "--against", "gbo/classic", "--maximize")
    assert "holds costs" in said
