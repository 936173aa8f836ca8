"""`metarepro check`, `init` and `export`."""

import tomllib

import iohinspector
import numpy as np
import pytest

import metarepro as mr
from metarepro.cli import main
from metarepro.core.search import Search
from metarepro.optimizers import find_optimizer
from metarepro.runs.released_notebook import timed_run
from metarepro.runs.result_files import write_runs
from metarepro.workflow.starter import PARTS

MINE = "optimizers/my_optimizer.py"


def test_the_example_passes_the_check(project, capsys):
    assert main(["check", MINE, "--param", "first_step=2e-1"]) == 0
    assert "FAIL" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("rng.standard_normal(population)", "np.random.randn(population)", "Draw from `rng`"),
        ("    width =", "    rng = np.random.default_rng(1)\n    width =", "Two seeds gave the same run"),
        ("children.clip(task.lower, task.upper)", "children", "outside the box"),
        ("task.iterations()", "range(40)", "Loop with `for progress in task.iterations():`"),
        ("np.argsort(costs)", "np.argsort(costs)[::-1]", "keeps the lower cost"),
        (
            "chosen = ",
            "1 / float(max(costs) - min(costs))\n        chosen = ",
            "Line 19 raised ZeroDivisionError",
        ),
        ("chosen = ", "costs[2]\n        chosen = ", "set MIN_POPULATION"),
        ("import numpy", "import nunpy", "Line 3 raised ModuleNotFoundError"),
        ("def optimize(", "def optimise(", "must define optimize"),
    ],
)
def test_the_check_explains_a_slip(project, capsys, old, new, message):
    source = (project / MINE).read_text()
    assert old in source
    (project / MINE).write_text(source.replace(old, new))
    assert main(["check", MINE]) == 1
    assert message in "".join(capsys.readouterr())


def test_init_overwrites_nothing(project, capsys):
    (project / "Snakefile").write_text("mine")
    (project / MINE).unlink()
    assert main(["init", str(project)]) == 0
    assert (project / "Snakefile").read_text() == "mine" and (project / MINE).is_file()
    assert capsys.readouterr().out.count("already there") == 1


def test_the_wheel_carries_what_init_copies(root):
    build = tomllib.loads((root / "pyproject.toml").read_text())["tool"]["hatch"]["build"]
    assert build["targets"]["wheel"]["force-include"] == {
        part: f"metarepro/starter/{part}" for part in (*PARTS, "templates")
    }


def test_iohinspector_reads_back_every_digit(project):
    for label, name in (("../A&B $x", "run"), ("de", "de")):
        rows = []
        for problem, dim in (("classic/sphere", 3), ("classic/sphere", 5), ("problems/my_model.py", 4)):
            search = Search(find_optimizer(name), mr.problem(problem, dim), population=8, iterations=200)
            about = {"algorithm": label, "problem": problem, "dim": dim}
            rows += [about | {"run": run} | timed_run(search, run) for run in (1, 2, 3)]
        write_runs(f"data/results/paper/mine/main/{name}.parquet", rows)
    assert main(["export", "mine", "--out", "ioh"]) == 0
    assert main(["export", "mine", "--out", "ioh"]) == 1

    manager, runs = iohinspector.DataManager(), mr.load_results("mine")
    manager.add_folder("ioh")
    read = manager.load(monotonic=False, include_meta_data=True).to_pandas()
    curves = read.groupby(["algorithm_name", "function_name", "dimension", "run_id"])
    assert len(curves) == len(runs) == 18 and runs.best.min() < 1e-50 and np.isinf(read.raw_y).any()
    for run in runs.itertuples():
        curve = curves.get_group((run.algorithm, run.problem, run.dim, run.run)).sort_values("evaluations")
        assert list(curve.raw_y) == list(run.curve) and list(curve.evaluations) == list(run.curve_evaluations)
        assert (curve.best_y.iloc[0], curve.evals.iloc[0]) == (run.best, run.evaluations)
