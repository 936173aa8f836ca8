"""`metarepro compare`: the general comparison's tables and figures, for results made elsewhere."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from markupsafe import Markup

from metarepro.analysis.comparison import case_ranks, with_cases
from metarepro.analysis.measures import DIGITS
from metarepro.analysis.rounding import Rounding, tie_formats
from metarepro.core.errors import InputError, listed
from metarepro.core.files import project_root, write_text
from metarepro.formats.results.joining import MAX_ALGORITHMS, MAX_CASES
from metarepro.publish import comparison, outputs
from metarepro.publish.figures.style import Style
from metarepro.publish.figures.timing import error_boxes
from metarepro.publish.folder import Folder
from metarepro.publish.tables import from_summaries
from metarepro.publish.tables.table import HTML, csv_text
from metarepro.study.settings import SETTINGS_FILE, FigureSettings, load_settings

_MOST_PANELS, _MOST_DIMS = 60, 12
_MOST_CELLS = 25_000  # of a table on the page and in LaTeX, where that is dozens of pages
_BY_DIM = "_by_dim"
_OF_RANKS = {"friedman": comparison.mean_ranks, "post_hoc": comparison.post_hoc}
_OF_VALUES = ("wins", "summary", "effects")
_CAPTIONS = comparison.CAPTIONS | {"friedman": comparison.CAPTIONS["ranks"]}
_NOT_ALWAYS = ("boxes", *(name + _BY_DIM for name in ("ranks", "critical_difference", *_OF_RANKS)))


def _figure_settings() -> FigureSettings:
    root = project_root()
    in_a_project = (root / SETTINGS_FILE).is_file() and (root / "notebooks/benchmark.ipynb").is_file()
    return load_settings(root, {}).figures if in_a_project else FigureSettings()


def check_folder(out: Path, source: Path) -> None:
    names = (*_OF_RANKS, *_OF_VALUES, *_NOT_ALWAYS, "ranks")
    if source.resolve() in (out.resolve(), *((out / f"{name}.csv").resolve() for name in names)):
        raise InputError(f"{source} would be overwritten. Name another folder with --out.")
    is_inside = source.resolve() in out.resolve().parents
    if is_inside and any(out.glob("*")) and not (out / "ranks.csv").is_file():
        raise InputError(f"{out} is among the results. Name a new folder with --out.")


def with_ties(results: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """For results from several sources, which may have rounded differently. `notes` says where they did."""
    if (formats := tie_formats(results)).eq(DIGITS).all():
        return results
    problems = listed(results.problem[formats != DIGITS].unique())
    notes.append(
        f"Some results have fewer digits than others, and were compared in those digits on {problems}."
    )
    return results.assign(tie_format=formats, run_format=formats)


def _as_runs(results: pd.DataFrame, maximize: bool) -> pd.DataFrame:
    """With all the columns of a study's runs that the comparison reads."""
    codes = results.groupby(["problem", "dim"], sort=False).ngroup().to_numpy()
    firsts = results[["problem", "dim"]].iloc[np.unique(codes, return_index=True)[1]].astype("str")
    texts = {"experiment": "", "label": firsts.problem, "number_format": ".4E", "tie_format": DIGITS}
    # Categories take a fraction of the memory of text.
    usual = {
        name: pd.Categorical(own).take(codes) for name, own in with_cases(firsts.assign(**texts)).items()
    }
    usual |= {"feasible": True, "maximize": maximize, "optimum": np.nan, "summary": False}
    runs = results.assign(**{name: usual[name] for name in usual if name not in results})
    if runs.summary.any():
        means = runs.best[runs.summary].to_numpy()
        runs.loc[runs.summary, "rounding"] = (rounding := Rounding.of(means)).slack(means)
        if rounding.style in (".2E", ".3E"):  # more digits would be made up
            runs["number_format"] = rounding.style
    return runs


def _of_ranks(runs: pd.DataFrame, folder: Folder, caveat: str, suffix: str = "") -> list[str]:
    figure = comparison.critical_difference(runs, folder.style)
    name = "critical_difference"
    pieces = [folder.save_figure(name + suffix, figure, _CAPTIONS[name], caveat=caveat)]
    for name, build in _OF_RANKS.items():
        table = build(runs)
        table.key_names = ["Dimension" if each == "Experiment" else each for each in table.key_names]
        pieces.append(folder.save_table(name + suffix, table, _CAPTIONS[name], caveat=caveat))
    return [piece.data for piece in pieces]


