"""Files: where the project and the cache are, and writing without leaving half a file."""

import errno
import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from glob import glob
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_cache_path

from metarepro.core.errors import InputError

if TYPE_CHECKING:
    import numpy as np

_WRITTEN = ("data/archive", "data/jobs", "data/results", "data/workflow.lock", "figures", "logs")


def project_root() -> Path:
    """The nearest folder, from the working one up, that holds a Snakefile; else the working one."""
    here = Path.cwd()
    return next((folder for folder in (here, *here.parents) if (folder / "Snakefile").is_file()), here)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Make the folder of `path`, and explain a full disk."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise InputError(
            f"The disk is full, so {path} was not written. Free some space and run again."
        ) from None


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary path to write to, which replaces `path` only if the block ends well."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with writing(path):
            yield partial
            with partial.open("r+b") as written:
                os.fsync(written.fileno())
            partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def write_text(path: Path, text: str) -> None:
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8")


def json_text(value: object) -> str:
    """JSON of something that may hold NumPy's arrays and numbers."""
    return json.dumps(value, default=lambda each: each.tolist())


def cache_root() -> Path:
    return Path(os.environ.get("METAREPRO_CACHE") or user_cache_path("metarepro"))


def cache_folder(key: str) -> Path | None:
    """A folder of that name in the user's cache, or None if none can be written to."""
    folder = cache_root() / key
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None


def cached_array(key: str, compute: Callable[[], "np.ndarray"]) -> "np.ndarray":
    """`compute()`, done once for each key however many processes ask."""
    import numpy as np  # here, as the notebook runner imports this file for every job
    from filelock import FileLock

    if (folder := cache_folder(key)) is None:
        return compute()
    with FileLock(folder / "lock"):
        with suppress(OSError, ValueError, EOFError):
            return np.load(folder / "array.npy")
        array = compute()
        with atomic(folder / "array.npy") as partial, partial.open("wb") as file:
            np.save(file, array)
        return array


def user_file(name: str) -> Path:
    """The file that `name` means, looked for in the working folder and then the project's."""
    for path in (Path(name), project_root() / name):
        if path.is_file():
            return path.resolve()
    raise InputError(f"There is no file {name}. Give its path from the project folder, {project_root()}.")


def _files_in(folder: Path, root: Path) -> Iterator[Path]:
    """Without hidden files and what the workflow writes, which would change while a job runs."""
    for path in folder.iterdir():
        if not path.name.startswith((".", "__pycache__")) and path not in map(root.joinpath, _WRITTEN):
            yield from _files_in(path, root) if path.is_dir() else [path]


def matching_files(patterns: Iterable[str]) -> list[Path]:
    """The files that these paths, folders or patterns mean, from the project's folder."""
    root, files = project_root(), set[Path]()
    for pattern in map(os.path.expanduser, patterns):
        names = [pattern] if (root / pattern).exists() else glob(pattern, root_dir=root)  # noqa: PTH207
        matches = {root / name for name in names} - set(map(root.joinpath, _WRITTEN))
        found = {
            each for match in matches for each in (_files_in(match, root) if match.is_dir() else [match])
        }
        if not found:
            raise InputError(f"There is no file {pattern}. Give its path from the project folder, {root}.")
        files |= found
    return sorted(files)
