"""Which jobs share a kernel, and what is left of one job for the next."""

import json
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest
from running import edit, kernels, wait_until, write

from metarepro.workflow.notebooks import SHIPPED, cells_digest
from metarepro.workflow.pool import Pool
from metarepro.workflow.session import Session


@pytest.fixture
def pool(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield (pool := Pool())
    pool.end()
    assert not kernels(tmp_path)


def stamp(code, own_files=(), notebook="job.ipynb", **more):
    cells = [nbformat.v4.new_code_cell(each) for each in ("import os; print(os.getpid())", code)]
    about = {"kernelspec": {"name": "python3", "language": "python", "display_name": "Python"}}
    job = {"notebook": notebook, "parameters": {}, "own_files": own_files, **more}
    write({notebook: json.dumps(nbformat.v4.new_notebook(cells=cells, metadata=about))})
    write({"job.json": json.dumps(job)})
    return "job.json", "log.ipynb"


def kernel_of(pool, code="", *job, succeeds=True, **more):
    assert pool.run(*stamp(code, *job, **more)) == succeeds
    first = next(cell for cell in nbformat.read("log.ipynb", 4).cells if cell.cell_type == "code")
    assert first.execution_count == 1
    return int(first.outputs[0].text)


def test_a_job_gets_no_kernel_that_has_run_other_code_of_the_users(pool):
    jobs = [[], [], ["a.py"], ["a.py", "b.py"], ["b.py"], [], None, []]
    found = [kernel_of(pool, "assert 'left' not in dir(); left = 1", files) for files in jobs]
    assert [list(dict.fromkeys(found)).index(each) for each in found] == [0, 0, 0, 0, 1, 2, 2, 3]


def test_a_kernel_is_not_used_again_after_an_error_a_move_or_a_program_left_running(pool):
    program = "import subprocess, sys; p = subprocess.Popen([sys.executable, '-c', 'while 1: pass'])"
    found = [
        kernel_of(pool, "1 / 0", succeeds=False),
        kernel_of(pool, "os.chdir('..')"),
        kernel_of(pool, f"{program}; open('pid', 'w').write(str(p.pid))"),
        kernel_of(pool),
    ]
    assert len(set(found)) == 4 and has_ended(int(Path("pid").read_text()))


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("victim", ["os.getpid()", "os.getppid()"])
def test_the_death_of_a_kernel_or_a_runner_fails_one_job_and_leaves_no_program(pool, victim):
    code = (
        "import psutil, subprocess, sys, time\n"
        "p = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(100)'])\n"
        f"open('pid', 'w').write(str(p.pid)); psutil.Process({victim}).kill(); time.sleep(100)"
    )
    assert not pool.run(*stamp(code))
    wait_until(lambda: has_ended(int(Path("pid").read_text())))
    assert pool.run(*stamp(""))


def test_a_notebook_in_a_shared_kernel_has_its_own_folder_and_its_own_time_limit(pool):
    write({"first/helper.py": "", "second/other.py": ""})
    first = kernel_of(pool, "", [], "first/job.ipynb", timeout=3)
    time.sleep(3.1)
    code = "import importlib.util, other; assert not importlib.util.find_spec('helper')"
    assert kernel_of(pool, code, [], "second/job.ipynb") == first


def test_a_job_needs_no_unix_socket(pool):
    code = "import sys, pathlib; from metarepro.workflow import kernel, runner; kernel.socket = None\n"
    code += "sys.exit(runner.run_job(*map(pathlib.Path, sys.argv[1:])))"
    check = "import ipykernel; assert ipykernel.get_connection_info(unpack=True)['transport'] == 'tcp'"
    done = subprocess.run([sys.executable, "-c", code, *stamp(check)], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "") and "TCP" not in done.stderr, done.stderr


def test_a_job_names_the_users_files_that_it_runs(project):
    def own_files():
        (plan,) = Session(project, {"studies": "example"}).plans
        jobs = {f"{job.experiment}/{job.parameters['label']}": job for job in plan.jobs}
        return {name: job.own_files for name, job in (jobs | {"tables": plan.publication}).items()}

    found = own_files()
    assert found["tables"] == [f"{name}, loaded" for name in found["design/My ES"]]
    edit("notebooks/study.ipynb", "open_study(", "print() or open_study(")
    assert own_files() == found | {"tables": None}
    assert found["cec/run"] == [] and found["design/run"] == ["problems/my_model.py"]
    assert found["design/My ES"] == ["optimizers/my_optimizer.py", "problems/my_model.py"]
    edit("notebooks/benchmark.ipynb", "job.compute(meter)", "job.compute(meter); print()")
    assert set(own_files().values()) == {None}


def test_our_notebooks_are_known_as_ours(root):
    """After an edit of one that leaves the kernel's state alone, put its new digest into SHIPPED."""
    paths = [
        *root.glob("notebooks/papers/*.ipynb"),
        root / "notebooks/audit.ipynb",
        root / "notebooks/study.ipynb",
    ]
    found = {cells_digest(path, ("study", "scale", "settings")) for path in paths}
    assert found | {cells_digest(root / "notebooks/report.ipynb", ("scale", "settings"))} == SHIPPED