def _by_dimension(runs: pd.DataFrame, folder: Folder, caveat: str) -> list[str]:
    """Where problems come at several dimensions."""
    dims = sorted(runs.dim.unique(), key=lambda dim: (len(str(dim)), dim))
    if runs.case.nunique() == runs.label.nunique():
        return []
    blocks = {dim: runs[runs.dim == dim] for dim in dims}
    ranks = {dim: case_ranks(own).mean().sort_values(kind="stable") for dim, own in blocks.items()}
    lines = [(dim, *pair) for dim, own in ranks.items() for pair in own.items()]
    write_text(folder.folder / f"ranks{_BY_DIM}.csv", csv_text(["dim", "algorithm", "mean_rank"], lines))
    shown = sorted(dims, key=lambda dim: -blocks[dim].case.nunique())[:_MOST_DIMS]
    caveat += f" Of {len(dims)} dimensions, those with the most problems are shown." * (
        len(dims) > _MOST_DIMS
    )
    apart = pd.concat(
        own.assign(experiment=f"D = {dim}", case=own.label) for dim, own in blocks.items() if dim in shown
    )
    return _of_ranks(apart, folder, caveat.strip(), _BY_DIM)


def _of_values(runs: pd.DataFrame, folder: Folder, caveat: str) -> list[str]:
    pieces, tables = [], from_summaries if runs.summary.any() else comparison
    few = tables is comparison and runs.case.nunique() <= _MOST_PANELS
    if few and runs.duplicated(["case", "algorithm"]).any():
        figure = error_boxes(comparison.panels(runs), folder.style)
        pieces.append(folder.save_figure("boxes", figure, _CAPTIONS["boxes"], caveat=caveat))
    pieces += [
        folder.save_table(name, getattr(tables, name)(runs), _CAPTIONS[name], caveat=caveat)
        for name in _OF_VALUES
    ]
    return [piece.data for piece in pieces]


def publish_comparison(
    results: pd.DataFrame,
    out: Path,
    source: Path,
    notes: list[str],
    *,
    maximize: bool,
    account: Mapping[str, str] | None = None,
    caveat: str = "",
) -> pd.Series:
    """Write everything into `out`, from what `read_results` gives. Returns the mean ranks, best first.

    The page begins with the `account` of how `source` was read, and every caption has the `caveat`.
    """
    check_folder(out, source)
    runs = _as_runs(results, maximize)
    if runs.algorithm.nunique() > MAX_ALGORITHMS or runs.case.nunique() > MAX_CASES:
        raise InputError(f"{source} has over {MAX_ALGORITHMS} algorithms or {MAX_CASES} problems. Split it.")
    style = Style(_figure_settings(), runs.algorithm.unique(), as_written=True)
    folder = Folder(out, style, linked=False, most_cells=_MOST_CELLS)
    if (out / "ranks.csv").is_file():  # what an earlier comparison left would pass for this one's
        for name in _NOT_ALWAYS:
            for suffix in ("csv", "tex", *style.settings.formats):
                (out / f"{name}.{suffix}").unlink(missing_ok=True)

    ranks = case_ranks(runs).mean().sort_values(kind="stable")
    write_text(out / "ranks.csv", csv_text(["algorithm", "mean_rank"], ranks.items()))
    by_dim = _by_dimension(runs, folder, caveat)
    sections = {
        "Ranks over all problems" + " and dimensions" * bool(by_dim): _of_ranks(runs, folder, caveat),
        "Each dimension by itself": by_dim,
        "Problem by problem": _of_values(runs, folder, caveat),
    }
    page = HTML.get_template("compare.html").render(
        source=source.resolve().name,
        account=account or {"Better": "higher" if maximize else "lower"},
        notes=notes,
        by_dim=bool(by_dim),
        sections={title: list(map(Markup, pieces)) for title, pieces in sections.items() if pieces},
    )
    write_text(out / outputs.REPORT_FILES[0], page)
    return ranks
