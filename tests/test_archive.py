"""The archive: the same tables from it, and a check that catches a change."""

import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from running import WHICH, compute, edit

import metarepro as mr
from metarepro.analysis.comparison import case_ranks
from metarepro.analysis.measures import mean_costs
from metarepro.analysis.ranks import ranks
from metarepro.cli import main
from metarepro.runs.archive import ARCHIVE, archive_file
from metarepro.runs.curves import curve_quartiles
from metarepro.runs.result_files import read_runs, write_table
from metarepro.study.settings import load_settings
from metarepro.workflow.gathering import write_archive
from metarepro.workflow.opening import open_study
from metarepro.workflow.plan import plan_study
from metarepro.workflow.session import Session

STUDY = """\
archived_curves: [main]
experiments:
  main:
    <<: &protocol
      {algorithms: [de, optimizers/my_optimizer.py], dims: 3, population: 8, iterations: 30, runs: 16}
    problems: classic/sphere
    shards: 2
  designs: {<<: *protocol, problems: engineering/gear_train, interleave: true}
"""
ARCHIVED, FILE, MINE = archive_file("mine"), "config/studies/mine.yaml", "optimizers/my_optimizer.py"
FROM_ARCHIVE = {"results": "archived"}


def archive_mine():
    write_archive(Path.cwd(), plan_study(Path.cwd(), "mine", load_settings(Path.cwd(), {})))


@pytest.fixture
def archived(project):
    shutil.rmtree(project / ARCHIVE)
    (project / "config/studies/mine.yaml").write_text(STUDY)
    compute()
    assert main(["archive", "mine"]) == 0
    return project


def test_it_keeps_what_tables_and_figures_need(archived):
    computed = open_study("mine").runs()
    shutil.rmtree("data/results")
    study = open_study("mine")
    kept = study.runs()
    exact = ["algorithm", "problem", "run", "seed", "best", "evaluations", "feasible"]
    pd.testing.assert_frame_equal(kept[exact], computed[exact], check_exact=True)
    assert list(kept.co2_kg) == pytest.approx(list(computed.co2_kg), rel=1e-6, abs=0)
    assert list(kept.x.notna()) == list(kept.experiment == "designs")
    ours, theirs = (each.query("experiment == 'main' and algorithm == 'DE'") for each in (kept, computed))
    pd.testing.assert_frame_equal(curve_quartiles(ours), curve_quartiles(theirs), check_exact=True)
    with pytest.raises(mr.InputError, match="no curves of designs"):
        curve_quartiles(study.runs("designs"))

    assert "the code has not changed since" in study.save_runtime_table().data
    mine = archived / "optimizers/my_optimizer.py"
    mine.write_text(mine.read_text().replace("0.25", "0.5"))
    assert "the code has changed since" in open_study("mine").save_runtime_table().data
    (archived / "config/studies/mine.yaml").write_text(STUDY.replace("iterations: 30", "iterations: 31"))
    with pytest.raises(mr.InputError, match="the present settings differ in main"):
        open_study("mine")


def test_it_grows_by_what_is_new(archived):
    before, quartiles = (
        mr.load_archive("mine").set_index(WHICH),
        curve_quartiles(open_study("mine").runs("main")[:16]),
    )
    shutil.rmtree("data/results")
    edit(FILE, "    problems: classic/sphere\n", "    problems: [classic/sphere, classic/levy]\n")
    edit(
        FILE,
        "    shards: 2\n",
        "    algorithms: [{name: de, label: mine}, optimizers/my_optimizer.py, gwo]\n",
    )
    with pytest.raises(mr.InputError, match=r"is missing.*results=archived"):
        archive_mine()
    new = {(name, problem) for name, problem, _ in compute(results="archived")}
    assert new == {("gwo", "classic/sphere"), *((name, "classic/levy") for name in ("de", MINE, "gwo"))}
    assert "64 runs were computed here" in open_study("mine", settings=FROM_ARCHIVE).save_runtime_table().data

    archive_mine()
    shutil.rmtree("data/results")
    assert compute(results="archived") == []
    after = mr.load_archive("mine").replace({"algorithm": {"mine": "de"}}).set_index(WHICH)
    assert len(after) == len(before) + 64
    exact = ["seed", "best", "cpu_seconds", "co2_kg"]
    pd.testing.assert_frame_equal(after.loc[before.index, exact], before[exact], check_exact=True)
    study = open_study("mine")
    assert "the code has not changed since.<" in study.save_runtime_table().data
    pd.testing.assert_frame_equal(curve_quartiles(study.runs("main")[:16]), quartiles)
    assert main(["verify", "--sample", "128"]) == 0


@pytest.fixture
def only_archived(archived):
    """With a third experiment, whose curves are not kept, and no result files."""
    edit(FILE, "  designs:", "  plain: {<<: *protocol, problems: classic/levy}\n  designs:")
    compute()
    archive_mine()
    shutil.rmtree("data/results")


def test_more_archived_runs_are_added_only_where_they_fit_the_old(only_archived):
    """Not beside the quartiles of other runs, not in an interleaved job, and not after an edit."""
    edit(FILE, "runs: 16", "runs: 17")
    edit(MINE, "0.25", "0.5")
    made = Counter((name, problem) for name, problem, _ in compute(results="archived"))
    assert made.pop(("de", "classic/levy")) == 1 and list(made.values()) == [17] * 5
    assert len(open_study("mine", settings=FROM_ARCHIVE).runs()) == 6 * 17


