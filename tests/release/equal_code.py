"""Declare the built-in code equal to the first release's, so that the runs which that stored stay current.

Run it after an edit that changes no result of any optimizer or problem, and only then. An optimizer whose
default results an edit does change goes into `CORRECTED` first.
"""

import json

from metarepro.optimizers import algorithms
from metarepro.problems import FAMILIES, problem_names
from metarepro.runs.first_release import RECORD
from metarepro.runs.keys import Code

# Optimizers whose defaults are no longer the release's, with the parameters that give its results.
CORRECTED = {
    name: {"sign_of_zero": 0.0, "enhance_next": False, "seeker_updates_best": True}
    for name in ("lsrun", "hrun")
}


def equal_code(released):
    """The present digests of the engine, and of the optimizers and families that are still as released."""
    code = Code()
    optimizers = [name for name in algorithms() if f"optimizers/{name}.py" in released]
    families = [name for name in FAMILIES if f"problems/{name}.py" in released]
    return {
        "engine": {"": code.of("engine")},
        "optimizer": {name: code.of("optimizer", name) for name in optimizers if name not in CORRECTED},
        "problem": {name: code.of("problem", problem_names(f"{name}/*")[0]) for name in families},
    }


if __name__ == "__main__":
    record = json.loads(RECORD.read_bytes())
    record["equal"] = equal_code(record["files"])
    RECORD.write_text(
        "{\n" + ",\n".join(f'"{key}": {json.dumps(value)}' for key, value in record.items()) + "\n}\n"
    )
