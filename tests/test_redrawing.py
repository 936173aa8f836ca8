"""A table or a figure is made again exactly when its inputs change, and is then as if nothing were kept."""

import json
import os
import shutil
import subprocess
import sys
import warnings
from contextlib import chdir
from functools import partial
from pathlib import Path
from unittest import mock

import jinja2
import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from running import compute, edit, write

from metarepro.core.sources import PACKAGE
from metarepro.notebook import agreement, convergence, open_study, tables
from metarepro.publish import inputs, kept
from metarepro.publish.figures.style import FigureWarning
from metarepro.publish.inputs import content_digest
from metarepro.publish.section import reuse
from metarepro.workflow.opening import COPIES
from metarepro.workflow.starter import init

STUDY_FILE, FOLDER = "config/studies/mine.yaml", Path("figures/paper/mine")
STUDY = """
experiments:
  one:
    algorithms: [{name: de, label: Ours}, gwo]
    problems: [classic/sphere]
    <<: &protocol {population: 8, max_evaluations: 80, runs: 2}
    dims: [2]
  two:
    <<: *protocol
    algorithms: [{name: de, label: Theirs, params: {scale: 0.3}}]
    problems: [problems/bowl.py]
tables:
  1: {kind: mean_std, experiment: one, caption: First table}
  2: {kind: mean_std, experiment: two}
figures:
  1: {kind: convergence, experiment: one, caption: First figure}
  2: {kind: boxes, experiment: two}
"""
BOWL = "import metarepro as mr\nproblem = mr.Problem(lambda x: x @ x, [(-1, 1)] * 2)"
LOOK = {"dpi": 50, "formats": ["png"]}
TABLES, FIGURES = {"table_01", "table_02"}, {"figure_01", "figure_02"}


def save_declared(results):
    for number in (1, 2):
        results.save_table(number)
        results.save_figure(number)


