"""A folder of tables and figures, each of which is also kept as a piece of HTML."""

import base64
import io
import textwrap
from dataclasses import replace
from pathlib import Path

from IPython.display import HTML
from matplotlib.figure import Figure

from metarepro.core.files import atomic, write_text
from metarepro.publish import outputs, table, text
from metarepro.publish.style import Style
from metarepro.publish.table import Table

QUICK_MARK = "Quick scale: few short runs, not a reproduction."


class Folder:
    """Saving a table or a figure returns it for display. With `linked`, the report gets its pieces."""

    def __init__(self, folder: Path, style: Style, *, linked: bool = True) -> None:
        self.folder, self.style, self._linked = folder, style, linked

    def save_table(
        self, item: int | str, content: Table, caption: str, *notes: str, caveat: str = ""
    ) -> HTML:
        """Write `table_06.csv` and `.tex` for item 6, or files of the name given.

        A `caveat` goes into the caption, and into a column of the CSV file.
        """
        name, caption = outputs.item_name("table", item), " ".join([caption, *self._marks(caveat)])
        content = replace(content, notes=[*content.notes, *filter(None, notes)])
        page = content.to_html(_numbered("Table", item, caption))
        write_text(self.folder / f"{name}.csv", content.to_csv(**self._constants(caveat)))
        write_text(self.folder / f"{name}.tex", content.to_latex(caption, f"{self.folder.name}:{name}"))
        self._keep_part(name, page)
        return HTML(page)

    def save_figure(self, item: int | str, figure: Figure, caption: str, *, caveat: str = "") -> HTML:
        """Write `figure_07.pdf` and `.png` for item 7, or files of that name. A `caveat` is drawn on it."""
        marks = self._marks(caveat)
        name, settings, preview = outputs.item_name("figure", item), self.style.settings, io.BytesIO()
        with self.style.context():
            if marks:
                words = _even_lines(" ".join(marks), int(110 * figure.get_figwidth() / settings.font_size))
                figure.supxlabel(
                    text.plot(words), color="#B00020" if QUICK_MARK in marks else "0.3", style="italic"
                )
            figure.draw_without_rendering()
            figure.set_layout_engine("none")  # lay out once, not for every format
            for suffix in settings.formats:
                undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(suffix)
                with atomic(self.folder / f"{name}.{suffix}") as partial:
                    figure.savefig(partial, format=suffix, dpi=settings.dpi, metadata=undated)
            figure.savefig(preview, format="png", dpi=130)
        embedded = f"data:image/png;base64,{base64.b64encode(preview.getvalue()).decode()}"
        linked = f"{self.folder.name}/{name}.png" if "png" in settings.formats else embedded
        caption, size = (
            _numbered("Figure", item, " ".join([caption, *marks])),
            130 * figure.get_size_inches(),
        )
        self._keep_part(name, str(macro("figure", linked, caption, *size).data))
        return macro("figure", embedded, caption, *size)

    def _keep_part(self, name: str, page: str) -> None:
        if self._linked:
            write_text(self.folder / outputs.part_file(name), page)

    def _marks(self, caveat: str = "") -> list[str]:
        """What every caption says, and every figure shows."""
        return [caveat] * bool(caveat)

    def _constants(self, caveat: str) -> dict[str, str]:
        """Further columns for every CSV file."""
        return {}


def macro(name: str, *arguments: object) -> HTML:
    """A piece of the report, for a notebook to show."""
    return HTML(str(getattr(table.HTML.get_template("pieces.html").module, name)(*arguments)))


def _even_lines(words: str, width: int) -> str:
    """Wrapped so that no word is left alone on the last line."""
    lines = len(textwrap.wrap(words, width))
    return textwrap.fill(words, min(width, len(words) // lines + 8))


def _numbered(kind: str, item: int | str, caption: str) -> str:
    return f"{kind} {item}. {caption}" if isinstance(item, int) else caption
