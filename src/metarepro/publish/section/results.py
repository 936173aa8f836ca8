"""What `open_study` returns: a publication that can also make the items of its study file."""

from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import HTML
from matplotlib.figure import Figure

from metarepro.analysis.timings import timed_alike
from metarepro.core.errors import InputError, unknown_name
from metarepro.core.files import write_text
from metarepro.formats.cec_files import cec_text
from metarepro.publish import outputs
from metarepro.publish.entries import QUICK_MARK, entry_of
from metarepro.publish.figures.style import Style
from metarepro.publish.publication import Publication
from metarepro.publish.section import exhibits, tables
from metarepro.publish.section.document import write_section
from metarepro.publish.section.exhibits import Exhibit
from metarepro.publish.section.findings import findings
from metarepro.publish.section.naming import listed
from metarepro.publish.section.reuse import Drawing, Reuse
from metarepro.publish.section.shown import Shown
from metarepro.publish.section.standings import has_standings, standings
from metarepro.publish.tables.table import Table
from metarepro.study.competitions import competition_of
from metarepro.study.entry_files import entry_files
from metarepro.study.items import Item, find_item, study_items
from metarepro.study.study import STUDY_FIGURES, STUDY_TABLES

_OF_THE_STYLE = ("width_mm", "height_mm")


