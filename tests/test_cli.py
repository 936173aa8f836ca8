"""`metarepro check` and `init`."""

import tomllib

import pytest

from metarepro.cli import main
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
