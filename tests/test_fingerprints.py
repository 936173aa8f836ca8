"""What an edit makes stale. The package is edited too, so it is a copy, read by a process of its own."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import metarepro as mr
from metarepro.core import sources
from metarepro.core.remembering import Remembered
from metarepro.study.settings import load_settings
from metarepro.workflow import notebooks
from metarepro.workflow.plan import plan_study

PLANNER = """
import json, sys
from pathlib import Path
from metarepro.study.settings import load_settings
from metarepro.workflow.plan import plan_study
for _ in sys.stdin:
    plan = plan_study(Path.cwd(), "gbo", load_settings(Path.cwd(), {}))
    jobs = {"/".join(job.stamp.with_suffix("").parts[4:]): job.fingerprint for job in plan.experiments}
    print(json.dumps(jobs | {"tables": plan.publication.fingerprint}), flush=True)
"""
RIVALS = ("gbo", "gwo", "cs", "abc", "woa", "isa")
EXPERIMENTS = ("classic", "cec2014", "engineering", "engineering_stated", "alpine_box")
NOTHING, TABLES = set(), {"tables"}
EVERYTHING = {f"{e}/{a}" for e in EXPERIMENTS for a in RIVALS} | {"qualitative/gbo", "tables"}
CEC = {f"cec2014/{a}" for a in RIVALS} | {"qualitative/gbo", "tables"}

EDITS = [
    (
        "src/metarepro/optimizers/gwo.py",
        "a = 2 - 2 *",
        "a = 3 - 3 *",
        {f"{e}/gwo" for e in EXPERIMENTS} | TABLES,
    ),
    ("src/metarepro/optimizers/gwo.py", "    dim = task.dim\n", "    dim = (task.dim)  # why\n\n", NOTHING),
    ("src/metarepro/optimizers/gwo.py", "Grey wolf", "Gray wolf", NOTHING),
    ("src/metarepro/problems/cec/kernel.py", "_HEADER = 24", "_HEADER = 32", CEC),
    ("src/metarepro/problems/cec2017.py", '"cigar"', '"discus"', NOTHING),
    ("src/metarepro/core/rng.py", "uint64(30)", "uint64(29)", EVERYTHING),
    ("src/metarepro/publish/figures/style.py", "#E69F00", "#E69F01", TABLES),
    ("src/metarepro/publish/templates/table.tex", "12pt", "13pt", TABLES),
    ("src/metarepro/core/task.py", "IDLE_LIMIT = 1000", "IDLE_LIMIT = 999", EVERYTHING),
    ("src/metarepro/runs/run.py", "[:15], 16", "[:14], 16", EVERYTHING),
    # Messages, checks and all that surrounds a run.
    ("src/metarepro/core/problem.py", "Give it a finite range.", "Make it finite.", NOTHING),
    ("src/metarepro/core/problem.py", "if low > high:", "if low >= high + 1:", NOTHING),
    ("src/metarepro/core/problem.py", "<Problem: ", "<A problem: ", NOTHING),
    ("src/metarepro/core/search.py", "ended without calling", "never called", NOTHING),
    ("src/metarepro/problems/cec/data.py", "files are missing", "files are gone", NOTHING),
    ("src/metarepro/core/limits.py", "MAX_DIM = 100_000", "MAX_DIM = 200_000", TABLES),
    ("src/metarepro/core/errors.py", "Did you mean", "Do you mean", TABLES),
    ("src/metarepro/problems/__init__.py", '"shifted")', '"shifted", "another")', TABLES),
    ("src/metarepro/runs/progress.py", "runs, about", "runs; about", NOTHING),
    ("config/config.yaml", "timeout: null", "timeout: 60", NOTHING),
    ("config/config.yaml", "font_size: 7", "font_size: 9", TABLES),
    ("config/config.yaml", "watts_per_core: 10", "watts_per_core: 11", TABLES),
    (
        "config/studies/gbo.yaml",
        "walk_scale: 0.001",
        "walk_scale: 0.01",
        {f"{e}/isa" for e in EXPERIMENTS} | TABLES,
    ),
    ("config/studies/gbo.yaml", "label: f1,", "label: F1,", TABLES),
    ("config/studies/gbo.yaml", "# The text says", "# It says", NOTHING),
    ("config/studies/gbo.yaml", "Friedman ranks.", "Ranks.", TABLES),
    ("notebooks/papers/gbo.ipynb", "The step size", "Step size", TABLES),
    ("notebooks/papers/gbo.ipynb", "## 2. Protocol", "## 2. Set-up", NOTHING),
    ("notebooks/benchmark.ipynb", "seed=seed", "seed=seed + 1", EVERYTHING),
    ("notebooks/benchmark.ipynb", "job.compute(meter)", "job.compute(meter)  # a comment", NOTHING),
    ("notebooks/benchmark.ipynb", "runs = 10", "runs = 2", NOTHING),
    ("notebooks/benchmark.ipynb", "FigureSettings()", "FigureSettings(dpi=99)", NOTHING),
    ("notebooks/benchmark.ipynb", '"execution_count": null', '"execution_count": 4', NOTHING),
]


def test_each_edit_makes_stale_only_what_it_can_change(project):
    shutil.copytree(sources.PACKAGE, project / "src/metarepro")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": os.environ | {"PYTHONPATH": "src"}}
    with subprocess.Popen([sys.executable, "-c", PLANNER], text=True, **options) as planner:

        def fingerprints():
            print(file=planner.stdin, flush=True)
            return json.loads(planner.stdout.readline())

        before = fingerprints()
        assert set(before) == EVERYTHING
        for name, old, new, expected in EDITS:
            original = (project / name).read_text()
            assert old in original
            (project / name).write_text(original.replace(old, new))
            assert {job for job, value in fingerprints().items() if value != before[job]} == expected, (
                name,
                new,
            )
            (project / name).write_text(original)


def test_a_parameter_that_the_notebook_lacks_is_an_error(project):
    notebook = project / "notebooks/benchmark.ipynb"
    notebook.write_text(notebook.read_text().replace('"population = 50', '"populaton = 50'))
    with pytest.raises(mr.InputError, match="must give population a default"):
        plan_study(project, "gbo", load_settings(project, {}))


def test_compiled_code_follows_an_edit_to_a_file_that_it_imports(tmp_path):
    """Numba's own cache would go on returning the old answer."""
    (tmp_path / "model.py").write_text(
        "from constant import LEVEL\nfrom metarepro.core.jit import kernel\n"
        "@kernel\ndef level(x): return LEVEL"
    )
    code = (
        "import metarepro as mr, model; from metarepro.core.objective import Formula\n"
        "print(mr.Problem(Formula(model.level), [(0, 1)])([0]))"
    )
    environment = os.environ | {"METAREPRO_CACHE": str(tmp_path / "cache")}
    for level, cached in [(1.5, 2), (22.5, 3), (1.5, 3)]:
        (tmp_path / "constant.py").write_text(f"LEVEL = {level}")
        assert (
            float(subprocess.check_output([sys.executable, "-Bc", code], cwd=tmp_path, env=environment))
            == level
        )
        assert len(list(tmp_path.glob("cache/**/*.nbc"))) == cached


