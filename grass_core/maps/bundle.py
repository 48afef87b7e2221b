"""The viewer's modules as one script. A report and a notebook have nowhere to fetch them from one by one."""

import re
from functools import cache
from pathlib import Path

VIEWER = Path(__file__).with_name("viewer")
_IMPORT = re.compile(r'^import \{[^}]*\} from "(?:[^"]*/)?([\w-]+\.js)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async function|function|class|const) (\w+))", re.MULTILINE)


@cache
def script(entry: Path) -> str:
    """The module `entry`, after all that it imports from its own folder or the viewer's.

    Each of those keeps a scope of its own. Their exports share one, and so must differ in name.
    """
    parts: dict[Path, str] = {}

    def without_imports(path: Path) -> str:
        source = path.read_text(encoding="utf-8")
        for name in _IMPORT.findall(source):
            module = VIEWER / name if (VIEWER / name).exists() else path.with_name(name)
            if module not in parts:
                body = without_imports(module)
                names = ", ".join(_EXPORT.findall(body))
                parts[module] = f"const {{ {names} }} = (() => {{\n{_EXPORT.sub('', body)}return {{ {names} }};\n}})();"
        return _IMPORT.sub("", source)

    last = without_imports(entry)
    return "\n".join([*parts.values(), last])


@cache
def style() -> str:
    return (VIEWER / "viewer.css").read_text(encoding="utf-8")
