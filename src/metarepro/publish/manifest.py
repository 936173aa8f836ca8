"""`manifest.json`: what a folder of tables and figures holds, and what it was made from."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from metarepro.core.files import json_text, write_text


class Manifest:
    """Its keys are:

    source: a digest of the results and the study that the folder shows.
    items: by name, each with its `item`, `kind`, `caption`, `files` and `caveats`, and the `content` to show.
    frames: by name, the data frames that the report reads, each as its columns.
    jobs: the metadata of the result files.
    declared: the files that the study and the settings ask for.
    job: the fingerprint of the workflow's job that made the folder, unless something has been saved since.
    """

    def __init__(self, path: Path, source: str = "") -> None:
        self._path, self._source = path, source
        self._waiting: list[dict[str, Any]] | None = None

    def _empty(self) -> dict[str, Any]:
        return {"source": self._source, "items": {}, "frames": {}, "jobs": [], "declared": []}

    def read(self) -> dict[str, Any]:
        try:
            return self._empty() | json.loads(self._path.read_bytes())
        except (OSError, ValueError):
            return self._empty()

    def update(self, **changes: Any) -> None:
        """Add to `items` or `frames`, or set another key. What was made from another source is dropped."""
        if self._waiting is None:
            self._write([changes])
        else:
            self._waiting.append(changes)

    @contextmanager
    def at_once(self) -> Iterator[None]:
        """Updates are written when the block ends. From its start, the manifest names no job."""
        if "job" in self.read():
            self.update()
        self._waiting = waiting = list[dict[str, Any]]()
        try:
            yield
        finally:
            self._waiting = None
            if waiting:
                self._write(waiting)

    def _write(self, updates: list[dict[str, Any]]) -> None:
        found = self.read()
        found = found if found["source"] == self._source else self._empty()
        found.pop("job", None)
        for key, value in (change for changes in updates for change in changes.items()):
            found[key] = found[key] | value if key in ("items", "frames") else value
        write_text(self._path, json_text(found))


def seal(path: Path, fingerprint: str) -> None:
    """Record that the job with this fingerprint has run to its end."""
    if path.is_file():
        Manifest(path, Manifest(path).read()["source"]).update(job=fingerprint)
