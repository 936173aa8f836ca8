"""Make the archive from a finished whole_run.py, with its costs in data/archive/whole_run.json.

python benchmarks/publish_run.py FOLDER 'the machine, in words'
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
from measuring import ROOT

import metarepro as mr
from metarepro.runs.archive import ARCHIVE, archive_file
from metarepro.runs.result_files import origins
from metarepro.study.settings import load_settings

RECORD = ARCHIVE / "whole_run.json"
RELEASE = "21ee44f"
WHICH = ["experiment", "algorithm", "problem", "dim", "run"]


def costs(folder: Path) -> dict[str, object]:
    """Of the whole command, and of its runs alone. A run that several studies use counts once."""
    starts = [json.loads(line) for line in (folder / "starts.jsonl").read_text().splitlines()]
    if starts[-1]["exit_code"]:
        sys.exit("That run has not ended. Give whole_run.py the same folder again.")
    log, energy = (folder / "log.txt").read_text(), load_settings(folder / "project", {}).energy
    key = ["series", "run"]
    stored = (folder / "project/data/results/store").glob("*/*.runs")
    runs = pd.concat(pd.read_parquet(path, columns=[*key, "evaluations", "cpu_seconds"]) for path in stored)
    seconds = sum(start["cpu_seconds"] for start in starts)
    kwh = seconds * energy.watts_per_core / 3.6e6
    return {
        "starts": starts,
        "jobs": len(re.findall(r"^Finished jobid: \d+ \(Rule: (?!all\))", log, re.M)),
        "failed_jobs": len(re.findall(r"^Error in rule", log, re.M)),
        "runs": len(runs.drop_duplicates(key)),
        "calls": int(runs.drop_duplicates(key).evaluations.sum()),
        "cpu_seconds": seconds,
        "cpu_seconds_of_runs": round(runs.cpu_seconds.sum()),
        "assumed": energy.model_dump(include={"watts_per_core", "kg_co2_per_kwh"}),
        "estimated_kwh": round(kwh, 5),
        "estimated_kg_co2": round(kwh * energy.kg_co2_per_kwh, 5),
    }


def beside_release() -> dict[str, object]:
    """The release's archived runs, and how many of them now have another value or number of calls."""
    with tempfile.TemporaryDirectory() as folder:
        files = subprocess.check_output(["git", "archive", RELEASE, ARCHIVE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=files, check=True)
        released = {
            path.stem: mr.load_archive(path.stem, root=folder) for path in Path(folder, ARCHIVE).iterdir()
        }
    jobs = [job for runs in released.values() for job in runs.attrs["files"].values()]
    then, now = (
        pd.concat({name: runs.set_index(WHICH)[["best", "evaluations"]] for name, runs in side.items()})
        for side in (released, {name: mr.load_archive(name, root=ROOT) for name in released})
    )
    both = then.index.intersection(now.index)
    return {
        "commit": RELEASE,
        "processors": sorted({origin["provenance"]["cpu"] for job in jobs for origin in origins(job)}),
        "runs": len(then),
        "no_longer_made": len(then) - len(both),
        "differ": then.loc[both].compare(now.loc[both]).groupby("algorithm").size().to_dict(),
    }


def main(folder: Path, machine: str) -> None:
    clone, record = folder / "project", costs(folder)
    studies = load_settings(clone, {}).studies
    shutil.rmtree(clone / ARCHIVE)  # so that nothing of the earlier archive can stay
    subprocess.run([clone / ".venv/bin/metarepro", "archive", *studies], cwd=clone, check=True)
    for name in map(archive_file, studies):
        shutil.copyfile(clone / name, ROOT / name)
    text = json.dumps({"machine": machine, **record, "release": beside_release()}, indent=1)
    (ROOT / RECORD).write_text(text + "\n")
    print(text)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2])
