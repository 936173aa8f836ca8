"""An item made from a study's runs: the table or figure, its caption and its caveats."""

from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd
from matplotlib.figure import Figure

from metarepro.publish.figures.style import Style
from metarepro.publish.item_files import table_files
from metarepro.publish.kept import Files
from metarepro.publish.section import figures, tables
from metarepro.publish.section.naming import scope
from metarepro.publish.section.shown import Shown
from metarepro.publish.tables import costs
from metarepro.study.declarations import FigureDeclaration, TableDeclaration
from metarepro.study.settings import EnergySettings
from metarepro.study.study import Study


@dataclass(frozen=True)
class Exhibit:
    shown: Shown
    study: Study

    @cached_property
    def caption(self) -> str:
        item, declaration = self.shown.item, self.shown.item.declaration
        if isinstance(declaration, TableDeclaration):
            subject, key = tables.caption(self.shown, declaration), ""
        else:
            assert isinstance(declaration, FigureDeclaration)
            subject, key = figures.caption(self.shown, declaration), figures.key(self.shown, declaration)
        own = declaration.caption.strip() or subject + scope(
            item.selection, len(self.study.own_experiments) > 1
        )
        own += "." * own[-1].isalnum() + "." * (own[-1] == ")")
        return " ".join(filter(None, [own, f"Part {item.page} of {item.pages}." * (item.pages > 1), key]))

    @cached_property
    def caveats(self) -> list[str]:
        """Its own, without those of the whole study. A paper's study words its settings itself."""
        item, shown = self.shown.item, self.shown
        settings = [] if self.study.proposes and item.is_declared else shown.setting_caveats()
        return [*filter(None, [item.declaration.caveat]), *settings, *shown.power_caveats()]


def files_of_table(
    shown: Shown,
    *,
    caption: str,
    caveats: list[str],
    own_caveats: list[str],
    label: str,
    constants: dict[str, str],
    energy: tuple[EnergySettings, bool],
    printed: pd.DataFrame | None,
) -> Files:
    """`constants` are further columns of the CSV file, and `printed` the paper's numbers.

    `energy` has the assumptions, and whether it was measured.
    """
    declaration = shown.item.declaration
    assert isinstance(declaration, TableDeclaration)
    if declaration.kind == "runtime":
        content = costs.cost_of_a_run(shown.runs, *energy)
        if len(shown.parts) == 1:  # as in the other kinds, whose caption then has the dimension
            rows = [replace(row, keys=row.keys[1:]) for row in content.rows]
            content = replace(content, key_names=content.key_names[1:], rows=rows)
    else:
        content = tables.table(shown, declaration, printed)
    notes = [note for note in content.notes if note.rpartition("Too few")[2] not in " ".join(own_caveats)]
    content = replace(content, notes=[*notes, *declaration.notes])
    is_ranks_file = declaration.kind == "ranks" and not shown.item.is_declared
    csv = tables.ranks_csv(shown) if is_ranks_file else content.to_csv(**constants)
    return table_files(tables.for_print(content, shown), csv, caption, caveats, label)


def figure(shown: Shown, style: Style) -> Figure:
    declaration = shown.item.declaration
    assert isinstance(declaration, FigureDeclaration)
    return figures.KINDS[declaration.kind].build(shown, declaration, style)
