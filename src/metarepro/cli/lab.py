"""open the tutorial in JupyterLab, which gets any further options"""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none of its own."""


def run(options: argparse.Namespace) -> int:
    from metarepro.core.files import project_root

    os.chdir(project_root())
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    command = [sys.executable, "-m", "jupyterlab", "--LabApp.default_url=/lab/tree/notebooks/tutorial.ipynb"]
    offline = [  # or JupyterLab goes online by itself
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command += ["--FileContentsManager.files_handler_class=metarepro.workflow.lab_files.ReportFiles"]
    command, environment = [*command, *offline, *options.others], os.environ | {"PATH": path}
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    # Windows cannot replace a process: its execve would give the prompt back, and split paths at spaces.
    with subprocess.Popen(command, env=environment) as lab:
        while lab.poll() is None:
            with suppress(KeyboardInterrupt):  # JupyterLab gets it too, and asks whether to stop
                lab.wait()
    return lab.returncode
