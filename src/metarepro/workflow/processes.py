"""A runner's temporary folder, and ending the processes that its jobs began, on any system."""

import os
import shutil
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

PARENT = "METAREPRO_PARENT"  # Snakemake's process, if it is on this machine
# A runner's temporary folder, in the environment of its kernel and so of all that the kernel starts.
OWNER = "METAREPRO_RUNNER"


def private_folder() -> tempfile.TemporaryDirectory[str]:
    # A socket's path is limited to about 100 bytes.
    parent = "/tmp" if os.name == "posix" and len(tempfile.gettempdir()) > 60 else None
    return tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True)


def end_kernel_processes(private: Path) -> None:
    """Kill the kernel of the runner that has this folder, and its programs, even if they are orphans."""
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(OWNER) == str(private):
                found += [process, *process.children(recursive=True)]
    for process in found:
        with suppress(psutil.Error):
            process.kill()


def end_with_snakemake(private: Path) -> None:
    """If Snakemake is killed, its jobs would run on and write their files during its next call."""

    def watch(pid: int) -> None:
        with suppress(psutil.NoSuchProcess):
            snakemake = psutil.Process(pid)
            while snakemake.is_running() and snakemake.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        end_kernel_processes(private)
        shutil.rmtree(private, ignore_errors=True)
        os._exit(1)

    if pid := os.environ.pop(PARENT, ""):
        threading.Thread(target=watch, args=(int(pid),), daemon=True).start()
