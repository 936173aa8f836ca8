"""A folder of tables and figures, with a manifest of them."""

import base64
import json
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from IPython.display import HTML
from matplotlib.figure import Figure

from metarepro.core.files import atomic, write_text
from metarepro.publish import outputs
from metarepro.publish.entries import entry_of, render
from metarepro.publish.figures.style import Style
from metarepro.publish.item_files import figure_files, finished, table_files
from metarepro.publish.kept import Files
from metarepro.publish.manifest import Manifest
from metarepro.publish.tables.table import Table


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
        if self.divert:
            return HTML("")
        content, marks = replace(content, notes=[*content.notes, *filter(None, notes)]), self._marks(caveat)
        name, entry = outputs.item_name("table", item), entry_of(item, "table", caption, marks)
        csv = content.to_csv(**self._constants(marks))
        if self._most_cells and len(content.rows) > (most := self._most_cells // len(content.columns)):
            content = replace(content, rows=content.rows[:most])
            marks.append(f"Only the first {most:,} rows are shown; {name}.csv has them all.")
        return self._write_table(name, entry, table_files(content, csv, caption, marks, self._label(name)))

    def save_figure(self, item: int | str, figure: Figure, caption: str, *, caveat: str = "") -> HTML:
        """Write `figure_07.pdf` and `.png` for item 7, or files of that name.

        A `caveat` goes into the caption, and with it into the files' metadata.
        """
        name = outputs.item_name("figure", item)
        entry = entry_of(item, "figure", caption, self._marks(caveat))
        if self.divert:
            self.divert(name, figure, entry["caption"], entry["caveats"])
            return HTML("")
        return self._write_figure(name, entry, figure_files(figure, self.style, caption, entry["caveats"]))

    def finished(self, figure: Figure, caption: str, caveats: list[str]) -> Figure:
        """Ready to be saved. Of its caveats, only that of quick scale is drawn on it."""
        return finished(figure, self.style, caption, caveats)

    def record(
        self, item: int | str, kind: str, caption: str, files: list[str], caveats: list[str], content: Any
    ) -> HTML:
        """Enter a table, a figure or findings in the manifest, and return it for display."""
        entry = entry_of(item, kind, caption, caveats) | {"files": files, "content": content}
        return self._enter(outputs.item_name(kind, item), entry)

    def _label(self, name: str) -> str:
        return f"{self.folder.name}:{name}"

    def _write_table(self, name: str, entry: dict[str, Any], made: Files) -> HTML:
        files = {suffix: f"{name}.{suffix}" for suffix in ("csv", "tex")}
        for suffix, file in files.items():
            write_text(self.folder / file, made[suffix].decode())
        return self._enter(name, entry | {"files": list(files.values()), "content": json.loads(made["json"])})

    def _write_figure(self, name: str, entry: dict[str, Any], made: Files) -> HTML:
        formats, about = self.style.settings.formats, json.loads(made["json"])
        files = [f"{name}.{suffix}" for suffix in formats]
        for suffix, file in zip(formats, files, strict=True):
            with atomic(self.folder / file) as partial:
                partial.write_bytes(made[suffix])
        self.style.tell(about["messages"])
        for note in set(about["messages"]) - self._told:
            self._told.add(note)
            print(f"{name}: {note}", file=sys.stderr)
        embedded = f"data:image/png;base64,{base64.b64encode(made.get('preview') or made['png']).decode()}"
        linked = f"{self.folder.name}/{name}.png" if "preview" not in made else embedded
        self._enter(name, entry | {"files": files, "content": about["size"] | {"source": linked}})
        return HTML(render(entry | {"content": about["size"] | {"source": embedded}}))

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
