"""What the first release's benchmark notebook calls. An edited copy of it still runs, job by job."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from metarepro.core.search import Search
from metarepro.problems import file_of
from metarepro.runs import result_files
from metarepro.runs.job import refuse_superseded
from metarepro.runs.run import Row, Run, execute
from metarepro.runs.wanted import Wanted

_reads: dict[str, str] = {}  # all that users' code has rested on in this process, as first seen


def timed_run(search: Search, seed: int, populations: bool = True) -> Row:
    """Run once, and return the run's columns. Without `populations`, a history keeps only its diversity."""
    optimizer, problem, protocol = search.optimizer, search.problem, search.protocol
    protocol = replace(protocol, record="diversity") if protocol.record and not populations else protocol
    algorithm = optimizer.name if optimizer.name.endswith(".py") else optimizer
    name = file_of(problem)  # by name, a user's file starts afresh
    run = Run(
        algorithm,
        search.params,
        name or problem,
        problem.dim,
        protocol,
        seed,
        search.number if name else None,
    )
    result = execute(run)
    for code in result.codes:
        for key, value in code.dependencies.digests().items():
            _reads[key] = value if _reads.get(key, value) == value else "edited meanwhile"
    return result.row()


def write_runs(path: str | Path, rows: Sequence[Mapping[str, Any]], **about: Any) -> None:
    """Write all the runs or nothing. `about` is metadata."""
    if "job" in about:
        wanted = Wanted(about["settings"])
        refuse_superseded(wanted, about)
        about = (
            {key: value for key, value in about.items() if key != "job"}
            | {"reads": _reads}
            | wanted.metadata()
        )
    result_files.write_runs(path, rows, **about)
