"""test an optimizer against the contract"""

import argparse

from metarepro.core.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="its Python file, or a built-in name")
    parser.add_argument("--param", action="append", default=[], metavar="NAME=VALUE")


def run(options: argparse.Namespace) -> int:
    from metarepro.formats.yaml_files import read_value
    from metarepro.runs.contract import check_optimizer

    params = {}
    for setting in options.param:
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"Write --param {name}=VALUE.")
        params[name] = read_value(value)
    failures = 0
    for title, fault in check_optimizer(options.file, params):
        print(f"FAIL  {title}\n      {fault}" if fault else f"ok    {title}", flush=True)
        failures += bool(fault)
    print(f"{failures} of the checks failed." if failures else "All the checks passed.")
    return int(failures > 0)
