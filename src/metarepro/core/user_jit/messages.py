"""From Numba's pages of error text to the user's line and one cause."""

import dis
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from metarepro.core.errors import InputError

Functions = Sequence[Callable[..., Any]]

_LONGEST = 200  # characters of a cause
_PLACE = re.compile(r'File "(.+?)", line (\d+)|(?:\bat|loc:|Raised from) (.+?) \((\d+)\)')
_STAGE = re.compile(r"Failed in \w+ mode pipeline \(step: [^)]*\)\s*")
_NO_FORM = "has no compiled form."
# Numba's wording, and ours.
_CAUSES = {
    r"NameError: name '(\w+)'": "The name {0} is not defined.",
    r"Untyped global name '(\w+)': .*? <class '([\w.]+)'>": f"{{0}}, a {{1}}, {_NO_FORM}",
    r"Unknown attribute '(\w+)' of type Generator\(": f"rng.{{0}} {_NO_FORM}",
    r"Unknown attribute '(\w+)' of type NumpyTask\(": f"task.{{0}} {_NO_FORM}",
    r"Unknown attribute '(\w+)'": f".{{0}} does not exist, or {_NO_FORM}",
    r"Use of unsupported NumPy function '([\w.]+)'": f"{{0}} {_NO_FORM}",
    r"Use of unsupported opcode \(IMPORT_NAME\)": "Put imports at the top of the file.",
    r"The 'with |Call to unknown context|Undefined variable used as context|Unsupported context": (
        f"A `with` block {_NO_FORM} Compiled arithmetic gives no warnings, so it needs no np.errstate."
    ),
    r"Cannot unify (.+?) and (.+?) for '": "One value is {0} in one case and {1} in another. Use one kind.",
    r"Can't unify return type from the following types: (.+)": "The function returns different kinds: {0}.",
    r"Cannot infer the type of variable '(\w+)": "The items of {0} are of no known kind. Use an array.",
    r"(?:- Resolution failure.*\s*)?No implementation of function .*\s+>>> (\w+)\((.*)\)": (
        "When compiled, {0} does not take ({1})."
    ),
}


@contextmanager
def explaining(name: str, functions: Functions) -> Iterator[None]:
    """For the block that compiles the optimizer `name`, which is the first of the user's `functions`."""
    try:
        yield
    except OSError:
        raise
    except Exception as error:  # Numba's failures are of every kind
        text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
        stage = _users_stage(text, functions)
        path, line = _place(text[text.find(stage) :], functions)
        lines = path.read_bytes().splitlines() if path.is_file() else []
        source = b"".join(lines[line - 1 : line]).decode(errors="replace").strip()
        raise InputError(
            f"{name} cannot be compiled. In {path.name}, line {line}:\n    {source}\n{_cause(stage)}\n"
            "Write it another way, or remove @mr.compiled to run it as plain NumPy."
        ) from None


def _users_stage(text: str, functions: Functions) -> str:
    """A failure's text holds that of the function which it called. This is the innermost of the user's."""
    stages = _STAGE.split(text)[1:] or [text]
    calls_on = tuple(f"No implementation of function Function({each!r})" for each in functions)
    return next((stage for stage in stages if not stage.startswith(calls_on)), stages[-1])


def _place(text: str, functions: Functions) -> tuple[Path, int]:
    """The first of the user's lines that the text names, or else the one with what it complains of."""
    undefined = re.match(r"NameError: name '(\w+)'", text)
    for function in functions if undefined or text.startswith("The 'with") else ():
        for step in dis.get_instructions(function):
            is_it = step.argval == undefined[1] if undefined else step.opname == "BEFORE_WITH"
            if is_it and step.positions and step.positions.lineno:
                return Path(function.__code__.co_filename), step.positions.lineno
    files = {Path(each.__code__.co_filename).resolve() for each in functions}
    for found in _PLACE.finditer(text):
        file, line = filter(None, found.groups())
        if (path := Path(file).resolve()) in files:
            return path, int(line)
    return Path(functions[0].__code__.co_filename), functions[0].__code__.co_firstlineno


def _cause(stage: str) -> str:
    cause = re.sub(r"\.? Raised from .*", ".", stage.strip().partition("\n")[0]).replace("..", ".")
    for pattern, wording in _CAUSES.items():
        if found := re.match(pattern, stage):
            cause = wording.format(*found.groups())
            break
    cause = re.sub(r"NumpyTask\(.*?int64, int64\)", "task", cause)
    cause = cause.replace("Generator(array(uint64, 1d, C))", "rng")
    cause = re.sub(r"(?:readonly )?array\((\w+), (\d)d, \w\)", r"a \2-D array of \1", cause)
    cause = cause.replace("OptionalType(int64)", "a number that may be None: add 0 to it")
    cause = re.sub(r"Literal\[\w+\]\((.*?)\)", r"\1", cause)
    cause = cause or "The compiler failed on something in this function, and did not say what."
    return cause if len(cause) <= _LONGEST else f"{cause[:_LONGEST]}…"
