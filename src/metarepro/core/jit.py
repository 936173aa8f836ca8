"""Compilation: every use of Numba's options and of its disk cache is in this file.

A *kernel* is a plain Python function that compiled code may call. An *entry point* is compiled for one
signature on first use, and kept on disk. With NUMBA_DISABLE_JIT=1 the same source runs uncompiled.
"""

import inspect
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import llvmlite.binding as llvm
import numba
import numpy as np
from filelock import FileLock
from numba.extending import overload_method, register_jitable
from numpy.typing import NDArray

from metarepro.core.files import cache_folder
from metarepro.core.sources import code_digest, digest, import_closure
from metarepro.core.user_code import code_of

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)

ENABLED = not numba.config.DISABLE_JIT  # type: ignore[attr-defined]
VECTOR = numba.float64[::1]

# Other fastmath flags break the handling of NaN and infinity. _nrt is reference counting: see core.buffers.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}
_INLINED = _OPTIONS | {"forceinline": True}
_IMPORTED_AT = time.time()
_methods: dict[str, dict[type, Callable[..., Any]]] = {}


def kernel(function: Function) -> Function:
    """Let compiled code call `function`, inlined. It must not allocate or return arrays."""
    return register_jitable(**_INLINED)(function)


def allocating_kernel(function: Function) -> Function:
    """A kernel that may use NumPy's temporaries, and may return arrays if they come from `core.buffers`."""
    return register_jitable(**_OPTIONS | {"_nrt": True})(function)


def reordering_kernel(function: Function) -> Function:
    """A kernel whose operations may be reordered, which lets a sum over a loop vectorise."""
    return register_jitable(**_INLINED | {"fastmath": {"contract", "reassoc"}})(function)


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
        return by_class.get(self.instance_class)

    choose.__signature__ = inspect.signature(method)  # type: ignore[attr-defined]
    options: dict[str, Any] = {"jit_options": _INLINED, "strict": False}
    overload_method(numba.types.BaseNamedTuple, method.__name__, **options)(choose)


def compiled(function: Function) -> Function:
    """Mark an optimizer's `optimize` function to be compiled on first use."""
    function.is_compiled = True  # type: ignore[attr-defined]
    return function


def entry_point(function: Callable[..., Any], argument_types: tuple[Any, ...]) -> Callable[..., Any]:
    """Compile `function`. The result takes every argument by position and does not check their types."""
    with _compiling(function) as cache:
        dispatcher = numba.njit(argument_types, cache=cache, **_OPTIONS)(function)
    return dispatcher.get_overload(argument_types)


def c_function(function: Callable[..., Any], signature: Any, wraps: Callable[..., Any]) -> Any:
    """Compile `function`, an adapter round the kernel `wraps`, to be called by its `address`."""
    # Numba names cache files and symbols after the function, so each adapter needs a name of its own.
    function.__qualname__ = f"{function.__name__}_{digest(wraps.__module__)}_{wraps.__name__}"
    with _compiling(function, wraps) as cache:
        return numba.cfunc(signature, cache=cache, **_OPTIONS)(function)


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
    if any(_IMPORTED_AT < path.stat().st_mtime <= time.time() for path in import_closure(files)):
        return None  # edited while we ran, so the code in memory may not be the code on disk
    machine = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    versions = numba.__version__, np.__version__
    return cache_folder(digest([code_digest(files), users, functions[0].__qualname__, versions, machine]))


@contextmanager
def _compiling(*functions: Callable[..., Any]) -> Iterator[bool]:
    """Set Numba up to compile the first function, and say whether the disk cache can be used."""
    folder = _cache_folder(functions)
    config: Any = numba.config
    usual_folder = config.CACHE_DIR
    # By default much of a loop over 30 coordinates is left to a scalar tail. AVX-512 can mask it instead.
    if llvm.get_host_cpu_features().get("avx512f"):
        llvm.set_option("metarepro", "-prefer-predicate-over-epilogue=predicate-else-scalar-epilogue")
    try:
        if folder is None:
            yield False
        else:
            config.CACHE_DIR = str(folder)
            with FileLock(folder / "lock"):  # two writers can corrupt Numba's index
                yield True
    finally:
        config.CACHE_DIR = usual_folder
        llvm.set_option("metarepro", "-prefer-predicate-over-epilogue=scalar-epilogue")
