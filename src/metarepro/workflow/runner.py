"""Run the notebook that a stamp names, with papermill: `python -m metarepro.workflow.runner STAMP LOG`.

Given only a temporary folder, it serves `workflow.pool`: it reads a job from each line, and answers with the
job's exit status.
"""

import errno
import gc
import json
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from metarepro.publish.manifest import seal
from metarepro.workflow.failures import death, early_exit
from metarepro.workflow.notebooks import INTERACTIVE, tags
from metarepro.workflow.processes import end_with_snakemake, private_folder

if TYPE_CHECKING:
    from metarepro.workflow.kernel import Kernel

# Optional to papermill, and over a second of imports.
_UNWANTED_MODULES = ("rfc3987_syntax", "rfc3986_validator", "isoduration", "webcolors", "pyarrow", "black")
# A study's notebook may be older than declared items and results.tex, or its author may not care for them.
_FINISH = (
    "from metarepro.workflow.opening import finish_study\n\nfinish_study({study!r}, {scale!r}, {settings!r})"
)


class _Relay:
    """Passes on what the notebook prints, marked with the job's name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def write(self, text: str) -> None:
        for line in filter(None, text.splitlines()):
            print(f"{self._name}: {line}", file=sys.stderr, flush=True)

    def flush(self) -> None:
        """Lines are flushed as they are written."""


class Runner:
    """Runs jobs one after another. A kernel takes longer to start than a small job, so it keeps its last."""

    def __init__(self, private: Path) -> None:
        sys.modules.update({name: None for name in _UNWANTED_MODULES if name not in sys.modules})  # type: ignore[misc]
        self._private = private
        self._kernel: Kernel | None = None
        end_with_snakemake(private)

    def run(self, stamp: Path, log: Path) -> int:
        """Execute the notebook and keep it as `log`. Returns the exit status."""
        job, name = json.loads(stamp.read_bytes()), "/".join(stamp.with_suffix("").parts[3:]) or stamp.stem
        log.parent.mkdir(parents=True, exist_ok=True)
        try:
            failure = self._execute(job, name, log)
            if not failure and job.get("manifest"):
                seal(Path(job["manifest"]), job["fingerprint"])
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT):
                raise
            failure = "the disk is full. Free some space and run again."
        # Without `own_files`, the notebook may have done anything to its kernel.
        if failure or job.get("own_files") is None or not (self._kernel and self._kernel.finish()):
            self.end_kernel()
        if failure:
            print(f"{name} failed: {failure}", file=sys.stderr)
        return int(bool(failure))

    def end_kernel(self) -> None:
        if self._kernel:
            self._kernel.end()
        self._kernel = None

    def _execute(self, job: dict[str, Any], name: str, log: Path) -> str:
        """Returns why the notebook failed, or nothing."""
        from metarepro.workflow.kernel import Kernel

        beside, limit = Path(job["notebook"]).parent.resolve(), job.get("timeout")
        own_files = job.get("own_files") or ()
        if self._kernel and not self._kernel.suits(own_files):
            self.end_kernel()
        self._kernel = kernel = self._kernel or Kernel(self._private, beside)

        import nbformat  # while the kernel starts
        import papermill

        notebook = nbformat.read(job["notebook"], as_version=4)
        notebook.cells = [cell for cell in notebook.cells if INTERACTIVE not in tags(cell)]
        if "study" in job["parameters"]:
            notebook.cells.append(nbformat.v4.new_code_cell(_FINISH.format(**job["parameters"])))
        try:
            kernel.begin(beside, own_files, limit)
            executed = papermill.execute_notebook(
                notebook,
                str(log),
                job["parameters"],
                kernel_name="python3",
                km=kernel,
                request_save_on_cell_execute=False,
                progress_bar=False,
                stdout_file=_Relay(name),
                stderr_file=_Relay(name),
            )
        except papermill.PapermillExecutionError as error:
            if error.ename not in ("InputError", "KeyboardInterrupt"):
                print(re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback)), file=sys.stderr)
            return f"{error.ename}: {error.evalue}\nIts notebook is kept as {log}."
        except RuntimeError as error:  # the kernel died, during a cell or before the first
            return death(error, limit, kernel.stacks, kernel.whereabouts)
        return early_exit(executed, log)


def run_job(stamp: Path, log: Path) -> int:
    """Execute the notebook in a kernel of its own, and keep it as `log`. Returns the exit status."""
    with private_folder() as private:
        runner = Runner(Path(private))
        try:
            return runner.run(stamp, log)
        finally:
            runner.end_kernel()


def _serve(private: Path) -> int:
    runner, answers, sys.stdout = Runner(private), sys.stdout, sys.stderr
    try:
        for line in sys.stdin:
            print(runner.run(*map(Path, json.loads(line))), file=answers, flush=True)
    finally:
        runner.end_kernel()
    return 0


if __name__ == "__main__":
    gc.set_threshold(100_000)
    status = 1
    with suppress(KeyboardInterrupt):
        paths = [Path(each) for each in sys.argv[1:]]
        status = run_job(*paths) if paths[1:] else _serve(*paths)
    gc.freeze()  # or Python searches all its modules for garbage as it exits
    sys.exit(status)
