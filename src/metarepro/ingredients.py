"""Steps that many optimizers share, for plain and for compiled code: see docs/your-optimizer.md."""

from metarepro.core.ingredients import (
    CHAOTIC_MAPS,
    chaotic,
    clip,
    distinct_indices,
    halfway,
    initial_population,
    levy,
    opposite,
    others,
    quasi_opposite,
    redraw,
    reflect,
    wrap,
)

__all__ = [
    "CHAOTIC_MAPS",
    "chaotic",
    "clip",
    "distinct_indices",
    "halfway",
    "initial_population",
    "levy",
    "opposite",
    "others",
    "quasi_opposite",
    "redraw",
    "reflect",
    "wrap",
]
