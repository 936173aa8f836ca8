"""How a notebook gets its results: all of them, and only if they are up to date."""

from collections.abc import Collection, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from metarepro.core.errors import InputError
from metarepro.core.files import project_root
from metarepro.publish.manifest import Manifest
from metarepro.publish.outputs import MANIFEST, figure_names, notebook_files, table_names
from metarepro.publish.report.page import Report
from metarepro.publish.report.study import Section
from metarepro.runs.archive import archive_file
from metarepro.runs.results import RESULTS, result_files
from metarepro.study.settings import changed_settings, load_settings
from metarepro.workflow.gathering import gather_runs, require_current
from metarepro.workflow.plan import FIGURES, PUBLISHED, STAMPS, StudyPlan, plan_study
from metarepro.workflow.stamps import report_source, study_source

if TYPE_CHECKING:
    from metarepro.publish.section.results import Results

COPIES = STAMPS / "drawn"  # of tables and figures

# While one figure is remade, what `open_study` gives the study's notebook.
STAND_IN: ContextVar["Results | None"] = ContextVar("stand_in", default=None)
_latest: dict[str, tuple[Any, "Results"]] = {}  # by study: what `open_study` was asked, and what it gave


def current_plan(name: str, settings: Mapping[str, Any], only: Collection[str] = ()) -> StudyPlan:
    """A study's plan, if its results, or `only` some experiments', are all there and up to date.

    Archived ones need only be there.
    """
    root = project_root()
    plan = plan_study(root, name, load_settings(root, settings), only)
    for job in plan.jobs:
        require_current(root, job, plan.remedy)
    return plan


def choose_results(
    name: str, scale: str | None, settings: Mapping[str, Any] | None, only: Collection[str] = ()
) -> dict[str, Any]:
    """The settings, with the results to use if the caller names no scale."""
    root, given = project_root(), dict(settings or {})
    if scale or given.get("results") == "archived":
        return given | {"scale": scale or "paper"}
    archived = "results" not in given and (root / archive_file(name)).is_file()
    for each in ("paper", "quick"):
        files = [
            path
            for path in result_files(root / RESULTS / each / name)
            if path.parent.name in only or not only
        ]
        # Runs that were only added to the archive's are no results of their own.
        if any(not (archived and path.stem.endswith("-added")) for path in files):
            return given | {"scale": each}
    return given | ({"scale": "paper", "results": "archived"} if archived else {"scale": "quick"})


def publication(plan: StudyPlan, folder: Path, source: str = "") -> "Results":
    from metarepro.publish.section.results import Results  # slow to import, and the report draws nothing

    root = project_root()
    return Results(
        plan.study,
        plan.settings,
        gather_runs(root, plan),
        folder,
        root / PUBLISHED,
        plan.mark,
        source,
        plan.marks,
        copies=root / COPIES,
    )


def open_study(name: str, scale: str | None = None, settings: Mapping[str, Any] | None = None) -> "Results":
    """A study with its runs, ready to make tables and figures.

    Without a `scale`, they are the first that there are of: paper scale, quick scale, and the archive.
    `settings` changes what config/config.yaml says.
    """
    if (stand_in := STAND_IN.get()) and stand_in.folder.name == name:
        return stand_in
    root, plan = project_root(), current_plan(name, choose_results(name, scale, settings))
    results = publication(plan, root / plan.folder, study_source(root, plan))
    _latest.clear()
    _latest[name] = (scale, settings), results
    return results


def finish_study(name: str, scale: str, settings: Mapping[str, Any]) -> None:
    """What the workflow runs after a study's notebook, which need not know of declarations or results.tex."""
    asked, results = _latest.get(name, (None, None))
    (results if results and asked == (scale, settings) else open_study(name, scale, settings)).save_section()


def open_report(scale: str | None = None, settings: Mapping[str, Any] | None = None) -> Report:
    """The report on the studies that the settings name, from the tables and figures already made."""
    root, plans, sections = project_root(), [], []
    names = load_settings(root, settings or {}).studies
    for name in names:
        plans.append(plan := current_plan(name, choose_results(names[0], scale, settings)))
        for path in (
            plan.folder / each for each in notebook_files(plan.study, plan.settings.figures.formats)
        ):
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
    source, changes = report_source(root, plans), changed_settings(root, plan.settings)
    return Report(sections, plan.settings, folder, root / PUBLISHED, source, changes)
