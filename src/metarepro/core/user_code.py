"""Loading a user's Python file, and the helpers that it imports, so that we know what really runs.

Each file gets a package of its own, named after its path, and its `import helper` is taken to mean that
package's. So two helpers of one name stay apart, an import inside a function works at any time, and another
process can unpickle the user's classes. An audit hook tells `Dependencies` of the files that the code opens.
"""

import builtins
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any
from urllib.parse import quote, unquote

import numba
import numpy as np

from metarepro.core.dependencies import EVENTS, Dependencies, is_installed
from metarepro.core.errors import InputError, describe
from metarepro.core.files import project_root, user_file
from metarepro.core.global_rng import seeded
from metarepro.core.module_state import state_digest
from metarepro.core.sources import PACKAGE, digest, import_closure, source_digest
from metarepro.importing import USER_PREFIX, Alias

# A user's optimizers/random.py does not hide these from the files beside it.
_NEVER_HIDDEN = {*sys.stdlib_module_names, "__main__", "metarepro", "numba", "numpy", "pandas", "scipy"}
_MARK = "__metarepro_code__"  # in the builtins of a user's modules

_loaded: dict[Path, "UserCode"] = {}
_aliases: set[str] = set()
_running: list["UserCode"] = []


class UserCode:
    """One file and its helpers. `digest` is of the code and the libraries that loading it took."""

    def __init__(self, path: Path) -> None:
        _install_hooks()
        self.path, self.roots = path, [path.parent, project_root()]
        self.package = USER_PREFIX + quote(path.as_posix(), safe="/:").replace(".", "%2E")
        self.dependencies, self.digest = Dependencies(), ""
        self.keyed: dict[str, str] = {}  # the dependencies that `digest` covers
        self._stem = path.stem.replace(".", "_")
        self._builtins = vars(builtins) | {"__import__": self._import, _MARK: self}
        self._compiled: dict[Path, CodeType] = {}
        self._found: dict[str, ModuleSpec | None] = {}
        self._added_paths: list[str] = []  # by the code, to sys.path
        self._states: dict[ModuleType, str | None] = {}
        self._listings: dict[Path, set[Path]] = {}  # the folders that it looked through while it was loaded
        self._included: list[UserCode] = []
        self._executing = self._has_run = False
        self._numba_cache = tempfile.TemporaryDirectory()

    def load(self) -> None:
        """Execute the code anew, from the same source as before."""
        for name in [name for name in sys.modules if name.startswith(f"{self.package}.")]:
            del sys.modules[name]
        _loaded[self.path], self._states = self, {}
        sys.modules[self.package] = module_from_spec(ModuleSpec(self.package, None, is_package=True))
        try:
            with running([self]):
                self.module = import_module(f"{self.package}.{self._stem}")
            if not self.digest:
                # Also what is imported inside functions: that may happen unseen, in another process.
                for path, code in import_closure([self.path], self.roots).items():
                    if not is_installed(path):
                        self.dependencies.add_file(path, code)
        except BaseException as error:
            del _loaded[self.path]
            if isinstance(error, InputError):
                raise InputError(f"{self.path.name}: {error}") from None
            if isinstance(error, Exception | SystemExit):
                cause = describe(error, self.path).replace(f"{self.package}.", "")
                raise InputError(f"{self.path} cannot be imported. {cause}. Correct the file.") from error
            raise
        if not self.digest:
            # Stored runs name the data that they read, but only a key can show a folder's new file.
            self.keyed = self.dependencies.digests() if self._listings else self.dependencies.code()
            self.digest = digest(
                self.keyed
            )  # with their paths: two copies may read different files beside them
        self._has_run = False

    def names_used(self) -> set[str]:
        """The global names and attributes in its source."""
        names, waiting = set[str](), list(self._compiled.values())
        while waiting:
            code = waiting.pop()
            names.update(code.co_names)
            waiting += [each for each in code.co_consts if isinstance(each, CodeType)]
        return names

    def is_outdated(self) -> bool:
        if not self.digest or self.roots[1] != project_root() or self.dependencies.edited():
            return True
        return any(_listing(folder) != names for folder, names in self._listings.items())

    def note_listing(self, folder: Path) -> None:
        if self._executing and not self.digest:
            self._listings[folder] = _listing(folder)
        elif folder not in self._listings:
            self.dependencies.blind_spot = "lists a folder during a run"

    def reset(self) -> None:
        """Undo whatever a run has left in the code's variables."""
        if self._has_run and self._is_altered():
            self.load()
        self._has_run = False

    def _is_altered(self) -> bool:
        altered = any(not was or state_digest(module) != was for module, was in self._states.items())
        return altered or any(each._is_altered() for each in self._included)

    def include(self, other: "UserCode") -> None:
        """This code has loaded another user's file, and so rests on it."""
        if other is not self and other not in self._included and self not in other._included:
            self._included.append(other)
            self.dependencies.included.append(other.dependencies)

    def note_run(self) -> None:
        self._has_run = True
        for each in self._included:
            each.note_run()

    def locate(self, name: str) -> ModuleSpec | None:
        """Where the top-level module `name` is, if it is the user's own and not a library."""
        if name in _NEVER_HIDDEN:
            return None
        if name not in self._found:
            elsewhere = [*self._added_paths, *sys.path]
            spec = PathFinder.find_spec(name, [*map(str, self.roots), *elsewhere])
            if spec and spec.origin == str(self.path):  # cma.py wraps the library cma
                spec = (
                    PathFinder.find_spec(name, [each for each in elsewhere if is_installed(Path(each))])
                    or spec
                )
            if spec is None and name not in sys.modules:  # an editable install may have a finder of its own
                self._found[name] = None
                spec = find_spec(name)
                del self._found[name]
            if spec is None:
                return None
            self._found[name] = spec if self._is_own(spec) else None
        return self._found[name]

    def _is_own(self, spec: ModuleSpec) -> bool:
        places = [
            Path(each).resolve() for each in spec.submodule_search_locations or filter(None, [spec.origin])
        ]
        # Folders of one name with no __init__.py are one package, and some library may have a `lib` too.
        if spec.origin is None and places and any(places[0].rglob("*.py")):
            del places[1:]
        if not places or any(map(is_installed, places)):
            return False
        return places[0].parent in self.roots or not any(places[0].parent.glob("*.dist-info"))  # pip --target

    def spec_of(self, name: str, path: Sequence[str] | None) -> ModuleSpec | None:
        """Of a module in this code's package."""
        inner = name.removeprefix(f"{self.package}.")
        if "." in inner:
            found = PathFinder.find_spec(inner.rpartition(".")[2], path)
        elif inner == self._stem:
            found = spec_from_file_location(inner, self.path)
        else:
            found = self.locate(inner)
        if found is None:
            return None
        folders = None if found.submodule_search_locations is None else list(found.submodule_search_locations)
        if found.origin is None:
            spec = ModuleSpec(name, None)
            spec.submodule_search_locations = folders
            return spec
        if not found.origin.endswith(".py"):
            self.dependencies.add_file(Path(found.origin))
            return spec_from_file_location(name, found.origin, submodule_search_locations=folders)
        loader = _Loader(name, found.origin)
        return spec_from_file_location(name, found.origin, loader=loader, submodule_search_locations=folders)

    def execute(self, module: ModuleType, path: Path) -> None:
        if path not in self._compiled:
            # From the source: cached bytecode misses an edit of the same length within the same second.
            source = path.read_bytes()
            self.dependencies.add_file(path, source_digest(path, source))
            self._compiled[path] = compile(source, path, "exec", dont_inherit=True)
        vars(module)["__builtins__"] = self._builtins
        self._states[module] = ""
        if self._executing:
            exec(self._compiled[path], vars(module))
            return
        with self._outermost_import():
            exec(self._compiled[path], vars(module))
        self._states |= {each: state_digest(each) for each, state in self._states.items() if state == ""}

    @contextmanager
    def _outermost_import(self) -> Iterator[None]:
        config: Any = numba.config
        usual_paths, usual_cache = list(sys.path), config.CACHE_DIR
        # What the user's `njit(cache=True)` kept on disk would miss an edit to a file that it imports.
        self._executing, config.CACHE_DIR = True, self._numba_cache.name
        try:
            with seeded(np.random.SeedSequence(0)):  # every job must see the same problem
                yield
        finally:
            self._added_paths += [each for each in sys.path if each not in (*usual_paths, *self._added_paths)]
            self._executing, config.CACHE_DIR, sys.path[:] = False, usual_cache, usual_paths

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        top = name.partition(".")[0]
        # C code, such as pickle's, passes an empty list, and then looks in sys.modules for the very name.
        if level or fromlist == [] or name.startswith(USER_PREFIX):
            return builtins.__import__(name, globals, locals, fromlist, level)
        if self.locate(top):
            module = builtins.__import__(f"{self.package}.{name}", globals, locals, fromlist)
            return module if fromlist else sys.modules[f"{self.package}.{top}"]
        missing = [each for each in self._added_paths if each not in sys.path]
        sys.path.extend(missing)
        try:
            module = builtins.__import__(name, globals, locals, fromlist)
        finally:
            for each in missing:
                sys.path.remove(each)
        if top == PACKAGE.name:
            for used in (sys.modules[name], *(getattr(module, member, None) for member in fromlist or ())):
                if isinstance(used, ModuleType) and (file := getattr(used, "__file__", None)):
                    self.note_use(Path(file).resolve())
        elif top not in sys.stdlib_module_names:
            self.dependencies.add_library(top)
        return module

    def note_use(self, path: Path) -> None:
        if path.is_relative_to(PACKAGE):
            self.dependencies.add_built_in(path)
        else:
            self.dependencies.add_file(path)


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        _loaded[_path_of(self.name)].execute(module, Path(self.path).resolve())


