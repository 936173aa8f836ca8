"""The HTML report: one file that opens from disk, with no scripts and nothing from a network."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from metarepro.analysis.designs import recompute_designs
from metarepro.core.files import write_text
from metarepro.formats.commands import command_line
from metarepro.publish import outputs
from metarepro.publish.entries import QUICK_MARK
from metarepro.publish.manifest import Manifest
from metarepro.publish.report.cells import Listing
from metarepro.publish.report.experiments import experiments
from metarepro.publish.report.paper import Paper
from metarepro.publish.report.study import Section
from metarepro.publish.section.standings import has_standings
from metarepro.publish.tables.table import HTML, csv_text, read_text_table
from metarepro.study.settings import Settings


@dataclass
class Report:
    sections: list[Section]
    settings: Settings
    folder: Path
    published: Path
    source: str = ""  # a digest of the studies' manifests
    changes: dict[str, Any] = field(default_factory=dict)  # of the settings, as `--config` made them

    def command(self, section: Section, name: str = "") -> str:
        """That remakes one of a study's tables or figures, or else all of them."""
        entry = section.manifest["items"].get(name, {})
        if entry.get("kind") == "figure" and self.changes.keys() <= {"scale", "results"}:
            runs = ["--archived"] if self.settings.results == "archived" else ["--scale", self.settings.scale]
            file = Path(section.files(name)[0]).name
            return command_line(["metarepro", "figure", section.name, name, *runs, "--out", file])
        target = (
            ["--force", f"figures/{self.settings.scale}/{section.name}/{entry['files'][0]}"] if entry else []
        )
        changes = (
            f"{key}={value if isinstance(value, str) else json.dumps(value)}"
            for key, value in ({"studies": section.name} | self.changes).items()
        )
        return command_line(["snakemake", "--cores", "all", *target, "--config", *changes])

    def save(self) -> Path:
        """Write the page, and beside it every published design, recomputed."""
        page, designs_file = (self.folder / name for name in outputs.REPORT_FILES)
        designs = recompute_designs(read_text_table(self.published / "designs.csv"))
        write_text(designs_file, csv_text(designs.columns, designs.to_numpy()))
        listing = Listing()
        content = HTML.get_template("report.html").render(
            sections=self.sections,
            papers={each.name: Paper(each, listing) for each in self.sections if each.study.proposes},
            own={
                each.name: experiments(each, listing) for each in self.sections if has_standings(each.study)
            },
            listing=listing,
            command=self.command,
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
