"""What trying other populations and budgets on a printed table found."""

from typing import NamedTuple

import pandas as pd

from metarepro.analysis.fitting import Fit
from metarepro.core.search import Protocol


class Inference(NamedTuple):
    fit: Fit  # its settings are protocols
    stated: Protocol
    fitted_on: list[str]
    held_out: list[str]
    rows: pd.DataFrame  # the verdicts under the preferred setting, if that is not the stated one

    @property
    def preferred(self) -> Protocol:
        return self.fit.best if self.fit.better else self.stated

    def table(self) -> pd.DataFrame:
        """`inferred.csv`. A budget of evaluations is given as that over the population."""
        return pd.DataFrame(
            {
                "population": setting.population,
                "iterations": setting.iterations or setting.max_evaluations / setting.population,
                "agree_fitted": counts.fitted,
                "agree_held_out": counts.held_out,
                "stated": setting == self.stated,
                "preferred": setting == self.preferred,
            }
            for setting, counts in self.fit.counts.iterrows()
        )


def in_words(protocol: Protocol) -> str:
    budget = (
        f"{protocol.iterations:,} iterations"
        if protocol.iterations
        else f"{protocol.max_evaluations:,} evaluations"
    )
    return f"population {protocol.population}, {budget}"
