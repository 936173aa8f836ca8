"""Figures fit their size, keep their fonts and captions in every format, and show awkward results."""

import io
import re
import shutil
import subprocess
from functools import partial
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from metarepro.analysis.measures import mean_costs
from metarepro.core.errors import InputError
from metarepro.notebook import convergence, error_boxes
from metarepro.problems import problem
from metarepro.publish.figures import fonts, mean_errors, rank_charts, saving, shortcuts
from metarepro.publish.figures.critical_difference import critical_difference, joined
from metarepro.publish.figures.design_history import constraint_history, design_history
from metarepro.publish.figures.ecdf import ecdf
from metarepro.publish.figures.search_paths import search_history
from metarepro.publish.figures.sensitivity import sensitivity
from metarepro.publish.figures.style import FigureWarning, Style
from metarepro.study.settings import FigureSettings

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

CAPTION, CAVEAT = "Convergence of 灰狼 <at> 10⁻⁸ (α & β).", "Reconstruction."
TWENTY = [f"{k:02} Adaptive Whale Optimizer with Memory!" for k in range(10)]
TWENTY += [f"{k}_Opposition_basedGreyWolfOptimizerLevyXL" for k in range(10)]
LONG_TITLE = "Shifted and rotated expanded Griewank plus Rosenbrock"
CALLS = np.array([1, 10, 100, 1000, 20_000])


def runs_of(names, labels=("f1",), dims=(10,), **columns):
    rng, rows = np.random.default_rng(0), []
    for label in labels:
        for dim in dims:
            for k, name in enumerate(names):
                for run in range(1, 4):
                    curve = np.geomspace(1e3, 10 ** (rng.normal() - k), len(CALLS))
                    keys = {"label": label, "case": label, "dim": dim, "algorithm": name, "run": run}
                    rows.append(keys | {"curve": curve, "curve_evaluations": CALLS, "best": curve[-1]})
    usual = {"experiment": "e", "feasible": True, "maximize": False, "optimum": 0.0, "evaluations": CALLS[-1]}
    return pd.DataFrame(rows).assign(**usual | columns)


def by(runs, column="label"):
    return {(str(key),): each for key, each in runs.groupby(column, sort=False)}


def style_of(names=(), size=7, font="DejaVu Sans", **lengths):
    return Style(FigureSettings(font=font, font_size=size, dpi=100), names, **lengths)


