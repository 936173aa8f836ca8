"""`metarepro compare`: the general comparison's tables and figures, for results made elsewhere."""

from pathlib import Path

import numpy as np
import pandas as pd
from markupsafe import Markup

from metarepro.analysis.comparison import case_ranks, with_cases
from metarepro.analysis.measures import DIGITS
from metarepro.core.errors import InputError
from metarepro.core.files import project_root, write_text
from metarepro.publish import comparison, outputs
from metarepro.publish.figures.style import Style
from metarepro.publish.figures.timing import error_boxes
from metarepro.publish.folder import Folder
from metarepro.publish.tables.table import HTML, csv_text
from metarepro.study.settings import SETTINGS_FILE, FigureSettings, load_settings

MAX_ALGORITHMS, MAX_CASES = 100, 10_000
_MOST_PANELS = 60
_TABLES = {
    "summary": comparison.summary,
    "friedman": comparison.mean_ranks,
    "post_hoc": comparison.post_hoc,
    "wins": comparison.wins,
    "effects": comparison.effects,
}


def _figure_settings() -> FigureSettings:
    root = project_root()
    in_a_project = (root / SETTINGS_FILE).is_file() and (root / "notebooks/benchmark.ipynb").is_file()
    return load_settings(root, {}).figures if in_a_project else FigureSettings()


def publish_comparison(
    results: pd.DataFrame, out: Path, source: Path, notes: list[str], *, maximize: bool
) -> pd.Series:
    """Write everything into `out`, from what `read_results` gives. Returns the mean ranks, best first."""
    if source.resolve() in ((out / f"{name}.csv").resolve() for name in (*_TABLES, "ranks")):
        raise InputError(f"{source} would be overwritten. Name another folder with --out.")
    known = {
        "experiment": "",
        "feasible": True,
        "maximize": maximize,
        "optimum": np.nan,
        "number_format": ".4E",
        "tie_format": DIGITS,
    }
    runs = with_cases(results.assign(label=results.problem, **known))
    if runs.algorithm.nunique() > MAX_ALGORITHMS or runs.case.nunique() > MAX_CASES:
        raise InputError(f"{source} has over {MAX_ALGORITHMS} algorithms or {MAX_CASES} problems. Split it.")

    style = Style(_figure_settings(), runs.algorithm.unique(), as_written=True)
    folder, captions = (
        Folder(out, style, linked=False),
        comparison.CAPTIONS | {"friedman": comparison.CAPTIONS["ranks"]},
    )
    ranks = case_ranks(runs).mean().sort_values(kind="stable")
    write_text(out / "ranks.csv", csv_text(["algorithm", "mean_rank"], ranks.items()))
    figures = {"critical_difference": comparison.critical_difference(runs, style)}
    if runs.duplicated(["case", "algorithm"]).any() and runs.case.nunique() <= _MOST_PANELS:
        figures["boxes"] = error_boxes(comparison.panels(runs), style)
    pieces = [folder.save_figure(name, figure, captions[name]) for name, figure in figures.items()]
    pieces += [folder.save_table(name, build(runs), captions[name]) for name, build in _TABLES.items()]
    page = HTML.get_template("compare.html").render(
        source=source.name, notes=notes, maximize=maximize, pieces=[Markup(piece.data) for piece in pieces]
    )
    write_text(out / outputs.REPORT_FILES[0], page)
    return ranks
