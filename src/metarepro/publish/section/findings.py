"""Sentences that say what a table shows, for results.tex. They only restate its numbers."""

import numpy as np
import pandas as pd

from metarepro.analysis.comparison import case_ranks
from metarepro.analysis.pairs import ALPHA
from metarepro.analysis.ranks import friedman, post_hoc
from metarepro.publish.section.naming import listed, part_title
from metarepro.publish.section.shown import Shown


def standing(runs: pd.DataFrame) -> str:
    """Who has the best mean rank, and whether that lead is significant."""
    ranked = case_ranks(runs)
    means = ranked.mean()
    leaders = list(means.index[np.isclose(means, means.min())])
    if len(means) < 2 or len(ranked) < 2:
        return ""
    if len(leaders) == len(means):
        return "all algorithms have the same mean rank"
    lead = f"{listed(leaders)} {'share' if leaders[1:] else 'has'} the best mean rank, {means.min():.2f}"
    if len(means) > 2 and (p_value := friedman(ranked).p_value) >= ALPHA:
        return f"{lead}, but Friedman's test finds no significant difference, with p = {p_value:.2g}"
    behind = means.index[(post_hoc(ranked)[leaders] < ALPHA).all(axis=1)]
    if not len(behind):
        return f"{lead}, but no lead over a rival is significant in the post-hoc tests"
    return f"{lead}, significantly ahead of {listed(behind)} in the post-hoc tests"


def findings(shown: Shown) -> list[str]:
    """Without their full stops: of a table of ranks, who leads; of designs, where nothing was feasible."""
    kind, sentences = shown.item.declaration.kind, []
    for part, runs in shown.parts.items() if kind == "ranks" else ():
        if lead := standing(runs):
            where = f"at {part_title(part)}" if part.isdecimal() else "of fixed dimension"
            where += f" in “{listed(shown.item.selection.experiments)}”" * shown.item.is_declared
            sentences.append(f"On the {runs.case.nunique()} problems {where}, {lead}")
    if kind == "designs" and not (solved := shown.runs.groupby("label", sort=False).feasible.any()).all():
        names = listed(shown.titles[label] for label in solved.index[~solved])
        sentences.append(f"No run of any algorithm found a feasible point of {names}")
    return sentences
