"""What a piece of code imports, and a digest of it that ignores whatever cannot change a number."""

import ast
import hashlib
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from metarepro.core.errors import InputError
from metarepro.core.remembering import Remembered
from metarepro.importing import LOADED

PACKAGE = Path(__file__).resolve().parents[1]

# These find, load, check and time things. An edit of one, or of what only they import, changes no result.
_NOT_NUMERICAL = (
    "__init__.py",
    "core/dependencies.py",
    "core/errors.py",
    "core/files.py",
    "core/inputs.py",
    "core/limits.py",
    "core/module_state.py",
    "core/remembering.py",
    "core/sources.py",
    "core/user_code.py",
    "core/user_jit/messages.py",
    "formats/",  # a data set counts by the arrays that were read from it
    "optimizers/__init__.py",
    "problems/__init__.py",
    "runs/cpu_time.py",
)


def digest(value: object) -> str:
    """A short, stable hash of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


Parsed = tuple[str, tuple[tuple[int, str], ...]]  # a file's digest, and the `_imported_names`
_HERE = Path(__file__).resolve()
_PARSED = Remembered(digest([str(_HERE), sys.version, (LOADED.get(_HERE) or _HERE.read_bytes()).hex()]))


def _only_speaks(node: object) -> bool:
    """Whether a statement of the engine does no more than refuse input or word a message."""
    match node:
        case ast.Raise(exc=ast.Call()) | ast.FunctionDef(name="__repr__"):
            return True
        case ast.ImportFrom(module="metarepro.core.errors" | "metarepro.core.limits"):
            return True
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Attribute(attr="notes")))):
            return True
        case ast.If(test=head) | ast.For(iter=head) if all(map(_only_speaks, [*node.body, *node.orelse])):
            return not any(isinstance(each, ast.NamedExpr) for each in ast.walk(head))
    return False


def canonical(tree: object, messages: bool = True) -> str:
    """Code without its comments, docstrings and layout, and the same under every version of Python."""
    if isinstance(tree, list):
        return ",".join(
            canonical(node, messages)
            for node in tree
            if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
            and (messages or not _only_speaks(node))
        )
    if not isinstance(tree, ast.AST):
        return ascii(tree)
    parts = ((name, canonical(value, messages)) for name, value in ast.iter_fields(tree) if value is not None)
    return f"{type(tree).__name__}({';'.join(f'{name}={text}' for name, text in parts if text)})"


def _imported_names(tree: ast.Module) -> Iterator[tuple[int, str]]:
    """Each name that may be a module, after its number of leading dots."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = node.module or ""
            yield from ((node.level, f"{module}.{alias.name}".lstrip(".")) for alias in node.names)


def _files_of(names: Iterable[tuple[int, str]], folder: Path | None, roots: Sequence[Path]) -> Iterator[Path]:
    for level, name in names:
        parts = name.split(".")
        if level:
            places = [folder, *folder.parents][level - 1 : level] if folder else []
        elif parts[0] == PACKAGE.name:
            places = [PACKAGE.parent]
        else:
            places = [folder, *roots] if folder and not folder.is_relative_to(PACKAGE) else []
        for place in places:
            # Of this package, only the module named counts, not the packages that hold it.
            first = max(1, len(parts) - 1) if parts[0] == PACKAGE.name else 1
            for stem in (place.joinpath(*parts[:end]) for end in range(first, len(parts) + 1)):
                yield from filter(Path.is_file, (stem.with_name(f"{stem.name}.py"), stem / "__init__.py"))


def imported_files(
    tree: ast.Module, folder: Path | None = None, roots: Sequence[Path] = ()
) -> Iterator[Path]:
    """The files that `tree` imports from this package, from `folder` (its own), or from one of `roots`."""
    return _files_of(_imported_names(tree), folder, roots)


@lru_cache(maxsize=4096)
def _in_package(path: Path) -> str:
    """The file's place in this package, or nothing."""
    return path.relative_to(PACKAGE).as_posix() if path.is_relative_to(PACKAGE) else ""


@lru_cache(maxsize=1024)
def _parse(path: Path, source: bytes) -> Parsed:
    """Parsing this package takes most of a second, so what it gave for a file's very bytes is remembered."""
    if not (name := _in_package(path)):
        return _parse_anew(path, source)
    code, names = _PARSED.recall(name, source, lambda: _parse_anew(path, source))
    return code, tuple(map(tuple, names))


def _parse_anew(path: Path, source: bytes) -> Parsed:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError) as error:
        line, cause = getattr(error, "lineno", None) or 1, getattr(error, "msg", error)
        raise InputError(f"{path}, line {line}: {cause}. Correct the file.") from None
    in_engine = _in_package(path).startswith(("core/", "problems/", "runs/"))
    return digest(canonical(tree, messages=not in_engine)), tuple(dict.fromkeys(_imported_names(tree)))


def source_digest(path: Path, source: bytes) -> str:
    return _parse(path, source)[0]


@lru_cache(maxsize=4096)
def _package_imports(path: Path, names: tuple[tuple[int, str], ...]) -> tuple[Path, ...]:
    return tuple(set(_files_of(names, path.parent, ())))


def import_closure(
    paths: Iterable[Path], roots: Sequence[Path] = (), *, numerical: bool = True
) -> dict[Path, str]:
    """These files and all that they import, directly or not, each with the digest of its code.

    With `numerical`, the files of this package that cannot change a result are left out.
    """
    found: dict[Path, str] = {}
    waiting = [path.resolve() for path in paths]
    while waiting:
        path = waiting.pop()
        if path not in found and not (numerical and _in_package(path).startswith(_NOT_NUMERICAL)):
            found[path], names = _parse(path, path.read_bytes())
            waiting += (
                _package_imports(path, names) if _in_package(path) else _files_of(names, path.parent, roots)
            )
    _PARSED.save()
    return found


def code_digest(paths: Iterable[Path], roots: Sequence[Path] = (), *, numerical: bool = True) -> str:
    """One digest for these files and all that they import, the same wherever the folder is."""
    files = import_closure(paths, roots, numerical=numerical)
    return digest(sorted((path.name, code) for path, code in files.items()))


_unedited: dict[str, int] = {}  # the date that each loaded file had when it was last found unedited


@lru_cache(maxsize=1)
def _numerical_modules(count: int) -> list[str]:
    """The files of those among the first `count` loaded that can change a result."""
    names = ((path, _in_package(path)) for path in list(LOADED))
    return [
        str(path)
        for path, name in names
        if name.startswith(("core/", "optimizers/", "problems/")) and not name.startswith(_NOT_NUMERICAL)
    ]


def refuse_edited_package() -> None:
    """Python runs a module as it was imported, which would give the numbers of code that is gone."""
    for name in _numerical_modules(len(LOADED)):
        try:
            date = os.stat(name).st_mtime_ns  # noqa: PTH116 (this is done before every run)
        except OSError:
            continue
        if _unedited.get(name) != date:
            path = Path(name)
            now, loaded = path.read_bytes(), LOADED[path]
            if now != loaded and source_digest(path, now) != source_digest(path, loaded):
                raise InputError(
                    f"{path} was edited after it was imported. Restart Python or the notebook's kernel, "
                    "or give the workflow's command again."
                )
            _unedited[name] = date