class Results(Publication):
    """An item is a declared table's or figure's number or name, or `experiment/kind`."""

    def __init__(self, *arguments: Any, copies: Path | None = None, **options: Any) -> None:
        """As `Publication`. What it makes is kept in the folder `copies`, and used again if it can be."""
        super().__init__(*arguments, **options)
        self._reuse, self._has_entry_files = Reuse(copies), False

    def save_table(
        self, item: int | str, content: Table | None = None, caption: str = "", *notes: str, caveat: str = ""
    ) -> HTML:
        """Write `table_06.csv` and `.tex` for item 6, or files of the name given.

        Without `content`, the study file says what it shows.
        """
        if content is None:
            return self._save(self._find("table", item))
        return super().save_table(item, content, caption, *notes, caveat=caveat)

    def save_figure(
        self, item: int | str, figure: Figure | Drawing | None = None, caption: str = "", *, caveat: str = ""
    ) -> HTML:
        """Write `figure_07.pdf` and `.png` for item 7, or files of the name given.

        Without a `figure`, the study file says what it shows. In its place may stand a function that draws
        with the `style` that it is given. If that is a `partial` of one of this package's, as in
        `partial(convergence, panels)`, it is called only when its inputs have changed.
        """
        if figure is None:
            return self._save(self._find("figure", item))
        if isinstance(figure, Figure) or self.divert:
            drawn = figure if isinstance(figure, Figure) else figure(style=self.style)
            return super().save_figure(item, drawn, caption, caveat=caveat)
        entry = entry_of(item, "figure", caption, self._marks(caveat))
        files = self._reuse.figure(figure, self.style.apart(), caption, entry["caveats"])
        return self._write_figure(outputs.item_name("figure", item), entry, files)

    def save_section(self) -> HTML:
        """Save the study file's items that are not saved yet, each experiment's own, and then results.tex."""
        if self.divert:
            return HTML("")
        study, items = self.study, study_items(self.study)
        # A declaration may take the name of one of the general notebook's files, and then replaces it.
        done = self._saved - set(STUDY_TABLES + STUDY_FIGURES) if study.has_general_notebook else self._saved
        shown = self._save([item for item in items if item.name not in done])
        self._save_entry_files()
        manifest = self._manifest.read()
        for name in [*outputs.table_names(study), *outputs.figure_names(study)]:
            if name not in manifest["items"]:
                raise InputError(
                    f"The study lists {name}, but {study.notebook} has not saved it. Save it there, or "
                    "declare it, as in `tables: {3: {kind: mean_std, experiment: main}}`."
                )
        caveats = {name: [mark] for name, mark in self._experiment_marks.items()} | {"": self._marks("", ())}
        said = {item.name: findings(Shown(item, self._runs)) for item in items if self._speaks(item)}
        if has_standings(study):
            self._manifest.update(frames=standings(study, self._runs))
        write_section(self.folder, study, self.settings, manifest, caveats, said)
        return shown if study.has_general_notebook else HTML("")

    def restyled(self, **changes: Any) -> Style:
        """The study's style with another `width_mm` or `height_mm`, or other figure settings."""
        size = {key: changes.pop(key) for key in _OF_THE_STYLE if key in changes}
        return Style(self.settings.figures.model_copy(update=changes), self._labels, **size)

    def draw(self, item: Item) -> tuple[Figure, str, list[str]]:
        """A figure, its caption and its caveats."""
        exhibit = Exhibit(Shown(item, self._runs), self.study)
        return exhibits.figure(exhibit.shown, self.style), exhibit.caption, self._caveats(exhibit)

    def _save_entry_files(self) -> None:
        series = self._runs.groupby(["experiment", "stored_as", "problem", "dim"])
        for file in entry_files(self.study):
            if not (self._has_entry_files and (self.folder / file.name).is_file()):
                text = cec_text(series.get_group(file[1:]), competition_of(file.problem).year)
                write_text(self.folder / file.name, text)
        self._has_entry_files = True

    def _speaks(self, item: Item) -> bool:
        """A paper's study has claims for that, and a few short runs are no ground for a sentence."""
        return item.form == "table" and not self.study.proposes and QUICK_MARK not in self._marks()

    def _find(self, form: str, key: int | str) -> list[Item]:
        if not (pages := find_item(self.study, form, key, {})):
            known = [str(item.key) for item in study_items(self.study) if item.form == form]
            raise unknown_name(f"declared {form}", key, known)
        return pages

    def _caveats(self, exhibit: Exhibit) -> list[str]:
        item = exhibit.shown.item
        own = list(exhibit.caveats)
        if item.declaration.kind == "runtime" or getattr(item.declaration, "measure", "") == "cpu_time":
            own += self._processors(exhibit.shown.runs)
        return self._marks(" ".join(own), item.selection.experiments)

    def _processors(self, runs: pd.DataFrame) -> list[str]:
        elsewhere = self.timed_elsewhere(runs[timed_alike(runs)])
        return [f"Timed on another processor than the rest: {listed(elsewhere)}."] if elsewhere else []

    def _save(self, items: list[Item]) -> HTML:
        if self.divert:
            return HTML("")
        pages, shown = [], None
        with self._manifest.at_once():
            for item in items:
                shown = shown.then(item) if shown else Shown(item, self._runs)
                pages.append(str(self._save_item(Exhibit(shown, self.study)).data))
        return HTML("".join(pages))

    def _save_item(self, exhibit: Exhibit) -> HTML:
        shown, caption, caveats = exhibit.shown, exhibit.caption, self._caveats(exhibit)
        item, kind = shown.item, shown.item.declaration.kind
        entry = entry_of(item.key, item.form, caption, caveats) | {"of_kind": kind}
        if item.form == "figure":
            first = {"continues": outputs.item_name("figure", item.key)} if item.page > 1 else {}
            style = self.style.apart(shown.runs.algorithm.unique())
            files = self._reuse.figure(partial(exhibits.figure, shown), style, caption, caveats)
            return self._write_figure(item.name, entry | first, files)
        make = partial(
            exhibits.files_of_table,
            shown,
            caption=caption,
            caveats=caveats,
            own_caveats=exhibit.caveats,
            label=self._label(item.name),
            constants=self._constants(caveats),
            energy=(self.settings.energy, self.measured),
            printed=self.printed() if kind in tables.WITH_PRINTED else None,
        )
        return self._write_table(item.name, entry, self._reuse.table(make))
