"""A study's own outputs and results.tex, against numbers computed from its result files by other means."""

import json
import re
import shutil
from contextlib import chdir
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from latex import compile_document
from PIL import Image
from running import compute, edit, run_notebook, stored, write
from scipy import stats
from statsmodels.stats.multitest import multipletests

import metarepro as mr
from metarepro.cli import main
from metarepro.notebook import open_report, open_study
from metarepro.workflow.session import Session
from metarepro.workflow.starter import init

STUDY = r"""
title: R&D_1 at 100%
experiments:
  main:
    algorithms: [{name: de, label: "A&B $x"}, gwo, pbo]
    problems: [classic/sphere, classic/rosenbrock, classic/schwefel_2_26]
    <<: &protocol {population: 8, max_evaluations: 160, runs: 9}
    dims: [2, 6]
  ablation:
    <<: *protocol
    algorithms: [{name: de, grid: {scale: [0.1, 0.6]}}]
    problems: [classic/sphere]
    dims: [2]
    runs: 3
  designs:
    <<: *protocol
    algorithms: [de, gwo]
    problems: [engineering/three_bar_truss, problems/impossible.py]
tables:
  7: {kind: mean_std, experiment: main, problems: [rosenbrock], dims: 6, measure: error,
    caption: "50% of {x}_1"}
  3: {kind: designs, experiment: designs}
  ranks: {kind: ranks, experiment: ablation}
"""
IMPOSSIBLE = (
    "import metarepro as mr\nproblem = mr.Problem(sum, [(0, 1)] * 2, [lambda x: 2 - x[0]], maximize=True)"
)
FOLDER, SHOWN = Path("figures/paper/mine"), {"gwo": "GWO", "pbo": "PBO", "de": "DE"}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    folder = tmp_path_factory.mktemp("section") / "my project"
    init(folder)
    with chdir(folder):
        write({"config/studies/mine.yaml": STUDY, "problems/impossible.py": IMPOSSIBLE})
        edit("config/config.yaml", "[pdf, png] ", "[pdf] ")
        compute()
        (plan,) = Session(folder, {"studies": "mine"}).plans
        run_notebook(plan.publication)
        assert [path for path in plan.publication.outputs if not path.is_file()] == []
    return folder


@pytest.fixture
def runs(published, monkeypatch):
    monkeypatch.chdir(published)
    return stored().reset_index().replace({"algorithm": SHOWN})


def table(name, *keys):
    return pd.read_csv(FOLDER / f"{name}.csv").set_index(list(keys)).sort_index()


def test_each_dimension_and_each_experiment_is_ranked_alone(runs):
    for name in ("main", "ablation"):
        means = runs[runs.experiment == name].groupby(["dim", "problem", "algorithm"]).best.mean()
        expected = means.groupby(["dim", "problem"]).rank().groupby(["dim", "algorithm"]).mean()
        found = table(f"{name}/ranks", "dim", "algorithm")
        assert list(found.columns) == ["mean_rank"] and found.mean_rank.to_dict() == pytest.approx(
            expected.to_dict()
        )
    for dim, block in runs[runs.experiment == "main"].groupby("dim"):
        expected = stats.friedmanchisquare(*block.pivot_table("best", "algorithm", "problem").to_numpy())
        found = table("main/friedman", "D", "Test", "Quantity").All[dim, "Friedman"]
        assert (found["Statistic"], found["p-value"]) == pytest.approx(tuple(expected))


def test_the_statistics_are_those_of_pandas(runs):
    found = pd.concat(
        table(f"main/{kind}", "D", "Problem", "Statistic") for kind in ("mean_std", "best_worst_median")
    )
    names = {"Mean": "mean", "SD": "std", "Best": "min", "Worst": "max", "Median": "median"}
    for (dim, problem, algorithm), own in runs[runs.experiment == "main"].groupby(
        ["dim", "problem", "algorithm"]
    ):
        cells = {name: found.loc[(dim, problem, name), algorithm] for name in names}
        assert cells == pytest.approx({name: own.best.agg(how) for name, how in names.items()})


