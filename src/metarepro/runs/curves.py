"""Convergence curves summed up over runs, which is all that the archive keeps of most."""

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError

_QUARTILES = ["low", "median", "high"]


def curve_quartiles(runs: pd.DataFrame) -> pd.DataFrame:
    """`low`, `median` and `high` quartiles of the runs' curves, against evaluations.

    Each is a value that some run had, never a blend, so zeros and infinities keep their meaning.
    """
    curves, calls = runs.curve.to_numpy(), runs.curve_evaluations.to_numpy()
    if (dropped := pd.isna(curves)).any():  # archived runs
        if not len(kept := np.flatnonzero(dropped & pd.notna(calls))):
            raise InputError(
                f"The archive has no curves of {runs.experiment.iloc[0]}. Compute the study instead."
            )
        (counts,), (quartiles,) = calls[kept], runs.quartiles.to_numpy()[kept]
        return pd.DataFrame(quartiles.reshape(3, -1).T, index=counts, columns=_QUARTILES)
    counts = np.asarray(calls[runs.evaluations.argmax()])
    values = [
        np.asarray(curve)[np.searchsorted(own, counts, "right") - 1]
        for curve, own in zip(curves, calls, strict=True)
    ]
    quartiles = np.quantile(values, [0.25, 0.5, 0.75], axis=0, method="nearest")
    return pd.DataFrame(quartiles.T, index=counts, columns=_QUARTILES)
