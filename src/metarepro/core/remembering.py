"""Small results that are worked out from a file's bytes, kept in the user's cache for later processes."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.files import cache_root, write_text


class Remembered:
    """`key` must cover the code that works the results out. A lost or damaged file only costs time."""

    def __init__(self, key: str) -> None:
        self._name, self._changed = f"{key}.json", False

    @cached_property
    def _entries(self) -> dict[str, Any]:
        with suppress(OSError, TypeError, ValueError):
            return dict(json.loads((cache_root() / self._name).read_bytes()))
        return {}

    def recall(self, name: str, content: bytes, work_out: Callable[[], Any]) -> Any:
        """The result for the file of that name, if it had this content; else `work_out()`, for JSON."""
        seen = hashlib.sha256(content).hexdigest()
        if self._entries.get(name, [""])[0] != seen:
            self._entries[name], self._changed = [seen, work_out()], True
        return self._entries[name][1]

    def save(self) -> None:
        if self._changed:
            self._changed = False
            with suppress(OSError, InputError):
                write_text(cache_root() / self._name, json.dumps(self._entries))
