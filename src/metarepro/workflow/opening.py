"""How a notebook gets its results: all of them, and only if they are up to date."""

from collections.abc import Mapping
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.publish.manifest import Manifest
from metarepro.publish.outputs import MANIFEST, figure_names, table_names
from metarepro.publish.publication import Publication
from metarepro.publish.report.page import Report, Section
from metarepro.runs.archive import archive_file
from metarepro.runs.results import RESULTS
from metarepro.study.settings import load_settings
from metarepro.workflow.gathering import gather_runs, require_current
from metarepro.workflow.plan import FIGURES, PUBLISHED, StudyPlan, plan_study
from metarepro.workflow.stamps import report_source, study_source


def current_plan(name: str, settings: Mapping[str, Any]) -> StudyPlan:
    """A study's plan, if all its results are there and up to date. Archived ones need only be there."""
    root = project_root()
    plan = plan_study(root, name, load_settings(root, settings))
    for job in plan.jobs:
        require_current(root, job, plan.remedy)
    return plan


def _chosen(name: str, scale: str | None, settings: Mapping[str, Any] | None) -> dict[str, Any]:
    """The settings, with the results to use if the caller names no scale."""
    root, given = project_root(), dict(settings or {})
    if scale or given.get("results") == "archived":
        return given | {"scale": scale or "paper"}
    for each in ("paper", "quick"):
        if (root / RESULTS / each / name).is_dir():
            return given | {"scale": each}
    archived = "results" not in given and (root / archive_file(name)).is_file()
    return given | ({"scale": "paper", "results": "archived"} if archived else {"scale": "quick"})


def open_study(name: str, scale: str | None = None, settings: Mapping[str, Any] | None = None) -> Publication:
    """A study with its runs, ready to make tables and figures.

    Without a `scale`, they are the first that there are of: paper scale, quick scale, and the archive.
    `settings` changes what config/config.yaml says.
    """
    root, plan = project_root(), current_plan(name, _chosen(name, scale, settings))
    source, runs = study_source(root, plan), gather_runs(root, plan)
    return Publication(
        plan.study, plan.settings, runs, root / plan.folder, root / PUBLISHED, plan.mark, source
    )


def open_report(scale: str | None = None, settings: Mapping[str, Any] | None = None) -> Report:
    """The report on the studies that the settings name, from the tables and figures already made."""
    root, plans, sections = project_root(), [], []
    names = load_settings(root, settings or {}).studies
    for name in names:
        plans.append(plan := current_plan(name, _chosen(names[0], scale, settings)))
        for path in plan.publication.outputs:
            if not (root / path).is_file():
                raise InputError(f"{path} is missing. {plan.remedy}")
        manifest = Manifest(root / plan.folder / MANIFEST).read()
        whole = {*table_names(plan.study), *figure_names(plan.study)} <= manifest["items"].keys()
        if manifest["source"] != study_source(root, plan) or not whole:
            raise InputError(
                f"Not all the tables and figures in {plan.folder} show the present results. {plan.remedy}"
            )
        sections.append(Section(plan.study, root / plan.folder, manifest["jobs"], plan.mark))
    folder = root / FIGURES / plan.settings.scale
    return Report(sections, plan.settings, folder, root / PUBLISHED, report_source(root, plans))
