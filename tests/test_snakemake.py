"""Snakemake's own options, and jobs that hang, exit or lose their Snakemake."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from running import (
    command,
    compute,
    edit,
    kernels,
    snakemake,
    stored,
    wait_until,
    write,
    write_brief_notebook,
)

import metarepro as mr
from metarepro.workflow.opening import open_report, open_study

FILE, MINE = "config/studies/mine.yaml", "optimizers/mine.py"
RESULT, TABLE = "data/results/paper/mine/main/mine.parquet", Path("figures/paper/mine/runtime.csv")
STUDY = f"""\
notebook: brief.ipynb
tables: []
figures: []
experiments:
  main: {{algorithms: {MINE}, problems: classic/sphere, dims: 2, iterations: 1, runs: 4}}
"""
# It logs each start. MISCHIEF is not a file, so it is no part of a key.
OPTIMIZER = """\
import os, subprocess, sys, time
def optimize(task, rng, population):
    with open("starts.log", "a") as log:
        print(file=log, flush=True)
        if log.tell() == 3:
            exec(os.environ.get("MISCHIEF", ""))
    task.evaluate(rng.uniform(task.lower, task.upper))
"""


@pytest.fixture(autouse=True)
def _study(project):
    write_brief_notebook()
    write({FILE: STUDY, MINE: OPTIMIZER})


def starts():
    return Path("starts.log").stat().st_size if Path("starts.log").exists() else 0


def snapshot():
    files = [path for path in Path().rglob("*") if path.parts[0] != ".snakemake"]
    return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes()) for path in files}


@pytest.mark.slow
def test_dry_runs_touch_and_force():
    before = snapshot()
    status, printed = snakemake("-n")
    assert status == 0 and "Running mine/main/mine" in printed and snapshot() == before, printed

    assert snakemake("-j", "1")[0] == 0 and starts() == 4
    assert "Nothing to be done" in snakemake("-n")[1]
    edit(FILE, "runs: 4", "runs: 5")
    before = snapshot()
    assert "Running mine/main/mine" in snakemake("-n")[1] and snapshot() == before

    # --touch blesses neither a result nor, once that is computed, the table from before.
    assert snakemake("--touch")[0] == 0
    assert snakemake(RESULT)[0] == 0 and starts() == 5
    with pytest.raises(mr.InputError, match="Not all the tables and figures"):
        open_report(settings={"studies": "mine"})
    assert snakemake("--touch")[0] == 0 and pd.read_csv(TABLE).Runs[0] == 4
    assert snakemake()[0] == 0 and pd.read_csv(TABLE).Runs[0] == 5 and starts() == 5

    # What a person saves from a notebook is not taken for the workflow's.
    open_study("mine", settings={"energy": {"kg_co2_per_kwh": 9}}).save_runtime_table()
    printed = snakemake("-n")[1]
    assert "Making the tables" in printed and "Running" not in printed

    first = stored()
    assert snakemake("--force", RESULT)[0] == 0 and starts() == 10
    assert stored().best.equals(first.best) and not stored().wall_seconds.equals(first.wall_seconds)


def test_a_result_that_no_study_has_gets_our_message():
    write({"data/jobs/paper/mine/main/gone.json": "{}"})
    status, printed = snakemake(RESULT.replace("mine.parquet", "gone.parquet"))
    assert status == 1 and "have no result" in printed and "Exception" not in printed


def test_a_table_that_the_study_no_longer_has_is_deleted():
    edit(FILE, "tables: []", "tables: [dropped]")
    compute()
    results = open_study("mine")
    for name in ("dropped", "scratch"):
        results.save_table(name, results.protocol(), "The protocol.")
    results.save_runtime_table()
    edit(FILE, "tables: [dropped]", "tables: []")
    compute()
    assert not list(TABLE.parent.rglob("dropped*")) and TABLE.with_name("scratch.csv").exists()


@pytest.mark.slow
def test_two_jobs_side_by_side_share_their_runs(monkeypatch):
    write({FILE: STUDY + STUDY.splitlines()[-1].replace("main", "twin")})
    monkeypatch.setenv("MISCHIEF", "time.sleep(3)")  # for the other job to arrive
    assert snakemake("-j", "2", RESULT, RESULT.replace("main", "twin"))[0] == 0
    assert starts() == 4 and stored().loc["main"].cpu_seconds.equals(stored().loc["twin"].cpu_seconds)


@pytest.mark.slow
def test_a_job_that_hangs_or_dies_says_where_and_keeps_its_runs(monkeypatch):
    mr.minimize(mr.problem("classic/sphere", 2), algorithm="random_search", iterations=1)  # compiles
    monkeypatch.setenv("MISCHIEF", "os._exit(0)")
    status, printed = snakemake(RESULT)
    assert (
        status == 1 and "mine/main/mine failed: its kernel died in run 3 of mine on classic/sphere" in printed
    )

    write({"starts.log": "\n"})
    monkeypatch.setenv("MISCHIEF", "time.sleep(1000)")
    status, printed = snakemake(RESULT, config=["timeout=15"])
    assert status == 1 and "time limit of 15 seconds in run 4 of mine on classic/sphere, D = 2" in printed
    assert 'mine.py", line 6 in optimize' in printed
    assert [number for *_, number in compute()] == [4]


@pytest.mark.slow
def test_a_notebook_that_exits_early_fails():
    compute()
    edit("brief.ipynb", "save_runtime_table()", "save_runtime_table(); raise SystemExit")
    status, printed = snakemake()
    assert status == 1 and "a cell called sys.exit" in printed


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's processes")
def test_a_killed_snakemake_takes_its_job_with_it_and_loses_no_finished_run(project):
    environment = os.environ | {"MISCHIEF": "time.sleep(1000)"}
    with subprocess.Popen(command("-j", "2"), env=environment, start_new_session=True) as child:
        try:
            wait_until(lambda: starts() == 3)
            child.kill()  # Snakemake alone
            wait_until(lambda: not kernels(project))
        finally:
            os.killpg(child.pid, signal.SIGKILL)
    assert snakemake("-n")[0] == 0 and not Path(RESULT).exists()
    assert [number for *_, number in compute()] == [3, 4]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's processes")
def test_ctrl_c_ends_the_jobs_at_once_and_loses_no_finished_run(project):
    environment = os.environ | {"MISCHIEF": "time.sleep(1000)"}
    as_in_a_terminal = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    options = {"env": environment, "start_new_session": True, "preexec_fn": as_in_a_terminal}
    with subprocess.Popen(command(), **options) as child:
        try:
            wait_until(lambda: starts() == 3)
            os.killpg(child.pid, signal.SIGINT)
            wait_until(lambda: child.poll() is not None and not kernels(project))
        finally:
            child.kill()
    assert child.returncode and [number for *_, number in compute()] == [3, 4]


def test_the_snakefile_passes_snakemakes_lint():
    status, printed = snakemake("--lint")
    assert status == 0 and "in a good condition" in printed, printed
