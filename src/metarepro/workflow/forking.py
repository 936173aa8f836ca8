"""Writing a user's own copy of a built-in optimizer."""

from pathlib import Path

from metarepro.core.errors import InputError, unknown_name
from metarepro.optimizers import algorithms, find_optimizer
from metarepro.workflow.starter import starter_folder


def _template(name: str) -> Path:
    return starter_folder() / "templates" / f"{name}.py"


def has_template(name: str) -> bool:
    """Whether it has a form in plain NumPy."""
    return _template(name).is_file()


def source_of(name: str) -> str:
    """Its template, or else the file that holds its `optimize`."""
    if name not in algorithms():
        raise unknown_name("algorithm", name, algorithms())
    if has_template(name):
        return _template(name).read_text(encoding="utf-8")
    optimizer = find_optimizer(name)
    function = optimizer.function
    source = Path(function.__code__.co_filename).read_text(encoding="utf-8")
    if function.__module__.rpartition(".")[2] != name:  # it shares the function, and sets only these
        source += f"\n\nMIN_POPULATION = {optimizer.min_population}\n"
        for key, value in optimizer.defaults.items():
            if value != (shared := (function.__kwdefaults__ or {})[key]):
                line = f"    {key}: {type(value).__name__} = "
                source = source.replace(f"{line}{shared!r},", f"{line}{value!r},")
    return source


def fork(name: str, path: Path) -> None:
    """Write the optimizer `name` to a new file."""
    if path.suffix != ".py":
        raise InputError(f"An optimizer's file must end in .py, so not {path}. Try optimizers/mine.py.")
    source = source_of(name)
    if path.exists() or path.is_symlink():
        raise InputError(f"{path} is already there, and is kept as it is. Choose another name, or delete it.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("x", encoding="utf-8") as file:
        file.write(source)
