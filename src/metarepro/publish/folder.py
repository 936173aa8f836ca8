"""A folder of tables and figures, with a manifest of them."""

import base64
import io
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from IPython.display import HTML
from matplotlib.figure import Figure

from metarepro.core.files import write_text
from metarepro.publish import outputs
from metarepro.publish.figures import saving
from metarepro.publish.figures.style import Style
from metarepro.publish.manifest import Manifest
from metarepro.publish.tables import table
from metarepro.publish.tables.table import Table

QUICK_MARK = "Quick scale: few short runs, not a reproduction."


class Folder:
    """Saving a table or a figure returns it for display. With `linked`, the report gets a manifest.

    `source` is a digest of what they show. A table of over `most_cells` is whole only in its CSV file.
    """

    def __init__(
        self,
        folder: Path,
        style: Style,
        *,
        linked: bool = True,
        source: str = "",
        most_cells: int | None = None,
    ) -> None:
        self.folder, self.style, self._linked, self._most_cells = folder, style, linked, most_cells
        self._manifest = Manifest(folder / outputs.MANIFEST, source)
        self._saved, self._told = set[str](), set[str]()
        # If set, nothing is saved, and this gets each figure's name, the figure, its caption and its caveats.
        self.divert: Callable[[str, Figure, str, list[str]], None] | None = None

    def save_table(
        self, item: int | str, content: Table, caption: str, *notes: str, caveat: str = ""
    ) -> HTML:
        """Write `table_06.csv` and `.tex` for item 6, or files of the name given.

        A `caveat` goes into the caption, and into a column of the CSV file.
        """
        content, marks = replace(content, notes=[*content.notes, *filter(None, notes)]), self._marks(caveat)
        entry = entry_of(item, "table", caption, marks)
        return self._write_table(
            outputs.item_name("table", item), entry, content, content.to_csv(**self._constants(marks))
        )

    def save_figure(self, item: int | str, figure: Figure, caption: str, *, caveat: str = "") -> HTML:
        """Write `figure_07.pdf` and `.png` for item 7, or files of that name.

        A `caveat` goes into the caption, and with it into the files' metadata.
        """
        entry = entry_of(item, "figure", caption, self._marks(caveat))
        return self._write_figure(outputs.item_name("figure", item), entry, figure)

    def finished(self, figure: Figure, caption: str, caveats: list[str]) -> Figure:
        """Ready to be saved. Of its caveats, only that of quick scale is drawn on it."""
        return saving.finish(figure, self.style, caption, caveats, QUICK_MARK * (QUICK_MARK in caveats))

    def record(
        self, item: int | str, kind: str, caption: str, files: list[str], caveats: list[str], content: Any
    ) -> HTML:
        """Enter a table, a figure or findings in the manifest, and return it for display."""
        entry = entry_of(item, kind, caption, caveats) | {"files": files, "content": content}
        return self._enter(outputs.item_name(kind, item), entry)

    def _write_table(self, name: str, entry: dict[str, Any], content: Table, csv: str) -> HTML:
        if self.divert:
            return HTML("")
        write_text(self.folder / f"{name}.csv", csv)
        if self._most_cells and len(content.rows) > (most := self._most_cells // len(content.columns)):
            content = replace(content, rows=content.rows[:most])
            entry["caveats"].append(f"Only the first {most:,} rows are shown; {name}.csv has them all.")
        caption = " ".join([entry["caption"], *entry["caveats"]])
        write_text(self.folder / f"{name}.tex", content.to_latex(caption, f"{self.folder.name}:{name}"))
        return self._enter(
            name, entry | {"files": [f"{name}.csv", f"{name}.tex"], "content": content.laid_out()}
        )

    def _write_figure(self, name: str, entry: dict[str, Any], figure: Figure) -> HTML:
        if self.divert:
            self.divert(name, figure, entry["caption"], entry["caveats"])
            return HTML("")
        formats, preview = self.style.settings.formats, io.BytesIO()
        files = [f"{name}.{suffix}" for suffix in formats]
        self.finished(figure, entry["caption"], entry["caveats"])
        for note in set(saving.save(figure, self.style, [self.folder / file for file in files])) - self._told:
            self._told.add(note)
            print(f"{name}: {note}", file=sys.stderr)
        with self.style.context():
            figure.savefig(preview, format="png", dpi=outputs.PREVIEW_DPI)
        embedded = f"data:image/png;base64,{base64.b64encode(preview.getvalue()).decode()}"
        linked = f"{self.folder.name}/{name}.png" if "png" in formats else embedded
        picture = dict(
            zip(("width", "height"), (outputs.PREVIEW_DPI * figure.get_size_inches()).tolist(), strict=True)
        )
        self._enter(name, entry | {"files": files, "content": picture | {"source": linked}})
        return HTML(render(entry | {"content": picture | {"source": embedded}}))

    def _enter(self, name: str, entry: dict[str, Any]) -> HTML:
        page = render(entry)
        self._saved.add(name)
        if self._linked:
            if "/" not in name:
                write_text(self.folder / outputs.part_file(name), page)
                entry = entry | {"files": [*entry["files"], outputs.part_file(name)]}
            self._manifest.update(items={name: entry})
        return HTML(page)

    def _marks(self, caveat: str = "") -> list[str]:
        """What every caption says."""
        return [caveat] * bool(caveat)

    def _constants(self, marks: list[str]) -> dict[str, str]:
        """Further columns for every CSV file."""
        return {}


def macro(name: str, *arguments: object) -> HTML:
    """A piece of the report, for a notebook to show."""
    return HTML(str(getattr(table.HTML.get_template("pieces.html").module, name)(*arguments)))


def entry_of(item: int | str, kind: str, caption: str, caveats: list[str]) -> dict[str, Any]:
    return {"item": item, "kind": kind, "caption": caption, "caveats": caveats}


def render(entry: Mapping[str, Any]) -> str:
    """An entry of the manifest as HTML."""
    kind, content = entry["kind"], entry["content"]
    number = [f"{kind.capitalize()} {entry['item']}."] * isinstance(entry["item"], int)
    caption = " ".join([*number, entry["caption"], *entry["caveats"]])
    if kind == "table":
        return table.HTML.get_template("table.html").render(caption=caption, **content)
    if kind == "figure":
        return str(macro("figure", content["source"], caption, content["width"], content["height"]).data)
    return str(macro("findings", content).data)
