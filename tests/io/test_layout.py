import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import grass_core.io


def imports():
    """What each module of io imports from io, inside functions too."""
    root = Path(grass_core.io.__file__).parent
    paths = {".".join(("io", *path.relative_to(root).with_suffix("").parts)): path for path in root.rglob("*.py")}
    found = {}
    for module, path in paths.items():
        found[module] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                package = f"grass_core.{module.rpartition('.')[0]}"
                base = resolve_name("." * node.level + (node.module or ""), package).removeprefix("grass_core.")
                found[module] |= {base, *(f"{base}.{alias.name}" for alias in node.names)} & set(paths)
    return found


def test_imports_have_no_circle_and_meaning_knows_no_format():
    found = imports()
    order = list(TopologicalSorter(found).static_order())
    assert order.index("io.entries") < order.index("io.meaning") < order.index("io.reading")
    for module in ("io.roles", "io.doubts", "io.meaning", "io.building"):
        assert not [name for name in found[module] if name.startswith(("io.formats", "io.tables"))]
