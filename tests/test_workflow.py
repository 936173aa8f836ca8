"""The real workflow, on a small study with a user's own optimizer and problem."""

import json
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from browser import CHROMIUM, check_report
from latex import compile_folder

import metarepro as mr
from metarepro.study.settings import load_settings
from metarepro.workflow.costs import Cost, forecast
from metarepro.workflow.opening import open_study
from metarepro.workflow.plan import plan_study

STUDY = """\
title: <script>document.title = 'run'</script>
proposes: [GWO]
claims:
  - {text: GWO wins., source: Table 1, check: ranks_first, algorithm: gwo, experiments: main,
     problems: classic/sphere}
experiments:
  main:
    algorithms: [gwo, {name: optimizers/mine.py, label: "A&B_1% $x; <b>", params: {step: 0.2}}]
    problems: [classic/sphere, problems/hill.py]
    dims: [3]
    population: 10
    max_evaluations: 200
    runs: 6
    printed_tables: 1
"""
PRINTED = """\
table,problem,dim,algorithm,statistic,printed,note
1,classic/sphere,3,GWO,mean,9.99E+03,
1,hill,2,GWO,mean,6.0,
1,hill,2,OTHER,mean,4.0,quoted from elsewhere
"""
OPTIMIZER = """\
def optimize(task, rng, population, *, step=0.1):
    for _ in task.iterations():
        task.evaluate(step * rng.uniform(task.lower, task.upper))
"""
PROBLEM = """import metarepro as mr
problem = mr.Problem(lambda x: 5 - x @ x, [(-1, 1)] * 2, maximize=True, optimum=5)"""


def snakemake(*settings):
    """The exit status, the jobs that ran, and all that was printed."""
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--config", "studies=mine", *settings]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    jobs = re.findall(
        r"^Job \d+: (?:Running mine/main/([a-z]+)|Making the (tables))", done.stdout, re.MULTILINE
    )
    return done.returncode, sorted(map("".join, jobs)), done.stdout


@pytest.fixture
def study(project):
    for name, text in {
        "config/studies/mine.yaml": STUDY,
        "data/published/mine.csv": PRINTED,
        "optimizers/mine.py": OPTIMIZER,
        "problems/hill.py": PROBLEM,
    }.items():
        (project / name).parent.mkdir(exist_ok=True)
        (project / name).write_text(text)
    return project


@pytest.mark.slow
def test_a_study_from_first_run_to_edit_failure_and_repair(study):
    status, jobs, printed = snakemake()
    assert (status, jobs) == (0, ["a", "gwo", "tables"]), printed

    runs = mr.load_results("mine")
    assert len(runs) == 24 and runs.seed.is_unique and (runs.evaluations == 200).all()
    assert (runs[["cpu_seconds", "wall_seconds", "energy_kwh", "co2_kg"]] > 0).all(axis=None)
    assert runs.attrs["files"]["main/gwo.parquet"]["energy"]["kg_co2_per_kwh"] == 0.25319
    one = runs.query("algorithm == 'gwo' and problem == 'classic/sphere'").iloc[1]
    again = mr.minimize(
        mr.problem(one.problem, 3), algorithm="gwo", population=10, max_evaluations=200, seed=one.seed
    )
    assert again.fun == one.best

    summary = pd.read_csv("figures/paper/mine/summary.csv").set_index(["Problem", "Statistic"])
    assert summary.loc[("hill", "Best"), "GWO"] == runs.query("algorithm == 'gwo' and dim == 2").best.max()
    assert (
        "A&B_1% $x; <b>" in summary and (study / "figures/paper/mine/convergence.pdf").stat().st_size > 1000
    )
    log = json.loads((study / "logs/paper/mine/main/gwo.ipynb").read_text())
    assert log["metadata"]["papermill"]["parameters"]["algorithm"] == "gwo"

    verdicts = pd.read_csv("figures/paper/mine/verdicts.csv")
    assert list(verdicts.verdict) == ["ours_better", "impossible", "not_comparable"]
    assert verdicts.ours[0] == pytest.approx(runs.query("algorithm == 'gwo' and dim == 3").best.mean())
    assert pd.read_csv("figures/paper/mine/claims.csv").outcome.tolist() == ["holds"]
    if CHROMIUM:
        words = check_report(study / "figures/paper/index.html")
        assert "<script>" in words and "A&B_1% $x; <b>" in words and "1 claim holds." in words

    # New dates, a comment and the loss of Snakemake's records rerun nothing.
    shutil.rmtree(study / ".snakemake")
    shutil.rmtree(study / "data/jobs/paper/mine")
    (study / "optimizers/mine.py").write_text(OPTIMIZER + "# a comment\n")
    assert snakemake()[:2] == (0, [])

    # An edit that fails keeps the old result, and no table is made from it.
    (study / "optimizers/mine.py").write_text(OPTIMIZER + "    raise KeyError('my slip')\n")
    status, jobs, printed = snakemake()
    assert (status, jobs) == (1, ["a"]) and "failed: KeyError: 'my slip'" in printed
    with pytest.warns(UserWarning, match="out of date"):
        assert mr.load_results("mine").best.equals(runs.best)
    with pytest.raises(mr.InputError, match="made with other code or settings"):
        open_study("mine")

    (study / "optimizers/mine.py").write_text(OPTIMIZER.replace("step * rng", "0.5 * step * rng"))
    assert snakemake()[:2] == (0, ["a", "tables"])
    assert not mr.load_results("mine").best.equals(runs.best)

    # A damaged result is made again, the same.
    (study / "data/results/paper/mine/main/gwo.parquet").write_bytes(b"PAR1")
    assert snakemake()[:2] == (0, ["gwo", "tables"])
    assert (
        mr.load_results("mine").query("algorithm == 'gwo'").best.equals(runs.query("algorithm == 'gwo'").best)
    )

    # Shards and interleaving change no result, and the older files add no rows.
    keys = ["algorithm", "problem", "run"]
    whole = mr.load_results("mine").set_index(keys).sort_index()
    (study / "config/studies/mine.yaml").write_text(STUDY + "    shards: 2\n    interleave: true\n")
    assert snakemake()[:2] == (0, ["interleaved", "interleaved", "tables"])
    parts = mr.load_results("mine").set_index(keys).sort_index()
    assert parts.best.equals(whole.best) and not parts.cpu_seconds.equals(whole.cpu_seconds)