def test_wilcoxons_tests_totals_and_effect_sizes_are_scipys(runs):
    tests, effects = (table(f"main/{kind}", "D", "Problem") for kind in ("wilcoxon", "effects"))
    values = runs[runs.experiment == "main"].groupby(["dim", "algorithm", "problem"]).best.agg(list)
    signs = set()
    for dim, rival in [(2, "GWO"), (6, "GWO"), (2, "PBO"), (6, "PBO")]:
        problems = values[dim, rival].index
        test = stats.mannwhitneyu(list(values[dim, rival]), list(values[dim, "A&B $x"]), axis=1)
        assert list(tests.loc[dim].loc[problems, f"{rival} p"].astype(float)) == pytest.approx(test.pvalue)
        assert list(effects.loc[dim].loc[problems, f"{rival} A12"]) == pytest.approx(test.statistic / 81)
        corrected = multipletests(test.pvalue, method="holm")[1]
        for row, p_values in {"Total + / = / −": test.pvalue, "After Holm's correction": corrected}.items():
            expected = list(np.where(p_values >= 0.05, "=", np.where(test.statistic > 40.5, "+", "−")))
            assert tests.loc[(dim, row), f"{rival} p"] == " / ".join(
                str(expected.count(each)) for each in "+=−"
            )
            signs |= set(expected)
    assert signs == set("+=−")


def test_designs_come_with_their_constraints_and_none_feasible_is_a_result(runs):
    found, truss = table("table_03", "Problem", "Quantity").DE, "engineering/three_bar_truss"
    best = (
        runs[(runs.problem == truss) & (runs.algorithm == "DE") & runs.feasible].nsmallest(1, "best").iloc[0]
    )
    assert float(found[truss, "Objective"]) == best.best
    constraints = [float(found[truss, f"g{k}"]) for k in (1, 2, 3)]
    assert constraints == list(mr.problem(truss).constraint_values(best.x))
    assert found["impossible", "Feasible"] == "no" and float(found["impossible", "g1"]) >= 1
    means = table("designs/mean_std", "Problem", "Statistic").DE["impossible"]
    assert np.isnan(means["Mean"]) and means["Feasible runs"] == 0


def test_captions_say_what_is_reconstructed_and_what_cannot_be_significant(runs):
    items = json.loads((FOLDER / "manifest.json").read_bytes())["items"]
    said = {name: " ".join(item["caveats"]) for name, item in items.items()}
    assert (
        "Reconstructed from the paper's words: PBO" in said["main/convergence"]
        and not said["designs/mean_std"]
    )
    assert "Too few runs" in said["ablation/wilcoxon"] and "Too few" not in said["main/wilcoxon"]
    assert "Too few problems (1)" in said["ablation/post_hoc"]
    assert "Too few runs" in (FOLDER / "wins.tex").read_text()
    assert items["ranks"]["of_kind"] == "ranks"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_section_compiles_with_the_declared_numbers_and_all_references(runs, tmp_path):
    compile_document(FOLDER / "results.tex", tmp_path)
    source, labels = (FOLDER / "results.tex").read_text(), (tmp_path / "results.aux").read_text()
    for name, number in {"table-03": 3, "table-07": 7, "ranks": 8}.items():
        assert f"\\newlabel{{tab:mine:{name}}}{{{{{number}}}" in labels
    assert "main/convergence.pdf" in source and "tab:mine:main" not in source
    for words in ("9 independent runs", "160 function evaluations", "scale~=~0.6", "Grey wolf optimizer"):
        assert words.lower() in source.lower()
    assert (FOLDER / "references.bib").read_text().count("\n@") + 1 == source.count("\\bibitem") > 4


def test_the_first_page_counts_the_wins_and_losses_that_scipy_finds(runs):
    page = open_report("paper", {"studies": ["mine"]}).save().read_text(encoding="utf-8")
    words = " ".join(BeautifulSoup(page, "html.parser").find(id="scorecard").get_text().split())
    for dim, own in runs[runs.experiment == "main"].groupby("dim"):
        first, *rivals = ["A&B $x", "GWO", "PBO"]
        values, outcomes = own.set_index(["algorithm", "problem"]).best.sort_index(), []
        for rival in rivals:
            tests = [
                stats.mannwhitneyu(values[first, each], values[rival, each]) for each in own.problem.unique()
            ]
            differs = multipletests([test.pvalue for test in tests], method="holm")[0]
            outcomes += list(differs * np.sign([9 * 9 / 2 - test.statistic for test in tests]))
        place = values.groupby(level=[0, 1]).mean().unstack().rank().mean(axis=1).rank(method="min")[first]
        said = re.search(
            rf"D = {dim}, A&B \$x \w+ place (\d) of 3.*? has (\w+) wins?, (\w+) ties? and (\w+) loss", words
        )
        assert [int(each.replace("no", "0")) for each in said.groups()] == [
            place,
            *map(outcomes.count, (1, 0, -1)),
        ]
    assert "Too few runs" in words and "Reconstructed from the paper's words: PBO." in words
    assert "no feasible run" in page


def test_the_report_shows_each_experiment(runs):
    page = open_report("paper", {"studies": ["mine"]}).save().read_text(encoding="utf-8")
    assert "Experiment ablation" in page and 'href="mine/main/wilcoxon.tex"' in page and "A&B" not in page


