"""What identifies a run: its settings, the code and data that can change its numbers, and the libraries."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from metarepro.core.dependencies import file_digest, library_version, name_in
from metarepro.core.files import matching_files, project_root
from metarepro.core.sources import code_digest, digest
from metarepro.core.user_code import load_user_code
from metarepro.optimizers import find_optimizer, optimizer_file
from metarepro.problems import LIBRARIES, is_own, problem, problem_file

NUMERICAL_LIBRARIES = ("numpy", "numba", "llvmlite")  # a new version of these can change a run
ENGINE = Path(__file__).with_name("run.py")  # with all that it imports
# For a built-in file: its digest now, and the one that keys use, of the first code with the same results.
EQUAL_CODE = Path(__file__).with_name("equal_code.json")


def library_versions(names: Sequence[str] = NUMERICAL_LIBRARIES) -> dict[str, str]:
    return {name: library_version(name) for name in names}


class Code:
    """Digests of the code as it is now. Each is worked out once, so make a new `Code` to see an edit."""

    def __init__(self) -> None:
        self.libraries = library_versions()
        self.of = cache(self._of)
        self._exact = cache(lambda path: code_digest([path]))
        self._equal = dict(json.loads(EQUAL_CODE.read_bytes()).values())

    def _of_file(self, path: Path) -> str:
        return self._equal.get(self._exact(path), self._exact(path))

    def _of_own(self, name: str) -> str:
        """No test can vouch that an edit of the engine leaves a user's results as they were."""
        return digest([load_user_code(name).digest, self._exact(ENGINE)])

    def _of(self, kind: str, name: str = "") -> str:
        """`kind` is engine, optimizer or problem."""
        if kind == "engine":
            return self._of_file(ENGINE)
        if name.endswith(".py") and kind == "optimizer":
            return self._of_own(name)
        if kind == "optimizer":
            return self._of_file(optimizer_file(name))
        if not is_own(name):
            libraries = library_versions(LIBRARIES.get(name.partition("/")[0], ()))
            return digest([self._of_file(problem_file(name)), libraries])
        source = self._of_own(name) if name.endswith(".py") else self._of_file(problem_file(name))
        return digest(
            [source, [[a.shape, hashlib.sha256(a.tobytes()).hexdigest()] for a in problem(name).data]]
        )


def declared_digest(patterns: Sequence[str]) -> list[tuple[str, str]]:
    files = matching_files(patterns) if patterns else []
    return [(name_in(project_root(), path), file_digest(path)) for path in files]


def changed_parameters(algorithm: str, params: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are not at their defaults, so that stating a default makes no other run."""
    defaults = find_optimizer(algorithm).defaults
    return {
        name: value
        for name, value in params.items()
        if not (type(value) is type(defaults.get(name)) and name in defaults and value == defaults[name])
    }
