"""A notebook as the workflow reads it: its parameters, and the code that a job runs."""

import ast
import json
from collections.abc import Collection, Iterator
from pathlib import Path
from types import CodeType
from typing import Any

from metarepro.core.errors import InputError, unknown_name
from metarepro.core.files import project_root
from metarepro.core.sources import PACKAGE, canonical, code_digest, digest, imported_files
from metarepro.workflow.starter import starter_folder

INTERACTIVE = "interactive"  # the tag of cells that only run for a person
BENCHMARK_PARAMETERS = (
    *("algorithm", "label", "params", "interleaved_with", "problems", "dims", "runs", "seed", "shard"),
    *("population", "iterations", "max_evaluations", "penalty", "tolerance", "record"),
    *("watts_per_core", "kg_co2_per_kwh", "output", "about"),
)
UNEDITED, _FIRST_RELEASE = "7ebfad6f37e82fdab89c", "63f9421527623bfabf42"  # the `benchmark_digest` of each
# The `cells_digest` of each of our other notebooks. They leave nothing in a kernel that bears on a later job.
SHIPPED = {
    "d1a6526671303a3018b5",  # study
    "b8c4bd9d4f5a1eeb59a7",  # audit
    "f0e2225588e645dcbdc9",  # adaptive_run
    "b5c9f8ec97f41abc3917",  # aro
    "11355fc4b0bfeb9c962d",  # gbo
    "55cebfa6dda3e2e15fe5",  # rsa
    "d04696244542c010ef56",  # run
    "40ebb67d76d5d056ecc6",  # report
}


def tags(cell: dict[str, Any]) -> list[str]:
    return cell.get("metadata", {}).get("tags", [])


def job_cells(path: Path) -> list[dict[str, Any]]:
    """The notebook's cells, without those tagged interactive."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path} cannot be read as a notebook ({error}). Restore it.") from None
    return [cell for cell in cells if INTERACTIVE not in tags(cell)]


def code_cells(path: Path) -> Iterator[tuple[bool, CodeType]]:
    """Each cell of code that a job runs: whether it holds the parameters, and its compiled code."""
    for cell in job_cells(path):
        if cell["cell_type"] == "code":
            yield "parameters" in tags(cell), compile(_parse("".join(cell["source"]), path), path, "exec")


def _code(path: Path, parameters: Collection[str]) -> tuple[list[str], set[Path]]:
    """The code that runs when the notebook is given these parameters, and the files that it imports.

    Prose, comments, outputs and the parameters' defaults do not count. Papermill would only warn of a
    parameter that the notebook lacks, and run on its default; here that is an error.
    """
    code, files, declared = [], set[Path](), set[str]()
    for cell in job_cells(path):
        if cell["cell_type"] == "code":
            tree = _parse("".join(cell["source"]), path)
            if "parameters" in tags(cell):
                declared |= {_assigned(node) for node in tree.body}
                tree.body = [node for node in tree.body if _assigned(node) not in parameters]
            files.update(imported_files(tree, path.parent, [project_root()]))
            code += [canonical(tree)] if tree.body else []
    for name in parameters:
        if name not in declared:
            fault = unknown_name("parameter", name, declared - {""})
            raise InputError(f"{path}: {fault} The cell tagged 'parameters' must give {name} a default.")
    return code, files


def notebook_digest(path: Path, parameters: Collection[str]) -> str:
    """A digest of the code that runs when the notebook is given these parameters, imports included."""
    code, files = _code(path, parameters)
    return digest([code, code_digest(files, [path.parent, project_root()], numerical=False)])


def cells_digest(path: Path, parameters: Collection[str]) -> str:
    """Of its cells and the user's files that they import."""
    code, files = _code(path, parameters)
    own = [file for file in files if not file.is_relative_to(PACKAGE)]
    return digest([code, code_digest(own, [path.parent, project_root()])])


def benchmark_digest(path: Path) -> str:
    """Without this package, which a run's key covers."""
    return cells_digest(path, BENCHMARK_PARAMETERS)


def benchmark_notebook(root: Path, name: Path) -> tuple[Path, str]:
    """The notebook that jobs run, and its digest if the user has changed its code, which may change any run.

    An unedited copy of the first release's would compute whole jobs again, so the present one stands in.
    """
    if (found := benchmark_digest(root / name)) == _FIRST_RELEASE and (starter_folder() / name).is_file():
        name = starter_folder() / name
        found = benchmark_digest(name)
    return name, "" if found == UNEDITED else found


def _assigned(node: ast.stmt) -> str:
    target = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", None)
    return target.id if isinstance(target, ast.Name) else ""


def _parse(source: str, path: Path) -> ast.Module:
    try:
        return ast.parse(source)
    except SyntaxError:
        from IPython.core.inputtransformer2 import TransformerManager  # slow, and only magics need it

        try:
            return ast.parse(TransformerManager().transform_cell(source))
        except SyntaxError as error:
            raise InputError(
                f"{path}: {error.msg} in {(error.text or '').strip()!r}. Correct that cell."
            ) from None
