"""One workflow at a time in a folder, and a clean start after one that was killed."""

import shutil
from functools import cache
from pathlib import Path

from filelock import FileLock, Timeout

from metarepro.core.errors import InputError
from metarepro.runs.results import RESULTS
from metarepro.runs.store import LOCKS, STORE
from metarepro.workflow.plan import FIGURES

LOCK_FILE = Path("data/workflow.lock")  # not in .snakemake, which a user may delete while a run is live


@cache
def take_folder(root: Path) -> FileLock:
    """Hold the folder until this process ends, however it ends: the system then drops the lock.

    So whoever gets it knows that Snakemake's own lock, a mere file, is stale. Its marks of incomplete outputs
    go too: outputs are written atomically, so one that exists is whole.
    """
    lock = FileLock(root / LOCK_FILE, thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise InputError(f"Another run is at work in {root}. Wait for it, or stop it with Ctrl-C.") from None
    for name in ("locks", "incomplete", "backups"):
        shutil.rmtree(root / ".snakemake" / name, ignore_errors=True)
    shutil.rmtree(root / STORE / LOCKS, ignore_errors=True)
    for folder in (RESULTS, FIGURES):
        for partial in (root / folder).rglob(".*.partial"):
            partial.unlink(missing_ok=True)
    return lock