def test_it_gives_its_first_runs_but_no_part_of_an_interleaved_job(only_archived):
    edit(FILE, "classic/levy}", "classic/levy, runs: 9}")
    edit(FILE, "engineering/gear_train", "[engineering/gear_train, engineering/i_beam]")
    made = Counter(problem for _, problem, _ in compute(results="archived"))
    assert made == {"engineering/gear_train": 32, "engineering/i_beam": 32}
    assert list(open_study("mine", settings=FROM_ARCHIVE).runs("plain").run) == [*range(1, 10)] * 2


def test_a_new_co2_factor_applies_to_the_archive_too(archived):
    runs = open_study("mine", settings=FROM_ARCHIVE | {"energy": {"kg_co2_per_kwh": 2}}).runs()
    assert runs.co2_kg.sum() == pytest.approx(2 * mr.load_archive("mine").energy_kwh.sum(), rel=1e-9, abs=0)


def test_a_stale_result_is_not_archived(archived):
    before = ARCHIVED.read_bytes()
    edit(MINE, "0.25", "0.5")
    with pytest.raises(mr.InputError, match="other code or settings"):
        archive_mine()
    assert ARCHIVED.read_bytes() == before


@pytest.mark.parametrize("cpu", ["this", "another"])
def test_an_altered_archive_is_caught(archived, capsys, cpu):
    table, metadata = read_runs(ARCHIVED)
    for each in metadata["files"].values() if cpu == "another" else ():
        each["origins"][0]["provenance"]["cpu"] = cpu
    write_table(ARCHIVED, table, metadata)
    command = ["verify", "--sample", "64" if cpu == "this" else "8", "--seed", "0"]
    assert main(command) == 0 and ("rank-sum" in capsys.readouterr().out) == (cpu == "another")

    best = table["best"].to_numpy().copy()
    best[5 if cpu == "this" else slice(None)] *= 1 + 1e-15 if cpu == "this" else 1e-12
    write_table(
        ARCHIVED, table.set_column(table.column_names.index("best"), "best", pa.array(best)), metadata
    )
    assert main(command) == 1
    assert capsys.readouterr().out.count("FAIL") in ([1] if cpu == "this" else range(2, 9))


def test_the_shipped_archive_covers_every_study_in_25_mb(project):
    studies = ["run", "gbo", "rsa", "aro", "adaptive_run"]
    session = Session(project, {"results": "archived"})  # it refuses an archive of other settings
    assert session.settings.studies == [*studies, "audit", "competition"]
    assert session.results == [archive_file(name) for name in session.settings.studies]
    assert sum(path.stat().st_size for path in (project / ARCHIVE).iterdir()) <= 25e6
    assert Session(project, {"results": "archived", "studies": "gbo"}).settings.studies == ["gbo"]


def test_a_new_optimizer_in_a_paper_computes_only_itself(project):
    edit("config/studies/gbo.yaml", "      - gwo\n", "      - gwo\n      - de\n")
    (plan,) = Session(project, {"results": "archived", "studies": "gbo"}).plans
    assert [job.outputs[0].name for job in plan.jobs] == ["de.parquet"] * 5


def test_the_shipped_archive_agrees_with_the_code(project, capsys):
    assert main(["verify", "gbo", "run", "adaptive_run", "--sample", "6", "--seed", "0"]) == 0
    checked = [line.split()[1].partition("/")[0] for line in capsys.readouterr().out.splitlines()[:-1]]
    assert sorted(checked) == sorted(["gbo", "run", "adaptive_run"] * 2)


def test_a_paper_opens_on_the_shipped_archive(project):
    paper = open_study("gbo")
    assert "Archived run of" in paper.save_runtime_table().data
    assert (
        len(paper.runs("classic"))
        == len(mr.load_archive("gbo").query("experiment == 'classic'"))
        == 14 * 6 * 30
    )
    with pytest.raises(mr.InputError, match="metarepro archive example"):
        mr.load_archive("example")


@pytest.mark.slow
def test_the_workflow_publishes_from_it_and_runs_no_experiment(archived):
    (archived / "config/studies/mine.yaml").write_text(
        STUDY.partition("\n")[2]
    )  # its notebook needs every curve
    assert main(["archive", "mine"]) == 0
    shutil.rmtree("data/results")
    command = [sys.executable, "-m", "snakemake", "--config", "studies=mine"]
    subprocess.run([*command, "results=archived"], check=True)
    assert "Archived run of" in (archived / "figures/paper/index.html").read_text()
    assert not (archived / "data/results").exists()
    assert "Running mine/main/de" in subprocess.check_output([*command, "--dry-run"], text=True)


def test_a_papers_own_ranks_and_the_general_table_agree(project):
    runs = open_study("gbo").compared().query("experiment == 'classic'")
    assert case_ranks(runs).mean().GBO == ranks(mean_costs(runs)).mean().GBO == 22.5 / 14


def test_verify_uses_one_thread_as_the_jobs_did(archived):
    """On several, a long run of CMA-ES at 500 dimensions ends with other last digits."""
    code = (
        "from metarepro.cli import main; assert main(['verify', 'mine', '--sample', '1']) == 0\n"
        "import threadpoolctl; print({each['num_threads'] for each in threadpoolctl.threadpool_info()})"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    )
    assert printed.split()[-1] == b"{1}"
