"""Only what is new is computed, and what is reused equals what would have been computed."""

import json
import random
import shutil
import time
from pathlib import Path

import pandas as pd
import pytest
from running import compute, edit, run_notebook, stored, write

import metarepro as mr
from metarepro.runs import job as job_module
from metarepro.runs.result_files import read_runs, traced
from metarepro.runs.store import STORE
from metarepro.workflow.opening import open_study
from metarepro.workflow.session import Session

FILE = "config/studies/mine.yaml"
STUDY = """\
experiments:
  main:
    algorithms: [de, optimizers/my_optimizer.py]
    problems: [classic/sphere]
    dims: [3]
    population: 8
    iterations: 5
    runs: 5
"""
MINE, SPHERE = "optimizers/my_optimizer.py", "classic/sphere"
COSTS = ["cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]


def runs(algorithms=("de", MINE), problems=(SPHERE,), numbers=range(1, 6)):
    return sorted((a, p, k) for a in algorithms for p in problems for k in numbers)


@pytest.fixture
def first(project):
    write({FILE: STUDY})
    assert compute() == runs()
    return stored()


def test_more_runs_a_new_problem_and_a_new_algorithm_compute_only_themselves(first):
    assert compute() == []
    edit(FILE, "runs: 5", "runs: 8")
    assert compute() == runs(numbers=[6, 7, 8])
    edit(FILE, "[classic/sphere]", "[classic/levy, classic/sphere]")
    assert compute() == runs(problems=["classic/levy"], numbers=range(1, 9))
    edit(FILE, "[de,", "[gwo, de,")
    assert compute() == runs(["gwo"], ["classic/levy", SPHERE], range(1, 9))
    grown = stored()
    pd.testing.assert_frame_equal(grown.loc[first.index], first, check_exact=True)

    shutil.rmtree("data/results")
    assert len(compute()) == len(grown) == 48
    pd.testing.assert_frame_equal(stored().drop(columns=COSTS), grown.drop(columns=COSTS), check_exact=True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[de,", "[{name: de, label: Mine},"),
        ("[de,", "[{name: de, params: {crossover: 0.9}},"),  # its default
        ("[classic/sphere]", "[{name: classic/sphere, label: f1}]"),
        ("main:", "other:"),
        ("runs: 5", "runs: 3"),
        ("runs: 5", "runs: 5\n    shards: 3"),
    ],
)
def test_what_changes_no_number_computes_nothing(first, old, new):
    edit(FILE, old, new)
    assert compute() == []
    now = stored()
    assert len(now) == (6 if "3" in new and "shards" not in new else 10)
    assert set(zip(now.best, now.cpu_seconds, strict=True)) <= set(
        zip(first.best, first.cpu_seconds, strict=True)
    )


@pytest.mark.parametrize(
    ("old", "new", "algorithms"),
    [
        ("[de,", "[{name: de, params: {crossover: 0.8}},", ["de"]),
        ("population: 8", "population: 9", ["de", MINE]),
        ("iterations: 5", "max_evaluations: 5", ["de", MINE]),
        ("dims: [3]", "dims: [4]", ["de", MINE]),
        ("runs: 5", "runs: 5\n    penalty: 10", ["de", MINE]),
        ("runs: 5", "runs: 5\n    tolerance: 0.1", ["de", MINE]),
        ("runs: 5", "runs: 5\n    record: true", ["de", MINE]),
        ("experiments:", "seed: 1\nexperiments:", ["de", MINE]),
    ],
)
def test_what_can_change_a_number_is_computed_and_an_undone_edit_is_not(first, old, new, algorithms):
    edit(FILE, old, new)
    assert compute() == runs(algorithms)
    write({FILE: STUDY})
    assert compute() == []
    pd.testing.assert_frame_equal(stored(), first, check_exact=True)


def test_energy_assumptions_are_restated_without_a_job(first):
    settings = {"energy": {"watts_per_core": 30, "kg_co2_per_kwh": 0.5}}
    opened = open_study("mine", "paper", settings).runs()  # before the files are restated
    assert opened.co2_kg.sum() == pytest.approx(1.5 * first.energy_kwh.sum(), rel=1e-12, abs=0)
    Session(Path.cwd(), {"studies": "mine", **settings}).prepare(1)
    now = stored()
    assert now.cpu_seconds.equals(first.cpu_seconds) and compute(**settings) == []
    assert list(now.energy_kwh) == pytest.approx(list(3 * first.energy_kwh), rel=1e-12, abs=0)
    assert list(now.co2_kg) == pytest.approx(list(0.5 * now.energy_kwh), rel=1e-12, abs=0)
    assert mr.load_results("mine").attrs["files"]["main/de.parquet"]["energy"]["watts_per_core"] == 30

    edit(FILE, "runs: 5", "runs: 6")  # the store's runs were billed at 10 W
    compute(**settings)
    now = stored()
    assert list(3.6e6 * now.energy_kwh) == pytest.approx(list(30 * now.cpu_seconds), rel=0.1, abs=0)


def test_a_run_that_two_studies_share_is_computed_once(first):
    write({"config/studies/other.yaml": STUDY.replace("runs: 5", "runs: 6").replace("main", "theirs")})
    assert compute("other") == runs(numbers=[6])
    assert set(first.cpu_seconds) < set(stored("other").cpu_seconds)


def test_result_files_refill_a_deleted_store(first):
    shutil.rmtree(STORE)
    write({"config/studies/other.yaml": STUDY.replace("runs: 5", "runs: 6")})
    assert compute("other") == runs(numbers=[6])


def test_a_damaged_store_is_computed_again(first, capsys):
    for path in STORE.glob("*/*.runs"):
        path.write_bytes(path.read_bytes()[:100])
    shutil.rmtree("data/results/paper")
    assert compute() == runs() and stored().best.equals(first.best)
    assert "is damaged" in capsys.readouterr().err


def test_a_renamed_or_removed_algorithm_leaves_no_rows(first):
    edit(FILE, "[de, optimizers/my_optimizer.py]", "[{name: de, label: new}]")
    with pytest.warns(UserWarning, match="out of date"):
        assert mr.load_results("mine").empty
    assert len(mr.load_results("mine", check=False)) == 10
    compute()
    assert set(stored().reset_index().algorithm) == set(mr.load_results("mine").algorithm) == {"new"}
    write({FILE: STUDY})
    assert compute() == [] and list(open_study("mine").runs().stored_as.unique()) == ["de", "my_optimizer"]


def test_a_file_that_the_store_cannot_take_is_set_aside_and_not_deleted(first):
    write({"data/results/paper/mine/main/theirs.parquet": "not ours"})
    compute()
    (moved,) = Path("data/results/superseded").rglob("theirs*")
    assert moved.read_text() == "not ours" and len(stored()) == 10


def interrupt_after(count, monkeypatch):
    execute, left = job_module.execute, iter(range(count))

    def limited(run):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return execute(run)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(job_module, "execute", limited)
        compute()


def test_an_interrupted_job_keeps_each_finished_run(project, monkeypatch):
    write({FILE: STUDY})
    interrupt_after(3, monkeypatch)
    (journal,) = STORE.glob("*/*.journal")
    journal.write_bytes(journal.read_bytes()[:-20])  # the kill came while the third was written
    assert compute() == sorted(runs(["de"], numbers=[3, 4, 5]) + runs([MINE]))


def test_interleaved_times_come_from_one_job_and_a_resume_keeps_whole_turns(first, monkeypatch):
    edit(FILE, "[de,", "[de, {name: de, label: again},")
    edit(FILE, "runs: 5", "runs: 5\n    interleave: true")
    interrupt_after(5, monkeypatch)
    assert compute() == runs(["de", "de", MINE], numbers=[2, 3, 4, 5])
    timed = stored()
    assert timed.wall_seconds.is_unique and timed.loc[first.index].best.equals(first.best)

    edit(FILE, "again", "twice")
    assert compute() == []
    edit(MINE, "0.25", "0.5")
    assert compute() == runs(["de", "de", MINE])
    edit(FILE, "runs: 5", "runs: 6")
    assert compute() == runs(["de", "de", MINE], numbers=range(1, 7))


def test_a_job_that_a_later_plan_has_replaced_writes_no_file(first):
    late = Session(Path.cwd(), {"studies": "mine"}).plans[0].jobs[0]
    edit(FILE, "iterations: 5", "iterations: 6")
    compute()
    newer = stored()
    with pytest.raises(mr.InputError, match="replaced this job"):
        run_notebook(late)
    assert stored().best.equals(newer.best)


def test_an_edited_benchmark_notebook_shares_no_run_with_the_unedited(first):
    notebook = json.loads(Path("notebooks/benchmark.ipynb").read_text())
    notebook["cells"][2]["source"].append("\nimport math")
    Path("notebooks/benchmark.ipynb").write_text(json.dumps(notebook))
    assert compute() == runs()


def test_any_sequence_of_edits_ends_at_the_results_of_a_fresh_start(project):
    choice, done = random.Random(0), set()
    for _ in range(6):
        algorithms = choice.sample(["de", "gwo", MINE], choice.randint(1, 3))
        problems = choice.sample([SPHERE, "classic/noisy_quartic", "problems/my_model.py"], 2)
        count = choice.randint(1, 5)
        main = {"algorithms": algorithms, "problems": problems, "runs": count, "shards": choice.randint(1, 2)}
        write(
            {
                FILE: json.dumps(
                    {"experiments": {"main": main | {"dims": 3, "population": 8, "iterations": 3}}}
                )
            }
        )
        wanted = set(runs(algorithms, problems, range(1, count + 1)))
        assert compute() == sorted(wanted - done) and len(stored()) == len(wanted)
        done |= wanted
    pieced = stored().drop(columns=COSTS)
    shutil.rmtree("data/results")
    compute()
    pd.testing.assert_frame_equal(stored().drop(columns=COSTS), pieced, check_exact=True)


def test_a_new_version_of_numpy_computes_every_run(first, monkeypatch):
    monkeypatch.setattr("metarepro.runs.keys.library_version", lambda name: "99")
    assert compute() == runs()


def test_a_job_that_is_replaced_while_it_runs_writes_no_file(project, monkeypatch):
    write({FILE: STUDY})
    finish = job_module.Benchmark.finish

    def overtaken(*arguments, **keywords):
        monkeypatch.setattr(job_module.Benchmark, "finish", finish)
        edit(FILE, "runs: 5", "runs: 6")
        compute()
        return finish(*arguments, **keywords)

    monkeypatch.setattr(job_module.Benchmark, "finish", overtaken)
    with pytest.raises(mr.InputError, match="replaced this job"):
        compute()
    assert len(stored()) == len(runs(numbers=range(1, 7)))


def test_a_job_whose_code_was_edited_after_the_plan_computes_nothing(first):
    planned = Session(Path.cwd(), {"studies": "mine"}).plans[0].jobs[1]
    edit(MINE, "0.25", "0.5")
    with pytest.raises(mr.InputError, match="changed after the workflow began"):
        run_notebook(planned)


def test_a_forced_jobs_runs_replace_the_stored_ones(first):
    job = Session(Path.cwd(), {"studies": "mine"}).plans[0].jobs[0]
    job.parameters["about"]["job"]["since"] = time.time()
    run_notebook(job)
    forced = stored()
    shutil.rmtree("data/results/paper")
    assert compute() == [] and stored().wall_seconds.equals(forced.wall_seconds)
    assert forced.best.equals(first.best) and not forced.wall_seconds.equals(first.wall_seconds)


def test_each_run_keeps_the_provenance_of_the_job_that_made_it(first, monkeypatch):
    monkeypatch.setattr("platform.python_version", lambda: "later")
    edit(FILE, "runs: 5", "runs: 7")
    compute()
    origins = traced(*read_runs(Path("data/results/paper/mine/main/de.parquet")))["origin"].to_pylist()
    assert [json.loads(each)["provenance"]["python"] == "later" for each in origins] == [False] * 5 + [
        True
    ] * 2


def test_an_overwritten_file_first_gives_its_runs_to_the_store(first):
    shutil.rmtree(STORE)
    edit(FILE, "population: 8", "population: 9")
    compute()
    write({FILE: STUDY})
    assert compute() == []


def test_only_a_papers_study_takes_its_ties_from_its_number_format(first):
    edit(FILE, "experiments:", "number_format: .0E\nexperiments:")
    assert set(open_study("mine").runs().tie_format) == {".11E"}
    write({"data/published/mine.csv": "table,problem,dim,algorithm,statistic,printed,note\n"})
    edit(FILE, "experiments:", "proposes: DE\nexperiments:")
    assert set(open_study("mine").runs().tie_format) == {".0E"}
