"""A table or a figure as the contents of its files, by suffix. Under `json` is what the manifest needs."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from metarepro.core.files import json_text
from metarepro.publish.entries import QUICK_MARK
from metarepro.publish.figures import saving
from metarepro.publish.figures.sheet import Sheet
from metarepro.publish.figures.style import Style
from metarepro.publish.kept import Files
from metarepro.publish.outputs import PREVIEW_DPI
from metarepro.publish.tables.table import Table

_FINEST_SHOWN = 300  # dpi; of a finer PNG file, a notebook shows a preview


def table_files(content: Table, csv: str, caption: str, caveats: Sequence[str], label: str) -> Files:
    latex = content.to_latex(" ".join([caption, *caveats]), label)
    return {"csv": csv.encode(), "tex": latex.encode(), "json": json_text(content.laid_out()).encode()}


def finished(figure: Figure, style: Style, caption: str, caveats: Sequence[str]) -> Sheet:
    """Ready to be saved. Of its caveats, only that of quick scale is drawn on it."""
    return saving.finish(figure, style, caption, caveats, QUICK_MARK * (QUICK_MARK in caveats))


def figure_files(figure: Figure, style: Style, caption: str, caveats: Sequence[str]) -> Files:
    """With a `preview` to show, unless the PNG file will do."""
    sheet, files = finished(figure, style, caption, caveats), Files()
    wanted: dict[str, dict[str, Any]] = {suffix: {"format": suffix} for suffix in style.settings.formats}
    if "png" not in wanted or style.settings.dpi > _FINEST_SHOWN:
        wanted["preview"] = {"format": "png", "dpi": PREVIEW_DPI}
    for name, options in wanted.items():
        sheet.savefig(file := io.BytesIO(), **options)
        files[name] = file.getvalue()
    width, height = (PREVIEW_DPI * sheet.get_size_inches()).tolist()
    about = {"size": {"width": width, "height": height}, "messages": sheet.messages}
    return files | {"json": json_text(about).encode()}
