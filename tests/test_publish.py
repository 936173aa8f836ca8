import csv
import io
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from latex import compile_tables
from matplotlib.figure import Figure

from metarepro.publish.figures.axes import error_axis
from metarepro.publish.figures.convergence import convergence
from metarepro.publish.figures.style import Style, display_name
from metarepro.publish.tables.table import Quoted, Row, Table
from metarepro.study.settings import FigureSettings, load_settings
from metarepro.workflow.plan import plan_study

LABELS = ["A&B_1%", "<b>", "$x", "=1+1", "[α]\\é#~^{狼"]
AWKWARD = Table(
    ["Name"], [Row((label,), dict.fromkeys(LABELS, -1.5e-7), best="lowest") for label in LABELS], LABELS
)


def test_the_workflow_plans_every_result_item_of_the_inventory(project):
    inventory = pd.read_csv("data/published/inventory.csv").query("kind == 'result'")
    settings = load_settings(project, {})
    papers = set(inventory.paper)
    assert len(papers) == 5 and papers <= set(settings.studies)
    for study in papers:
        planned = {path.name for path in plan_study(project, study, settings).publication.outputs}
        items = inventory[inventory.paper == study].item.str.lower().str.split()
        suffixes = {"table": ("csv", "tex"), "figure": ("pdf", "png")}
        wanted = {f"{kind}_{int(number):02d}.{suffix}" for kind, number in items for suffix in suffixes[kind]}
        assert wanted and wanted <= planned


def test_winners_are_bold_as_shown():
    rows = [
        Row(("tie",), {"a": 1.2341, "b": 1.2342, "c": 2}, best="lowest"),
        Row(("max",), {"a": 0, "b": np.nan, "c": 2}, "g", "highest"),
    ]
    latex = Table(["Case"], rows).to_latex("Caption", "label")
    assert r"tie & {\bfseries\boldmath 1.23E+00} & {\bfseries\boldmath 1.23E+00} & 2.00E+00 \\" in latex
    assert r"max & 0 & -- & {\bfseries\boldmath 2} \\" in latex


def test_a_cell_keeps_its_sign_its_size_and_a_papers_digits():
    table = Table(["Case"], [Row(("k",), {"a": -1234.0, "b": 1e-300, "c": Quoted("-3.320")})])
    cells = re.findall(r"<td[^>]*>(.*?)</td>", table.to_html())
    assert cells[-3:] == ["−1.23E+03", "1.00E−300", "−3.320"]


def test_csv_keeps_every_digit_and_runs_no_formula():
    header, *lines = csv.reader(io.StringIO(AWKWARD.to_csv(scale="quick")))
    assert header[4] == lines[3][0] == "'=1+1" and header[1] == "A&B_1%"
    assert lines[0][1:] == ["-1.5e-07"] * 5 + ["quick"]
    assert float(Table(["k"], [Row(("k",), {"v": 1 / 3})]).to_csv().split(",")[-1]) == 1 / 3


def test_html_escapes_text():
    assert "<b>" not in AWKWARD.to_html("<b>") and "&lt;b&gt;" in AWKWARD.to_html()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_awkward_text_and_a_long_table_compile(tmp_path):
    long = Table(["Problem", "Row"], [Row((f"f{n // 3}", str(n)), {"a": n}) for n in range(200)], ["A note."])
    for name, table in {"awkward": AWKWARD, "long": long}.items():
        (tmp_path / f"{name}.tex").write_text(
            table.to_latex(" ".join(LABELS), name + LABELS[0]), encoding="utf-8"
        )
    assert (tmp_path / "long.tex").read_text().count(r"\begin{table}") == 5
    compile_tables([tmp_path / "awkward.tex", tmp_path / "long.tex"], tmp_path)


@pytest.mark.parametrize("errors", [[1e300, 1e-320, 0], [0, 0], [5, 4.9, 0], [np.inf, 3, -1e-13]])
def test_zeros_are_drawn_below_every_positive_error(errors):
    ax, errors = Figure().subplots(), np.array(errors, float)
    heights = error_axis(ax, errors)(errors)
    ticks = {label.get_text(): label.get_position()[1] for label in ax.get_yticklabels()}
    assert heights[-1] == ticks["0"] == min(ticks.values()) > ax.get_ylim()[0]
    assert (heights[np.isfinite(errors) & (errors > 0)] > ticks["0"]).all()


def test_an_algorithm_keeps_its_look_and_no_two_share_one():
    labels = ["mine", "gwo", *(f"other{n}" for n in range(20)), "gbo"]
    style = Style(FigureSettings(), labels)
    assert style.line("GWO") == Style(FigureSettings(), ["gwo"]).line("GWO")
    assert len({str(style.line(display_name(label))) for label in labels}) == len(labels)


def test_labels_stay_text_in_a_figure_of_the_stated_width():
    labels = ["$x$ and $\\bad{$", "_hidden"]
    curve = {"curve": [[9, 0]] * 2, "curve_evaluations": [[1, 5]] * 2, "evaluations": 5}
    runs = pd.DataFrame({"algorithm": labels, "optimum": 0.0, "maximize": False, **curve})
    figure = convergence({(labels[0],): runs}, Style(FigureSettings(column_width_mm=127), labels))
    figure.savefig(io.BytesIO(), format="png")
    assert len(figure.legends[0].get_texts()) == 2 and figure.get_figwidth() == pytest.approx(5)