def made(save=save_declared, **look):
    """The names of the items that were really made, and the folder's files."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    results = open_study("mine", "paper", {"figures": LOOK | look})
    with (
        mock.patch.object(Figure, "savefig", autospec=True, side_effect=Figure.savefig) as drawn,
        mock.patch.object(
            jinja2.Template, "render", autospec=True, side_effect=jinja2.Template.render
        ) as set_,
    ):
        save(results)
    captions = {call.args[0].caption for call in drawn.call_args_list}
    items = json.loads((FOLDER / "manifest.json").read_bytes())["items"]
    names = {name for name, entry in items.items() if entry["caption"] in captions}
    names |= {
        call.kwargs["name"].partition(":")[2] for call in set_.call_args_list if "layouts" in call.kwargs
    }
    return names, {path: path.read_bytes() for path in FOLDER.rglob("*.*")}


def remade(save=save_declared, **look):
    """The names of those made again, once it is seen that the rest are not stale."""
    names, files = made(save, **look)
    if not names >= TABLES | FIGURES:
        shutil.rmtree(COPIES)
        assert made(save, **look)[1] == files
    return names


@pytest.fixture(scope="module")
def drawn_once(tmp_path_factory):
    init(folder := tmp_path_factory.mktemp("redrawing") / "project")
    with chdir(folder):
        write({STUDY_FILE: STUDY, "problems/bowl.py": BOWL})
        compute()
        assert made()[0] == TABLES | FIGURES
    return folder


@pytest.fixture
def study(drawn_once, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(drawn_once, tmp_path / "moved"))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("tables:", "title: Another\ntables:\n  3: {kind: ranks, experiment: one}", set()),
        ("First table", "A table", {"table_01"}),
        ("First figure", "A figure, log_calls: true", {"figure_01"}),
        ("First figure", "First figure, log_calls: true", {"figure_01"}),
        ("First table", "First table, number_format: .1f", {"table_01"}),
        ("scale: 0.3", "scale: 0.4", {"table_02", "figure_02"}),
        ("0.3}}]", "0.3}}, {name: de, label: More}]", {"table_02", "figure_02"}),
        # This one takes the colour that the other experiment's algorithm had.
        ("gwo]", "gwo, {name: gwo, label: More}]", {"table_01", "figure_01", "figure_02"}),
        ("label: Theirs", "label: Yours", {"table_02", "figure_02"}),
        ("tables:", "caveat: Beware.\ntables:", TABLES | FIGURES),
    ],
)
def test_an_edit_of_the_study_remakes_what_it_bears_on(study, old, new, expected):
    edit(STUDY_FILE, old, new)
    compute()
    assert remade() == expected


def test_settings_rcparams_and_fonts_count_for_figures(study, tmp_path, monkeypatch):
    assert made(font_size=8)[0] == FIGURES
    with matplotlib.rc_context({"lines.antialiased": False}):
        assert made()[0] == FIGURES
    monkeypatch.setattr(fontManager, "ttflist", list(fontManager.ttflist))
    fontManager.addfont(font := shutil.copy(fontManager.ttflist[0].fname, tmp_path))
    assert made()[0] == FIGURES
    os.utime(font, (1, 1))
    assert made()[0] == FIGURES


def test_code_that_a_notebook_changes_is_never_taken_for_the_packages(study, monkeypatch):
    for change in (mock.patch.object(agreement, "CEILING", 1), mock.patch.dict(agreement._LOOKS, close=())):
        with change:
            assert reuse._CODE.digest(1) is None
    assert reuse._CODE.digest(1)
    monkeypatch.setattr("metarepro.publish.figures.style.Style.lines", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        made()


def test_the_packages_source_templates_and_libraries_count(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "PACKAGE", package := Path(shutil.copytree(PACKAGE, tmp_path / "package")))
    keys = [inputs.Code().digest(1)]
    for name in (
        "optimizers/gwo.py",
        "publish/text.py",
        "problems/classic.py",
        "publish/templates/table.tex",
    ):
        (package / name).write_text("edited")
        keys.append(inputs.Code().digest(1))
    monkeypatch.setattr(inputs, "_versions", lambda: ["newer"])
    assert keys[0] == keys[1] and len({*keys, inputs.Code().digest(1)}) == 5


def test_another_process_finds_the_copies(study):
    code = "from metarepro.notebook import open_study as o; s = o('mine', 'paper', {'figures': %r}); "
    command, copies = [sys.executable, "-c", code % LOOK + "s.save_table(1); s.save_figure(1)"], []
    shutil.rmtree(COPIES)
    for seed in "12":
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
        copies.append(set(COPIES.iterdir()))
    assert copies[0] == copies[1] and len(copies[0]) == 2


def test_a_notebooks_own_drawing_is_always_drawn_and_a_partial_of_ours_is_not(study):
    def save(results, *experiments):
        panels = tables.by(results.runs(*experiments), "label")
        results.save_figure("figure", convergence(panels, results.style), "A figure.")
        results.save_figure("function", lambda style: convergence(panels, style), "A function.")
        results.save_figure("partial", partial(convergence, panels), "A partial.")

    assert made(lambda results: save(results, "one"))[0] == {"figure", "function", "partial"}
    assert remade(lambda results: save(results, "one")) == {"figure", "function"}
    assert "partial" in made(lambda results: save(results, "two"))[0]


def test_what_asks_a_users_problem_is_always_made(study):
    edit(STUDY_FILE, "2: {kind: mean_std", "2: {kind: designs")
    assert made()[0] == made()[0] == {"table_02"}
    sources = [*PACKAGE.glob("publish/figures/*.py"), *PACKAGE.glob("publish/tables/*.py")]
    asking = {path.stem for path in sources if b"metarepro.problems" in path.read_bytes()}
    assert asking == {"best_designs", "diagnosis", "quoted", "recorded", "swarm"}, "See ASK_THE_PROBLEM."


def test_a_reused_figure_gives_its_warning_again(study, capsys):
    for expected in (FIGURES, set()):
        with pytest.warns(FigureWarning, match="'No Such' is not installed"):
            assert made(font="No Such")[0] == expected
        assert "figure_01: The font 'No Such'" in capsys.readouterr().err


def test_a_figure_that_lacks_a_glyph_is_drawn_each_time(study):
    edit(STUDY_FILE, "label: Theirs", 'label: "\\U0010FF01"')
    compute()
    for _ in range(2):
        with pytest.warns(FigureWarning, match="No installed font"):
            assert "figure_02" in made()[0]


def test_what_gave_another_warning_is_not_kept(tmp_path):
    def make():
        warnings.warn("Overflow.", RuntimeWarning, stacklevel=1)
        return {"csv": b"1"}, True

    for _ in range(2):
        with pytest.warns(RuntimeWarning, match="Overflow"):
            assert kept.Kept(tmp_path).get("key", make) == {"csv": b"1"}


def test_a_copy_with_any_damage_is_made_again(tmp_path):
    files, copies, path = {"csv": b"1,2", "tex": b"three"}, kept.Kept(tmp_path), tmp_path / "key.zip"
    copies.get("other", lambda: ({"csv": b"other"}, True))
    copies.get("key", lambda: (files, True))
    whole = path.read_bytes()
    flipped = [whole[:k] + bytes([whole[k] ^ 0x15]) + whole[k + 1 :] for k in range(len(whole))]
    for content in (b"", whole[:-9], (tmp_path / "other.zip").read_bytes(), *flipped):
        path.write_bytes(content)
        assert copies.get("key", lambda: (files, True)) == files
    assert kept.Kept(path / "cannot be made").get("key", lambda: (files, True)) == files


def test_the_copies_used_longest_ago_go(tmp_path, monkeypatch):
    monkeypatch.setattr(kept, "MOST_BYTES", 3500)
    copies = kept.Kept(tmp_path)
    for age, key in enumerate("abcad"):
        copies.get(key, lambda: ({"png": bytes(1000)}, True))
        if age < 3:
            os.utime(tmp_path / f"{key}.zip", (age, age))
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["a", "c", "d"]


def test_a_frame_counts_by_all_its_content_and_nothing_else():
    curves = [np.array([1.0, 2.0]), np.array([3.0])]
    frame = pd.DataFrame(
        {"name": ["a", "b"], "best": [0.0, np.nan], "curve": curves, "params": [{"k": 1}, {}]}
    )
    marked = frame.copy()
    marked.attrs["infeasible"] = 1
    others = [
        *(frame[::-1], frame.set_axis([1, 2]), frame.rename(columns={"best": "worst"}), marked),
        *(frame.assign(name=names) for names in (["a", "c"], ["a", None], pd.Categorical(["a", "b"]))),
        frame.assign(best=[5e-324, np.nan]),
        frame.assign(curve=[np.array([1.0]), np.array([2.0, 3.0])]),
        frame.assign(curve=[curves[0], None]),
        frame.assign(params=[{"k": 2}, {}]),
    ]
    assert len({None, *map(content_digest, [frame, *others])}) == len(others) + 2
    assert content_digest(pd.concat([frame[:1], frame[1:]])) == content_digest(frame)
    assert content_digest(frame.assign(params=[made, {}])) is None
