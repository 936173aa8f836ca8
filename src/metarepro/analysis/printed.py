"""A number as a paper prints it, and the values that it may stand for."""

import math
from collections.abc import Iterable
from decimal import Decimal
from itertools import repeat


def last_digit(text: str) -> float:
    """One unit in the last printed digit. `0` and `0.00E+00` are exact: nothing else is printed so."""
    number = Decimal(text)
    if math.isinf(number):
        return 0.0
    if not number and ("e" in text.lower() or "." not in text):
        return 0.0
    return float(Decimal(1).scaleb(int(number.as_tuple().exponent)))


def interval(text: str) -> tuple[float, float]:
    """The values that round to `text`. Plain decimals may also have been cut off, as many of GBO's are."""
    size, unit = abs(float(text)), last_digit(text)
    low, high = size - unit / 2, size + (unit / 2 if "e" in text.lower() else unit)
    return (-high, -low) if float(text) < 0 else (low, high)


def print_like(value: float, text: str) -> str:
    """`value` with the precision of `text`."""
    mantissa, has_exponent, _ = text.upper().partition("E")
    return format(value, f".{len(mantissa.partition('.')[2])}{'E' if has_exponent else 'f'}")


def shown(value: float, style: str) -> float:
    """A value as a table shows it. Values that look equal are ties, for winners and for ranks."""
    return float(format(value, style.replace(",", "")))


def all_shown(values: Iterable[float], style: str) -> list[float]:
    return list(map(float, map(format, values, repeat(style.replace(",", "")))))
