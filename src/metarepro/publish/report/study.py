"""One study in the report, from the manifest that its notebook wrote."""

import base64
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup
from PIL import Image

from metarepro.analysis import verdicts
from metarepro.publish import outputs
from metarepro.publish.entries import render
from metarepro.publish.manifest import Manifest
from metarepro.publish.report.addresses import address, short_digest
from metarepro.runs.result_files import origins
from metarepro.study.items import experiment_items
from metarepro.study.study import Study

_MAPPED = ["mean", "best", "accuracy_mean", "features_mean"]  # the statistics that can get a real verdict


def _embedded(png: Path, width: float) -> str:
    """A figure at about the size at which it is shown. Jupyter's viewer loads nothing from beside a page."""
    with Image.open(png) as picture:
        small = picture.convert("RGB").reduce(max(1, int(picture.width / width)))
    small.save(file := io.BytesIO(), "webp", quality=85, method=2)
    return f"data:image/webp;base64,{base64.b64encode(file.getvalue()).decode()}"


@dataclass
class Section:
    study: Study
    folder: Path
    metadata: list[dict[str, Any]]  # of its result files
    mark: str = ""  # if they are archived

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def title(self) -> str:
        return self.study.title or self.name

    def address(self, *words: object) -> str:
        """Of a place in the report that belongs to this study."""
        return address(self.name, *words)

    def heading(self, name: str) -> str:
        """The address of a heading, which no table's name can take."""
        return f"{self.address()}:{address(name.replace(' ', '_'))}"

    def address_of(self, row: Mapping[str, Any]) -> str:
        """Of a claim, a finding or an explanation. It follows the words, and never the order."""
        kind = next(name for name in ("claim", "finding", "explanation") if name in row)
        return self.address(
            kind, short_digest(" ".join(row.get(key, "") for key in (kind, "source", "basis")))
        )

    @cached_property
    def manifest(self) -> dict[str, Any]:
        return Manifest(self.folder / outputs.MANIFEST).read()

    def frame(self, name: str) -> pd.DataFrame:
        return pd.DataFrame(self.manifest["frames"][name])

    def rows(self, name: str) -> list[dict[str, Any]]:
        """Of a frame that the study may lack."""
        return self.frame(name).to_dict("records") if name in self.manifest["frames"] else []

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        rows = self.frame("verdicts")
        numbers = rows.reindex(columns=["ours", *verdicts.ACCEPTED]).astype(float)
        return rows.astype(str).fillna("").assign(**numbers)

    @property
    def scorecard(self) -> pd.DataFrame:
        return verdicts.scorecard(self.verdicts, self.study.proposes)

    def records(self, name: str) -> list[dict[str, Any]]:
        """The outcomes of the study's claims, further findings or explanations."""
        return self.frame(name).to_dict("records") if getattr(self.study, name) else []

    @cached_property
    def claims(self) -> list[dict[str, str]]:
        return self.records("claims")

    @property
    def counted_claims(self) -> list[dict[str, str]]:
        """Those that rest on no inferred setting."""
        return [claim for claim in self.claims if claim["basis"] != "inferred"]

    @property
    def outcomes(self) -> Counter[str]:
        return Counter(claim["outcome"] for claim in self.counted_claims)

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
        entry = self.manifest["items"][name]
        if entry["kind"] == "figure" and not (content := entry["content"])["source"].startswith("data:"):
            source = _embedded(self.folder / f"{name}.png", content["width"])
            entry = entry | {"content": content | {"source": source}}
        return Markup(render(entry))

    def files(self, name: str) -> list[str]:
        """Of a table or figure, from the study's folder."""
        return [each for each in self.manifest["items"][name]["files"] if each != outputs.part_file(name)]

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
