"""Declare the built-in code equal to what it was, so that stored and archived runs stay current.

    python tests/release/equal_code.py [FILE_WITH_OTHER_RESULTS ...]

Run it after an edit that changes no result, once `same_results.py` has shown that. Name the files whose
results did change, as in optimizers/gwo.py; an optimizer among them also goes into `CORRECTED`.
"""

import json
import sys

from metarepro.core.sources import PACKAGE, code_digest
from metarepro.optimizers import algorithms
from metarepro.problems import FAMILIES, problem_names
from metarepro.runs.keys import ENGINE, EQUAL_CODE, Code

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
    declared, lines = json.loads(EQUAL_CODE.read_bytes()), []
    for name in sys.argv[1:]:
        del declared[name]
    names = [f"optimizers/{each}.py" for each in algorithms()] + [f"problems/{each}.py" for each in FAMILIES]
    for name in (ENGINE.relative_to(PACKAGE).as_posix(), *names):
        now = code_digest([PACKAGE / name])
        lines.append(f'"{name}": {json.dumps([now, declared.get(name, [now])[-1]])}')
    EQUAL_CODE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
