"""Saying why a notebook ended without an error of its own: a time limit, a crash, or `sys.exit`."""

import re
from itertools import takewhile
from pathlib import Path
from typing import Any

from metarepro.core.sources import PACKAGE

_FRAMES = 6  # of the stack, innermost first, and without our own


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip() if path.is_file() else ""


def death(error: Exception, limit: float | None, stacks: Path, whereabouts: Path) -> str:
    """`stacks` has faulthandler's report if the time ran out, and `whereabouts` what the job was doing."""
    where = "".join(f" {line}" for line in _text(whereabouts).splitlines()[-1:])
    if not (report := _text(stacks)):
        return f"its kernel died{where} ({error}): by a crash, os._exit, or for lack of memory."
    frames = re.findall(r'  File ".*', report.rpartition("(most recent call first)")[2])  # the main thread's
    in_cell = takewhile(lambda frame: not re.search("IPython|ipykernel", frame), frames)
    inner = [frame for frame in in_cell if str(PACKAGE) not in frame][:_FRAMES]
    return "\n".join(
        [
            f"it reached its time limit of {limit:g} seconds{where}." + " It was at:" * bool(inner),
            *inner,
            "Finished runs are kept. Mend the code or raise `timeout`, and give the same command again.",
        ]
    )


def early_exit(notebook: Any, log: Path) -> str:
    """Papermill takes `sys.exit(0)` for success, although the later cells never ran."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    exited = any(output.get("ename") == "SystemExit" for output in outputs)
    return f"a cell called sys.exit before the notebook's end.\nIts notebook is kept as {log}." * exited
