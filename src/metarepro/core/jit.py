"""Compilation: every use of Numba's options and of its disk cache is in this file.

A *kernel* is a plain Python function that compiled code may call. An *entry point* is compiled for one
signature on first use, and kept on disk. With NUMBA_DISABLE_JIT=1 the same source runs uncompiled.

Only sums may be reordered: other fast-math options would break NaN and infinity. Our code counts no
references, which would double the cost of a call. Numba's own cache misses edits to imported files and can be
corrupted by two writers, so each entry has its own folder, named after all the code that it imports, the
libraries and the processor, and is written under a lock.
"""

import gc
import hashlib
import inspect
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar
from uuid import uuid4
from weakref import WeakSet

import llvmlite.binding as llvm
import numba
import numpy as np
from filelock import FileLock
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.ccallback import CFunc
from numba.core.runtime import rtsys
from numba.extending import overload, overload_method, register_jitable
from numpy.typing import NDArray

from metarepro.core.files import cache_folder
from metarepro.core.sources import digest, import_closure
from metarepro.core.user_code import code_of

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)

ENABLED = not numba.config.DISABLE_JIT  # type: ignore[attr-defined]
VECTOR = numba.float64[::1]

# Other fastmath flags break the handling of NaN and infinity. _nrt is reference counting: see core.buffers.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}
_INLINED = _OPTIONS | {"forceinline": True}
WITH_NUMPY: Any = _OPTIONS | {"_nrt": True}
_IMPORTED_AT = time.time()
_methods: dict[str, dict[type, Callable[..., Any]]] = {}
callable_from_users: WeakSet[Callable[..., Any]] = WeakSet()  # their functions that have been registered


def register(function: Function, options: dict[str, Any]) -> Function:
    """Let compiled code call `function`. A user's may use NumPy's temporaries, whatever the options."""
    if code_of(function.__globals__) is None:
        return register_jitable(**options)(function)
    return register_users(function, options)


def register_users(function: Function, options: Any) -> Function:
    copy = _users_copy(function)
    overload(function, jit_options=options | {"_nrt": True}, strict=False)(lambda *args, **kwargs: copy)
    callable_from_users.add(function)
    return function


def _users_copy(function: Any) -> Callable[..., Any]:
    """What is compiled in its place: it has no keyword-only arguments, which Numba mishandles."""
    code, arguments = function.__code__, inspect.signature(function, follow_wrapped=False).parameters
    code = code.replace(co_argcount=code.co_argcount + code.co_kwonlyargcount, co_kwonlyargcount=0)
    given = [arguments[name].default for name in reversed(code.co_varnames[: code.co_argcount])]
    defaults = tuple(takewhile(lambda value: value is not inspect.Parameter.empty, given))[::-1]
    copy = FunctionType(code, function.__globals__, function.__name__, defaults, function.__closure__)
    # Machine code is linked by name, so a cached edit would otherwise call the version already in memory.
    copy.__qualname__ = f"{function.__name__}_{uuid4().hex}"
    vars(copy)["is_users"] = True
    return copy


def kernel(function: Function) -> Function:
    """Let compiled code call `function`, inlined. One of ours must not allocate or return arrays."""
    return register(function, _INLINED)


def called_kernel(function: Function) -> Function:
    """A kernel with many branches. Inlined in a loop, it would set up the constants of them all each time."""
    return register(function, _OPTIONS | {"forceinline": False})  # else it is inherited from the caller


def allocating_kernel(function: Function) -> Function:
    """A kernel that may use NumPy's temporaries, and may return arrays if they come from `core.buffers`."""
    return register(function, WITH_NUMPY)


def reordering_kernel(function: Function) -> Function:
    """A kernel whose operations may be reordered, which lets a sum over a loop vectorise."""
    return register(function, _INLINED | {"fastmath": {"contract", "reassoc"}})


def kernel_methods(cls: Class) -> Class:
    """Make kernels of the methods of a NamedTuple class. Methods of one name must share a signature."""
    for name, method in vars(cls).items():
        if inspect.isfunction(method) and not name.startswith("_"):
            if name not in _methods:
                _register_method(method, _methods.setdefault(name, {}))
            _methods[name][cls] = method
    return cls


def _register_method(method: Callable[..., Any], by_class: dict[type, Callable[..., Any]]) -> None:
    def choose(self: Any, *args: Any) -> Callable[..., Any] | None:
        return next((by_class[cls] for cls in self.instance_class.__mro__ if cls in by_class), None)

    choose.__signature__ = inspect.signature(method)  # type: ignore[attr-defined]
    options: dict[str, Any] = {"jit_options": _INLINED, "strict": False}
    overload_method(numba.types.BaseNamedTuple, method.__name__, **options)(choose)