@pytest.mark.parametrize("item", ["main/convergence", "boxes"])
def test_a_figure_is_remade_at_a_journals_size_and_nothing_else_changes(runs, tmp_path, capsys, item):
    before = {path: path.stat().st_mtime_ns for path in Path("figures").rglob("*")}
    size = ["--width-mm", "127", "--height-mm", "177.8", "--dpi", "100"]
    assert main(["figure", "mine", item, "--out", str(tmp_path / "Fig 1.TIF"), *size]) == 0
    with Image.open(tmp_path / "Fig 1.TIF") as picture:
        assert (picture.format, picture.size) == ("TIFF", (500, 700))
    assert capsys.readouterr().out.startswith(
        ("Convergence (experiment “main”, D = 2 and 6).", "Final results")
    )
    assert before == {path: path.stat().st_mtime_ns for path in Path("figures").rglob("*")}


def test_a_figure_for_a_notebook_shows_what_was_chosen(runs):
    figure = mr.figure(
        "mine", "main/convergence", font_size=9, problems=["sphere"], algorithms=["gwo"], dims=[6]
    )
    (ax,) = figure.axes
    curves = runs.query(
        "experiment == 'main' and problem == 'classic/sphere' and algorithm == 'GWO' and dim == 6"
    )
    assert (ax.get_title(), ax.title.get_size()) == ("Sphere", 9)
    assert ax.lines[-1].get_ydata()[-1] == pytest.approx(np.log10(curves.best.median()))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["main/convergense", "--out", "f.pdf"], "Did you mean 'convergence'"),
        (["9", "--out", "f.pdf"], "Unknown figure '9'"),
        (["boxes", "--out", "f.docx"], ".eps"),
        (["boxes", "--out", "f.pdf", "--width-mm", "0"], "width_mm"),
        (["boxes", "--out", "f.pdf", "--font", "No Such Font"], "No Such Font"),
        (["boxes", "--out", "f.pdf", "--dims", "2"], "cannot be chosen"),
        (["main/boxes", "--out", "f.pdf", "--scale", "quick"], "is missing"),
    ],
)
def test_a_figure_that_cannot_be_made(runs, capsys, arguments, message):
    assert main(["figure", "mine", *arguments]) == 1
    assert message in capsys.readouterr().err and not list(Path().glob("f.*"))


def test_a_figure_is_not_made_from_stale_results(runs, capsys):
    edit("config/studies/mine.yaml", "runs: 3", "runs: 4")
    try:
        assert main(["figure", "mine", "ablation/boxes", "--out", "f.pdf"]) == 1
    finally:
        edit("config/studies/mine.yaml", "runs: 4", "runs: 3")
    assert "made with other code or settings" in capsys.readouterr().err


@pytest.mark.parametrize("item", [2, 7])
def test_a_papers_figure_comes_from_the_archive_and_says_so_only_in_its_metadata(project, item):
    assert main(["figure", "gbo", str(item), "--out", "f.png", "--dpi", "50"]) == 0
    with Image.open("f.png") as picture:
        assert "Archived run of" in str(picture.info)
    assert not Path("figures").exists()


def test_a_citation_added_to_a_docstring_makes_the_section_stale_and_no_run(project):
    def fingerprints():
        (plan,) = Session(project, {"studies": "example"}).plans
        return plan.publication.fingerprint, [job.fingerprint for job in plan.jobs]

    before = fingerprints()
    edit("optimizers/my_optimizer.py", "An example to copy", "Mine")
    assert fingerprints() == before
    edit("optimizers/my_optimizer.py", "Mine", "After doi:10.1016/j.advengsoft.2013.12.007")
    tables, runs = fingerprints()
    assert tables != before[0] and runs == before[1]


def test_many_algorithms_print_the_first_ones_post_hoc_tests_and_store_all(project):
    grid = [k / 20 for k in range(1, 12)]
    experiment = f"""
        algorithms: [gwo, {{name: de, grid: {{scale: {grid}}}}}]
        problems: [classic/sphere, classic/rosenbrock]
        dims: [2]
        population: 8
        max_evaluations: 40
        runs: 2"""
    write({"config/studies/mine.yaml": f"tables: {{1: post_hoc}}\nexperiments:\n  main:{experiment}"})
    compute()
    open_study("mine", "paper", {}).save_table(1)
    assert len(pd.read_csv(FOLDER / "table_01.csv")) == 12 * 11 / 2
    page = (FOLDER / "parts/table_01.html").read_text()
    assert page.count("<tr") == 1 + 11 and "Only the pairs with GWO" in page
