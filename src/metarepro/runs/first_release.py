"""Giving keys to the runs that release 0.1.0 stored, so that they need not be computed again.

Its files have one fingerprint for a whole job. `first_release.json` has what that release made it from, and
for each built-in optimizer and family the digest that keys use for code with the same
results. If a file's fingerprint can be made again, its runs came from the unedited release, and get the keys
of that code. Runs of a user's own code get none: the release could miss an edit to it. An optimizer
whose results have been corrected since has no such digest, and its runs get keys that no present code has.
"""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.sources import digest
from metarepro.runs.keys import NUMERICAL_LIBRARIES, Code
from metarepro.runs.wanted import Wanted, members

RECORD = Path(__file__).with_suffix(".json")


@cache
def _record() -> dict[str, Any]:
    return json.loads(RECORD.read_bytes())


class _EqualCode(Code):
    def __init__(self, libraries: dict[str, str]) -> None:
        super().__init__()
        self.libraries = libraries

    def _of(self, kind: str, name: str = "") -> str:
        return _record()["equal"][kind].get(name.partition("/")[0], "superseded")


def _released_digest(paths: Iterable[str]) -> str:
    found, waiting = {}, list(paths)
    while waiting:
        if (path := waiting.pop()) not in found:
            found[path], imports = _record()["files"][path]
            waiting += imports
    return digest(sorted((path.rpartition("/")[2], code) for path, code in found.items()))


def upgraded(metadata: Mapping[str, Any]) -> dict[str, Any]:
    """A result's metadata, with a present-day `fingerprint` and `series` if it can be given them."""
    if "series" in metadata:
        return dict(metadata)
    try:
        settings = metadata["settings"]
        libraries = {name: metadata["provenance"]["libraries"][name] for name in NUMERICAL_LIBRARIES}
        optimizers = _released_digest(f"optimizers/{each.algorithm}.py" for each in members(settings))
        problems = _released_digest(f"problems/{name.partition('/')[0]}.py" for name in settings["problems"])
        if metadata["fingerprint"] != digest(
            [settings, [_record()["notebook"], optimizers], problems, [], libraries]
        ):
            return dict(metadata)
        wanted = Wanted(settings, _EqualCode(libraries))
    except (KeyError, InputError):  # a user's own code, or a file that no job wrote
        return dict(metadata)
    return {**metadata, **wanted.metadata()}
