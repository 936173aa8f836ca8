import numpy as np
import pandas as pd
import pytest

from metarepro.analysis.arithmetic import contradiction


def cell(text):
    return dict(pair.split("=") for pair in text.split())


@pytest.mark.parametrize(
    ("text", "optimum", "words"),
    [
        ("mean=-1.0E-03", 0, "mean, -1.0E-03, is better than the optimum"),
        ("mean=520 best=498", 500, "best, 498, is better than the optimum, 500"),
        ("mean=1.00 std=-0.10", 0, "negative"),
        ("best=2.00 mean=1.00", 0, "best, 2.00, is worse than the mean"),
        ("mean=3.00 worst=2.00", 0, "mean, 3.00, is worse than the worst"),
        ("best=1.00 median=5.00 worst=2.00", 0, "median, 5.00, is worse than the worst"),
        ("best=0.00 mean=1.00 worst=40.0", 0, "must be worse than 1.00"),  # 40 / 30 alone is more
        ("best=0.00 mean=39.50 worst=40.00", 0, "must be better than 39.50"),
        ("best=1.000 mean=2.000 worst=3.000 std=1.050", 0, "at most 1.02"),  # sqrt(30 / 29)
        ("best=1.000 mean=2.000 worst=3.000 std=0.200", 0, "at least 0.258"),  # 2 / sqrt(60)
        ("mean=1.00E-20 std=6.00E-20", np.nan, ""),
        ("mean=1.000 std=5.600", 0, "and the optimum allow a standard deviation of at most 5.48"),  # sqrt(30)
        ("best=0 mean=1.00 worst=5.00 std=2.24", 0, "could come from 5 runs"),  # as 0, 0, 0, 0, 5 gives
        ("mean=-4.44E-16 std=0", 0, ""),  # Ackley's round-off
        ("best=1E-250 mean=1E-200 worst=3E-199 std=0", 0, ""),  # the squares underflow
        ("best=1E+200 mean=2E+250 worst=6E+251 std=inf", 0, ""),
        ("best=2700 mean=2700 worst=2710 std=4.10", 2600, ""),  # 2.70E+03, after a spreadsheet
        ("best=0 mean=0 worst=0 std=3.00E-14", 0, ""),  # errors under 1e-8 are printed as 0
        ("best=-10.2 mean=-10.2 worst=-10.2 std=5.0E-15", -10.1532, ""),
    ],
)
def test_what_thirty_runs_can_and_cannot_give(text, optimum, words):
    found = contradiction(cell(text), 30, optimum)
    assert words in found and bool(found) == bool(words)


def test_a_maximised_problem_has_its_best_on_top():
    statistics = cell("best=9.00 mean=8.00 worst=7.00 std=0.50")
    assert not contradiction(statistics, 30, 10, -1)
    assert "better than the optimum" in contradiction(statistics, 30, 8.5, -1)
    assert "worse than the mean" in contradiction(statistics, 30, 0)


def test_the_statistics_of_real_runs_are_never_impossible():
    rng = np.random.default_rng(0)
    for _ in range(3000):
        n, optimum = rng.choice([2, 3, 5, 30, 51]), rng.choice([0, 0, 500, -12569.487])
        shapes = [
            rng.random(n),
            rng.lognormal(0, 20, n),
            rng.integers(0, 2, n),
            np.eye(n)[0],
            1 - np.eye(n)[0],
        ]
        values = optimum + shapes[rng.integers(5)] * 10.0 ** rng.integers(-200, 20)
        summary = {"best": values.min(), "mean": values.mean(), "worst": values.max()}
        summary |= {"median": np.median(values), "std": values.std(ddof=rng.integers(2))}
        style = rng.choice([".1E", ".2E", ".4E", ".2f", ".4f", ".5g", ".17g"])
        printed = {name: format(value, style) for name, value in summary.items() if rng.random() < 0.8}
        assert not contradiction(printed, n, optimum), (printed, n, optimum)


def test_it_finds_the_disorder_that_the_notes_on_the_published_tables_name(root):
    printed = pd.read_csv(root / "data/published/aro.csv", dtype=str, keep_default_na=False)
    printed = printed[printed.statistic.isin(["best", "mean"]) & printed.table.isin(list("2345"))]
    noted = found = 0
    for _, rows in printed.groupby(["table", "problem", "algorithm"]):
        fault = bool(contradiction(dict(zip(rows.statistic, rows.printed, strict=True)), 30, np.nan))
        assert fault == rows.note.str.contains("best above mean").any(), rows
        noted, found = noted + 1, found + fault
    assert found >= 14 and noted > 200
