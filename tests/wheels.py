"""Check that the pins have wheels for each Python and system: `python tests/wheels.py`.

It needs uv, and reads the package index. A source package is allowed only where docs/install.md says so.
"""

import subprocess
import sys
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
INTEL_MAC = "x86_64-apple-darwin"
LINUX = ("x86_64-manylinux_2_28", "aarch64-manylinux_2_28")
SYSTEMS = (*LINUX, "aarch64-apple-darwin", INTEL_MAC, "x86_64-pc-windows-msvc")


def fault(python, system):
    command = ["uv", "pip", "compile", "-q", "pyproject.toml", "requirements.txt", "--extra", "dev"]
    command += ["--python-version", python, "--python-platform", system, "--only-binary", ":all:"]
    for name in ["connection-pool", *["immutables"] * (python == "3.14")]:
        command += ["--no-binary", name]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    return done.stderr if done.returncode else ""


if __name__ == "__main__":
    pairs = [
        pair for pair in product(("3.11", "3.12", "3.13", "3.14"), SYSTEMS) if pair != ("3.14", INTEL_MAC)
    ]
    faults = [f"{pair}: {found}" for pair in pairs if (found := fault(*pair))]
    print(*faults, f"{len(pairs) - len(faults)} of {len(pairs)} resolve.", sep="\n")
    sys.exit(bool(faults))