def compiled(function: Function) -> Function:
    """Mark an optimizer's `optimize` function to be compiled on first use, with no check on its indices."""
    vars(function)["is_compiled"] = True
    return function


def compiled_with_checks(function: Function) -> Function:
    """Compile an optimizer's `optimize` function and its helpers on first use. They may use ordinary NumPy.

    An index past the end of an array raises IndexError, as it does uncompiled.
    """
    vars(function)["checks_indices"] = True
    return compiled(function)


def entry_point(
    function: Callable[..., Any], argument_types: tuple[Any, ...], wraps: Callable[..., Any] | None = None
) -> Callable[..., Any]:
    """Compile `function`, which may be an adapter round `wraps`.

    The result takes every argument by position and does not check their types.
    """
    with _compiling(function, *filter(None, [wraps])) as on_disk:
        dispatcher = numba.njit(**_OPTIONS)(function)
        dispatcher._cache = on_disk or dispatcher._cache
        return dispatcher.compile(argument_types)


def c_function(function: Callable[..., Any], signature: Any, wraps: Callable[..., Any]) -> Any:
    """Compile `function`, an adapter round the kernel `wraps`, to be called by its `address`."""
    # Numba names cache files and symbols after the function, so each adapter needs a name of its own.
    function.__qualname__ = f"{function.__name__}_{digest(wraps.__module__)}_{wraps.__name__}"
    with _compiling(function, wraps) as on_disk:
        compiled: Any = CFunc(function, (signature.args, signature.return_type), locals={}, options=_OPTIONS)
        compiled._cache = on_disk or compiled._cache
        compiled.compile()
    return compiled


class _DiskCache(FunctionCache):
    """Numba's cache, whose files are named by `folder` alone, so that all installations share them."""

    def __init__(self, functions: tuple[Callable[..., Any], ...], folder: Path) -> None:
        super().__init__(functions[0])
        self._cache_file = IndexDataCacheFile(str(folder), "compiled", source_stamp=None)
        self._is_built_in = all(each.__module__.startswith("metarepro.") for each in functions) and not any(
            code_of(each.__globals__) for each in functions
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        if not self._is_built_in:
            return super().load_overload(signature, context)
        # Numba would first import all that it can compile, in half a second. Only users' code needs that.
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def _cache_folder(functions: tuple[Callable[..., Any], ...]) -> Path | None:
    """A folder named after all the code involved: Numba alone misses edits to imported files."""
    files, users = [Path(__file__).with_name("task.py")], []  # an optimizer need not import its task
    for function in functions:
        if code := code_of(function.__globals__):
            users.append([code.package, code.dependencies.digests()])  # a global may hold a file's data
        else:
            files.append(Path(inspect.getfile(function)))
    if not all(map(Path.is_file, files)):
        return None
    closure = import_closure(files)
    # By their bytes: a run's key leaves out checks and messages, which are compiled too.
    sources = sorted((path.name, hashlib.sha256(path.read_bytes()).hexdigest()) for path in closure)
    if any(_IMPORTED_AT < path.stat().st_mtime <= time.time() for path in closure):
        return None  # edited while we ran, so the code in memory may not be the code on disk
    machine = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    versions = numba.__version__, np.__version__, sys.implementation.cache_tag
    name = functions[0].__module__, functions[0].__qualname__
    return cache_folder(digest([sources, users, name, versions, machine]))


@contextmanager
def _compiling(*functions: Callable[..., Any]) -> Iterator[FunctionCache | None]:
    """Set Numba up to compile the first function, and give its disk cache, if one can be used."""
    folder = _cache_folder(functions)
    config: Any = numba.config
    usual_folder, thresholds = config.CACHE_DIR, gc.get_threshold()
    gc.set_threshold(thresholds[0] and max(thresholds[0], 100_000))  # the compiler makes many objects
    # By default much of a loop over 30 coordinates is left to a scalar tail. AVX-512 can mask it instead.
    if llvm.get_host_cpu_features().get("avx512f"):
        llvm.set_option("metarepro", "-prefer-predicate-over-epilogue=predicate-else-scalar-epilogue")
    try:
        if folder is None:
            yield None
        else:
            config.CACHE_DIR = str(folder)
            with FileLock(folder / "lock"):  # two writers can corrupt Numba's index
                yield _DiskCache(functions, folder)
    finally:
        config.CACHE_DIR = usual_folder
        gc.set_threshold(*thresholds)
        llvm.set_option("metarepro", "-prefer-predicate-over-epilogue=scalar-epilogue")
