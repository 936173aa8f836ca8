"""The limits on a search's input. They only refuse, so they are no part of a run's key."""

from numbers import Real
from typing import Any

from metarepro.core.errors import InputError

LARGEST_COUNT = 10**14
MAX_POPULATION = 1_000_000
MAX_DIM = 100_000
MAX_SIZE = 250_000_000  # numbers in one array, which is 2 GB
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("NUMBA", "OMP", "OPENBLAS", "MKL")}  # for each job


def check_size(size: int) -> None:
    if size > MAX_SIZE:
        raise InputError(
            f"This search needs an array of {size:,} numbers, and the limit is {MAX_SIZE:,}. "
            "Use a smaller population, fewer variables or another algorithm."
        )


def count(name: str, value: Any, most: int = LARGEST_COUNT) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or not 1 <= float(value) <= most or value % 1:
        raise InputError(f"{name} must be a whole number from 1 to {most:.0e}, not {value!r}.")
    return int(float(value))


def amount(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{name} must be a number from 0 up, not {value!r}.")
    return float(value)
