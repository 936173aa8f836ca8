"""Every command of the manual, run by a shell as its page has it.

Each page gets a folder like the checkout. The studies that would take minutes or hours are cut down.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from browser import CHROMIUM, check_report
from latex import compile_folder
from manual import PAGES, ROOT, apply, blocks, file_name, shrink_manuscript
from running import edit, write, write_brief_notebook

import metarepro as mr

SMALL = """\
notebook: brief.ipynb
tables: {1: {kind: mean_std}}
figures: {1: {kind: boxes}}
experiments:
  main: {algorithms: [gwo, de], problems: classic/sphere, dims: 2, iterations: 40, runs: 4}
"""
RUN = {"README", "compare", "fork", "install", "judge", "results-section", "workflow"}
COMMAND = r"(?:make|metarepro|snakemake|pip|python|micromamba|conda) "


@pytest.fixture
def checkout(project, monkeypatch):
    """With the Makefile, and this environment in the place of the one that it would build."""
    for name in ("Makefile", "requirements.txt", "pyproject.toml", "tests"):
        (project / name).symlink_to(ROOT / name)
    (project / ".venv").mkdir()
    (project / ".venv/bin").symlink_to(Path(sys.executable).parent)
    subprocess.run("touch .venv/.ready-$(pwd -P | cksum | cut -d' ' -f1)", shell=True, check=True)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    monkeypatch.delenv("MAKEFLAGS", raising=False)

    write({"config/studies/example.yaml": SMALL})
    write_brief_notebook()
    edit("config/config.yaml", "dpi: 300", "dpi: 72")
    for path in Path("data/archive").glob("*.parquet"):
        if path.stem != "gbo":
            path.unlink()
    return project


def run_page(name):
    """Write the page's files, apply its changes and run its commands, in order. Returns what they printed."""
    printed, found = "", blocks(next(page for page in PAGES if page.stem == name))
    for language, code in found:
        if file_name(code):  # a block of text may hold further samples
            content = code.partition("\n")[2]
            write({file_name(code): content.partition("\n\n")[0] if language == "text" else content})
    for language, code in found:
        if language == "diff":
            apply(code, "optimizers/wolves.py")
        elif language == "sh":
            code = code if shutil.which("pdflatex") else re.sub(r".*pdflatex.*", "", code)
            done = subprocess.run(
                ["bash", "-ec", code], stdin=subprocess.DEVNULL, capture_output=True, text=True
            )
            assert done.returncode == 0, code + done.stdout[-2000:] + done.stderr[-4000:]
            printed += done.stdout + done.stderr
    return printed


def by_default(study):
    (line,) = re.findall(r"^studies: .*", Path("config/config.yaml").read_text(), re.M)
    edit("config/config.yaml", line, f"studies: [{study}]")


def test_no_command_is_left_out():
    assert {page.stem for page in PAGES if blocks(page, language="sh")} == RUN
    others = [code for language, code in blocks() if language != "sh"]
    assert not [code for code in others if re.search(f"^{COMMAND}", code, re.M)]
    # A command in a sentence is the beginning of one that is run: here, by CI, or by the tests of JupyterLab.
    lines = [code for _, code in blocks(language="sh")] + [(ROOT / ".ci/run").read_text()]
    lines += [(ROOT / "tests/test_lab.py").read_text()]
    for page in PAGES:
        for command in re.findall(f"`({COMMAND}[^`]*)`", page.read_text(encoding="utf-8")):
            assert any(command in each for each in lines), (page.name, command)


def test_make_reproduce_computes_every_archived_study():
    (line,) = re.findall(r"^studies: \[(.*)\]", (ROOT / "config/config.yaml").read_text(), re.M)
    assert set(line.split(", ")) == {path.stem for path in ROOT.glob("data/archive/*.parquet")}


def test_compare(checkout):
    run_page("compare")
    assert {"GBO", "WOA"} <= set(pd.read_csv("comparison/ranks.csv").algorithm)


@pytest.mark.slow
def test_the_readme_and_judge(checkout):
    by_default("gbo")
    run_page("README")
    assert Path("figures/paper/gbo/table_06.tex").is_file() and Path("comparison/ranks.csv").is_file()
    runs = mr.load_results("mine")
    assert runs.algorithm[~runs.archived].nunique() == 1 and runs.algorithm.nunique() == 7
    assert "against its rivals" in Path("figures/paper/index.html").read_text()
    verdicts = pd.read_csv("verdicts/verdicts.csv").set_index(["algorithm", "problem"]).verdict
    assert (verdicts["GWO", "F5"], verdicts["Ours", "F5"]) == ("reproduced", "impossible")
    run_page("judge")
    assert pd.read_csv("verdicts/inferred.csv").preferred.sum() == 1


@pytest.mark.slow
def test_the_workflow(checkout):
    by_default("example")
    assert "All agree with the archive." in run_page("workflow")
    assert len(mr.load_results("example", "quick")) == 6 and len(mr.load_archive("example")) == 8
    assert Path("figures/paper/example/figure_01.svg").is_file()


@pytest.mark.slow
def test_the_results_section(checkout):
    shrink_manuscript()
    edit("config/studies/manuscript.yaml", "\nexperiments:", "\nnotebook: brief.ipynb\nexperiments:")
    run_page("results-section")
    assert Path("fig1.eps").stat().st_size > 10_000 and list(Path("ioh").glob("*/*/*.json"))
    if shutil.which("pdflatex"):
        assert Path("figures/paper/manuscript/results.pdf").is_file()
        assert compile_folder(Path("figures"))[1] == 1
    assert not CHROMIUM or "Experiment ablation" in check_report("figures/paper/index.html")


@pytest.mark.slow
def test_installing(checkout, monkeypatch):
    """The package goes into a folder that comes first on the path, without its libraries."""
    Path("path/to").mkdir(parents=True)
    Path("path/to/metarepro").symlink_to(ROOT)
    write({"bin/pip": f'#!/bin/sh\nexec "{sys.executable}" -m pip "$@" --no-deps --target packages\n'})
    Path("bin/pip").chmod(0o755)
    monkeypatch.setenv("PATH", str(checkout / "bin"), prepend=":")
    monkeypatch.setenv("PYTHONPATH", str(checkout / "packages"))
    write({"my study/config/studies/example.yaml": SMALL})
    shutil.copy("brief.ipynb", "my study")
    run_page("install")
    assert Path("packages/metarepro/starter/Snakefile").is_file()
    assert Path("my study/figures/paper/index.html").is_file()


@pytest.mark.slow
def test_from_a_copy_of_gwo_to_a_results_section(checkout):
    run_page("fork")
    best = (
        mr.load_results("wolves").set_index(["experiment", "algorithm", "problem", "run"]).best.sort_index()
    )
    pd.testing.assert_series_equal(best["comparison", "Curved GWO"], best["ablation", "Curved GWO"])
    assert (best["ablation", "Straight"] != best["ablation", "Curved GWO"]).all()
    section = Path("figures/paper/wolves/results.tex").read_text()
    assert all(label in section for label in ("Curved GWO", "Straight", "Early fall"))
