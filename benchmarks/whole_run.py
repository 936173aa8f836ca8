"""`make reproduce` in a clean clone, measured: whole_run.py FOLDER. It takes hours. For Linux.

The clone gets its own environment and an empty compile cache. After a stop, give the same FOLDER again.
Each start adds its output to FOLDER/log.txt, and a line to FOLDER/starts.jsonl.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import suppress
from datetime import date
from pathlib import Path

import psutil
from measuring import ROOT

PAUSE = 2  # seconds between two looks at the memory


def megabytes(top: psutil.Process) -> float:
    """Of a process and all below it, with shared pages counted once."""
    total = 0
    for each in [top, *top.children(recursive=True)]:
        with suppress(psutil.Error):
            total += each.memory_full_info().pss
    return total / 1e6


def reproduce(folder: Path) -> dict[str, object]:
    clone = folder / "project"
    if not clone.exists():
        subprocess.run(["git", "clone", "-q", ROOT, clone], check=True)
    commit = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], cwd=clone, text=True).strip()
    environment = os.environ | {"METAREPRO_CACHE": str(folder / "cache")}
    day, began, peak = date.today(), time.perf_counter(), 0.0
    with (folder / "log.txt").open("ab") as log:
        make = psutil.Popen(["make", "reproduce"], cwd=clone, env=environment, stdout=log, stderr=log)
        while not (ended := os.wait4(make.pid, os.WNOHANG))[0]:
            with suppress(KeyboardInterrupt):  # it reaches make too, whose end is still recorded
                peak = max(peak, megabytes(make))
                time.sleep(PAUSE)
    _, status, used = ended
    return {
        "date": day.isoformat(),
        "commit": commit,
        "exit_code": os.waitstatus_to_exitcode(status),
        "cores": os.cpu_count(),
        "cpu_seconds": round(used.ru_utime + used.ru_stime),
        "wall_seconds": round(time.perf_counter() - began),
        "peak_megabytes": round(peak),
        "largest_process_megabytes": round(used.ru_maxrss / 1e3),
    }


if __name__ == "__main__":
    (folder,) = (Path(each).resolve() for each in sys.argv[1:])
    folder.mkdir(parents=True, exist_ok=True)
    line = json.dumps(reproduce(folder))
    with (folder / "starts.jsonl").open("a") as starts:
        print(line, file=starts)
    print(line)
