"""Running a study: by Snakemake, or much more quickly by doing its jobs' work in this process."""

import json
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import pandas as pd
import psutil
import pyarrow.parquet as pq

from metarepro.runs import job as job_module
from metarepro.workflow.lock import take_folder
from metarepro.workflow.session import Session
from metarepro.workflow.stamps import result_is_current

WHICH = ["experiment", "algorithm", "problem", "dim", "run"]


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def run_notebook(job):
    cells = json.loads(job.notebook.read_text())["cells"]
    code = "\n".join(
        "".join(cell["source"]) for cell in cells if cell["cell_type"] == "code" and not cell["metadata"]
    )
    exec(code, json.loads(json.dumps(job.parameters)))


def compute(studies="mine", **config):
    """Bring the results up to date. Returns the runs that were executed, as (algorithm, problem, number)."""
    session = Session(Path.cwd(), {"studies": studies, **config})
    session.prepare(1)
    take_folder(Path.cwd()).release()  # Snakemake may come next
    with mock.patch.object(job_module, "execute", wraps=job_module.execute) as spy:
        for job in (job for plan in session.plans for job in plan.jobs if not result_is_current(job)):
            run_notebook(job)
    return sorted((run.algorithm, run.problem, run.number) for (run,), _ in spy.call_args_list)


def stored(study="mine"):
    """A study's result files as any Parquet reader sees them."""
    paths = sorted(Path("data/results/paper", study).glob("*/*.parquet"))
    frames = [pq.read_table(path).to_pandas().assign(experiment=path.parent.name) for path in paths]
    return pd.concat(frames).set_index(WHICH).sort_index()


def command(*arguments):
    return [sys.executable, "-m", "snakemake", *arguments, "--config", "studies=mine"]


def snakemake(*arguments, config=()):
    """The exit status, and all that was printed."""
    done = subprocess.run(
        [*command(*arguments), *config], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    return done.returncode, done.stdout


def write_brief_notebook():
    """brief.ipynb makes one table, which is quicker."""
    code = (
        "from metarepro.notebook import open_study\nopen_study(study, scale, settings).save_runtime_table()"
    )
    notebook = json.loads(Path("notebooks/study.ipynb").read_text())
    notebook["cells"] = [notebook["cells"][1], notebook["cells"][2] | {"source": code}]
    write({"brief.ipynb": json.dumps(notebook)})


def kernels(folder):
    found = psutil.process_iter(["cmdline", "cwd"])
    return [
        p for p in found if p.info["cwd"] == str(folder) and "ipykernel_launcher" in str(p.info["cmdline"])
    ]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
