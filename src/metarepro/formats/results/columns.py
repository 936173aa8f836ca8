"""Which of a table's columns are labels, which may be results, and which are neither."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError, listed, unknown_name
from metarepro.formats import printed_words as words
from metarepro.formats.numerals import readings
from metarepro.formats.results import headings
from metarepro.formats.results.part import CELL, Request
from metarepro.formats.sheet import Sheet, is_number, key


def column_named(sheet: Sheet, name: str, among: Sequence[int]) -> int | None:
    """An exact name wins, as `IGD` and `IGD+` have the same `key`."""
    for plain in (str, str.casefold, key):
        for k in among:
            if plain(sheet.header[k]) == plain(name):
                return k
    return None


def groups_of(sheet: Sheet, columns: Sequence[int]) -> np.ndarray:
    """A number for each row, which rows share if they agree in these columns."""
    codes = np.zeros(len(sheet), int)
    for k in columns:
        texts = sheet.texts(k)
        codes = pd.factorize(codes * len(texts.categories) + texts.codes)[0]
    return codes


def tell_rows_apart(sheet: Sheet, columns: Sequence[int]) -> bool:
    """Whether no two rows agree in these columns."""
    return bool(groups_of(sheet, columns).max() + 1 == len(sheet))


def _whole(text: str) -> str:
    """`3` from `3.0` and `3E+00`, as programs write whole numbers among others. Other text stays."""
    value = next(iter(readings(text).values()), 0.5)
    return f"{value:.0f}" if value.is_integer() and not (text.isascii() and text.isdecimal()) else text


def _dimension(text: str) -> str:
    return words.dimension(text) or _whole(text)


def _renamed(names: pd.Categorical, rename: Callable[[Any], str]) -> pd.Categorical:
    return pd.Categorical([rename(name) for name in names.categories]).take(names.codes)


class Columns:
    """`roles` has the columns of labels: several may name a problem together. `free` has the others."""

    def __init__(self, sheet: Sheet, request: Request) -> None:
        self.sheet, self.roles, self.free = sheet, dict[str, list[int]](), list(range(len(sheet.header)))
        self.unused = [self._take(k) for k in list(self.free) if request.ignore.covers(sheet.header[k])]
        for role, names in (("algorithm", request.algorithm), ("problem", request.problem)):
            for name in names:
                self.give(role, self._named(name))
        found = {k: headings.role(sheet.header[k]) for k in self.free}
        for role in ("algorithm", "problem", "dim", "metric", "milestone"):
            if role not in self.roles:
                self._by_heading(role, [k for k in self.free if found[k] == role and self._fits(role, k)])
        self._instances([k for k in self.free if found[k] == "instance"], bool(request.problem))
        for k in [k for k in self.free if found[k] == "run" and self._fits("run", k)]:
            self.give("run", k)

    def _named(self, name: str) -> int:
        if (found := column_named(self.sheet, name, self.free)) is None:
            known = (self.sheet.header[k] for k in self.free)
            raise InputError(f"{self.sheet.name}: {unknown_name('column', name, known)}")
        return found

    def _take(self, column: int) -> int:
        self.free.remove(column)
        return column

    def give(self, role: str, column: int) -> None:
        self.roles.setdefault(role, []).append(self._take(column))

    def leave_out(self, column: int) -> None:
        self.unused.append(self._take(column))

    def of(self, *roles: str) -> list[int]:
        return [k for role in roles for k in self.roles.get(role, ())]

    def splits(self, column: int, roles: Sequence[str] = CELL) -> bool:
        """Whether this column tells apart rows that those of these roles do not."""
        return bool(
            groups_of(self.sheet, [*self.of(*roles), column]).max()
            > groups_of(self.sheet, self.of(*roles)).max()
        )

    def is_whole(self, column: int) -> bool:
        """Whether its numbers, if it has any, are whole."""
        texts = self.sheet.texts(column).categories
        others = texts[~texts.str.fullmatch(r"\d+")][:100]
        return not any(is_number(text) and not _whole(text).isdecimal() for text in others)

    def is_setting(self, column: int) -> bool:
        """Whether a column of labels has a problem's size or the like, and not its name or number."""
        heading = self.sheet.header[column]
        is_name = headings.role(heading) or headings.kind(heading) == "other"
        return not (is_name or self.sheet.holds_words(column))

    def _fits(self, role: str, column: int) -> bool:
        """D and RUN are also algorithms' names, and a model or a measure may be a result."""
        sheet, heading = self.sheet, self.sheet.header[column]
        if role == "dim" and len(key(heading)) <= 2 and not {"algorithm", "problem"} <= self.roles.keys():
            texts, before = sheet.texts(column).categories, [k for k in self.free if k < column]
            is_first = all(headings.kind(sheet.header[k]) or sheet.holds_words(k) for k in before)
            recurs = 2 * len(texts) <= len(sheet) and sheet.header[column - 1] != "C"
            return self.is_whole(column) and "0" not in texts and (is_first or recurs)
        if role == "problem" and heading.lower() == "prob":  # or a probability
            return self.is_whole(column)
        if heading in ("F", "f"):
            return sheet.holds_words(column) or (column == 0 and self.is_whole(column))
        if role == "run" and not {"algorithm", "problem"} <= self.roles.keys():
            repeats = not tell_rows_apart(sheet, self.of(*CELL))
            labels = {text for text in sheet.texts(column).categories if text.isdecimal()}
            if heading == "RUN":
                return self.is_whole(column) and repeats and len(labels) > 1 and headings.count_up(labels)
            return self.is_whole(column) and (repeats or labels <= {"1"})
        if role == "metric":
            return sheet.holds_words(column)
        if role == "milestone":  # Step is also a function's name
            return key(heading) != "step" or self.is_whole(column)
        return self.is_whole(column) or (role == "problem" and column == 0) or role == "run"

    def _by_heading(self, role: str, found: list[int]) -> None:
        """Of a function's name and its number, the name is kept. Columns that differ are joined."""
        found.sort(key=lambda k: (key(self.sheet.header[k]) != role, not self.sheet.holds_words(k)))
        for k in found:
            if role not in self.roles or (role in ("algorithm", "problem") and self.splits(k, [role])):
                self.give(role, k)
            else:
                self.leave_out(k)

    def _instances(self, found: list[int], settled: bool) -> None:
        """A function's numbered instances count as its runs, as in BBOB. Named ones are problems."""
        for k in sorted(found, key=lambda k: "suite" in key(self.sheet.header[k])):
            is_suite = "suite" in key(self.sheet.header[k])
            if "problem" in self.roles and not self.splits(k):
                self.leave_out(k)
            elif "problem" in self.roles and not (is_suite or self.sheet.holds_words(k)):
                self.give("run", k)
            elif not settled:
                self.give("problem", k)

    def results(self) -> list[int]:
        """The free columns that may hold results."""
        header = self.sheet.header
        return [k for k in self.free if not headings.kind(header[k]) and not self.sheet.holds_words(k)]

    def drop_summaries(self) -> None:
        """A mean or a total below the results would be ranked as one more problem."""
        unwanted = np.zeros(len(self.sheet), bool)
        for k in self.of("algorithm", "problem", "dim", "run", "milestone"):
            texts = self.sheet.texts(k)
            worded = texts.categories[~texts.categories.str.fullmatch(r"\d+")]
            found = [text for text in worded if headings.is_summary_row(text)]
            if k in self.of("algorithm") and "problem" in self.roles:  # SD is also steepest descent
                found = [text for text in found if words.statistic(text) in ("", "mean", "median")]
            unwanted |= texts.isin(found)
        if unwanted.all():
            raise InputError(f"{self.sheet.name} has summaries, but no row of results.")
        self.sheet.drop(unwanted, "a summary")

    def labels(self) -> pd.DataFrame:
        """A column for each role but the milestone, and the rows' numbers."""
        found = {role: self._joined(role, own) for role, own in self.roles.items() if role != "milestone"}
        return pd.DataFrame(found | {"row": self.sheet.row_numbers})

    def _joined(self, role: str, columns: list[int]) -> pd.Categorical:
        if len(columns) == 1 and role != "problem":
            return _renamed(self.sheet.names(columns[0]), _dimension if role == "dim" else str)
        pieces = [self._names(k, alone=len(columns) == 1) for k in columns]
        codes = groups_of(self.sheet, columns)
        firsts = np.unique(codes, return_index=True)[1]
        names = [", ".join(each) for each in zip(*(piece[firsts] for piece in pieces), strict=True)]
        return pd.Categorical(names).take(codes)

    def _names(self, column: int, *, alone: bool) -> pd.Categorical:
        """A setting's values are named after it, as in `Size 200`."""
        sheet, heading = self.sheet, self.sheet.header[column]
        if not self.is_setting(column) or (
            alone and headings.kind(heading) != "setting" and self.is_whole(column)
        ):
            return _renamed(sheet.names(column), _whole)
        return _renamed(
            pd.Categorical(sheet.numbers([column])[:, 0]), lambda value: f"{heading} {value:.12g}"
        )

    def note_unused(self, used: Sequence[int]) -> None:
        unused = sorted({*self.free, *self.unused} - set(used))
        if unused:
            names = listed(self.sheet.header[k] or f"column {k + 1}" for k in unused)
            self.sheet.notes.append(f"These columns were left out: {names}.")
