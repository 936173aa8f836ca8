"""LaTeX from templates, and a table as floats that fit whatever page they are put on."""

import re
from collections.abc import Sequence

import jinja2

from metarepro.publish import text
from metarepro.publish.tables.fitting import LEADING, NOTES_WIDTH, PADDING, Cell, Grid, Layout, Page, fit

ARTICLE = Page(345, 535)  # points; the class's page is 541 high at 11 pt
COLUMN = Page(215, ARTICLE.height)  # of the narrowest journal in two columns
LARGER_PAGES = (Page(450, ARTICLE.height), Page(450, 640), Page(505, 640))
_MACROS = {"characters.tex": r"\mrchar", "flush.tex": r"\mrflush"}  # defined only where they are used


def label(name: object) -> str:
    r"""`name` for \label and \ref: `gbo:table_06` gives `gbo:table-06`. Different names stay different."""
    return re.sub(r"[^A-Za-z0-9:]", lambda m: "-" if m[0] == "_" else f".{ord(m[0]):x}.", str(name))


class _Source(str):
    """Text that is already LaTeX."""


def _finalize(value: object) -> object:
    return value if isinstance(value, _Source) or hasattr(value, "__html__") else text.latex_prose(value)


LOADER = jinja2.PackageLoader("metarepro.publish")
# A value is set as running text, unless it comes from a filter below or from `safe`.
LATEX = jinja2.Environment(
    block_start_string="<%",
    block_end_string="%>",
    variable_start_string="<<",
    variable_end_string=">>",
    comment_start_string="<#",
    comment_end_string="#>",
    loader=LOADER,
    finalize=_finalize,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def _cell(cell: Cell, position: str, alignment: str) -> str:
    """`position` says which of a wrapped cell's lines is level with its row: "t" for the top, or "b"."""
    source = r"\\".join(map(text.latex_line, cell.lines))
    if len(cell.lines) > 1:
        source = rf"\begin{{tabular}}[{position}]{{@{{}}{alignment}@{{}}}}{source}\end{{tabular}}"
    return rf"{{\bfseries\boldmath {source}}}" if cell.bold else source


def _row(cells: Sequence[Cell], position: str, alignment: str) -> _Source:
    return _Source(" & ".join(_cell(c, position, side) for c, side in zip(cells, alignment, strict=False)))


LATEX.filters |= {
    "label": lambda name: _Source(label(name)),
    "row": _row,
}


def _layouts(grid: Grid, caption: str, notes: Sequence[str]) -> dict[Page, Layout]:
    """The layout for the smallest page, and up to two for larger pages on which there are fewer splits."""
    last = fit(grid, ARTICLE, caption, notes)
    if grid.is_huge:
        return {ARTICLE: last}
    if last.width <= COLUMN.width:
        column = fit(grid, COLUMN, caption, notes)  # where a caption takes more lines
        if column.column_parts == 1 and len(column.floats) < 2 * len(last.floats):
            return {COLUMN: column}
    layouts = {ARTICLE: last}
    for page in LARGER_PAGES:
        if last.column_parts == len(last.floats) == 1:
            break
        layout = fit(grid, page, caption, notes)
        if layout.column_parts < last.column_parts or len(layout.floats) == 1 < len(last.floats):
            layouts[page] = last = layout
    if len(layouts) > 3:
        del layouts[LARGER_PAGES[1]]
    return layouts


def floats(grid: Grid, caption: str, name: str, notes: Sequence[str]) -> str:
    """The table's floats, with the label `tab:` + `label(name)`. LaTeX chooses among several layouts."""
    layouts = _layouts(grid, caption, notes)
    # A list of tables is set before \mrchar is defined, so it gets the codes.
    listed, replaced = re.subn(
        r"\\mrchar\{\w+\}\{(\w+)\}\{.\}", r"(U+\1)\\allowbreak{}", text.latex_prose(caption)
    )
    source = LATEX.get_template("table.tex").render(
        layouts=sorted(layouts.items(), reverse=True),
        environment="table" if COLUMN in layouts else "table*",
        least_height=ARTICLE.height,
        caption=caption,
        listed=listed if replaced else None,
        name=name,
        keys=len(grid.key_names),
        leading=LEADING,
        padding=PADDING,
        notes_width=NOTES_WIDTH,
    )
    macros = [file for file, macro in _MACROS.items() if macro in source]
    definitions = "".join(LATEX.get_template(file).render() for file in macros)
    return f"% Needs \\usepackage{{booktabs}}.\n{definitions}{source}"
