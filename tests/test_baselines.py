"""L-SHADE against minionpy's, IPOP-CMA-ES against pycma's, and each champion against its authors' program.

Each compares 40 of our runs with 25 to 33 of theirs on CEC2017 at 10 dimensions, by a rank-sum test. minionpy
redraws a coordinate that leaves the box, where Tanabe's code and ours go halfway to the bound.

These tests cannot tell JADE from JADE without its archive, SHADE's two archives apart, or LSHADE-SPACMA from
its form without CMA-ES: those details rest on reading the code.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

import metarepro as mr

REFERENCE = pd.concat(
    pd.read_csv(Path(__file__).parent / f"data/{name}_runs.csv") for name in ("baseline", "champion")
).fillna({"population": 50})  # where the method chooses its own
CELLS = dict(list(REFERENCE.groupby(["algorithm", "problem"])))


def p_value(algorithm, name, **params):
    cell = CELLS[algorithm, name]
    problem, settings = mr.problem(name, cell.dim.iloc[0]), cell[["population", "max_evaluations"]].iloc[0]
    ours = [
        mr.minimize(problem, algorithm=algorithm, params=params, seed=seed, **settings.astype(int)).fun
        for seed in range(40)
    ]
    return mannwhitneyu(np.round(ours, 8), cell.best.round(8)).pvalue


@pytest.mark.parametrize(("algorithm", "problem"), CELLS)
def test_same_distribution_as_an_independent_program(algorithm, problem):
    assert p_value(algorithm, problem) > 0.001


@pytest.mark.parametrize(
    ("algorithm", "number", "change"),
    [
        ("ipop_cmaes", 5, {"restarts": 0}),
        ("jade", 5, {"learning_rate": 0}),
        ("jso", 10, {"size_factor": 4}),
        ("lshade", 10, {"size_factor": 3}),
        ("lshade_cnepsin", 20, {"rotation_chance": 0}),
        ("lshade_spacma", 10, {"size_factor": 3}),
        ("lsrtde", 1, {"pressure": 0}),
        ("nl_shade_lbc", 1, {"archive_factor": 0}),
        ("shade", 11, {"memory": 1}),
    ],
)
def test_the_comparison_notices_a_missing_part(algorithm, number, change):
    assert p_value(algorithm, f"cec2017/{number}", **change) < 0.001


def test_the_active_update_is_faster_on_the_discus():
    """Its known strength: it shrinks the one steep direction at once."""
    settings = {"objective": mr.problem("cec2014/3", 10), "algorithm": "ipop_cmaes", "max_evaluations": 2500}
    active, passive = (
        [mr.minimize(params={"active": flag}, seed=seed, **settings).fun for seed in range(10)]
        for flag in (True, False)
    )
    assert mannwhitneyu(active, passive, alternative="less").pvalue < 0.01


def test_populations_double_and_shrink():
    settings = {"objective": mr.problem("classic/rastrigin", 4), "max_evaluations": 12_000, "record": True}
    growing, shrinking = (
        [len(costs) for _, costs in mr.minimize(algorithm=name, **settings).history]
        for name in ("ipop_cmaes", "lshade")
    )
    assert list(dict.fromkeys(growing))[:3] == [8, 16, 32]
    assert shrinking == sorted(shrinking, reverse=True) and (shrinking[0], shrinking[-1]) == (72, 4)
