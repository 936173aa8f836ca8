"""Record what a release does, for `tests/test_release.py`. Run it with that release's own Python:

path/to/release/.venv/bin/python tests/release/freeze.py path/to/release
"""

import ast
import csv
import inspect
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from importlib import import_module
from pathlib import Path

import metarepro as mr

HERE = Path(__file__).resolve().parent
# Short, so that another processor's rounding cannot grow into another run.
RUNS = [
    ("classic/rosenbrock", 4, {"iterations": 6}, 1),
    ("cec2017/5", 10, {"max_evaluations": 150}, 2),
    ("engineering/pressure_vessel", 4, {"iterations": 5}, 3),
]
STUDIES = {
    "mine": """\
title: Stored by the release
experiments:
  built_in:
    <<: &protocol {dims: 4, population: 10, iterations: 8, runs: 4}
    algorithms: [de, {name: gwo, label: Wolves}]
    problems: [classic/rosenbrock, engineering/tension_spring]
    shards: 2
  timed: {<<: *protocol, algorithms: [de, pso], problems: classic/sphere, interleave: true}
  own:
    <<: *protocol
    algorithms: [optimizers/my_optimizer.py, optimizers/copied.py]
    problems: problems/my_model.py
"""
}
KEPT = ("Snakefile", "config/config.yaml", "config/studies/mine.yaml", "config/studies/example.yaml")
KEPT += ("notebooks/**/*.ipynb", "optimizers/*.py", "problems/*.py", "profiles/*/*")
KEPT += ("data/results/*/*/*/*", "data/archive/mine.parquet", "figures/paper/mine/*.csv")


def outcome(algorithm, problem, dim, budget, seed):
    found = mr.minimize(mr.problem(problem, dim), algorithm=algorithm, population=10, seed=seed, **budget)
    return found.fun, found.nfev, float(found.x.sum())


def freeze_runs():
    with (HERE / "runs.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["algorithm", "problem", "best", "evaluations", "sum_of_x"])
        writer.writerows([name, run[0], *outcome(name, *run)] for name in mr.algorithms() for run in RUNS)


def arguments(function):
    """Each argument's name, after a * if it must be named, and before an = if it has a default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return ["*" * (a.kind is a.KEYWORD_ONLY) + a.name + "=" * (a.default is not a.empty) for a in found]


def _defined(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from ((each.id, node) for each in ast.walk(target) if isinstance(each, ast.Name))


def freeze_names(release):
    lines = []
    for path in sorted((release / "src/metarepro").rglob("*.py")):
        name = ".".join(path.relative_to(release / "src").with_suffix("").parts).removesuffix(".__init__")
        module, names = import_module(name), {}
        for member, node in _defined(ast.parse(path.read_bytes()).body):
            if member.startswith("_") or not hasattr(module, member):
                continue
            value = getattr(module, member)
            names[member] = arguments(value) if isinstance(node, ast.FunctionDef | ast.ClassDef) else []
            for method, inner in _defined(node.body) if isinstance(node, ast.ClassDef) else ():
                if isinstance(inner, ast.FunctionDef) and not method.startswith("_"):
                    names[f"{member}.{method}"] = arguments(getattr(value, method))
        lines.append(f"{json.dumps(name)}: {json.dumps({k: ' '.join(v) for k, v in names.items()})}")
    (HERE / "names.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def freeze_project(release):
    with tempfile.TemporaryDirectory() as name:
        folder, programs = Path(name), Path(sys.executable).parent
        subprocess.run([programs / "metarepro", "init", folder], check=True)
        (folder / "optimizers/copied.py").write_bytes(
            (release / "src/metarepro/optimizers/gbo.py").read_bytes()
        )
        for study, text in STUDIES.items():
            (folder / f"config/studies/{study}.yaml").write_text(text)
        subprocess.run([programs / "snakemake", "--config", "studies=mine"], cwd=folder, check=True)
        subprocess.run([programs / "metarepro", "archive", "mine"], cwd=folder, check=True)
        with zipfile.ZipFile(HERE / "project.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(path for pattern in KEPT for path in folder.glob(pattern)):
                archive.write(path, path.relative_to(folder))


def freeze_examples(release):
    examples = {
        f"{page.relative_to(release).as_posix()} {number} {language}": code
        for page in sorted([release / "README.md", *release.glob("docs/*.md")])
        for number, (language, code) in enumerate(
            re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.S), 1
        )
        if language in ("python", "yaml")
    }
    (HERE / "examples.json").write_text(json.dumps(examples, indent=1) + "\n")


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    freeze_runs()
    freeze_names(checkout)
    freeze_project(checkout)
    freeze_examples(checkout)
