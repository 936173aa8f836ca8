"""Convergence curves summed up over runs, which is all that the archive keeps of most."""

import numpy as np
import pandas as pd

from metarepro.core.errors import InputError

_QUARTILES = ["low", "median", "high"]


def curve_quartiles(runs: pd.DataFrame) -> pd.DataFrame:
    """`low`, `median` and `high` quartiles of the runs' curves, against evaluations.

    Each is a value that some run had, never a blend, so zeros and infinities keep their meaning.
    """
    if runs.curve.isna().any():  # archived runs
        if not len(kept := runs[runs.curve.isna()].dropna(subset="curve_evaluations")):
            raise InputError(
                f"The archive has no curves of {runs.experiment.iloc[0]}. Compute the study instead."
            )
        ((counts, quartiles),) = kept[["curve_evaluations", "quartiles"]].to_numpy()
        return pd.DataFrame(quartiles.reshape(3, -1).T, index=counts, columns=_QUARTILES)
    counts = np.asarray(runs.curve_evaluations.iloc[int(runs.evaluations.argmax())])
    curves = [
        np.asarray(run.curve)[np.searchsorted(run.curve_evaluations, counts, "right") - 1]
        for run in runs.itertuples()
    ]
    quartiles = np.quantile(curves, [0.25, 0.5, 0.75], axis=0, method="nearest")
    return pd.DataFrame(quartiles.T, index=counts, columns=_QUARTILES)
