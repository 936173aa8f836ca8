"""Errors that a user can put right."""

import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class InputError(ValueError):
    """Bad input. The message names the cause and the fix, so it is shown without a traceback."""


def listed(names: Iterable[object], most: int = 12, joiner: str = ", ") -> str:
    """For a message: each name once, and only the first few."""
    each = list(dict.fromkeys(map(str, names)))
    return joiner.join(each[:most]) + f" and {len(each) - most:,} more" * (len(each) > most)


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, suggesting the nearest that does."""
    choices, typed = sorted(known), str(name).lower()
    swapped_letters = [choice for choice in choices if sorted(choice) == sorted(typed)]
    if nearest := get_close_matches(typed, swapped_letters or choices, n=1):
        advice = f"Did you mean {nearest[0]!r}?"
    else:
        advice = f"Choose from: {', '.join(choices)}." if choices else "There are none."
    return InputError(f"Unknown {kind} {name!r}. {advice}")


def describe(error: BaseException, source: Path) -> str:
    """An exception in one line, with the last line of `source` that it passed through."""
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(source)
    ]
    return f"{f'Line {lines[-1]} raised ' if lines else ''}{type(error).__name__}: {str(error).rstrip('.')}"
