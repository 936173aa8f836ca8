"""All that a study's notebook imports. The modules behind these names may move; this one stays."""

# ruff: noqa: F401, F822

from typing import Any

from metarepro.core.files import project_root
from metarepro.workflow.opening import open_report, open_study

__all__ = [
    "CAPTIONS",
    "Audit",
    "FigureSettings",
    "Row",
    "Style",
    "Table",
    "agreement",
    "averages",
    "by_run",
    "comparison",
    "constraint_history",
    "convergence",
    "design_history",
    "diagnosis",
    "display_name",
    "equations",
    "error_boxes",
    "friedman",
    "grid_ranks",
    "mean_costs",
    "mean_errors",
    "open_report",
    "open_study",
    "project_root",
    "quade",
    "quoted",
    "rank_charts",
    "rank_maps",
    "ranks",
    "search_paths",
    "signed_rank",
    "significance",
    "swarm",
    "tables",
    "timing",
    "unjudged",
]


def __getattr__(name: str) -> Any:
    """All the other names come together, on first use, so that the report does not import matplotlib."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from metarepro.analysis.measures import mean_costs
    from metarepro.analysis.pairs import signed_rank
    from metarepro.analysis.ranks import friedman, quade, ranks
    from metarepro.analysis.verdicts import unjudged
    from metarepro.publish import comparison
    from metarepro.publish.audit import Audit, equations
    from metarepro.publish.comparison import CAPTIONS
    from metarepro.publish.figures import agreement, diagnosis, mean_errors, rank_charts, swarm, timing
    from metarepro.publish.figures.averages import averages, by_run
    from metarepro.publish.figures.convergence import convergence
    from metarepro.publish.figures.design_history import constraint_history, design_history
    from metarepro.publish.figures.search_paths import search_paths
    from metarepro.publish.figures.sensitivity import grid_ranks, rank_maps
    from metarepro.publish.figures.style import Style, display_name
    from metarepro.publish.figures.timing import error_boxes
    from metarepro.publish.section import reuse  # it notes the code before a notebook can change any
    from metarepro.publish.tables import kinds as tables
    from metarepro.publish.tables import quoted, significance
    from metarepro.publish.tables.table import Row, Table
    from metarepro.study.settings import FigureSettings

    globals().update({key: value for key, value in locals().items() if key in __all__})
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
