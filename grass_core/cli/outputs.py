"""What a command gives: facts on standard output, warnings on standard error, and its exit status."""

import json
import math
import os
import re
import shlex
import sys
from argparse import Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Doubt, GraphError

NOT_REACHED = 3


def check_output(path: str | None) -> None:
    """Before long work, refuse a place that could not take its result."""
    target = Path(path or "file").expanduser()
    if path is not None and (not path or os.path.isdir(target) or not os.path.isdir(target.parent)):  # noqa: PTH112
        raise GraphError(f"Cannot write {path!r}: name a file in a folder that exists.")


def warn(notes: Sequence[str], prefix: str = "") -> None:
    """Print those notes that are warnings, each with its remedy as flags. `prefix` starts each flag's name."""
    for note in notes:
        if isinstance(note, Doubt):
            flags = ", ".join(_flag(prefix + name, value) for name, value in note.remedy.items())
            text = " ".join(note.splitlines()) + f" ({flags})" * bool(flags)
            print(f"grass-explorer: warning: {text}", file=sys.stderr, flush=True)


def _flag(name: str, value: Any) -> str:
    name = name.replace("_", "-")
    if value is None or (value is False and not name.endswith("header")):
        return f"without --{name}"
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    # Double quotes serve every shell, Windows' too, unless the name holds what a shell expands inside them.
    if not re.fullmatch(r"[\w.,+-]+", text):
        text = shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"'
    return f"--{name}{'=' if text.startswith('-') else ' '}{text}"


def emit(arguments: Namespace, facts: Mapping[str, Any], notes: Sequence[str] = ()) -> None:
    """Print the facts as one JSON object, or else as aligned lines without those that are None.

    The warnings among the notes have been printed by `warn`, so only JSON repeats them.
    """
    plain = {name: _plain(value) for name, value in facts.items()}
    if arguments.json:
        warnings = [note for note in notes if isinstance(note, Doubt)]
        print(json.dumps({**plain, "notes": list(notes), "warnings": warnings}, indent=2), flush=True)
        return
    width = max(map(len, plain), default=0) + 2
    lines = [
        f"{name.replace('_', ' '):<{width}}{_readable(value)}" for name, value in plain.items() if value is not None
    ]
    remarks = [f"note: {note}" for note in notes if not isinstance(note, Doubt)]
    print("\n".join([*lines, *remarks]), flush=True)


def _plain(value: Any) -> Any:
    """JSON has no infinity, so that becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _readable(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return "; ".join(map(_readable, value[:20])) + "; ..." * (len(value) > 20)
    return f"{value:,}" if isinstance(value, int) else f"{value:.6g}" if isinstance(value, float) else str(value)
