"""Where the names of release 0.1.0 are now. Users' copies of its notebooks and optimizers import them.

`metarepro.importing` serves this table, so a move needs a line here and no file at the old place.
"""

_FIGURES = (
    "agreement audit_charts averages axes convergence design_history diagnosis rank_charts search_paths "
    "sensitivity style swarm timing"
)

# A released module, and the modules in which to look for its names. It may still exist, with fewer of them.
MODULES: dict[str, tuple[str, ...]] = {
    "analysis.claims": ("analysis.checks",),
    "analysis.summary": ("runs.curves",),
    "core.buffers": ("core.limits",),
    "core.cells": ("formats.spreadsheet",),
    "core.files": ("core.user_code",),
    "core.numerals": ("formats.numerals",),
    "core.search": ("core.limits",),
    "core.sheet": ("formats.sheet",),
    "experiment": (),
    "experiment.audit": ("study.audit",),
    "experiment.claims": ("study.claims",),
    "experiment.contract": ("runs.contract",),
    "experiment.counters": ("runs.rapl",),
    "experiment.documents": ("formats.yaml_files", "study.schema"),
    "experiment.energy": ("runs.energy",),
    "experiment.entries": ("study.entries",),
    "experiment.ioh": ("formats.ioh",),
    "experiment.job": ("runs.released_notebook", "runs.run", "runs.wanted", "study.entries"),
    "experiment.outside": ("formats.results.reading",),
    "experiment.progress": ("runs.progress",),
    "experiment.results": ("runs.results", "runs.archive"),
    "experiment.settings": ("study.settings",),
    "experiment.store": ("runs.released_notebook", "runs.result_files", "runs.keys"),
    "experiment.study": ("study.study", "study.experiment"),
    "publish.comparison": ("analysis.comparison",),
    "publish.errors": ("publish.figures.mean_errors",),
    "publish.folder": ("publish.entries",),
    "publish.outside": ("publish.report.compare",),
    "publish.quoted": ("publish.tables.quoted",),
    "publish.report": ("publish.report.page", "publish.report.study"),
    "publish.significance": ("publish.tables.significance",),
    "publish.table": ("publish.tables.table",),
    "publish.tables": ("publish.tables.kinds",),
    "workflow.archive": ("workflow.gathering",),
    "workflow.recordings": ("study.recordings",),
    "workflow.verification": ("runs.verification",),
    **{f"publish.{name}": (f"publish.figures.{name}",) for name in _FIGURES.split()},
}

# A name in a module that still exists, and what it is called now.
NAMES: dict[str, dict[str, str]] = {
    "analysis.comparison": {"duel": "analysis.comparison.rank_sum_tests"},
    "core.sources": {"essence": "core.sources.canonical"},
    "optimizers.lshade": {"SPREAD": "optimizers._shade.SPREAD"},
}
