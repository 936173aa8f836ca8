"""The HTML report: one page that opens from disk, with no scripts and nothing from a network."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from metarepro.analysis import verdicts
from metarepro.analysis.designs import recompute_designs
from metarepro.core.files import write_text
from metarepro.publish import outputs
from metarepro.publish.entries import QUICK_MARK, render
from metarepro.publish.manifest import Manifest
from metarepro.publish.tables.table import HTML, csv_text, read_text_table
from metarepro.runs.result_files import origins
from metarepro.study.items import experiment_items
from metarepro.study.settings import Settings
from metarepro.study.study import Study

_MAPPED = ["mean", "best", "accuracy_mean", "features_mean"]  # the statistics that can get a real verdict


@dataclass
class Section:
    """One study, from the manifest that its notebook wrote."""

    study: Study
    folder: Path
    metadata: list[dict[str, Any]]  # of its result files
    mark: str = ""  # if they are archived

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def manifest(self) -> dict[str, Any]:
        return Manifest(self.folder / outputs.MANIFEST).read()

    def frame(self, name: str) -> pd.DataFrame:
        return pd.DataFrame(self.manifest["frames"][name])

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        rows = self.frame("verdicts")
        return rows.astype(str).fillna("").assign(ours=pd.to_numeric(rows.ours))

    @property
    def scorecard(self) -> pd.DataFrame:
        return verdicts.scorecard(self.verdicts, self.study.proposes)

    def records(self, name: str) -> list[dict[str, str]]:
        """The outcomes of the study's claims, further findings or explanations."""
        return self.frame(name).to_dict("records") if getattr(self.study, name) else []

    @cached_property
    def claims(self) -> list[dict[str, str]]:
        return self.records("claims")

    @property
    def outcomes(self) -> Counter[str]:
        """Of the claims that count: those that rest on no inferred setting."""
        return Counter(claim["outcome"] for claim in self.claims if claim["basis"] != "inferred")

    def heat_maps(self) -> Iterator[tuple[str, list[str], dict[tuple[str, str, str], dict[str, Any]]]]:
        """Grids of verdicts: a title, the columns, and each row's cells by column.

        A table of many problems is a grid of its own, and tables of one problem share one.
        """
        rows = self.verdicts
        rows = rows[rows.statistic.isin(_MAPPED) & rows.ours.notna()]
        alone = rows.groupby("table").problem.transform("nunique") == 1
        for title, block in rows.groupby(("Table " + rows.table).mask(alone, "Single problems"), sort=False):
            several_dims = block.groupby("problem").dim.nunique().max() > 1
            single = title == "Single problems"
            grid: dict[tuple[str, str, str], dict[str, Any]] = {}
            for row in block.itertuples():
                problem = row.problem.replace("_", " ")
                if single:
                    key, column = (
                        (f"Table {row.table}, {problem}", row.variant, row.basis == "inferred"),
                        row.algorithm,
                    )
                else:
                    key = (
                        row.algorithm + f", D = {row.dim}" * int(several_dims),
                        row.variant,
                        row.basis == "inferred",
                    )
                    column = re.sub(r"^cec\d+/", "F", re.sub(r"^CEC-\d+-", "", problem))
                grid.setdefault(key, {})[column] = row
            yield title, list(dict.fromkeys(column for cells in grid.values() for column in cells)), grid

    def part(self, name: str) -> Markup:
        """A table or figure as HTML, with its text already escaped."""
        return Markup(render(self.manifest["items"][name]))

    @property
    def by_experiment(self) -> dict[str, dict[str, dict[str, Any]]]:
        """Each experiment's own items that the manifest has, by name."""
        found: dict[str, dict[str, dict[str, Any]]] = {}
        for item in experiment_items(self.study):
            if entry := self.manifest["items"].get(item.name):
                found.setdefault(item.selection.experiments[0], {})[item.name] = entry
        return found

    def caption(self, name: str) -> str:
        """The first sentence of a table's or figure's caption."""
        return self.manifest["items"][name]["caption"].partition(". ")[0].rstrip(".")

    @property
    def _origins(self) -> list[dict[str, Any]]:
        return [origin for each in self.metadata for origin in origins(each)]

    @property
    def measured(self) -> bool:
        return outputs.is_measured(self.metadata)

    @property
    def partly_measured(self) -> bool:
        return any(outputs.is_measured([each]) for each in self._origins)

    @cached_property
    def totals(self) -> pd.Series:
        return self.frame(outputs.RUNTIME).iloc[-1]

    @property
    def provenance(self) -> dict[str, str]:
        """Each fact, with every value that it takes among the result files."""
        facts = [
            {
                "Machine": f"{about['platform']}, {about['cpu']}",
                "Python": about["python"],
                "Libraries": ", ".join(map(" ".join, about["libraries"].items())),
                "Energy": f"{'estimated' if energy['estimated'] else 'measured'}: {energy['method']}",
            }
            for each in self._origins
            for about, energy in [(each["provenance"], each["energy"])]
        ]
        dates = sorted(each["provenance"]["created"].replace("T", " ")[:16] for each in self._origins)
        merged = {key: "; ".join(dict.fromkeys(each[key] for each in facts)) for key in facts[0]}
        return {"Computed": f"{dates[0]} to {dates[-1]} UTC", "Seed": str(self.study.seed)} | merged


@dataclass
class Report:
    sections: list[Section]
    settings: Settings
    folder: Path
    published: Path
    source: str = ""  # a digest of the studies' manifests

    def save(self) -> Path:
        """Write the page, and beside it every published design, recomputed."""
        page, designs_file = (self.folder / name for name in outputs.REPORT_FILES)
        designs = recompute_designs(read_text_table(self.published / "designs.csv"))
        write_text(designs_file, csv_text(designs.columns, designs.to_numpy()))
        content = HTML.get_template("report.html").render(
            sections=self.sections,
            papers=[section for section in self.sections if section.study.proposes],
            settings=self.settings,
            warning=QUICK_MARK if self.settings.scale == "quick" else "",
            designs=designs,
            outputs=outputs,
        )
        write_text(page, content)
        Manifest(self.folder / outputs.MANIFEST, self.source).update(
            studies=[each.name for each in self.sections]
        )
        return page
