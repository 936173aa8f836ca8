"""Seeding the random numbers that a user's code may draw without being handed a generator."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

import numpy as np
from numba import _helperlib

numba_states: Any = _helperlib  # private, so Numba is pinned
_APART = 2**31  # a spawn key, which keeps these numbers apart from those of the run's own generator
_entropy: ContextVar[random.Random | None] = ContextVar("entropy", default=None)


@cache
def _intercept_entropy() -> None:
    """Inside `seeded`, `default_rng()` and `Random()` take their seeds from ours; elsewhere, as ever."""
    numpy_entropy, python_seed = vars(np.random.bit_generator)["randbits"], random.Random.seed

    def randbits(count: int) -> int:
        return ours.getrandbits(count) if (ours := _entropy.get()) else numpy_entropy(count)

    def seed(self: random.Random, a: Any = None, version: int = 2) -> None:
        python_seed(self, randbits(128) if a is None and _entropy.get() else a, version)

    vars(np.random.bit_generator)["randbits"] = randbits
    random.Random.seed = seed  # type: ignore[method-assign]


@contextmanager
def seeded(seeds: np.random.SeedSequence) -> Iterator[None]:
    """Seed `np.random`, `random` and Numba's copies of them for the block, and then put them back."""
    _intercept_entropy()
    words = np.random.SeedSequence(seeds.entropy, spawn_key=(_APART,)).generate_state(5).tolist()
    pointers = numba_states.rnd_get_np_state_ptr(), numba_states.rnd_get_py_state_ptr()
    compiled = list(map(numba_states.rnd_get_state, pointers))
    of_numpy, of_python = np.random.get_state(), random.getstate()  # noqa: NPY002
    token = _entropy.set(random.Random(words.pop()))
    np.random.seed(words.pop())  # noqa: NPY002
    random.seed(words.pop())
    for pointer in pointers:
        numba_states.rnd_seed(pointer, words.pop())
    try:
        yield
    finally:
        _entropy.reset(token)
        np.random.set_state(of_numpy)  # noqa: NPY002
        random.setstate(of_python)
        for pointer, state in zip(pointers, compiled, strict=True):
            numba_states.rnd_set_state(pointer, state)
