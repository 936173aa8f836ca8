"""The manual's links, and its examples in Python and YAML, as its pages have them now."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from manual import PAGES, ROOT, apply, blocks, file_name, shrink_manuscript
from running import compute, write

import metarepro as mr
from metarepro import cli
from metarepro.study.study import load_study

LIBRARIES = {"scipy_de": "scipy", "pycma": "cma", "mealpy_gwo": "mealpy"}


@pytest.fixture
def files(project):
    """A project with every file that the manual shows."""
    write({file_name(code): code for _, code in blocks() if file_name(code)})
    rows = "".join(f"{k},{k % 7},{k % 3},{'ab'[k % 2]}\n" for k in range(30))
    write({"data/mine.csv": "patient,u,v,diagnosis\n" + rows})
    return project


def test_no_kind_of_example_is_left_out():
    assert {language for language, _ in blocks()} == {"diff", "python", "sh", "text", "yaml"}
    named = {file_name(code) for _, code in blocks(language="python")} - {None}
    assert named == {"problems/my_model.py", *(f"optimizers/{name}.py" for name in ("mine", *LIBRARIES))}


def test_the_python_examples(files):
    shrink_manuscript()
    compute("manuscript")
    scope = {}
    for _, code in blocks(language="python"):
        if not file_name(code):
            exec(code, scope)
    assert scope["result"].nfev > 25_000 and scope["problem"].variables == ["u", "v"]
    assert scope["r"].x == pytest.approx([1.5] * 3, abs=1e-3) and Path("fig1.pdf").stat().st_size > 1000


def test_the_study_examples(files):
    experiment = {
        "algorithms": ["run", "gbo"],
        "problems": ["cec2017/1", "cec2017/5"],
        "dims": 30,
        "iterations": 5,
    }
    assert cli.main(["new", "optimizers/wolves.py", "--from", "gwo"]) == 0
    for _, diff in blocks(ROOT / "docs/fork.md", language="diff"):
        apply(diff, "optimizers/wolves.py")
    write(dict.fromkeys(("data/loads.h5", "solver/run", "meshes/a.msh"), ""))
    write({"problems/wing.py": Path("problems/my_model.py").read_text()})
    for _, text in blocks(language="yaml"):
        study = part = yaml.safe_load(text)
        if isinstance(part, list) or "problems" in part:
            part = {"algorithms": part} if isinstance(part, list) else part
            study = {"experiments": {"one": experiment | part}}
        elif "explanations" in part:  # it is about a paper's own experiments
            study = yaml.safe_load(Path("config/studies/rsa.yaml").read_text(encoding="utf-8")) | part
        elif "experiments" not in part:
            study = part | {"experiments": dict.fromkeys(("classic", "comparison"), experiment)}
        write({"config/studies/shown.yaml": yaml.safe_dump(study)})
        assert set(load_study(files, "shown").experiments) == set(study["experiments"])


@pytest.mark.parametrize("compiled", [False, True])
def test_the_optimizer_passes_the_check_and_records_its_history(files, compiled):
    if compiled:
        ((_, diff),) = blocks(ROOT / "docs/your-optimizer.md", language="diff")
        apply(diff, "optimizers/mine.py")
    assert cli.main(["check", "optimizers/mine.py"]) == 0
    problem = mr.problem("problems/my_model.py")
    found = mr.minimize(problem, None, "optimizers/mine.py", iterations=50, x0=[1, 1, 1, 1], record=True)
    assert found.fun > 4.999 and len(found.history) == 50 and -found.history[-1].costs.min() == found.fun
    assert found.nfev == 50 * 51


@pytest.mark.parametrize(("name", "library"), LIBRARIES.items())
def test_another_librarys_optimizer_keeps_our_budget_and_seeds(files, name, library):
    pytest.importorskip(library)
    path, calls = f"optimizers/{name}.py", []

    def solve(seed, **budget):
        calls.clear()
        objective = lambda x: calls.append((x - 1) @ (x - 1)) or calls[-1]  # noqa: E731
        found = mr.minimize(objective, [(-5, 5), (0, 30), (-2, 2)], path, population=10, seed=seed, **budget)
        assert found.nfev == len(calls) and found.fun == min(calls)
        return found

    for budget in (1, 13, 1001):
        assert solve(0, max_evaluations=budget).nfev == budget
    first, again, other = (solve(seed, iterations=60) for seed in (1, 1, 2))
    assert (first.nit, first.nfev) == (60, 600) and first.fun < 1e-2
    assert np.array_equal(first.curve, again.curve) and not np.array_equal(first.curve, other.curve)
    assert solve(0, callback=lambda r: r.nit == 3).nfev == 30

    study = {"algorithms": [path], "problems": "cec2017/5", "dims": 10, "max_evaluations": 333, "runs": 2}
    write({"config/studies/mine.yaml": yaml.safe_dump({"experiments": {"theirs": study}})})
    compute()
    runs = mr.load_results("mine")
    assert list(runs.evaluations) == [333, 333] and runs.best.nunique() == 2


@pytest.mark.parametrize("page", [*PAGES, *ROOT.glob("*/*/README.md")], ids=lambda page: page.stem)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_benchmarks_that_it_names_exist():
    named = re.findall(r"`(?:benchmarks/)?(\w+\.py)`", (ROOT / "docs/performance.md").read_text())
    named += [name for page in PAGES for name in re.findall(r"benchmarks/(\w+\.py)", page.read_text())]
    assert len(named) > 10 and set(named) <= {path.name for path in ROOT.glob("benchmarks/*.py")}
