"""The report's list of cells, and the ways to narrow it.

The page has no script, as Jupyter runs none in it. So each filter is a class that some cells have, and
the style sheet hides the others while its option is chosen or its address is visited.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

from metarepro.publish.report.addresses import address
from metarepro.publish.report.study import Section

FILTERS = ("Paper or study", "Table", "Algorithm", "Word")


@dataclass(eq=False)
class Cell:
    """A printed number beside ours, or a study's first algorithm beside a rival, and the word that it got."""

    section: Section
    address: str
    table: str  # in words
    algorithm: str
    subject: str
    values: dict[str, str]
    word: str
    reason: str
    item: str  # our table that has it, if there is one
    file: str  # from the study's folder
    marks: list[str] = field(default_factory=list)  # further words, such as `suspect`
    causes: dict[str, str] = field(default_factory=dict)  # that fit it, by their addresses
    classes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Selection:
    """Cells with an address of their own, for a count to lead to."""

    address: str
    title: str
    count: int
    name: str  # of its cells' class

    def __bool__(self) -> bool:
        return self.count > 0


class Listing:
    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self.selections: dict[str, Selection] = {}
        # For each filter and each group of its options, their classes by their labels.
        self.filters: dict[str, dict[str, dict[str, str]]] = {name: {} for name in FILTERS}
        self._numbers, self._taken = count(), Counter[str]()

    def add(self, cells: Iterable[Cell]) -> list[Cell]:
        for cell in (added := list(cells)):
            self._taken[cell.address] += 1
            if (repeats := self._taken[cell.address]) > 1:
                cell.address += f"/{repeats}"
            title = cell.section.title
            options = [
                ("", [title]),
                (title, [cell.table]),
                ("", [cell.algorithm]),
                ("", [cell.word, *cell.marks]),
            ]
            for groups, (group, labels) in zip(self.filters.values(), options, strict=True):
                known = groups.setdefault(group, {})
                for label in labels:
                    if label not in known:
                        known[label] = self._new_class()
                    cell.classes.append(known[label])
        self.cells += added
        return added

    def select(self, section: Section, key: Sequence[object], title: str, cells: Iterable[Cell]) -> Selection:
        if (place := address("cells", section.name, *key)) not in self.selections:
            chosen, name = list(cells), self._new_class()
            for cell in chosen:
                cell.classes.append(name)
            self.selections[place] = Selection(place, f"{section.title}: {title}", len(chosen), name)
        return self.selections[place]

    def _new_class(self) -> str:
        return f"c{next(self._numbers)}"
