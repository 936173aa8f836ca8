"""Making a table or a figure only if its inputs have changed.

Each is made by a function that sees nothing but its arguments, and its key is a digest of those very
arguments. So a new input cannot be left out of the key.

Always made anew: what a notebook builds with its own code, designs and histories on a user's own problem, and
everything once a notebook has patched the publishing code. A patch of Matplotlib itself is not seen.
"""

import json
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from metarepro.problems import is_own
from metarepro.publish import comparison
from metarepro.publish.figures import agreement, averages, convergence, fonts, sensitivity, timing
from metarepro.publish.figures.style import FigureWarning, Style
from metarepro.publish.inputs import Code
from metarepro.publish.item_files import figure_files
from metarepro.publish.kept import Files, Kept
from metarepro.publish.section import exhibits
from metarepro.publish.section.shown import Shown

Drawing = Callable[..., Figure]  # takes a `style`

# These kinds ask the problem itself for its names, bounds or values.
ASK_THE_PROBLEM = ("designs", "search_history", "design_history", "constraint_history")
# Of the functions that a notebook may draw with, these do not.
_OF_DATA_ALONE = (
    *(agreement.printed_against_ours, averages.averages, comparison.critical_difference, comparison.ecdf),
    *(convergence.convergence, sensitivity.rank_maps, timing.boxes, timing.error_boxes),
)


def _is_self_contained(make: Callable[..., object]) -> bool:
    """Whether it reads no user's file, which may change while the runs stay, as archived ones do."""
    if not isinstance(make, partial):
        return False
    if make.func not in (exhibits.figure, exhibits.files_of_table):
        return make.func in _OF_DATA_ALONE
    shown: Shown = make.args[0]
    names = [case.problem.name for case in shown.item.selection.cases]
    reads_files = any(is_own(name) or name.startswith("faults/cwru") for name in names)
    return not (reads_files and shown.item.declaration.kind in ASK_THE_PROBLEM)


def _fonts() -> list[object]:
    files = dict.fromkeys(Path(font.fname) for font in fontManager.ttflist)
    found = {str(path): path.stat() for path in files if path.exists()}
    return [(name, about.st_size, about.st_mtime_ns) for name, about in found.items()]


class Reuse:
    """The copies are in `folder`. Without one, everything is made."""

    def __init__(self, folder: Path | None) -> None:
        self._kept = folder and Kept(folder)

    def table(self, make: Callable[[], Files]) -> Files:
        if not (self._kept and _is_self_contained(make)):
            return make()
        return self._kept.get(_CODE.digest(make), lambda: (make(), True))

    def figure(self, draw: Drawing, style: Style, caption: str, caveats: list[str]) -> Files:
        """Its messages are in the files, and not warned of."""

        def make() -> tuple[Files, bool]:
            count = len(fontManager.ttflist)
            with warnings.catch_warnings(action="ignore", category=FigureWarning):
                files = figure_files(draw(style=style), style, caption, caveats)
            # The key has only the fonts that matplotlib knew of. For a missing glyph we look further.
            lacks = any(each.startswith(fonts.MISSING) for each in json.loads(files["json"])["messages"])
            return files, not lacks and count == len(fontManager.ttflist)

        if not (self._kept and _is_self_contained(draw)):
            return make()[0]
        # Asking for the backend would start one, and no file depends on it.
        settings = [(key, matplotlib.rcParams[key]) for key in matplotlib.rcParams if key != "backend"]
        return self._kept.get(_CODE.digest([draw, style, caption, caveats, settings, _fonts()]), make)


_CODE = Code()
