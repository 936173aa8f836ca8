"""Reading a YAML file as its writer meant it."""

import re
from pathlib import Path
from typing import Any, cast

import yaml

from metarepro.core.errors import InputError
from metarepro.formats.text import decode

MAX_BYTES = 1_000_000
MAX_DEPTH = 30
MAX_VALUES = 200_000  # after aliases are expanded


class _Loader(yaml.SafeLoader):
    """Reads `1e-8` as a number and `010` as ten, and leaves `no`, `1:30` and dates as text."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node, seen = super().compose_mapping_node(anchor), set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(
                        problem=f"{key.value!r} appears twice", problem_mark=key.start_mark
                    )
                seen.add(key.value)
        return node


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?[0-9]+(_[0-9]+)*",
    "float": r"[-+−]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+−]?[0-9]+)?|[-+]?\.inf",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)
_Loader.add_constructor("tag:yaml.org,2002:int", lambda loader, node: int(node.value))
_Loader.add_constructor(
    "tag:yaml.org,2002:float", lambda loader, node: float(node.value.replace("−", "-").replace(".inf", "inf"))
)


def _check_size(text: str) -> None:
    """Count values as if aliases were written out, before any are."""
    total, sizes = 0, dict[str | None, int]()
    opened: list[tuple[str | None, int]] = []
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, total))
            sizes[event.anchor] = MAX_VALUES  # an alias inside its own anchor has no end
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = total - before
        total += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if total > MAX_VALUES or len(opened) > MAX_DEPTH:
            problem = f"it holds over {MAX_VALUES} values, or nests deeper than {MAX_DEPTH}"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=cast(yaml.Mark, event.start_mark))


def read_yaml(path: Path) -> dict[str, Any]:
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is larger than {MAX_BYTES} bytes. Split it into several studies.")
    text = re.sub(
        r"[ \t]+(?=\r?$)", "", decode(path.read_bytes())[0].replace("\u00a0", " "), flags=re.MULTILINE
    )
    try:
        _check_size(text)
        document = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        advice = "Indent with spaces, not tabs" if "\\t" in str(error.problem) else "Correct the YAML there"
        raise InputError(f"{path}, line {line}: {error.problem}. {advice}.") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path} is not YAML text: {error}") from None
    if not isinstance(document, dict):
        raise InputError(f"{path} must hold `key: value` lines, but it is empty or holds something else.")
    return document


def read_value(text: str) -> Any:
    """One value, as a study file would have it."""
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except yaml.YAMLError:
        return text
