"""What a paper's verdicts come to: its cells, the counts that lead to them, and the causes that fit."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from metarepro.analysis import verdicts
from metarepro.analysis.claims import HOLDS, OUTCOMES
from metarepro.analysis.explanations import FITS, IN_PART
from metarepro.analysis.verdicts import GROUPS, NUMBER
from metarepro.publish import outputs
from metarepro.publish.report.cells import Cell, Listing, Selection
from metarepro.publish.report.study import Section
from metarepro.publish.section.naming import listed

_TITLES = {
    "agree": "that agree with ours",
    "close": "that are close to ours",
    "differ": "that differ from ours",
    "impossible": "that cannot be right as our copy has them",
    "not judged": "that could not be tested",
}
_NOT_RUN = "We did not run their algorithms."


def table_title(table: str) -> str:
    return {"text": "In the text", "": "The table"}.get(
        table, f"Table {table}" if table[:1].isdigit() else table
    )


def _values(row: Any) -> dict[str, str]:
    """With as many digits as it takes to see where the printed number lies."""
    printed = f"Printed {row.statistic.replace('_', ' ')}"
    if math.isnan(row.least):
        return {printed: row.printed, "Ours": "none" if math.isnan(row.ours) else f"{row.ours:.7g}"}
    if verdicts.is_one_value(row.least, row.most):
        digits = max(10, verdicts.digits_apart(row.most, float(row.printed)) * (row.verdict != "reproduced"))
        accepted = f"only {row.most:.{digits}g}"
    else:
        digits = verdicts.digits_apart(row.least, row.most, float(row.printed))
        accepted = f"{row.least:.{digits}g} to {row.most:.{digits}g}"
    return {printed: row.printed, "Ours": f"{row.ours:.{digits}g}", "Range we accept": accepted}


def _cell(section: Section, row: Any, is_counted: bool) -> Cell:
    item = outputs.item_name("table", int(row.table)) if row.table.isdecimal() else ""
    # A study that declares its tables numbers them as it likes.
    item *= item in section.manifest["items"] and not section.study.has_general_notebook
    place = [row.table, row.algorithm, row.problem, row.dim and f"D{row.dim}"]
    subject = f"{row.algorithm} on {row.problem.replace('_', ' ')}" + f", D = {row.dim}" * bool(row.dim)
    marks = [row.basis] * (row.basis != "stated") + ["variant"] * (not is_counted and row.basis != "inferred")
    return Cell(
        section,
        section.address("cell", *place, row.statistic * (row.statistic != "mean"), row.variant),
        table_title(row.table),
        row.algorithm,
        subject + f" ({row.variant})" * bool(row.variant),
        _values(row),
        row.verdict,
        row.reason,
        item,
        outputs.VERDICTS_FILE,
        marks + [word for word, sentence in verdicts.DOUBTS.items() if sentence in row.reason],
    )


def _obstacle(cell: Cell) -> str:
    if cell.reason.startswith(verdicts.NOT_RUN):
        return _NOT_RUN
    return cell.reason.partition("The printed number ")[0].strip()


class Paper:
    """`groups` has a selection for each side, `own` and `rivals`, and each of the verdicts' `GROUPS`."""

    def __init__(self, section: Section, listing: Listing) -> None:
        self.section, self._listing, rows = section, listing, section.verdicts
        proposes = section.study.proposes
        self.sides = {
            "own": listed(proposes) if len(proposes) < 3 else "the main algorithms",
            "rivals": "the rivals",
        }
        side = verdicts.counted(rows, proposes).side.to_dict()
        self.cells = listing.add(_cell(section, row, row.Index in side) for row in rows.itertuples())
        self._counted = {self.cells[k]: side[k] for k in sorted(side)}
        self._by_number = dict(
            zip(map(tuple, rows.loc[sorted(side), NUMBER].to_numpy()), self._counted, strict=True)
        )
        self.groups = {
            each: {
                name: self._select([each, name], f"for {words} {_TITLES[name]}", self._of(name, each))
                for name in GROUPS
            }
            for each, words in self.sides.items()
        }
        self.tables = {
            title: listing.select(
                section, ["table", table], title, (c for c in self.cells if c.table == title)
            )
            for table in rows.table.unique()
            for title in [table_title(table)]
        }
        self.claims = {
            outcome: [row for row in section.counted_claims if row["outcome"] == outcome]
            for outcome in OUTCOMES
        }
        self.causes = self._causes()

    def _select(self, key: list[str], title: str, cells: Iterable[Cell]) -> Selection:
        words = [word.replace(" ", "_") for word in key]
        return self._listing.select(self.section, words, f"results {title}", cells)

    def _of(self, group: str, side: str = "") -> list[Cell]:
        return [
            cell for cell, own in self._counted.items() if cell.word in GROUPS[group] and side in ("", own)
        ]

    def compared(self, side: str) -> Selection:
        cells = [cell for name in ("agree", "close", "differ") for cell in self._of(name, side)]
        return self._select([side, "compared"], f"for {self.sides[side]} that we compared with ours", cells)

    def both_sides(self, group: str) -> Selection:
        return self._select([group], _TITLES[group], self._of(group))

    def ours_better(self, side: str) -> Selection:
        cells = [cell for cell in self._of("differ", side) if cell.word == "ours_better"]
        return self._select([side, "ours_better"], f"for {self.sides[side]} where ours is better", cells)

    def mostly_in(self, side: str) -> str:
        """The one or two tables that have most of a side's differences, if any do."""
        counts = Counter(cell.table for cell in self._of("differ", side))
        for size in (1, 2):
            if 2 * (found := sum(count for _, count in counts.most_common(size))) > counts.total() > 2:
                tables = [title for title in self.tables if title in dict(counts.most_common(size))]
                words = re.sub(r"^Table (\S+) and Table ", r"Tables \1 and ", listed(tables))
                return f"{'all' if found == counts.total() else 'most'} in {words}"
        return ""

    def obstacle(self) -> tuple[str, Selection]:
        """The commonest reason for which a result could not be tested, and those results."""
        cells = self._of("not judged")
        ((reason, _),) = Counter(map(_obstacle, cells)).most_common(1)
        chosen = (cell for cell in cells if _obstacle(cell) == reason)
        return reason, self._select(
            ["not judged", "commonest"], "not tested for the commonest reason", chosen
        )

    def _causes(self) -> list[tuple[dict[str, Any], Selection]]:
        """Those that held, each with the differing results that it reproduces, by their number."""
        found = []
        for row in self.section.records("explanations"):
            if row["outcome"] in (HOLDS, IN_PART):
                place = self.section.address_of(row)
                fitting = filter(None, (self._by_number.get(tuple(each)) for each in row.get(FITS, ())))
                for cell in (mended := [cell for cell in fitting if cell.word in GROUPS["differ"]]):
                    cell.causes[place] = row["explanation"]
                title = f"that differ, but are reproduced if we suppose this: {row['explanation']}"
                found.append((row, self._select(["cause", place.rpartition("/")[2]], title, mended)))
        return sorted(found, key=lambda cause: -cause[1].count)

    def unexplained(self, side: str = "") -> Selection:
        cells = [cell for cell in self._of("differ", side) if not cell.causes]
        whose = f"for {self.sides[side]} " if side else ""
        return self._select(
            [side, "unexplained"], f"{whose}that differ, and that no tested cause explains", cells
        )
