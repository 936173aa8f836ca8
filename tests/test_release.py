"""What release 21ee44f promised: its numbers, its names, its folders and its examples keep working."""

import json
import zipfile
from collections import Counter
from enum import EnumType
from functools import partial, reduce
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
from release.equal_code import CORRECTED, equal_code
from release.freeze import RUNS, arguments, outcome
from running import WHICH, compute, edit, snakemake, stored

import metarepro as mr
from metarepro.cli import main
from metarepro.core.dependencies import library_version
from metarepro.core.sources import digest
from metarepro.runs import first_release
from metarepro.runs.keys import NUMERICAL_LIBRARIES
from metarepro.runs.result_files import read_runs, write_table
from metarepro.runs.wanted import members
from metarepro.workflow.gathering import gather_runs
from metarepro.workflow.session import Session

FROZEN = Path(__file__).with_name("release")
NAMES = json.loads((FROZEN / "names.json").read_text())
EXAMPLES = json.loads((FROZEN / "examples.json").read_text())
OUTCOMES = pd.read_csv(FROZEN / "runs.csv").set_index(["algorithm", "problem"])
STATEFUL = (
    "step = rng.uniform(task.lower, task.upper), first_step * np.loadtxt('step.txt') "
    "* vars(optimize).get('n', 1); optimize.n = 2"
)


@pytest.fixture
def released(project):
    """A folder as the release laid it out, ran it and archived it."""
    with zipfile.ZipFile(FROZEN / "project.zip") as archive:
        archive.extractall(project)
    return project


@pytest.fixture
def equal(monkeypatch):
    """The built-in code counts as equal to the release's, whatever has been edited since."""
    record = first_release._record()
    monkeypatch.setitem(record, "equal", equal_code(record["files"]))
    versions = next(iter(mr.load_archive("gbo").attrs["files"].values()))["provenance"]["libraries"]
    monkeypatch.setattr(
        "metarepro.runs.keys.library_version", lambda name: versions.get(name, library_version(name))
    )


@pytest.mark.parametrize("algorithm", OUTCOMES.index.unique("algorithm"))
def test_each_optimizer_gives_the_released_results(algorithm, monkeypatch):
    monkeypatch.setattr(mr, "minimize", partial(mr.minimize, params=CORRECTED.get(algorithm)))
    for run in RUNS:
        assert outcome(algorithm, *run) == pytest.approx(tuple(OUTCOMES.loc[algorithm, run[0]]), rel=1e-7)


def test_a_copy_of_a_built_in_optimizer_gives_its_results(released):
    for run in RUNS:
        assert outcome("optimizers/copied.py", *run) == pytest.approx(
            tuple(OUTCOMES.loc["gbo", run[0]]), rel=1e-7
        )


def test_every_released_name_takes_the_released_arguments():
    for module, names in NAMES.items():
        for member, released in ((key, text.split()) for key, text in names.items()):
            found = reduce(getattr, member.split("."), import_module(module))
            released = [] if isinstance(found, EnumType) else released  # its arguments are Python's own
            now = arguments(found) if released else []
            for place, argument in enumerate(released):
                candidates = [each.lstrip("*") for each in now] if "*" in argument else now[place : place + 1]
                assert {argument.lstrip("*"), argument.lstrip("*") + "="} & set(candidates), (module, member)
            required = {each.lstrip("*") for each in now if not each.endswith("=")}
            assert required <= {each.lstrip("*") for each in released}, (module, member)


@pytest.mark.filterwarnings("ignore:.*out of date")
def test_stored_results_and_their_archive_open_whole(released):
    expected = stored()
    assert len(expected) == 32
    runs = mr.load_results("mine")
    pd.testing.assert_frame_equal(runs.set_index(WHICH).sort_index(), expected, check_exact=True)
    assert {each["format_version"] for each in runs.attrs["files"].values()} == {1}
    archived = mr.load_archive("mine").set_index(WHICH).sort_index()
    pd.testing.assert_frame_equal(archived, expected, rtol=1e-6, atol=0)
    assert main(["export", "mine", "--out", "ioh"]) == 0 and len(list(released.glob("ioh/*/*/*.json"))) == 8
    assert list(released.glob("ioh/*/algorithm_1/IOHprofiler_f1.json"))
    assert list(released.glob("ioh/*/algorithm_1/data_f1/IOHprofiler_f1_DIM*.dat"))


def test_released_runs_of_built_in_code_are_not_computed_again(released, equal):
    before = stored()
    edit("config/studies/mine.yaml", "shards: 2", "shards: 1\n    runs: 5")
    made = compute()
    assert {number for name, _, number in made if not name.endswith(".py")} == {5} and len(made) == 4 + 8
    kept = before.drop("own")
    pd.testing.assert_frame_equal(stored().loc[kept.index], kept, check_exact=True)


