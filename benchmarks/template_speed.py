"""CPU time per objective call of the files that `metarepro new` writes: plain, compiled, and the built-in.

    python benchmarks/template_speed.py

The three forms and mealpy's GWO are timed in turn for several rounds. Exits 1 if a target is missed.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from peers import DIM, POPULATION
from speed import time_search, time_theirs

import metarepro as mr
from metarepro.problems import fixed_dim
from metarepro.workflow.forking import has_template, source_of

ROUNDS = 5
MOST_PLAIN, LEAST_SPEED_UP = 3e-6, 50  # either will do
MOST_COMPILED = 2  # times the built-in's


def forms(name: str, folder: Path) -> tuple[list[str], float]:
    """The three algorithms, and the CPU seconds that compiling the template took."""
    plain, compiled = folder / f"{name}.py", folder / f"{name}_compiled.py"
    plain.write_text(source := source_of(name), encoding="utf-8")
    marked = source.replace("def optimize(", "import metarepro as mr\n@mr.compiled\ndef optimize(")
    compiled.write_text(marked, encoding="utf-8")
    for algorithm in (name, compiled):
        started = time.process_time()
        mr.minimize(mr.problem("classic/sphere", DIM), algorithm=algorithm, iterations=1)
    return [str(plain), str(compiled), name], time.process_time() - started


def gwo_on_the_classic_functions(algorithms: list[str]) -> bool:
    names = [name for name in mr.problem_names("classic/*") if fixed_dim(name) is None]
    ours, theirs = [], []
    for _ in range(ROUNDS):
        ours.append([[time_search(each, mr.problem(name, DIM)) for each in algorithms] for name in names])
        theirs.append(time_theirs("mealpy", "gwo")["gwo"])
    plain, compiled, built_in = np.transpose(ours)  # by function and round
    speed_ups, ratios = np.median(theirs / plain, axis=1), np.median(compiled / built_in, axis=1)
    print(f"GWO on {len(names)} classic functions: the mean, and the range over the functions.")
    for label, values in {
        "plain, µs": 1e6 * np.median(plain, axis=1),
        "compiled, µs": 1e6 * np.median(compiled, axis=1),
        "built-in, µs": 1e6 * np.median(built_in, axis=1),
        f"mealpy's {1e6 * np.median(theirs):.0f} µs on the sphere, over plain": speed_ups,
        "compiled over built-in": ratios,
    }.items():
        print(f"  {label}: {values.mean():.2f} ({values.min():.2f} to {values.max():.2f})", flush=True)
    return (np.median(plain, axis=1).mean() <= MOST_PLAIN or speed_ups.mean() >= LEAST_SPEED_UP) and (
        ratios.mean() <= MOST_COMPILED
    )


def main() -> int:
    print(f"CPU microseconds a call at D = {DIM}, population {POPULATION}; medians of {ROUNDS} rounds.\n")
    with tempfile.TemporaryDirectory() as folder:
        templates = {name: forms(name, Path(folder)) for name in filter(has_template, mr.algorithms())}
        met = gwo_on_the_classic_functions(templates["gwo"][0])
        print("\n| On Rastrigin's | Plain | Compiled | Built-in | Compiling (s) |\n|---|---|---|---|---|")
        rastrigin = mr.problem("classic/rastrigin", DIM)
        for name, (algorithms, seconds) in templates.items():
            times = np.median(
                [[time_search(each, rastrigin) for each in algorithms] for _ in range(ROUNDS)], 0
            )
            print(
                f"| {name.upper()} |",
                *(f"{1e6 * each:.2f} |" for each in times),
                f"{seconds:.0f} |",
                flush=True,
            )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
