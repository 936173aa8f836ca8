"""How a study's time and memory grow at ten times its runs, problems, algorithms or dimension.

python benchmarks/scaling.py
"""

import json
import tempfile
from pathlib import Path

from measuring import SNAKEMAKE, measure

import metarepro as mr
from metarepro.workflow.starter import init

SUITES = ("cec2017", "cec2014", "cec2020", "cec2022", "bbob")
PROBLEMS = [name for suite in SUITES for name in mr.problem_names(f"{suite}/*")]


def algorithms(count: int) -> list[dict[str, object]]:
    """Forms of one optimizer, so that each is as much work as the others."""
    return [{"name": "de", "label": f"DE{k}", "params": {"scale": 0.4 + k / 100}} for k in range(count)]


USUAL = {
    "algorithms": algorithms(5),
    "problems": PROBLEMS[:10],
    "dims": 10,
    "runs": 30,
    "max_evaluations": 10_000,
}
CHANGES = {
    "5 algorithms, 10 problems, 30 runs, D = 10": {},
    "10 × runs": {"runs": 300},
    "10 × problems": {"problems": PROBLEMS[:100]},
    "10 × algorithms": {"algorithms": algorithms(50)},
    "10 × dimension": {"dims": 100},
}


def row(experiment: dict[str, object]) -> str:
    with tempfile.TemporaryDirectory() as place:
        init(folder := Path(place))
        (folder / "config/studies/mine.yaml").write_text(json.dumps({"experiments": {"main": experiment}}))
        used = measure([*SNAKEMAKE, "--config", "studies=mine"], folder)
        seconds = mr.load_results("mine", root=folder).cpu_seconds.sum()
    return f"{seconds:.1f} | {used.cpu:.1f} | {used.megabytes:.0f}"


if __name__ == "__main__":
    mr.minimize(mr.problem(PROBLEMS[0], 10), algorithm="de", iterations=1)  # compiles
    print("| Study | Its runs (CPU s) | All of it (CPU s) | Largest process (MB) |\n|---|---|---|---|")
    for title, change in CHANGES.items():
        print(f"| {title} | {row(USUAL | change)} |", flush=True)
