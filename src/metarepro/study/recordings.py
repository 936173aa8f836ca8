"""The `recordings` setting: simulated bearing signals, or CWRU's from a folder or by download."""

import sys
from pathlib import Path

from metarepro.problems.bearing import cwru
from metarepro.study.study import Experiment, Study

_SIMULATED, _REAL = "faults/simulated_", "faults/cwru_"


def _problem_names(study: Study) -> list[str]:
    return [entry.name for experiment in study.experiments.values() for entry in experiment.problems]


def with_recordings(study: Study, root: Path, recordings: str) -> Study:
    """The study with real recordings for its simulated ones, at the defect sizes that there are."""
    if recordings == "simulated" or not any(name.startswith(_SIMULATED) for name in _problem_names(study)):
        return study
    sizes = (
        list(cwru.FILES) if recordings == "download" else cwru.sizes_in(root / Path(recordings).expanduser())
    )

    def switched(experiment: Experiment) -> Experiment:
        entries = []
        for entry in experiment.problems:
            if not entry.name.startswith(_SIMULATED):
                entries.append(entry)
            elif (size := entry.name.removeprefix(_SIMULATED)) in sizes:
                entries.append(entry.model_copy(update={"name": _REAL + size, "label": _REAL + size}))
        return experiment.model_copy(update={"problems": entries})

    experiments = {name: switched(each) for name, each in study.experiments.items()}
    return study.model_copy(
        update={"experiments": {name: each for name, each in experiments.items() if each.problems}}
    )


def obtain(studies: list[Study], root: Path, recordings: str) -> None:
    """Put the recordings that the studies need where their jobs look for them."""
    sizes = {
        name.removeprefix(_REAL)
        for study in studies
        for name in _problem_names(study)
        if name.startswith(_REAL)
    }
    if not sizes or recordings == "simulated":
        return
    if recordings == "download":
        numbers = sorted(number for size in sizes for number in cwru.FILES[size].values())
        cwru.download(root / cwru.FOLDER, numbers, cwru.SITE)
        return
    cwru.copy(root / Path(recordings).expanduser(), root / cwru.FOLDER)
    for size in sorted(cwru.FILES.keys() - sizes):
        files = ", ".join(f"{number}.mat" for number in sorted(cwru.FILES[size].values()))
        print(f"The {size} defects are left out: they need {files} in {recordings}.", file=sys.stderr)