def test_another_installation_takes_compiled_code_from_the_cache_without_the_compiler(tmp_path):
    shutil.copytree(sources.PACKAGE, tmp_path / "metarepro")
    code = (
        "import sys, metarepro as mr; found = mr.minimize(mr.problem('cec2017/1', 10), None, 'de', seed=1)\n"
        "print(found.fun, 'numba.np.arraymath' in sys.modules, mr.__file__)"
    )
    here = mr.minimize(mr.problem("cec2017/1", 10), None, "de", seed=1).fun
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert printed.startswith(f"{here} False {tmp_path}")


def test_a_remembered_digest_is_only_that_of_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setenv("METAREPRO_CACHE", str(tmp_path))

    def recall(content, result):
        found = (remembered := Remembered("key")).recall("file.py", content, lambda: result)
        remembered.save()
        return found

    assert [recall(b"a", 1), recall(b"a", 2), recall(b"b", 3)] == [1, 1, 3]
    for damage in ("", '{"file.py": [', "7"):
        (tmp_path / "key.json").write_text(damage)
        assert recall(b"b", damage) == damage


def test_a_built_in_that_is_edited_after_its_import_is_refused(tmp_path):
    shutil.copytree(sources.PACKAGE, tmp_path / "metarepro")
    code = """
import pathlib, metarepro as mr
path = pathlib.Path("metarepro/optimizers/random_search.py")
for edit in ("", "# a comment", "\\nLEVEL = 2"):
    path.write_text(path.read_text() + edit)
    print(mr.minimize(lambda x: 0, [(0, 1)], "random_search", iterations=1).nfev)
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (
        done.stdout.split() == ["50", "50"]
        and "random_search.py was edited after it was imported" in done.stderr
    )


def test_the_workflow_knows_its_own_benchmark_notebook(root):
    """After an edit to its code, put the new digest in `UNEDITED`, or no stored run stays current."""
    assert notebooks.benchmark_digest(root / "notebooks/benchmark.ipynb") == notebooks.UNEDITED
