"""Laying the workflow into a new folder."""

import filecmp
import shutil
from pathlib import Path

from metarepro.core.errors import InputError
from metarepro.core.sources import PACKAGE

PARTS = (
    "Snakefile",
    "config",
    "data/archive",
    "data/costs.csv",
    "data/published",
    "notebooks",
    "optimizers",
    "problems",
    "profiles",
)
_CLUTTER = {".ipynb_checkpoints", "__pycache__"}


def starter_folder() -> Path:
    """The copy that a wheel carries, or else the checkout."""
    return PACKAGE / "starter" if (PACKAGE / "starter").is_dir() else PACKAGE.parents[1]


def init(folder: Path) -> list[Path]:
    """Copy the files that `folder` lacks. Returns those that it already had with other content."""
    source, kept = starter_folder(), []
    files = [path for part in PARTS for path in (source / part, *sorted((source / part).rglob("*")))]
    for path in files:
        name = path.relative_to(source)
        if not path.is_file() or _CLUTTER & set(name.parts):
            continue
        target = folder / name
        if target.exists() or target.is_symlink():
            kept += [name] * (not (target.is_file() and filecmp.cmp(path, target, shallow=False)))
            continue
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
        except OSError as error:
            raise InputError(
                f"{target} cannot be written ({error.strerror}). Choose another folder."
            ) from None
    return kept