def test_released_runs_of_an_edited_package_are_computed_again(released, equal, monkeypatch):
    monkeypatch.setitem(first_release._record()["files"], "optimizers/gwo.py", ["edited", []])
    assert {name for name, *_ in compute() if not name.endswith(".py")} == {"gwo"}


def as_if_released_with(algorithm):
    """Make the released folder say that this optimizer made GWO's jobs, and PSO's part of the timed one."""
    edit("config/studies/mine.yaml", "name: gwo", f"name: {algorithm}")
    edit("config/studies/mine.yaml", "[de, pso]", f"[de, {{name: {algorithm}, label: pso}}]")
    code, notebook = first_release._released_digest, first_release._record()["notebook"]
    for path in Path("data").rglob("*.parquet"):
        table, metadata = read_runs(path)
        for job in metadata["files"].values() if "files" in metadata else [metadata]:
            settings = job["settings"]
            if settings["algorithm"] == "gwo":
                settings["algorithm"] = algorithm
            elif settings["interleaved_with"]:
                settings["interleaved_with"][0][0] = algorithm
            else:
                continue
            optimizers = code(f"optimizers/{each.algorithm}.py" for each in members(settings))
            problems = code(f"problems/{name.partition('/')[0]}.py" for name in settings["problems"])
            libraries = {name: job["provenance"]["libraries"][name] for name in NUMERICAL_LIBRARIES}
            job["fingerprint"] = digest([settings, [notebook, optimizers], problems, [], libraries])
        write_table(path, table, metadata)


@pytest.mark.parametrize(("algorithm", "corrected"), [("lsrun", True), ("hrun", True), ("run", False)])
def test_released_runs_of_a_corrected_optimizer_open_but_are_not_current(
    released, equal, algorithm, corrected
):
    expected = stored()
    as_if_released_with(algorithm)
    with pytest.warns(UserWarning, match="out of date") as caught:  # a user's own code always is
        runs = mr.load_results("mine")
    assert [name in str(caught[0].message) for name in ("wolves", "interleaved", "de-part")] == [
        corrected,
        corrected,
        False,
    ]
    pd.testing.assert_frame_equal(runs.set_index(WHICH).sort_index(), expected, check_exact=True)

    (plan,) = Session(released, {"results": "archived", "studies": "mine"}).plans
    archived = gather_runs(released, plan).set_index(WHICH).sort_index()
    pd.testing.assert_series_equal(archived.best, expected.best, check_exact=True)
    (timed,) = (job for job in plan.experiments if job.experiment == "timed")
    assert plan.archive.standing("timed", timed.wanted)[1] == {"changed" if corrected else "same"}

    # Times compare only within a job, so DE's four timed runs are made again too; its other eight are not.
    made = Counter(name for name, *_ in compute() if not name.endswith(".py"))
    assert made == ({algorithm: 8 + 4, "de": 4} if corrected else {})


def test_the_record_declares_no_corrected_optimizer_equal():
    assert set(OUTCOMES.index.unique("algorithm")) - set(first_release._record()["equal"]["optimizer"]) == {
        *CORRECTED
    }


def test_the_shipped_archive_has_the_keys_of_the_released_code(project, equal):
    marks = {plan.mark.partition("; ")[2] for plan in Session(project, {"results": "archived"}).plans}
    assert marks == {"the code has not changed since."}


def test_an_edited_copy_of_the_released_benchmark_notebook_runs_and_serves_nothing_stale(released):
    edit("notebooks/benchmark.ipynb", "rows = []", "rows = list()")
    edit("optimizers/my_optimizer.py", "step = rng.uniform(task.lower, task.upper), first_step", STATEFUL)
    (released / "step.txt").write_text("1")
    before = stored()
    compute()
    pd.testing.assert_series_equal(stored().best, before.best, rtol=1e-7)
    assert not (stored().cpu_seconds == before.cpu_seconds).any()
    (released / "step.txt").write_text("0.5")
    compute()
    assert not stored().best.equals(before.best)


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

    before, released_ranks = stored(), ranks()
    assert snakemake("--dry-run")[0] == 0 and not (released / "data/jobs").exists()
    assert snakemake(config=["results=archived"])[0] == 0
    pd.testing.assert_frame_equal(ranks(), released_ranks)
    assert snakemake()[0] == 0
    after = stored()
    assert list(after.columns) == list(before.columns)
    pd.testing.assert_series_equal(after.best, before.best, rtol=1e-7)
    pd.testing.assert_frame_equal(ranks(), released_ranks)


def test_the_archives_mark_and_metadata_can_be_asked_of_any_plan(project):
    archive = import_module("metarepro.workflow.archive")
    (plan,) = Session(project, {"studies": "gbo"}).plans
    assert archive.archive_mark(project, plan).startswith("Archived run of")
    assert len(archive.archived_metadata(project, plan)) == len(plan.experiments) == 31
