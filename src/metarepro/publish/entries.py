"""An entry of a manifest, and how a notebook or the report shows it."""

from collections.abc import Mapping
from typing import Any

from IPython.display import HTML

from metarepro.publish.tables import table

QUICK_MARK = "Quick scale: few short runs, not a reproduction."


def macro(name: str, *arguments: object) -> HTML:
    """A piece of the report, for a notebook to show."""
    return HTML(str(getattr(table.HTML.get_template("pieces.html").module, name)(*arguments)))


def entry_of(item: int | str, kind: str, caption: str, caveats: list[str]) -> dict[str, Any]:
    return {"item": item, "kind": kind, "caption": caption, "caveats": caveats}


def render(entry: Mapping[str, Any]) -> str:
    """An entry of the manifest as HTML."""
    kind, content = entry["kind"], entry["content"]
    number = [f"{kind.capitalize()} {entry['item']}."] * isinstance(entry["item"], int)
    caption = " ".join([*number, entry["caption"], *entry["caveats"]])
    if kind == "table":
        return table.HTML.get_template("table.html").render(caption=caption, **content)
    if kind == "figure":
        return str(macro("figure", content["source"], caption, content["width"], content["height"]).data)
    return str(macro("findings", content).data)
