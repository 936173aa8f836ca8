"""BBOB through `ioh`: the instance follows the run, and tables compare errors."""

import json
import sys

import ioh
import numpy as np
import pandas as pd
import pytest
from running import compute, write

import metarepro as mr
from metarepro.cli import main
from metarepro.notebook import open_study
from metarepro.runs.as_errors import as_errors
from metarepro.runs.curves import curve_quartiles

STUDY = """
archived_curves: [main]
experiments:
  main:
    {algorithms: [lshade, random_search], problems: [bbob/1, cec2017/1], dims: [10], max_evaluations: 20000,
     runs: 5}
"""


@pytest.mark.parametrize(("name", "optimum"), [("bbob/1", 79.48), ("bbob/15", 1000.0), ("bbob/24", 102.61)])
def test_outside_a_study_it_is_the_first_instance(name, optimum):
    """The optimal values are those of COCO, the other program of BBOB."""
    problem = mr.problem(name, dim=10)
    assert problem.optimum == optimum and (problem.lower[0], problem.upper[0]) == (-5, 5)
    assert problem(ioh.get_problem(int(name[5:]), 1, 10).optimum.x) == pytest.approx(optimum, abs=1e-9)
    assert len(mr.problem_names("bbob/*")) == 24


def test_without_the_package_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "ioh", None)
    assert "bbob/3" in mr.problem_names()
    with pytest.raises(mr.InputError, match="pip install ioh"):
        mr.problem("bbob/3", dim=5)


def test_a_users_file_in_a_folder_of_that_name_keeps_its_values():
    runs = pd.DataFrame(
        {"problem": ["bbob/mine.py", "bbob/2"], "dim": 2, "best": 7.0, "optimum": [np.nan, 5]}
    )
    assert as_errors(runs).best.tolist() == [7, 2]


def test_a_study_solves_an_instance_in_each_run_and_shows_errors(project):
    write({"config/studies/mine.yaml": STUDY})
    compute()
    stored = mr.load_results("mine").query("problem == 'bbob/1'")
    for run in stored.itertuples():
        instance = ioh.get_problem(1, run.run, 10)
        assert (run.best, run.optimum) == (instance(run.x), instance.optimum.y)
    assert stored.optimum.nunique() == 5

    assert main(["archive", "mine"]) == 0
    for settings in ({}, {"results": "archived"}):
        results = open_study("mine", "paper", settings)
        results.save_table("main/mean_std")
        table = pd.read_csv("figures/paper/mine/main/mean_std.csv").set_index(["Problem", "Statistic"])
        errors = (stored.best - stored.optimum).groupby(stored.algorithm).mean()
        assert table.loc[("bbob/1", "Mean"), "Random search"] == pytest.approx(errors["random_search"])
        assert table.loc[("cec2017/1", "Mean"), "L-SHADE"] >= 100  # other problems keep their values
        assert "values are errors" in table.caveat.iloc[0]
        band = curve_quartiles(results.runs().query("problem == 'bbob/1' and algorithm == 'L-SHADE'"))
        assert 0 <= band.low.iloc[-1] <= band.high.iloc[-1] < 1e-6

    assert main(["export", "mine", "--out", "exported"]) == 0
    about = json.loads((project / "exported/main/algorithm_1/IOHprofiler_f1_Sphere.json").read_text())
    runs = about["scenarios"][0]["runs"]
    assert [run["instance"] for run in runs] == [1, 2, 3, 4, 5]
    assert np.max(np.abs([run["best"]["y"] for run in runs])) < 1e-6
