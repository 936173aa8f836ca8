"""The five papers at paper scale, beside the first release: five_papers.py FOLDER. It takes hours.

The two sides run at the same time, so that the machine's drift hits both, and each starts with an empty
compile cache. Their results stay in FOLDER, and the runs that both have are compared bit for bit.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
from measuring import SNAKEMAKE, Side, Used

STUDIES = ["gbo", "adaptive_run", "run", "rsa", "aro"]
WHICH = ["algorithm", "problem", "dim", "run"]
OUTCOME = ["best", "evaluations", "x", "curve"]


def reproduce(side: Side) -> list[Used]:
    return [side.run(*SNAKEMAKE, "--config", f"studies={study}") for study in STUDIES]


def runs_of(project: Path, study: str) -> pd.DataFrame:
    frames = [
        pd.read_parquet(path, columns=[*WHICH, *OUTCOME, "cpu_seconds"]).assign(experiment=path.parent.name)
        for path in sorted((project / "data/results/paper" / study).glob("*/*.parquet"))
    ]
    runs = pd.concat(frames).set_index(["experiment", *WHICH])
    return runs.assign(**{name: runs[name].map(lambda each: each.tobytes()) for name in ("x", "curve")})


def compare(then: Path, now: Path, study: str) -> str:
    before, after = runs_of(then, study), runs_of(now, study)
    both = before.index.intersection(after.index)
    before, after = before.loc[both], after.loc[both]
    differing = before[OUTCOME].compare(after[OUTCOME]).groupby("algorithm").size().to_dict()
    minutes = f"{before.cpu_seconds.sum() / 60:.1f} | {after.cpu_seconds.sum() / 60:.1f}"
    return f"{len(both):,} | {minutes} | {differing or 'none'}"


if __name__ == "__main__":
    (folder,) = (Path(each).resolve() for each in sys.argv[1:])
    sides = Side("21ee44f", folder / "then"), Side("HEAD", folder / "now")
    with ThreadPoolExecutor() as pool:
        used = list(pool.map(reproduce, sides))
    print("| Study | CPU min, release | Now | GB | Runs in both | Their min, release | Now | Differ |")
    for study, then, now in zip(STUDIES, *used, strict=True):
        costs = f"{then.cpu / 60:.1f} | {now.cpu / 60:.1f} | {now.megabytes / 1000:.1f}"
        print(f"| {study} | {costs} | {compare(sides[0].folder, sides[1].folder, study)} |")
