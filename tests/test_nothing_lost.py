"""The real workflow under interrupts, faults and a move, and with its energy measured."""

import os
import random
import shlex
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from running import kernels, wait_until, write_brief_notebook

import metarepro as mr
from metarepro.runs.result_files import read_runs, write_table

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's processes")]

STUDY = """\
notebook: brief.ipynb
tables: []
figures: []
experiments:
  main:
    algorithms: {name: optimizers/my_optimizer.py, label: es, grid: {first_step: [0.1, 0.2, 0.3]}}
    <<: &protocol {problems: classic/sphere, dims: 3, population: 10, max_evaluations: 20000, runs: 4}
  other:
    algorithms: de
    <<: *protocol
"""
TIMINGS = ["cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]


@pytest.fixture
def study(project):
    write_brief_notebook()
    (project / "config/studies/mine.yaml").write_text(STUDY)
    return project


def command(*settings, cores=2):
    return [sys.executable, "-m", "snakemake", "-j", str(cores), "--config", "studies=mine", *settings]


def run(arguments, **options):
    done = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    return done.returncode, done.stdout


def start():
    """In a process group of its own, as in a terminal. Returns once a job is running."""
    child = subprocess.Popen(
        command(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    printed = []
    for line in child.stdout:
        printed.append(line)
        if line.startswith("Job ") and ": " in line:
            return child
    pytest.fail("".join(printed))


def dates(folder):
    return {
        path.relative_to(folder): path.stat().st_mtime_ns
        for path in folder.glob("data/results/*/*/*/*.parquet")
    }


def outcomes(folder):
    return mr.load_results("mine", root=folder).drop(columns=TIMINGS).to_json(double_precision=15)


def test_interrupted_runs_carry_on_to_the_results_of_an_unbroken_one(study):
    unbroken = shutil.copytree(study, study.with_name("unbroken"))
    assert run(command(cores=1), cwd=unbroken)[0] == 0

    moments, finished = random.Random(0), {}
    for blow in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL):
        with start() as child:
            if finished:
                time.sleep(moments.uniform(0, 4))
            else:
                wait_until(lambda: dates(study))
            os.killpg(child.pid, blow)
            child.communicate()
        wait_until(lambda: not kernels(study))
        assert finished.items() <= dates(study).items()
        finished = dates(study)
    assert list(study.glob(".snakemake/locks/*"))  # which the next run must clear

    status, printed = run(command())
    assert status == 0, printed
    assert finished.items() <= dates(study).items() and outcomes(study) == outcomes(unbroken)
    assert not list(study.glob("data/results/**/*.partial"))

    # Neither a move nor the loss of Snakemake's records reruns anything, or hides a later edit.
    finished, moved = dates(study), study.rename(study.with_name("moved here"))
    shutil.rmtree(moved / ".snakemake")
    assert "Nothing to be done" in run(command(), cwd=moved)[1]
    (moved / "config/studies/mine.yaml").write_text(
        STUDY.replace("s: de", "s: {name: de, params: {scale: 0.4}}")
    )
    assert run(command(), cwd=moved)[0] == 0
    assert [path.name for path, date in dates(moved).items() if date != finished[path]] == ["de.parquet"]


def test_a_live_run_keeps_its_lock_and_a_killed_one_leaves_no_kernel_in_compiled_code(study):
    (study / "config/studies/mine.yaml").write_text(
        "experiments: {endless: {algorithms: de, problems: classic/sphere, dims: 3, iterations: 1e10}}"
    )
    with start() as child:
        try:
            status, printed = run(command())
            assert (
                status == 1 and "Another run is at work" in printed and list(study.glob(".snakemake/locks/*"))
            )
            wait_until(lambda: any(kernel.cpu_times().user > 10 for kernel in kernels(study)))
        finally:
            os.killpg(child.pid, signal.SIGKILL)
    wait_until(lambda: not kernels(study))


def test_faults_name_their_file_and_cost_no_other_result(study):
    table, victim = study / "figures/paper/mine/runtime.csv", Path("data/results/paper/mine/other/de.parquet")
    if run(["unshare", "--map-root-user", "--mount", "true"])[0] == 0:
        victim.parent.mkdir(parents=True)
        small_disk = f"mount -t tmpfs -o size=4k none {victim.parent} && {shlex.join(command())}"
        status, printed = run(["unshare", "--map-root-user", "--mount", "sh", "-c", small_disk])
        assert status == 1 and f"The disk is full, so {victim} was not written" in printed
        assert len(dates(study)) == 3 and not table.exists()
    assert run(command())[0] == 0
    whole, others = victim.read_bytes(), {path: date for path, date in dates(study).items() if path != victim}

    runs, metadata = read_runs(victim)
    write_table(victim, runs, metadata | {"format_version": 99})
    status, printed = run(command())
    assert status == 1 and f"{victim} has format 99" in printed and "Traceback" not in printed

    victim.write_bytes(whole[:2000] + bytes(8) + whole[2008:])  # its footer is whole
    status, printed = run(command())
    assert status == 1 and f"{victim} is damaged" in printed and not table.exists()

    victim.write_bytes(whole[: len(whole) // 2])
    status, printed = run(command())
    assert status == 0 and f"{victim} is damaged, and will be made again" in printed and table.exists()
    assert others.items() <= dates(study).items() and read_runs(victim)[0]["best"] == runs["best"]


def test_measured_energy_on_a_simulated_counter(study):
    (study / "config/studies/mine.yaml").write_text(STUDY.replace("0.1, 0.2, 0.3", "0.1"))
    setting = "energy={measure: true, counters: counters}"
    assert (
        "stays an estimate. There are no readable energy counters" in run([*command(setting), "--dry-run"])[1]
    )

    package, watts, done = study / "counters/intel-rapl/intel-rapl:0", 40, threading.Event()
    package.mkdir(parents=True)
    (package / "name").write_text("package-0")
    (package / "max_energy_range_uj").write_text(str(2**40))

    def count(started):
        while not done.wait(0.02):
            (package / "next").write_text(str(int(1e6 * watts * (time.monotonic() - started))))
            (package / "next").replace(package / "energy_uj")

    counter = threading.Thread(target=count, args=[started := time.monotonic()])
    counter.start()
    try:
        status, printed = run(command(setting))
    finally:
        done.set()
        counter.join()
    assert status == 0, printed
    runs = mr.load_results("mine")
    joules = 3.6e6 * runs.energy_kwh
    assert watts * runs.wall_seconds.sum() / 2 < joules.sum() < watts * (time.monotonic() - started)
    assert list(joules / runs.cpu_seconds) == pytest.approx([joules.sum() / runs.cpu_seconds.sum()] * 8)
    for each in runs.attrs["files"].values():
        assert each["energy"]["workflow_kwh"] == pytest.approx(runs.energy_kwh.sum())
    page = (study / "figures/paper/index.html").read_text()
    assert "<strong>measured</strong>" in page and "Est. " not in page
