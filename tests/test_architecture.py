"""Imports point down the list of docs/architecture.md."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
ROWS = re.findall(r"^\| (`[^|]*)\|", (ROOT / "docs" / "architecture.md").read_text(), re.M)
DEPTH = {name: k for k, row in enumerate(ROWS) for name in re.findall(r"`(\w+)", row)}


def test_no_module_imports_from_a_higher_layer_when_it_loads():
    upward = []
    for path in (ROOT / "stanley").rglob("*.py"):
        layer = path.relative_to(ROOT / "stanley").parts[0].removesuffix(".py")
        for node in [] if layer.startswith("__") else ast.parse(path.read_text()).body:
            is_ours = isinstance(node, ast.ImportFrom) and node.module.startswith("stanley.")
            if is_ours and DEPTH[node.module.split(".")[1]] < DEPTH[layer]:
                upward.append(f"{path.name} imports {node.module}")
    assert len(DEPTH) > 10
    assert upward == []