def test_a_bad_study_stops_before_any_job(study):
    (study / "config/studies/mine.yaml").write_text(STUDY.replace("step:", "stpe:"))
    status, jobs, printed = snakemake()
    assert (status, jobs) == (1, []) and "Did you mean 'step'" in printed and "Traceback" not in printed
    assert not (study / "data/jobs").exists()


def test_a_notebook_without_results_says_how_to_make_them(study):
    with pytest.raises(mr.InputError, match="snakemake --cores all --config studies=mine scale=quick"):
        open_study("mine")


def test_the_benchmark_notebook_runs_on_its_defaults_and_draws(project):
    command = [sys.executable, "-m", "papermill", "benchmark.ipynb", "out.ipynb", "--no-progress-bar"]
    subprocess.run(command, cwd="notebooks", check=True, capture_output=True)
    assert "image/png" in (project / "notebooks/out.ipynb").read_text()


def test_notebooks_are_committed_without_outputs(root):
    notebooks = [path for path in root.glob("notebooks/**/*.ipynb") if ".ipynb_checkpoints" not in path.parts]
    assert notebooks
    for path in notebooks:
        assert not any(cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"]), path


@pytest.mark.slow
def test_a_data_set_awkward_labels_and_an_audit_with_no_code_written(project):
    rows = np.random.default_rng(0).random((40, 3)).round(3)
    (project / "data/mine.csv").write_text(
        "a;b;c;class\n" + "".join(f"{a};{b};{c};{a > 0.5}\n" for a, b, c in rows)
    )
    (project / "config/studies/mine.yaml").write_text(
        "audit: {name: de, label: =1+1}\n"
        "experiments: {main: {problems: data/mine.csv, iterations: 200, population: 10,\n"
        "  algorithms: [{name: de, label: =1+1}, {name: cs, label: A&B_1% $x <b>}]}}"
    )
    status, _, printed = snakemake("scale=quick")
    assert status == 0 and "Unequal numbers of calls" in printed, printed
    folder = project / "figures/quick/mine"
    assert (folder / "centre_bias.csv").read_text().startswith("algorithm,ratio,flagged\n'=1+1,")
    assert "Unequal numbers of calls" in (folder / "ranks.tex").read_text()
    assert mr.load_results("mine", "quick").accuracy.notna().sum() == 6
    if shutil.which("pdflatex"):
        assert compile_folder(folder)[1] == 1
    if CHROMIUM:
        words = check_report(folder.with_name("index.html"))
        assert "Centre bias: 0 of 1" in words and "A&B_1% $x <b>" in words

    (project / "data/mine.csv").write_text(
        (project / "data/mine.csv").read_text().replace("True", "False", 1)
    )
    with pytest.raises(mr.InputError, match="made with other code or settings"):
        open_study("mine")


def test_a_long_run_is_forecast_and_its_long_jobs_come_first(project):
    settings = load_settings(project, {})
    costs = {
        job.stamp.stem: job.cost
        for job in plan_study(project, "rsa", settings).experiments
        if "scalable" in job.stamp.parts
    }
    assert costs["alo"].priority > 2 * costs["woa"].priority
    words = forecast([Cost(3600)] * 2, settings, cores=2)
    assert (
        "2.0 hours of CPU time (60 min on 2 cores)" in words
        and "5.1 g of CO2" in words
        and "scale=quick" in words
    )
    assert not forecast([Cost(10)], settings, cores=2)
