"""What a user's own study comes to: who leads each experiment, and the cells behind each win and loss."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from metarepro.analysis.pairs import ALPHA
from metarepro.analysis.verdicts import digits_apart
from metarepro.publish.report.cells import Cell, Listing, Selection
from metarepro.publish.report.study import Section
from metarepro.publish.section.naming import part_title
from metarepro.publish.section.standings import CONTESTS, STANDINGS
from metarepro.study.selection import OWN_DIMS

_PLURALS = {"win": "wins", "tie": "ties", "loss": "losses"}
Record = dict[str, Selection]  # by word


@dataclass(frozen=True)
class Standing:
    """Of problems that are ranked together."""

    where: str
    first: str
    problems: int
    lead: str
    few_runs: str
    ranks: dict[str, float]  # the best first
    total: Record
    against: dict[str, Record]  # by rival

    @property
    def place(self) -> int:
        """Of the first algorithm."""
        ours = self.ranks[self.first]
        return 1 + sum(rank < ours and not math.isclose(rank, ours) for rank in self.ranks.values())

    @property
    def is_tied(self) -> bool:
        return sum(math.isclose(rank, self.ranks[self.first]) for rank in self.ranks.values()) > 1


def _reason(row: Mapping[str, Any]) -> str:
    chance = f"{row['first']} is the better in {row['a12']:.0%} of all pairs of runs, with ties halved"
    test = f"p is {'not ' * (row['word'] == 'tie')}under {ALPHA}"
    reason = f"{chance}, and {test}. {'Higher' if row['maximize'] else 'Lower'} values are better."
    for name, feasible, runs in zip((row["first"], row["rival"]), row["feasible"], row["runs"], strict=True):
        if feasible < runs:
            reason += (
                f" Of {runs:.0f} runs of {name}, {feasible:.0f} are feasible; the others count as worst."
            )
    return reason


def _cell(section: Section, row: Mapping[str, Any]) -> Cell:
    digits = min(12, digits_apart(*filter(math.isfinite, row["median"])))
    medians = {
        f"Median of {name}": "no feasible run" if math.isnan(median) else f"{median:.{digits}g}"
        for name, median in zip((row["first"], row["rival"]), row["median"], strict=True)
    }
    names = (f"{row['experiment']}/{kind}" for kind in ("wilcoxon", "mean_std"))
    item = next(name for name in names if name in section.manifest["items"])
    return Cell(
        section,
        section.address("cell", row["experiment"], row["rival"], row["problem"], f"D{row['dim']}"),
        f"Experiment {row['experiment']}",
        row["rival"],
        f"{row['first']} against {row['rival']} on {row['problem']}, D = {row['dim']}",
        medians | {"p, after Holm's correction": f"{row['p_value']:.2g}"},
        row["word"],
        " ".join([_reason(row), *section.manifest["items"][item]["caveats"]]),
        item,
        f"{item}.csv",
    )


def _standing(section: Section, listing: Listing, row: Mapping[str, Any], cells: list[Cell]) -> Standing:
    experiment, part, first = row["experiment"], row["part"], row["first"]
    where = "of fixed dimension" if part == OWN_DIMS else f"at {part_title(part)}"

    def record(rival: str = "") -> Record:
        found = {}
        for word, plural in _PLURALS.items():
            title = (
                f"{plural} of {first} against {rival or 'its rivals'} in {experiment}, on problems {where}"
            )
            chosen = (cell for cell in cells if cell.word == word and rival in ("", cell.algorithm))
            found[word] = listing.select(section, [experiment, part, plural, rival], title, chosen)
        return found

    ranks = dict(row["ranks"])
    against = {name: record(name) for name in ranks if name != first}
    return Standing(where, first, row["problems"], row["lead"], row["few_runs"], ranks, record(), against)


def experiments(section: Section, listing: Listing) -> dict[str, list[Standing]]:
    """Each experiment that compares algorithms, with a standing for each dimension."""
    cells, found = defaultdict[tuple[str, str], list[Cell]](list), defaultdict(list)
    for row in section.rows(CONTESTS):
        cells[row["experiment"], row["part"]] += listing.add([_cell(section, row)])
    for row in section.rows(STANDINGS):
        found[row["experiment"]].append(
            _standing(section, listing, row, cells[row["experiment"], row["part"]])
        )
    return dict(found)
