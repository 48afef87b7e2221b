"""Run a page's examples, and put what they print on the page.

A `python` block runs in the page's namespace, and a `text` block right after it holds what it prints. In a `console`
block, each `$ grass-explorer …` line is followed by its output. Blocks marked `py` or `sh` are only shown.
"""

import contextlib
import io
import re
import shlex
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from grass_core import cli

EXAMPLE = re.compile(
    r"^```python\n(?P<code>.*?)^```\n(?:\n```text\n.*?^```\n)?|^```console\n(?P<session>.*?)^```\n",
    re.MULTILINE | re.DOTALL,
)


def rerun(page: Path) -> str:
    """The page's text, with fresh output under each example. They run in an empty folder."""
    namespace: dict[str, object] = {}

    def replace(example: re.Match[str]) -> str:
        if example["session"]:
            commands = re.findall(r"^\$ (.*)", example["session"], re.MULTILINE)
            return "```console\n" + "".join(f"$ {line}\n{_printed(_command, line)}" for line in commands) + "```\n"
        output = _printed(exec, compile(example["code"], f"an example in {page.name}", "exec"), namespace)
        return f"```python\n{example['code']}```\n" + (f"\n```text\n{output}```\n" if output else "")

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return EXAMPLE.sub(replace, page.read_text(encoding="utf-8"))


def _printed(function: Callable[..., object], *arguments: object) -> str:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        function(*arguments)
    return "".join(f"{line.rstrip()}\n" for line in output.getvalue().splitlines())


def _command(line: str) -> None:
    with contextlib.redirect_stderr(sys.stdout):
        status = cli.main(shlex.split(line.removeprefix("grass-explorer ")))
    if status:
        raise RuntimeError(f"`{line}` ended with status {status}.")