def _listing(folder: Path) -> set[Path]:
    return set(folder.glob("*"))


def _path_of(module: str) -> Path:
    return Path(unquote(module.removeprefix(USER_PREFIX).partition(".")[0]))


def find_user_module(name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """For `importing.Finder`. The package itself is asked for when another process unpickles something."""
    if (file := _path_of(name)) not in _loaded:
        _loaded[file] = UserCode(file)
    code = _loaded[file]
    return ModuleSpec(name, None, is_package=True) if name == code.package else code.spec_of(name, path)


def load_user_code(name: str) -> UserCode:
    """A user's file as it is now, and as if no run had used it."""
    path, caller = user_file(name), calling_code()
    code = _loaded.get(path)
    if code is None or (code not in _running and code.is_outdated()):
        PathFinder.invalidate_caches()
        (code := UserCode(path)).load()
    elif code not in _running:
        code.reset()
    if caller:
        caller.include(code)
    return code


def load_user_module(name: str) -> ModuleType:
    """Import a user's file, again whenever it or anything that it rests on has changed."""
    return load_user_code(name).module


@contextmanager
def running(codes: Sequence[UserCode]) -> Iterator[None]:
    """The span in which these may change their variables, or ask for a helper by its plain name."""
    _running.extend(codes)
    for code in codes:
        if code.digest:
            code.dependencies.begin_run()
    try:
        yield
    finally:
        for code in codes:
            _running.remove(code)
            code.note_run()
        while _aliases:
            sys.modules.pop(_aliases.pop(), None)


def code_of(namespace: Mapping[str, Any]) -> UserCode | None:
    """The code that a module's globals belong to, if they are a user's."""
    found = namespace.get("__builtins__")
    return found.get(_MARK) if isinstance(found, dict) else None


def calling_code() -> UserCode | None:
    """The user's code that is nearest on the stack."""
    frame: FrameType | None = sys._getframe(1) if _loaded else None
    while frame and _MARK not in frame.f_builtins:
        frame = frame.f_back
    return frame.f_builtins[_MARK] if frame else None


def note_use(path: Path) -> None:
    """A user's code that asks for a problem or an optimizer by name rests on its file."""
    if code := calling_code():
        code.note_use(path.resolve())


class _PlainNames:
    """Finds a helper for what passes by the import statement: `import_module("helper")`, or a pickle file."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        top, code = name.partition(".")[0], calling_code()
        if code is None or (top != name and top not in _aliases) or not (spec := code.locate(top)):
            return None
        for other in _running:
            if (theirs := other.locate(top)) and theirs.origin != spec.origin:
                raise InputError(
                    f"Both {spec.origin} and {theirs.origin} could be the module {top!r}. Rename one, or "
                    "reach it by an import statement."
                )
        _aliases.add(name)
        return Alias(f"{code.package}.{name}").spec(name)


def _watch(event: str, arguments: tuple[Any, ...]) -> None:
    if event in EVENTS and (code := calling_code()):
        code.dependencies.observe(event, arguments)
    elif event in ("os.listdir", "os.scandir") and not isinstance(arguments[0], int):
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in (
            "glob",
            "os",
            "pathlib",
        ):
            frame = frame.f_back
        if code := frame.f_builtins.get(_MARK):  # its own listing, and not that of a library or an import
            code.note_listing(Path(os.fsdecode(arguments[0] or ".")).absolute())


@cache
def _install_hooks() -> None:
    sys.meta_path.insert(0, _PlainNames())
    sys.addaudithook(_watch)
