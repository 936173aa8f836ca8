"""What a column of a data set holds, and which column a user means."""

import re
from collections.abc import Iterable
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from metarepro.core.errors import InputError, unknown_name
from metarepro.formats.numerals import readings
from metarepro.formats.sheet import MISSING, Sheet, is_number

Choice = str | int | np.integer  # a column's name, or its number from 0
_SAMPLE = 40  # different values by which a column is judged
_AMOUNT = re.compile(r"\W*\d[\d.,]*\D*")  # a number, perhaps with a unit
_ANSWERS = dict.fromkeys(("n", "no", "f", "false"), 0.0) | dict.fromkeys(("y", "yes", "t", "true"), 1.0)


def as_number(text: str) -> float:
    """Good enough to judge a column by, as the decimal mark is not yet known."""
    return next(iter(readings(text).values()), np.nan)


class Column:
    """Only a sample is looked at until more is asked for, as most columns are plain measurements."""

    def __init__(self, sheet: Sheet, number: int) -> None:
        self.number, self.name = number, sheet.header[number]
        cells = sheet.texts(number)
        self._written, self._cells = cells.categories.array, cells.codes
        sample = [text for text in self._folded(_SAMPLE) if text not in MISSING]
        # Badly written numbers are no words: they are refused later, with their row.
        amounts = sum(bool(_AMOUNT.fullmatch(text)) or is_number(text) for text in sample)
        two_words = len(set(sample)) <= 2 and not any(map(is_number, sample))
        self.holds_words = bool(sample) and (two_words or 2 * amounts < len(sample))

    def _folded(self, most: int | None = None) -> list[str]:
        return [text.casefold() for text in self._written[:most].to_numpy()]

    def __str__(self) -> str:
        return repr(self.name) if self.name else f"number {self.number}"

    def __len__(self) -> int:
        return len(self._cells)

    @cached_property
    def texts(self) -> list[str]:
        """Its different values in lower case, without the missing ones. Beside one word, `-` is a value."""
        written = dict.fromkeys(self._folded())
        found = [text for text in written if text not in MISSING]
        return [*found, "-"] if self.holds_words and len(found) == 1 and "-" in written else found

    @cached_property
    def codes(self) -> NDArray[np.int64]:
        """Each row's place in `texts`, or -1."""
        places = {text: k for k, text in enumerate(self.texts)}
        return np.array([places.get(text, -1) for text in self._folded()])[self._cells]

    @property
    def missing_share(self) -> float:
        return float((self.codes < 0).mean())

    @cached_property
    def whole_numbers(self) -> NDArray[np.float64]:
        """Its values row by row, without the missing ones, if all are whole numbers; else nothing."""
        values = []
        for text in self.texts:
            values.append(as_number(text))
            if not values[-1].is_integer():
                return np.zeros(0)
        return np.array(values)[self.codes[self.codes >= 0]]

    @cached_property
    def answers(self) -> dict[str, float]:
        """0 or 1 for each word of a two-valued column: by meaning for yes and no, else by the alphabet."""
        if {_ANSWERS.get(text) for text in self.texts} == {0, 1}:
            return {text: _ANSWERS[text] for text in self.texts}
        pair = sorted(self.texts, reverse="+" in self.texts) if len(self.texts) == 2 else []
        return {text: float(k) for k, text in enumerate(pair)}

    def as_answers(self) -> NDArray[np.float64]:
        return np.array([*(self.answers[text] for text in self.texts), np.nan])[self.codes]


def find_column(sheet: Sheet, choice: object, option: str, aliases: dict[str, int]) -> int:
    width = len(sheet.header)
    if isinstance(choice, Integral) and not isinstance(choice, bool):
        if not -width <= int(choice) < width:
            raise InputError(
                f"{sheet.path} has no column {choice}. Give `{option}=` a number from 0 to {width - 1}."
            )
        return int(choice) % width
    if not isinstance(choice, str):
        raise InputError(f"`{option}=` takes a column's name, or its number from 0, not {choice!r}.")
    found = [k for k, heading in enumerate(sheet.header) if heading.casefold() == choice.casefold()]
    if len(found) > 1:
        raise sheet.fault(sheet.top, f"Two columns are named {choice!r}. Rename one, or give its number.")
    if not found and choice.casefold() not in aliases:
        raise InputError(f"{sheet.path}: {unknown_name('column', choice, [*sheet.header, *aliases])}")
    return found[0] if found else aliases[choice.casefold()]


def find_columns(sheet: Sheet, choices: object, option: str, aliases: dict[str, int]) -> set[int]:
    several = choices if isinstance(choices, Iterable) and not isinstance(choices, str) else [choices]
    return {find_column(sheet, choice, option, aliases) for choice in several}
