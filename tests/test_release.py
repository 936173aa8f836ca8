"""What release 21ee44f promised: its numbers, its names, its folders and its examples keep working."""

import json
import subprocess
import sys
import zipfile
from functools import reduce
from importlib import import_module
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest
from release.freeze import RUNS, arguments, outcome

import metarepro as mr
from metarepro.cli import main

FROZEN = Path(__file__).with_name("release")
NAMES = json.loads((FROZEN / "names.json").read_text())
EXAMPLES = json.loads((FROZEN / "examples.json").read_text())
OUTCOMES = pd.read_csv(FROZEN / "runs.csv").set_index(["algorithm", "problem"])
WHICH = ["experiment", "algorithm", "problem", "dim", "run"]


@pytest.fixture
def released(project):
    """A folder as the release laid it out, ran it and archived it."""
    with zipfile.ZipFile(FROZEN / "project.zip") as archive:
        archive.extractall(project)
    return project


def stored(folder):
    paths = sorted(folder.glob("data/results/paper/mine/*/*.parquet"))
    frames = [pq.read_table(path).to_pandas().assign(experiment=path.parent.name) for path in paths]
    return pd.concat(frames).set_index(WHICH).sort_index()


def snakemake(*settings):
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--config", "studies=mine", *settings]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("algorithm", OUTCOMES.index.unique("algorithm"))
def test_each_optimizer_gives_the_released_results(algorithm):
    for run in RUNS:
        assert outcome(algorithm, *run) == pytest.approx(tuple(OUTCOMES.loc[algorithm, run[0]]), rel=1e-7)


def test_a_copy_of_a_built_in_optimizer_gives_its_results(released):
    for run in RUNS:
        assert outcome("optimizers/copied.py", *run) == pytest.approx(
            tuple(OUTCOMES.loc["gbo", run[0]]), rel=1e-7
        )


def test_every_released_name_takes_the_released_arguments():
    for module, members in NAMES.items():
        for member, released in ((key, text.split()) for key, text in members.items()):
            found = reduce(getattr, member.split("."), import_module(module))
            now = arguments(found) if released else []
            for place, argument in enumerate(released):
                candidates = [each.lstrip("*") for each in now] if "*" in argument else now[place : place + 1]
                assert {argument.lstrip("*"), argument.lstrip("*") + "="} & set(candidates), (module, member)
            required = {each.lstrip("*") for each in now if not each.endswith("=")}
            assert required <= {each.lstrip("*") for each in released}, (module, member)


@pytest.mark.filterwarnings("ignore:.*out of date")
def test_stored_results_and_their_archive_open_whole(released):
    expected = stored(released)
    assert len(expected) == 32
    runs = mr.load_results("mine")
    pd.testing.assert_frame_equal(runs.set_index(WHICH).sort_index(), expected, check_exact=True)
    assert {each["format_version"] for each in runs.attrs["files"].values()} == {1}
    archived = mr.load_archive("mine").set_index(WHICH).sort_index()
    pd.testing.assert_frame_equal(archived, expected, rtol=1e-6, atol=0)
    assert main(["export", "mine", "--out", "ioh"]) == 0 and len(list(released.glob("ioh/*/*/*.json"))) == 8


def test_the_examples_of_the_docs(project):
    for place, code in EXAMPLES.items():
        if code.startswith(("# optimizers/", "# problems/")):
            (project / code.split()[1].rstrip(":")).write_text(code)
        elif place.endswith("yaml") and code.startswith("title:"):
            (project / "config/studies/mine.yaml").write_text(code)
        elif place.endswith("yaml"):
            experiments = (
                "experiments: {classic: {algorithms: run, problems: cec2017/1, dims: 10, iterations: 5}}"
            )
            (project / "config/studies/claimed.yaml").write_text(code + experiments)
    rows = "".join(f"{k},{k % 7},{k % 3},{'ab'[k % 2]}\n" for k in range(30))
    (project / "data/mine.csv").write_text("patient,u,v,diagnosis\n" + rows)
    scope = {}
    for code in (code for place, code in EXAMPLES.items() if place.endswith("python")):
        exec(code, scope)
    assert scope["r"].nfev == scope["result"].nfev > 25_000 and scope["problem"].variables == ["u", "v"]
    assert mr.minimize(mr.problem("problems/my_model.py"), algorithm="optimizers/mine.py").fun > 4.999
    load_study = import_module("metarepro.experiment.study").load_study
    assert load_study(project, "mine").experiments["cec"].max_evaluations == 100_000
    assert load_study(project, "claimed").claims[0].check == "ranks_first"


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*out of date")
def test_a_released_folder_runs_with_its_own_snakefile_and_notebooks(released):
    def ranks():
        return pd.read_csv(released / "figures/paper/mine/ranks.csv").drop(columns="caveat", errors="ignore")

    before, released_ranks = stored(released), ranks()
    snakemake("results=archived")
    pd.testing.assert_frame_equal(ranks(), released_ranks)
    snakemake()
    after = stored(released)
    assert list(after.columns) == list(before.columns)
    pd.testing.assert_series_equal(after.best, before.best, rtol=1e-7)
    pd.testing.assert_frame_equal(ranks(), released_ranks)
