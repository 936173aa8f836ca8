"""What a user's code rests on, each with a digest: its files, the data that it reads, and libraries."""

import hashlib
import os
import sysconfig
import time
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from importlib import metadata
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from metarepro.core.errors import InputError
from metarepro.core.files import cache_root, project_root
from metarepro.core.sources import PACKAGE, code_digest, source_digest

# A dependency's name is a file's path, or starts with one of these.
LIBRARY, BUILT_IN = "library:", "metarepro:"

# Python's audit events that `Dependencies.observe` takes. After some, files are read out of its sight.
_UNSEEN = dict.fromkeys(
    ("subprocess.Popen", "os.system", "os.posix_spawn", "os.fork"), "starts another process"
)
_UNSEEN["sqlite3.connect"] = "opens a database"
EVENTS = {"open", "os.rename", "os.remove", "ctypes.dlopen", *_UNSEEN}
_OWN_READERS = {
    "cv2",
    "duckdb",
    "h5py",
    "lightgbm",
    "netCDF4",
    "onnxruntime",
    "polars",
    "pyarrow",
    "tables",
    "xarray",
    "xgboost",
}

_SETTLED = 2  # seconds; a file that is younger can change again without changing its date
_TICK = 0.02  # seconds by which a file's date may lag the clock
_SYSTEM = ("/dev/", "/etc/", "/proc/", "/sys/", "/usr/lib/", "/usr/share/")
_INSTALLED = (PACKAGE, *(Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib")))


def is_installed(path: Path) -> bool:
    """Whether a file belongs to Python or to a library, whose version stands for it."""
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or any(
        map(path.is_relative_to, _INSTALLED)
    )


@cache
def _distributions() -> Mapping[str, list[str]]:
    return metadata.packages_distributions()  # slow


@cache
def library_version(name: str) -> str:
    """Of the package of that name; nothing if it is not installed."""
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def _module_version(name: str) -> str:
    return library_version(name) or " ".join(map(library_version, sorted(_distributions().get(name, ()))))


def _signature(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


@lru_cache(maxsize=100_000)
def _content_digest(path: Path, signature: object) -> str:
    if path.suffix == ".py":
        source = path.read_bytes()
        try:
            return source_digest(path, source)
        except InputError:  # a script that this Python is not meant to run
            pass
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:20]


def file_digest(path: Path) -> str:
    """Of a Python file's code, or any other file's bytes; nothing if there is no such file."""
    signature = _signature(path)
    young = signature and abs(time.time() - signature[0] / 1e9) < _SETTLED
    try:
        return (_content_digest.__wrapped__ if young else _content_digest)(path, signature)
    except OSError:
        return ""


def name_in(root: Path, path: Path) -> str:
    """A file's name as a dependency, which stays the same when the project is moved."""
    return Path(os.path.relpath(path, root) if path.drive == root.drive else path).as_posix()


def present_digest(name: str, root: Path) -> str:
    """What a dependency's digest would be now."""
    if name.startswith(LIBRARY):
        return _module_version(name.removeprefix(LIBRARY))
    if name.startswith(BUILT_IN):
        path = PACKAGE / name.removeprefix(BUILT_IN)
        return code_digest([path]) if path.is_file() else ""
    return file_digest(root / name)


def unchanged(digests: Mapping[str, str]) -> bool:
    """Whether all that `Dependencies.digests` once gave still holds."""
    return all(present_digest(name, project_root()) == value for name, value in digests.items())


class Dependencies:
    """Each keeps the digest that it had when it was first used."""

    def __init__(self, files: Iterable[Path] = ()) -> None:
        self._root, self._began = project_root(), time.time()
        self._cache = cache_root()  # not within `observe`: on Windows, finding it causes one of the `EVENTS`
        self._files: dict[Path, tuple[str, tuple[int, ...]]] = {}
        self._others: dict[str, str] = {}
        self._lag = 0.0
        self._ignored: set[Path] = set()
        self.included: list[Dependencies] = []  # those of other users' files that this code loads
        self.blind_spot = ""  # what the code did that we cannot follow
        for path in files:
            self.add_file(path)

    def add_file(self, path: Path, known: str = "") -> None:
        if path not in self._files:
            signature = _signature(path)
            self._files[path] = "", signature  # first, as the file is opened for its digest
            self._files[path] = known or file_digest(path), signature
        elif known and known != self._files[path][0]:
            self._files[path] = "both versions", ()  # so that undoing the edit does not hide it

    def add_library(self, module: str) -> None:
        self._add(LIBRARY + module)
        if module in _OWN_READERS:
            self.blind_spot = f"imports {module}, which opens files by itself"

    def add_built_in(self, path: Path) -> None:
        self._add(BUILT_IN + path.relative_to(PACKAGE).as_posix())

    def _add(self, name: str) -> None:
        if name not in self._others:
            self._others[name] = present_digest(name, self._root)

    def begin_run(self) -> None:
        """A file that is written from now on is taken for output; one that the user saved before is not."""
        self._began = time.time()
        for each in self.included:
            each.begin_run()

    def observe(self, event: str, arguments: tuple[Any, ...]) -> None:
        """The code has caused one of the `EVENTS`."""
        if event in _UNSEEN or event == "ctypes.dlopen":
            self._lag = _TICK  # from now on, its output may be written out of our sight
        if event in _UNSEEN:
            self.blind_spot = _UNSEEN[event]
        elif isinstance(name := arguments[event == "os.rename"], str | bytes | os.PathLike):
            path = Path(os.path.abspath(os.fsdecode(name)))  # noqa: PTH100 (resolving links would be slow)
            flags = arguments[2] if event == "open" else 0
            if event == "os.remove":
                self._ignored.discard(path)  # an objective may use a new scratch file for each call
            elif event == "os.rename" or flags & (os.O_WRONLY | os.O_RDWR):
                self._note_write(path, updating=bool(flags & os.O_RDWR and not flags & os.O_CREAT))
            else:
                self._note_read(path)

    def _note_read(self, path: Path) -> None:
        """A file that the code opens counts, unless it is the system's, a cache, or the code's output."""
        if path in self._files or path in self._ignored:
            return
        if path.parent.name == "__pycache__":
            if path.suffix == ".pyc" and path.name.count(".") == 2:
                self._note_read(Path(source_from_cache(str(path))))
        elif self._is_plumbing(path):
            self._ignored.add(path)
        elif path.is_file() and self._began - self._lag < path.stat().st_mtime <= time.time() + _SETTLED:
            self.blind_spot = self.blind_spot or f"reads {path.name}, which was written while it ran"
            self._ignored.add(path)
        elif path.is_file():
            self.add_file(path)

    def _note_write(self, path: Path, updating: bool) -> None:
        if updating and not self._is_plumbing(path):
            self.blind_spot = f"opens {path.name} for update"
        if path.suffix != ".py":
            self._files.pop(path, None)
            self._ignored.add(path)

    def _is_plumbing(self, path: Path) -> bool:
        if is_installed(path) or path.suffix in (".nbi", ".nbc") or path.is_relative_to(self._cache):
            return True
        settings = str(path).startswith((*_SYSTEM, f"{Path.home()}{os.sep}."))
        return settings and not path.is_relative_to(self._root)

    def digests(self) -> dict[str, str]:
        """By name; a file's is its path from the project's folder."""
        found = {name: value for each in self.included for name, value in each.digests().items()}
        for path, (value, _) in list(self._files.items()):
            found[name_in(self._root, path)] = value
        return found | self._others

    def code(self) -> dict[str, str]:
        """The `digests` of the code and the libraries, without those of data."""
        return {k: v for k, v in self.digests().items() if k.endswith(".py") or k.startswith(LIBRARY)}

    def edited(self) -> Path | None:
        """A file that is not as it was. Data may have been read in between, so an undone edit counts too."""
        for path, (value, signature) in list(self._files.items()):
            if file_digest(path) != value or (path.suffix != ".py" and _signature(path) != signature):
                return path
        return next(filter(None, (each.edited() for each in self.included)), None)
