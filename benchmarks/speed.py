"""CPU time per objective call, ours beside other libraries'.

    make benchmark

The first run downloads each peer into an environment of its own, under benchmarks/.peers. Ours and theirs
are timed in turn for several rounds, and the medians are compared. Exits 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import venv
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import numpy as np
from peers import CEC_YEARS, DIM, POPULATION, batch, count_of, seconds_per_call

import metarepro as mr
from metarepro.core.search import Protocol
from metarepro.runs.run import Run, execute

HERE = Path(__file__).resolve().parent
ROUNDS = 7
PEERS = {"mealpy": "3.0.3", "pygmo": "2.20.0", "minionpy": "1.9.1"}
LEAST_SPEED_UP = {"mealpy": 200, "pygmo": 8, "minionpy": 3}
MOST_OVERHEAD = 5e-6  # seconds a call, for an objective in Python


def peer_python(name: str) -> Path:
    folder = HERE / ".peers" / f"{name}-{PEERS[name]}"
    if not (folder / "ready").exists():
        venv.create(folder, with_pip=True, clear=True)
        subprocess.run([folder / "bin/pip", "install", "-q", f"{name}=={PEERS[name]}"], check=True)
        (folder / "ready").touch()
    return folder / "bin/python"


def time_theirs(name: str, timer: str = "") -> dict[str, float]:
    one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [peer_python(name), HERE / "peers.py", timer or name]
    return json.loads(subprocess.check_output(command, env=one_thread))


def time_search(algorithm: str, problem: mr.Problem) -> float:
    run = Run(algorithm, {}, problem, DIM, Protocol(POPULATION, iterations=500), seed=0)
    seconds = calls = 0.0
    while seconds < 0.3:
        result = execute(run)
        seconds, calls = seconds + result.cpu_seconds, calls + result.outcome.evaluations
    return seconds / calls


def time_ours(case: str) -> float:
    if "/" not in case:
        return time_search(case, mr.problem("classic/rastrigin", DIM))
    dim = CEC_YEARS[int(case[3:7])][1]
    evaluate = partial(count_of, mr.problem(case, dim), batch(dim))
    evaluate()  # compiles
    return seconds_per_call(evaluate, 0.02)


def compare(peer: str) -> bool:
    rounds = []
    for _ in range(ROUNDS):
        rounds.append({case: (time_ours(case), seconds) for case, seconds in time_theirs(peer).items()})
    met = True
    for group in [f"cec{year}" for year in CEC_YEARS] if peer == "minionpy" else rounds[0]:
        cases = [case for case in rounds[0] if case.partition("/")[0] == group]
        ours, theirs = (
            np.array([geometric_mean(each[case][side] for case in cases) for each in rounds])
            for side in (0, 1)
        )
        ratios = theirs / ours
        met &= median(ratios) >= LEAST_SPEED_UP[peer]
        print(
            f"| {group.upper()} | {1e6 * median(ours):.3f} | {peer} {PEERS[peer]} "
            f"| {1e6 * median(theirs):.2f} | {median(ratios):.1f} ({ratios.min():.1f} to {ratios.max():.1f}) "
            f"| {LEAST_SPEED_UP[peer]} |",
            flush=True,
        )
    return met


def python_objective_overhead() -> float:
    """What a call of a Python objective costs in a GBO run, over the bare function."""
    points, objective = list(batch()), lambda x: x @ x
    bare = seconds_per_call(lambda: len([objective(x) for x in points]), 0.3)
    return time_search("gbo", mr.Problem(objective, [(-100, 100)] * DIM)) - bare


def main() -> int:
    for peer in PEERS:
        peer_python(peer)
    print(f"CPU microseconds a call at D = {DIM}, population {POPULATION}; medians of {ROUNDS} rounds.\n")
    print("| Case | Ours | Peer | Theirs | Speed-up (range) | Target |\n|---|---|---|---|---|---|")
    met = [compare(peer) for peer in PEERS]
    print()
    overhead = median(python_objective_overhead() for _ in range(ROUNDS))
    print(
        f"A Python objective costs {1e6 * overhead:.2f} µs a call over the bare function (target: at most 5)."
    )
    plain = median(time_ours("random_search") for _ in range(ROUNDS))
    print(f"Random search, in plain NumPy, costs {1e6 * plain:.2f} µs a call.")
    return 0 if all(met) and overhead <= MOST_OVERHEAD else 1


if __name__ == "__main__":
    sys.exit(main())