def drawn_texts(figure):
    """What a real drawing puts on the canvas, and where."""
    found, draw = {}, Text.draw

    def note(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            found[text] = Text.get_window_extent(text, renderer).padded(-0.5)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", note)
        figure.savefig(io.BytesIO(), format="png")
    return [(text.get_text(), box) for text, box in found.items()]


def legible(figure, style):
    """The figure's words, once it is seen that none overlap or are cut off."""
    texts = drawn_texts(saving.finish(figure, style, "", []))
    assert [(a, b) for (a, box), (b, other) in combinations(texts, 2) if box.overlaps(other)] == []
    assert [words for words, box in texts if not all(figure.bbox.contains(*at) for at in box.corners())] == []
    if style.width_mm:
        assert 25.4 * figure.get_figwidth() == pytest.approx(style.width_mm)
    assert 25.4 * figure.get_figheight() <= 245
    return " ".join(" ".join(words.split()) for words, _ in texts)


KINDS = {
    "convergence": lambda runs, style: convergence(by(runs), style),
    "boxes": lambda runs, style: error_boxes(by(runs), style),
    "bars": lambda runs, style: mean_errors.error_bars(by(runs), style),
    "scalability": lambda runs, style: mean_errors.scalability(by(runs), style),
    "ecdf": lambda runs, style: ecdf(by(runs, "dim"), style),
    "difference": lambda runs, style: critical_difference(by(runs, "dim"), style),
    "radar": lambda runs, style: rank_charts.radar(mean_costs(runs), style),
    "ranks": lambda runs, style: rank_charts.mean_rank_bars(mean_costs(runs), style),
}


@pytest.mark.parametrize(
    ("kind", "names", "size", "width"),
    [(kind, TWENTY[9:11], 9, 84) for kind in KINDS]
    + [(kind, TWENTY, 7, None) for kind in ("boxes", "difference")],
)
def test_long_names_are_whole_and_clear_of_each_other(kind, names, size, width):
    style = style_of(names, size, width_mm=width)
    words = legible(KINDS[kind](runs_of(names, [LONG_TITLE], (10, 30)), style), style)
    assert all(name.replace(" ", "") in words.replace(" ", "") for name in names)


def with_much_in_it(style):
    with style.context():
        figure = style.figure(0.5, wide=True)
        first, second = figure.subplots(1, 2, sharey=True)
        first.semilogy([1e7, 1e7 + 3], [1e-3, 40], label="$x_1$")
        second.set_xticks([0, 1], ["a\nlong one", "a\nlong one"], rotation=45, ha="right")
        second.twinx().plot([0, 2e-9])
        first.set(xlabel="a\nlong one", ylabel="a\nlong one", title="$x_1$")
        first.legend()
    return figure


@pytest.mark.parametrize("draw", [with_much_in_it, partial(KINDS["convergence"], runs_of("ab", "fg"))])
def test_shortcuts_change_no_pixel_and_leave_matplotlib_as_it_was(draw, monkeypatch):
    assert matplotlib.__version_info__[:2] == shortcuts.TESTED, "Check the shortcuts against this release."
    found, before = [], dict(vars(Text))
    # With any further option, Pillow writes the file.
    for tested, options in ((shortcuts.TESTED, {}), ((0, 0), {"pil_kwargs": {}})):
        monkeypatch.setattr(shortcuts, "TESTED", tested)
        figure = saving.finish(draw(style := style_of("ab")), style, CAPTION, [CAVEAT])
        figure.savefig(svg := io.BytesIO(), format="svg")
        figure.savefig(png := io.BytesIO(), format="png", dpi=137, **options)
        picture = Image.open(png)
        found.append((picture.size, picture.tobytes(), picture.info, svg.getvalue()))
    assert found[0] == found[1] and vars(Text) == before


def test_a_tick_below_a_logarithmic_axis_is_not_cut_off():
    with (style := style_of()).context():
        figure = style.figure(0.4, wide=True)
        figure.subplots().set(yscale="log", ylim=(1e-6, 1e9))
    assert saving.finish(figure, style, "", []).messages == []


def test_a_narrow_figure_takes_fewer_columns():
    runs, columns = runs_of("ab", [f"f{k}" for k in range(14)]), []
    for style in (style_of("ab"), style_of("ab", 9, width_mm=84)):
        figure = convergence(by(runs), style)
        columns.append(figure.axes[0].get_gridspec().ncols)
    assert columns == [4, 2]


def test_a_given_size_is_exact_and_one_too_small_is_warned_of():
    style = style_of(TWENTY, 9, width_mm=60, height_mm=40)
    assert 25.4 * style.figure(2, wide=True).get_size_inches() == pytest.approx([60, 40])
    with pytest.warns(FigureWarning, match="60 × 40 mm at 9 pt does not fit.*greater width or height"):
        figure = saving.finish(convergence(by(runs_of(TWENTY)), style), style, "", [])
    assert figure.messages == style.messages and 25.4 * figure.get_figheight() == pytest.approx(40)
    with pytest.raises(InputError, match="width must be"):
        style_of(width_mm=float("nan"))


def test_no_two_algorithms_of_a_figure_look_alike():
    names = ["GBO", "RUN", "RSA", "ARO", *TWENTY[:16]]  # each of those four is black in its own paper
    looks = list(style_of(["gbo", "run", "rsa", "aro", *TWENTY]).lines(names).values())
    assert len({look["color"] for look in looks}) == 12 and looks[0]["color"] == "#000000"
    for a, b in combinations(looks, 2):
        assert a["color"] != b["color"] or (a["marker"] != b["marker"] and a["linestyle"] != b["linestyle"])


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """One figure, made twice, in each format."""
    folders = [tmp_path_factory.mktemp("figure") for _ in range(2)]
    for folder in folders:
        style = style_of("ab", font="DejaVu Serif", width_mm=84)
        figure = saving.finish(convergence(by(runs_of("ab")), style), style, CAPTION, [CAVEAT])
        paths = [folder / f"f.{suffix}" for suffix in ("pdf", "svg", "png", "TIF", "eps")]
        assert saving.save(figure, style, paths) == []
    return folders


def test_files_are_reproducible_and_carry_the_caption(saved):
    folder, about = saved[0], f"{CAPTION} {CAVEAT}"
    assert all(path.read_bytes() == (saved[1] / path.name).read_bytes() for path in folder.iterdir())
    with Image.open(folder / "f.png") as png, Image.open(folder / "f.TIF") as tiff:
        assert png.info["Description"] == tiff.tag_v2[270].encode("latin-1").decode() == about
        assert (tiff.mode, tiff.info["compression"], tiff.info["dpi"]) == ("RGB", "tiff_lzw", (100, 100))
        assert tiff.width == int(84 / 25.4 * 100)
    svg = ElementTree.parse(folder / "f.svg")
    assert svg.findtext(".//{*}description") == about and svg.find(".//{*}text") is None
    eps, pdf = (folder / "f.eps").read_text("utf-8"), (folder / "f.pdf").read_bytes()
    assert f"%%Subject: {CAPTION}\n%%+ {CAVEAT}\n" in eps and "CreationDate" not in eps
    assert CAVEAT.encode("utf-16-be") in pdf and b"CreationDate" not in pdf
    with pytest.raises(InputError, match=r"\.pdf, \.svg, \.png, \.tif, \.tiff, \.eps"):
        saving.check_format(Path("figure.jpg"))


def test_only_the_chosen_font_is_used_and_it_is_embedded(saved):
    pdf, eps = (saved[0] / "f.pdf").read_bytes(), (saved[0] / "f.eps").read_text("utf-8")
    assert set(re.findall(rb"/BaseFont /\w+\+([\w-]+)", pdf)) == {b"DejaVuSerif"}
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    assert set(re.findall(r"/FontType (\d+)", eps)) == {"42"}


@pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")
def test_in_eps_a_wide_band_is_pale_and_hides_no_narrow_one(tmp_path):
    figure, style = Figure(figsize=(1, 1)), style_of()
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
    ax.fill_between([0, 1], 0.4, 0.6, color="red", alpha=0.2)
    ax.fill_between([0, 1], 0.1, 0.9, color="blue", alpha=0.2)
    saving.save(figure, style, [tmp_path / "f.eps"])
    command = ["gs", "-q", "-dEPSCrop", "-sDEVICE=png16m", "-r100", "-o", "f.png", "f.eps"]
    subprocess.run(command, cwd=tmp_path, check=True)
    pixels = np.asarray(Image.open(tmp_path / "f.png"))
    assert pixels[[50, 25], 50].ravel() == pytest.approx([255, 204, 204, 204, 204, 255], abs=2)
    assert len(ax.collections) == 2 and not ax.collections[0].get_path_effects()


def test_a_finished_figure_can_be_edited_shown_and_saved_by_itself(tmp_path):
    style = style_of("ab", font="DejaVu Serif")
    figure = saving.finish(error_boxes(by(runs_of("ab")), style), style, "Boxes.", [CAVEAT], "Quick.")
    figure.axes[0].set_xlabel("Added\nlater")
    figure.axes[0].text(0, 0, "note")
    words = [words for words, box in drawn_texts(figure) if box.y0 >= 0]
    assert {"Added\nlater", "Quick."} <= set(words) and CAVEAT not in words
    figure.savefig(tmp_path / "own.pdf")
    pdf = (tmp_path / "own.pdf").read_bytes()
    assert b"Boxes. Reconstruction." in pdf and b"/Type3" not in pdf and b"DejaVuSans" not in pdf
    assert figure._repr_png_().startswith(b"\x89PNG")
    FigureCanvasAgg(figure).draw()


@pytest.fixture
def few_fonts(monkeypatch):
    """Matplotlib knows only DejaVu. Paths added to the list count as installed since."""
    manager, installed = font_manager.fontManager, []
    monkeypatch.setattr(manager, "ttflist", [each for each in manager.ttflist if "DejaVu" in each.name])
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: installed)
    manager._findfont_cached.cache_clear()
    yield installed
    manager._findfont_cached.cache_clear()
    fonts.advance.cache_clear()


