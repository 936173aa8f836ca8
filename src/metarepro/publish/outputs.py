"""The names of the files that a study's notebook and the report make."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from metarepro.study.study import Study

RUNTIME = "runtime"  # every study has this table
VERDICTS_FILE, CLAIMS_FILE = "verdicts.csv", "claims.csv"
STATEMENTS = ("claims", "further_findings", "explanations")  # keys of a study, each with its CSV file
MANIFEST = "manifest.json"
REPORT_FILES = ("index.html", "designs.csv")

# What a study's `audit` adds.
AUDIT_TABLES = ("centre_ratios", "diagonal_ratios", "budget_ranks")
AUDIT_FIGURES = ("centre_chart", "diagonal_chart", "budget_chart", "pareto")
FINDINGS = "audit_findings"


def is_measured(metadata: Iterable[Mapping[str, Any]]) -> bool:
    """Whether all these result files hold measured energy."""
    return {each.get("energy", {}).get("estimated") for each in metadata} == {False}


def item_name(kind: str, item: int | str) -> str:
    """The file name of a table or figure, without its suffix."""
    return f"{kind}_{item:02d}" if isinstance(item, int) else item


def table_names(study: Study) -> list[str]:
    return list(
        dict.fromkeys(
            item_name("table", item) for item in (*AUDIT_TABLES * bool(study.audit), *study.tables, RUNTIME)
        )
    )


def figure_names(study: Study) -> list[str]:
    return list(
        dict.fromkeys(
            item_name("figure", item) for item in (*AUDIT_FIGURES * bool(study.audit), *study.figures)
        )
    )


def part_file(name: str) -> str:
    """Where a table or figure is kept as a piece of HTML."""
    return f"parts/{name}.html"


def study_files(study: Study, formats: Sequence[str]) -> list[str]:
    tables, figures = table_names(study), figure_names(study)
    names = [f"{name}.{suffix}" for name in tables for suffix in ("csv", "tex")]
    names += [f"{name}.{suffix}" for name in figures for suffix in formats]
    names += map(part_file, tables + figures)
    names += [VERDICTS_FILE] * bool(study.proposes)
    names += [f"{name}.csv" for name in STATEMENTS if getattr(study, name)]
    names += ["centre_bias.csv", "diagonal_bias.csv", part_file(FINDINGS)] * bool(study.audit)
    return list(dict.fromkeys([*names, MANIFEST]))
