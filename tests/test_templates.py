"""`metarepro new`: the NumPy templates against the built-ins, and the copies of the others."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from running import edit
from scipy.stats import mannwhitneyu

import metarepro as mr
from metarepro.cli import main
from metarepro.optimizers import find_optimizer
from metarepro.runs.contract import CHECKS, Candidate
from metarepro.workflow.forking import has_template

# A slip in each, of the kind that the comparison must notice.
SLIPS = {
    "aro": ("if A > 1:", "if A > 3:"),
    "de": ("V = X[r1] +", "V = X +"),
    "gbo": ("trial if u1 < 0.5 else best", "trial"),
    "gwo": ("C = 2 * rng.random(shape)", "C = rng.random(shape)"),
    "pso": ("first_inertia - progress * (first_inertia - last_inertia)", "first_inertia"),
    "rsa": ("best * other * ES * r", "best + other * ES * r"),
    "run": ("np.exp(-b * progress)", "np.exp(-b * rng.random() * progress)"),
    "woa": ("rng.random() >= 0.5", "rng.random() >= 0.9"),
}
# Centred, shifted with many minima, and constrained; under both kinds of budget.
CASES = [
    ("classic/sphere", 8, "iterations", 30),
    ("cec2017/5", 10, "max_evaluations", 400),
    ("engineering/three_bar_truss", None, "iterations", 12),
]
LEVEL = 0.01 / (len(SLIPS) * len(CASES) * 3)  # Bonferroni: right templates fail together once in 100


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def new(name):
    assert main(["new", f"optimizers/my {name}.py", "--from", name]) == 0
    return f"optimizers/my {name}.py"


def measures(algorithm, case, seeds):
    """For each run: its best value about halfway and at the end, and its calls or iterations."""
    name, dim, kind, budget = case
    problem = mr.problem(name, dim)
    runs = [mr.minimize(problem, None, algorithm, population=12, seed=s, **{kind: budget}) for s in seeds]
    return np.array([[run.curve[len(run.curve) * 3 // 4], run.fun, run.nfev + run.nit] for run in runs])


@cache
def built_in(name, case):
    return measures(name, case, range(600))


def p_values(path, name, runs):
    for case in CASES:
        yield np.nanmin(mannwhitneyu(measures(path, case, range(runs)), built_in(name, case)).pvalue)


@pytest.mark.parametrize("name", SLIPS)
def test_a_templates_results_cannot_be_told_from_the_built_ins_but_a_slips_can(name):
    path, runs = new(name), 200 if name in ("de", "gwo", "pso") else 60  # the others loop over members
    assert min(p_values(path, name, runs)) > LEVEL
    edit(path, *SLIPS[name])
    assert any(p < LEVEL for p in p_values(path, name, runs))


@pytest.mark.parametrize("name", ["de", "gwo", "run"])
def test_nor_can_those_of_the_same_file_compiled(name):
    edit(path := new(name), "def optimize(", "import metarepro as mr\n@mr.compiled\ndef optimize(")
    assert find_optimizer(path).is_compiled and min(p_values(path, name, 600)) > LEVEL


@pytest.mark.parametrize("name", SLIPS)
def test_a_template_is_plain_numpy_with_the_built_ins_defaults_and_keeps_the_contract(name):
    path = new(name)
    ours, theirs = find_optimizer(path), find_optimizer(name)
    assert not ours.is_compiled and "metarepro.core" not in Path(path).read_text(encoding="utf-8")
    assert ours.defaults.items() <= theirs.defaults.items() and ours.min_population == theirs.min_population
    assert all(theirs.defaults[key] is False for key in theirs.defaults.keys() - ours.defaults.keys())
    for check in CHECKS:
        if check is not Candidate.beats_random_search:  # slow, and the built-in's results say as much
            check(Candidate(path))


def test_every_other_copy_gives_the_built_ins_results():
    others = [name for name in mr.algorithms() if not has_template(name)]
    assert set(mr.algorithms()) - set(others) == set(SLIPS)
    for name in others:
        ours, theirs = find_optimizer(path := new(name)), find_optimizer(name)
        assert (ours.defaults, ours.min_population) == (theirs.defaults, theirs.min_population)
        assert "def optimize(" in Path(path).read_text(encoding="utf-8")
    code = (  # uncompiled, as compiling them all takes minutes
        "import json, sys, metarepro as mr\n"
        "def run(name): return mr.minimize(mr.problem('classic/rosenbrock', 4), None, name, None, 8, 4).fun\n"
        "print(json.dumps([[run(name), run(f'optimizers/my {name}.py')] for name in sys.argv[1:]]))"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", code, *others], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}
    )
    theirs, ours = np.transpose(json.loads(printed))
    assert list(ours) == list(theirs) and len(ours) == len(others)


def test_a_copy_takes_array_expressions_in_its_loop_and_in_its_kernels(root):
    source = (root / "src/metarepro/optimizers/gwo.py").read_text(encoding="utf-8")
    Path("copy.py").write_text(source, encoding="utf-8")
    edit("copy.py", "clip_and_evaluate(x[i])", "clip_and_evaluate(x[i]); x[i] = np.maximum(x[i], task.lower)")
    edit("copy.py", "assign(leaders[rank], wolf)", "leaders[rank] = wolf + np.zeros(len(wolf))")
    ours, theirs = (
        mr.minimize(mr.problem("cec2017/5", 10), None, each, iterations=20) for each in ("copy.py", "gwo")
    )
    assert ours.curve == pytest.approx(theirs.curve, rel=1e-9)


@pytest.mark.parametrize(
    ("file", "name", "message"),
    [
        ("mine.py", "GWO", "Did you mean 'gwo'"),
        ("mine", "gwo", "must end in .py"),
        ("kept.py", "de", "already there"),
    ],
)
def test_new_refuses_and_loses_nothing(capsys, file, name, message):
    Path("kept.py").write_text("mine")
    assert main(["new", file, "--from", name]) == 1 and message in capsys.readouterr().err
    assert [path.read_text() for path in Path().iterdir()] == ["mine"]