def test_missing_glyphs_get_one_message_that_names_a_font(few_fonts, tmp_path):
    style = style_of(["灰狼", "a"])
    with pytest.warns(FigureWarning) as caught:
        figure = saving.finish(error_boxes(by(runs_of(["灰狼", "a"])), style), style, "", [])
        messages = saving.save(figure, style, [tmp_path / "f.pdf", tmp_path / "f.png"])
    assert [str(each.message) for each in caught] == messages and len(messages) == 1
    assert "灰 狼" in messages[0] and "Noto Sans CJK (Debian: fonts-noto-cjk)" in messages[0]


def test_a_font_installed_after_the_cache_was_built_stands_in(few_fonts, tmp_path):
    few_fonts.append(str(Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf")))
    style = style_of(["a"])
    figure = saving.finish(error_boxes(by(runs_of("a", ["の"])), style), style, "", [])
    assert saving.save(figure, style, [tmp_path / "f.pdf"]) == []
    assert b"STIXGeneral" in (pdf := (tmp_path / "f.pdf").read_bytes()) and b"LastResort" not in pdf


def test_a_missing_font_is_refused_or_warned_of_once(few_fonts):
    with pytest.raises(InputError, match=r"'DejaVu Serf' is not installed.*near one: DejaVu Serif"):
        fonts.require_font("DejaVu Serf")
    style = style_of(font="Arial")
    with pytest.warns(FigureWarning, match="Liberation Sans.*figures use DejaVu Sans") as caught:
        for _ in range(2):
            saving.finish(style.figure(1, wide=False), style, "", [], "Words")
    assert len(caught) == 1


@pytest.mark.parametrize("kind", ["convergence", "boxes", "scalability"])
def test_no_feasible_run_is_a_result(kind):
    runs, style = runs_of("ab", ["none", "some"], optimum=np.nan), style_of("ab")
    runs["feasible"] = (runs.label == "some") & (runs.algorithm == "a")
    runs["curve"] = [run.curve if run.feasible else run.curve * np.inf for run in runs.itertuples()]
    figure = KINDS[kind](runs, style)
    legible(figure, style)
    none, some = figure.axes
    assert [text.get_text() for text in none.texts] == ["No feasible run"] and not none.has_data()
    assert some.get_title() == "some\nNo feasible run: b" and some.has_data()


@pytest.mark.parametrize("kind", ["boxes", "bars"])
def test_one_lucky_feasible_run_does_not_pass_for_the_algorithms_result(kind):
    runs, style = runs_of("ab"), style_of("ab")
    runs["feasible"] = (runs.algorithm == "a") | (runs.run == 1)
    assert "Half or more infeasible: b" in legible(KINDS[kind](runs, style), style)


@pytest.mark.parametrize(
    "values", [(1e250, 3e250), (-1e-267, 1e-267), (0, 0), (5885.3327, 5885.3329), (1, np.inf)]
)
def test_extreme_values_have_an_axis(values):
    style = style_of("ab")
    figure = error_boxes(by(runs_of("ab", optimum=np.nan, best=np.repeat(values, 3))), style)
    legible(figure, style)
    (ax,), heights = figure.axes, np.concatenate(figure.axes[0].collections[0].get_segments())[:, 1]
    assert len(ax.get_yticks()) and ax.get_ylim()[0] < heights.min() <= heights.max() < ax.get_ylim()[1]


def test_a_rival_without_curves_is_a_marker_at_its_final_result():
    runs, style = runs_of("ab", best=[1, 1, 1, 1e-9, 1e-3, 1e3]), style_of("ab")
    runs.loc[runs.algorithm == "b", ["curve", "curve_evaluations"]] = None
    for draw, height in ((convergence, -3), (ecdf, (51 + 26 + 0) / 153)):
        figure = draw(by(runs), style)
        marker = figure.axes[0].lines[-1].get_xydata()
        assert marker.tolist() == [[CALLS[-1], pytest.approx(height, abs=0.007)]]
        assert "Lone marker" in legible(figure, style)


def test_bars_join_only_those_of_which_no_two_differ():
    means = pd.Series([1.0, 2, 3, 4, 9], list("abcde"))
    p_values = pd.DataFrame(np.where(abs(means.to_numpy()[:, None] - means.to_numpy()) > 2, 0.01, 0.5))
    assert joined(means, p_values.set_axis(means.index).set_axis(means.index, axis=1)) == [(0, 2), (1, 3)]


def tuned(*settings):
    runs = runs_of([f"s{k}" for k in range(len(settings))], ["f1", "f2"])
    places = runs.algorithm.str[1:].astype(int)
    return {("Tuning",): runs.assign(best=places + 1.0, params=[settings[k] | {"same": 1} for k in places])}


def test_sensitivity_to_one_parameter_or_two():
    style = style_of(size=9, width_mm=84)
    figure = sensitivity(tuned({"pr": 0.9}, {"pr": 0.1}, {}, {"pr": 0.5}), style, {"pr": 0.5})
    assert "0.1 0.5 0.9 default" in legible(figure, style)
    _, dots, ring = figure.axes[0].lines
    assert dots.get_ydata().tolist() == [2, 4, 1, 3] and ring.get_xydata().tolist() == [[1, 4]]

    grid = tuned(
        {"on": True, "rule": "rand/1"}, {"on": False, "rule": "rand/1"}, {"on": False, "rule": "best"}
    )
    figure = sensitivity(grid, style, {"on": False, "rule": "best"})
    assert "rand/1 best" in (words := legible(figure, style)) and "true false" in words
    cells = {text.get_position(): text.get_text() for text in figure.axes[0].texts}
    assert cells == {(0, 0): "1.0", (0, 1): "2.0", (1, 1): "3.0"}
    assert figure.axes[0].patches[0].get_xy() == (0.5, 0.5)

    with pytest.raises(InputError, match="differ in none"):
        sensitivity(tuned({}, {}), style)
    with pytest.raises(InputError, match="No algorithm has rule = worst"):
        sensitivity(grid, style, {"rule": "worst"})


OWN = """
import metarepro as mr
problem = mr.Problem(lambda x: 5 - x @ x, [(-1, 2)] * {dim}, {constraints}, maximize=True)
"""


def recorded(name, dim, feasible=True):
    """One run, with a population that shrinks."""
    case, rng = problem(name, dim), np.random.default_rng(0)
    members = [rng.uniform(case.lower, case.upper, (count, dim)) for count in (8, 6, 4, 2)]
    costs = [case(each) * (-1 if case.maximize else 1) for each in members]
    run = runs_of("a", problem=name, dim=dim, optimum=case.optimum, maximize=case.maximize, feasible=feasible)
    run = run.iloc[:1].assign(x=[members[-1][0]], history_population=[members], history_costs=[costs])
    return run if feasible else run.assign(curve=[CALLS * -np.inf])


def test_search_history_of_any_problem(project):
    for dim, constraints in ((2, "[lambda x: x[0] - 1]"), (5, "()")):
        (project / f"own{dim}.py").write_text(OWN.format(dim=dim, constraints=constraints))
    style = style_of("a", 9, width_mm=84)
    panels = {(f"{LONG_TITLE} {dim}",): recorded(f"own{dim}.py", dim, dim != 2) for dim in (2, 5)}
    figure = search_history(panels, style, member=5)
    words = legible(figure, style)
    assert all(each in words for each in ("Landscape", "Diversity", "Infeasible", "No feasible run"))
    path = figure.axes[-2].lines[0].get_ydata()
    assert np.isfinite(path).tolist() == [True, True, False, False]
    assert (np.diff(figure.axes[-1].lines[0].get_ydata()) >= 0).all()  # the best of a maximisation rises
    run = recorded("own2.py", 2, feasible=False).iloc[0]
    assert "No feasible run" in legible(design_history(run, style), style)
    assert "g1" in legible(constraint_history(run, style), style)
    with pytest.raises(InputError, match="record: true"):
        search_history(by(runs_of("a")), style)
