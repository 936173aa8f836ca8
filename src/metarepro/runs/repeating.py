"""Refusing a user's code whose random numbers come from where no seed of ours reaches, such as the clock."""

from collections.abc import Iterable

import numpy as np

from metarepro.core.errors import InputError
from metarepro.core.user_code import load_user_code
from metarepro.runs.run import Result, execute

# A run may take hours, so it is only repeated for code that makes or seeds a generator, or draws entropy.
_SEEDING = {
    *("seed", "default_rng", "PCG64", "Random", "RandomState", "SeedSequence"),
    *("urandom", "getrandom", "SystemRandom", "secrets", "uuid", "torch", "tensorflow"),
}


def refuse_unrepeatable(first: Result, files: Iterable[str]) -> None:
    """If one of these files may seed itself, load it anew and make the run again."""
    if not (doubtful := [name for name in files if load_user_code(name).names_used() & _SEEDING]):
        return
    for name in doubtful:
        load_user_code(name).load()
    before, again = first.outcome, execute(first.run).outcome
    if not np.array_equal([before.value, *before.x], [again.value, *again.x], equal_nan=True):
        raise InputError(
            f"The same run gave {before.value!r} and then {again.value!r}, so {' or '.join(doubtful)} takes "
            "random numbers from the clock, the system or another library. Draw them from `rng` or "
            "np.random, or seed the other generator from these."
        )
