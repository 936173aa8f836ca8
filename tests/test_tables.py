"""The numbers in the published tables, from runs few enough to work them out by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from metarepro.analysis.ranks import friedman
from metarepro.publish.figures import timing
from metarepro.publish.tables import kinds as tables
from metarepro.publish.tables import quoted
from metarepro.study.settings import EnergySettings

COSTS = pd.DataFrame({"a": [1.0, 1, 1, 9], "b": [2.0, 3, 4, 5], "c": [3.0, 4, 5, 12]}, list("fghi"))
VESSEL = "engineering/pressure_vessel"


def runs_of(values, **columns):
    known = {"experiment": "e", "label": "f", "dim": 2, "number_format": ".2E", "maximize": False}
    return pd.DataFrame(
        known | {"feasible": True, "algorithm": name, "run": run, "best": best}
        for name, each in values.items()
        for run, best in enumerate(each)
    ).assign(**columns)


def numbers(table):
    """Each row's values, under its last key."""
    return {row.keys[-1]: list(dict(row.values).values()) for row in table.rows}


@pytest.mark.parametrize(
    ("maximize", "best", "ranks", "bold"),
    [(False, [1, 4], [1, 2], "lowest"), (True, [5, 8], [2, 1], "highest")],
)
def test_statistics_follow_the_problems_direction(maximize, best, ranks, bold):
    runs = runs_of({"a": [1.0, 3, 5], "b": [4.0, 6, 8]}, maximize=maximize, cpu_seconds=[1, 2, 3, 4, 5, 6])
    table = tables.statistics(tables.by(runs, "label"), ["Function"], time=True, ranked=True)
    expected = {"Best": best, "Mean": [3, 6], "SD": [2, 2], "CPU time (s)": [6, 15]}
    assert numbers(table) == expected | dict.fromkeys(["Rank", "Mean rank", "Final rank"], ranks)
    assert [row.best for row in table.rows[:4]] == [bold, bold, None, "lowest"]


def test_the_tables_of_rank_tests():
    """The rank sums are 5, 7 and 12, so chi-square is 12 / (4 * 3 * 4) * (25 + 49 + 144) - 3 * 4 * 4."""
    found = numbers(tables.rank_tests({"all": COSTS}, {"Friedman": friedman}))
    assert found["Statistic"] + found["p-value"] == pytest.approx([6.5, stats.chi2.sf(6.5, 2)])
    order = {"Mean rank": [1.25, 1.75, 3], "Final rank": [1, 2, 3]}
    assert numbers(tables.mean_ranks({"all": COSTS}, "Group")) == order
    each = {label: [1, 2, 3] for label in "fgh"} | {"i": [2, 1, 3]}
    assert numbers(tables.rank_scores({"all": COSTS}, friedman)) == each | order


def test_signed_ranks_are_from_the_first_algorithms_side():
    against_b = tables.signed_ranks({"Cost": COSTS}, ["a"]).rows[0]
    assert against_b.keys == ("Cost", "a", "b")
    expected = {"Better": 3, "Equal": 0, "Worse": 1, "R+": 6, "R−": 4, "p-value": 2 * 7 / 16}
    assert against_b.values == pytest.approx(expected)


def test_the_average_is_a_mean():
    assert numbers(tables.with_average(COSTS, "Function", "g", "lowest"))["Average"] == [3, 3.5, 6]


def test_the_runtime_tables_sums_and_units():
    """Each run takes 2 s at 9 W, which is 18 J or 5e-6 kWh."""
    spent = {"evaluations": 1000, "cpu_seconds": 2.0, "wall_seconds": 3.0, "energy_kwh": 5e-6, "co2_kg": 1e-6}
    one, two, total = tables.runtime(runs_of({"a": [0], "b": [0, 0]}, **spent), EnergySettings()).rows
    for row, runs in [(one, 1), (two, 2), (total, 3)]:
        sums = {
            "Runs": 1,
            "Calls": 1000,
            "CPU (s)": 2,
            "Wall (s)": 3,
            "Est. energy (J)": 18,
            "Est. CO₂ (mg)": 1,
        }
        expected = {name: runs * value for name, value in sums.items()} | {"µs/call": 2000}
        assert dict(row.values) == pytest.approx(expected)


def test_times_are_divided_by_the_references_in_the_same_turn():
    ratios = {"f": [1, 2, 6], "g": [3, 4, 11]}
    runs = pd.concat(
        runs_of(
            {"old": [0] * 3, "new": [0] * 3},
            label=label,
            cpu_seconds=np.append([4, 2, 1], np.multiply([4, 2, 1], each)),
            evaluations=np.repeat([100, 50], 3),
        )
        for label, each in ratios.items()
    )
    found = [row.values["new"] for row in timing.ratio_table(runs, "old").rows]
    assert found == pytest.approx([3.5, 1.25, 9.75, 2, 4, 0.5])


def test_no_design_wins_while_one_is_infeasible():
    designs = [np.array([1, 0.5, 50, 100]), np.array([0.75, 0.5, 50, 100])]
    runs = runs_of({"a": [6643.0], "b": [5293.0]}, problem=VESSEL, x=designs, violation=0.0)
    for feasible, bold in [(True, "lowest"), ([True, False], None)]:
        table = tables.designs(tables.by(runs.assign(feasible=feasible), "label"), ["Problem"], "g")
        assert numbers(table)["Ts"] == [1, 0.75]
        assert [row.best for row in table.rows if row.keys[-1] == "Objective"] == [bold]


def test_our_designs_and_printed_ones_are_held_to_the_same_constraints():
    """A radius of 50 needs a shell of 0.965 (g1) and a head of 0.477 (g2)."""
    ours = runs_of({"a": [6421.0]}, x=[np.array([1, 0.4375, 50, 100])], violation=0.0)
    printed = pd.DataFrame(
        {
            "problem": "pressure_vessel",
            "algorithm": ["B", "C"],
            "variables": ["1;0.5;50;100", "0.75;0.5;50;100"],
            "printed_objective": ["6643.2", "5000.0"],
            "note": ["", "quoted from X"],
        }
    )
    rows = quoted.designs({"standard": ours}, printed, "g").rows
    assert [(row.keys[0], row.values["Breaks"]) for row in rows] == [
        ("Ours, standard", "g2"),
        ("Printed", "none"),
        ("Quoted", "g1"),
    ]
    right, wrong = (row.values for row in quoted.recomputed(printed).rows)
    assert (right["Agrees"], wrong["Agrees"], wrong["Printed"]) == ("yes", "no", 5000)
    assert wrong["Recomputed"] == pytest.approx(2334 + 2222.625 + 178.093125 + 558)
