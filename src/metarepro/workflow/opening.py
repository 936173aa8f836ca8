"""How a notebook gets its results: all of them, and only if they are up to date."""

from collections.abc import Mapping
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.experiment.results import RESULTS, archive_file, command_for, load_archive, read_files
from metarepro.experiment.settings import load_settings
from metarepro.experiment.store import read_metadata
from metarepro.publish.publication import Publication
from metarepro.publish.report import Report, Section
from metarepro.workflow.archive import archive_mark, archived_metadata
from metarepro.workflow.plan import FIGURES, PUBLISHED, StudyPlan, plan_study


def current_plan(name: str, settings: Mapping[str, Any]) -> StudyPlan:
    """A study's plan, if all its results are there and up to date. Archived ones need only be there."""
    root = project_root()
    plan = plan_study(root, name, load_settings(root, settings))
    remedy = f"In {root}, run: {command_for(name, plan.settings.scale)}"
    for job in plan.experiments if plan.settings.results == "computed" else ():
        (path,) = job.outputs
        if not (root / path).is_file():
            raise InputError(f"{path} is missing. {remedy}")
        if read_metadata(root / path).get("fingerprint") != job.fingerprint:
            raise InputError(f"{path} was made with other code or settings. {remedy}")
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
    if plan.settings.results == "archived":
        mark, runs = archive_mark(root, plan), load_archive(name, root=root)
    else:
        mark, runs = "", read_files(root / path for path in plan.results)
    return Publication(plan.study, plan.settings, runs, root / plan.folder, root / PUBLISHED, mark)


def open_report(scale: str | None = None, settings: Mapping[str, Any] | None = None) -> Report:
    """The report on the studies that the settings name, from the tables and figures already made."""
    root, sections = project_root(), []
    names = load_settings(root, settings or {}).studies
    for name in names:
        plan = current_plan(name, _chosen(names[0], scale, settings))
        archived = plan.settings.results == "archived"
        for path in plan.publication.outputs:
            if not (root / path).is_file():
                command = command_for(name, plan.settings.scale) + " results=archived" * archived
                raise InputError(f"{path} is missing. In {root}, run: {command}")
        if archived:
            metadata, mark = archived_metadata(root, plan), archive_mark(root, plan)
        else:
            metadata, mark = [read_metadata(root / path) for path in plan.results], ""
        sections.append(Section(plan.study, root / plan.folder, metadata, mark))
    return Report(sections, plan.settings, root / FIGURES / plan.settings.scale, root / PUBLISHED)
