"""Who may import whom."""

import ast
import json
import re

from metarepro.core.sources import PACKAGE

LAYERS = [
    "core",
    "formats",
    "optimizers",
    "problems",
    "study",
    "runs",
    "analysis",
    "publish",
    "workflow",
    "cli",
]
ONLY = {"optimizers": ["core"], "problems": ["core", "formats"]}
FOR_USERS = {
    "metarepro",
    "metarepro.ingredients",
    "metarepro.benchmark",
    "metarepro.cli",
    "metarepro.notebook",
    "metarepro.snakefile",
}


def test_imports_point_up_the_layers():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    for place, layer in enumerate(LAYERS):
        allowed = {layer, "importing", *ONLY.get(layer, LAYERS[:place])}
        for path in (PACKAGE / layer).rglob("*.py"):
            nodes = [
                node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)
            ]
            names = {f"{node.module}.{alias.name}" for node in nodes for alias in node.names}
            assert {name.split(".")[1] for name in names if name.startswith("metarepro.")} <= allowed, path


def test_what_init_copies_imports_only_the_documented_modules(root):
    texts = [
        path.read_text()
        for path in (
            root / "Snakefile",
            *root.glob("optimizers/*.py"),
            *root.glob("problems/*.py"),
            *root.glob("templates/*.py"),
        )
    ]
    for path in (*root.glob("notebooks/*.ipynb"), *root.glob("notebooks/papers/*.ipynb")):
        texts += ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]
    imported = {
        name for text in texts for name in re.findall(r"^(?:from|import) (metarepro[\w.]*)", text, re.M)
    }
    assert {name for name in imported if not name.startswith("metarepro.optimizers.")} == FOR_USERS
    manual = (root / "docs/architecture.md").read_text()
    assert all(f"`{name}`" in manual for name in FOR_USERS)
