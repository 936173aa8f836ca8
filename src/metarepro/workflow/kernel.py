"""The Jupyter kernel in which a runner executes notebooks, one after another."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_core.utils import ensure_event_loop, run_sync

from metarepro.core.limits import ONE_THREAD
from metarepro.runs.progress import WHEREABOUTS
from metarepro.workflow.processes import OWNER, end_kernel_processes

# A job needs no completer and no debugger, and its imports need not be searched for garbage again and again.
_LAUNCH = (
    "import gc, runpy, sys; gc.set_threshold(100_000); sys.modules.update(jedi=None, debugpy=None); "
    "runpy.run_module('ipykernel_launcher', run_name='__main__', alter_sys=True)"
)
# In JupyterLab a notebook can import the files beside it, so it can here too.
# A reset collects garbage, which without `freeze` takes longer than a small job.
_BEGIN = """\
import faulthandler, gc, os, sys
sys.path[:] = [{beside!r} if place == {before!r} else place for place in sys.path]
os.environ["PYTHONPATH"] = {path!r}
if {limit}:  # a thread outside Python then writes every stack to a file, and ends the process
    faulthandler.dump_traceback_later({limit}, file=open({stacks!r}, "w"), exit=True)
gc.freeze()
get_ipython().reset()
"""
# It must have left no program running, stayed in its folder, and not grown large.
_FINISH = """\
import faulthandler, os, psutil
from metarepro.runs.cpu_time import children
faulthandler.cancel_dump_traceback_later()
if children() or os.getcwd() != {folder!r} or psutil.Process().memory_info().rss > 800e6:
    raise RuntimeError
"""


def _python_path(beside: Path) -> str:
    return os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(beside)]))


class _Client(AsyncKernelClient):
    """One connection for all of a kernel's notebooks, which papermill would open anew for each."""

    process: subprocess.Popen[bytes]

    def start_channels(self, *channels: bool, **named: bool) -> None:
        """They open when first used, and there is no heartbeat."""

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """`Kernel` has waited."""

    async def is_alive(self) -> bool:
        return self.process.poll() is None

    _async_is_alive = is_alive


class Kernel:
    """This interpreter, whatever kernels the user has. To papermill it stands for a kernel manager.

    It stays in Snakemake's process group, so Ctrl-C reaches it. `private` is the runner's temporary folder.
    """

    has_kernel = True

    def __init__(self, private: Path, beside: Path) -> None:
        ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ cannot use Windows' usual kind
        self._private, self._beside, self._client = private, beside, _Client()
        self.stacks, self.whereabouts = private / "stacks", private / "whereabouts"
        self._ran = set[str]()  # the user's files
        self._address = private / "kernel.json"
        self._address.unlink(missing_ok=True)
        command = [sys.executable, "-c", _LAUNCH, "-f", str(self._address), "--quiet"]
        command += ["--HistoryManager.enabled=False"]
        if hasattr(socket, "AF_UNIX"):  # which other users cannot listen to
            command += ["--transport=ipc", f"--ip={private}/k"]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("JPY_")}
        environment |= ONE_THREAD | {
            OWNER: str(private),
            WHEREABOUTS: str(self.whereabouts),
            "IPYTHONDIR": str(private),  # no start-up files of the user's
            "PYTHONHASHSEED": "0",  # or a set of strings has another order in each job
            "PYTHONPATH": _python_path(beside),
            "JPY_PARENT_PID": str(os.getpid() if os.name == "posix" else 0),  # it ends if we are killed
        }
        self._client.process = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=sys.__stderr__
        )
        self._connected = False

    def client(self) -> AsyncKernelClient:
        return self._client

    def suits(self, own_files: Collection[str]) -> bool:
        """Whether it may take a job: it must have run nothing of the user's but what that job runs too."""
        return self._ran <= set(own_files) and self._client.process.poll() is None

    def begin(self, beside: Path, own_files: Collection[str], limit: float | None) -> None:
        """Make ready for a notebook in the folder `beside`, which may take `limit` seconds."""
        for path in (self.stacks, self.whereabouts):
            with suppress(OSError):
                path.write_bytes(b"")
        if not self._connected:
            self._connect()
        names = {"before": str(self._beside), "beside": str(beside), "path": _python_path(beside)}
        self._ran, self._beside = set(own_files), beside
        self._execute(_BEGIN.format(**names, limit=limit, stacks=str(self.stacks)))

    def finish(self) -> bool:
        """Stop the job's clock. Returns whether the kernel is fit for another."""
        try:
            self._execute(_FINISH.format(folder=str(Path.cwd())))
        except RuntimeError:
            return False
        return True

    def _connect(self) -> None:
        """The kernel chooses its own ports. Chosen for it, they might be taken by another job meanwhile."""
        while not self._connected:
            try:
                self._client.load_connection_info(json.loads(self._address.read_bytes()))
                self._connected = True
            except (OSError, ValueError):
                if self._client.process.poll() is not None:
                    raise RuntimeError("Kernel died as it started") from None
                time.sleep(0.02)
        run_sync(self._client._async_wait_for_ready)()

    def _execute(self, code: str) -> None:
        async def execute() -> Any:
            sent = self._client.execute(code, silent=True)
            while await self._client.is_alive():
                with suppress(Empty):
                    reply = await self._client.get_shell_msg(timeout=1)
                    if reply["parent_header"].get("msg_id") == sent:
                        return reply["content"]
            raise RuntimeError("Kernel died")

        if (reply := run_sync(execute)())["status"] != "ok":
            raise RuntimeError(f"{reply.get('ename')}: {reply.get('evalue')}")

    def end(self) -> None:
        end_kernel_processes(self._private)
        self._client.process.kill()
        self._client.process.wait()
        self._client.context.destroy(linger=0)
