"""The `grass-explorer` command."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ..console import SPELL_OUT
from ..errors import GraphError
from ..version import __version__

# Each is a module of this package, with EXAMPLE, add_arguments(parser) and run(arguments) -> exit status.
COMMANDS = {
    "info": "describe a graph, and how its file was understood",
    "sparsify": "sparsify a graph and write the result",
    "solve": "solve a diagonally dominant system, or a power grid's netlist",
    "partition": "cut a graph into k parts by its low eigenvectors",
    "report": "sparsify a graph and write a report that opens offline, as one HTML file",
}
BAD_INPUT, BAD_USAGE, INTERRUPTED = 1, 2, 130


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, epilog: str) -> None:
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, description=description, epilog=epilog, formatter_class=layout, allow_abbrev=False)
        self.add_argument("--version", action="version", version=f"grass-explorer {__version__}")

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_USAGE, f"grass-explorer: error: {message} (see '{self.prog} --help')\n")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    try:
        if words and words[0] in COMMANDS:
            return _run_command(words[0], words[1:])
        return _run_dashboard(words)
    except GraphError as error:
        _say("error", error)
        return BAD_INPUT
    except MemoryError:
        _say("error", "The graph is too large for the memory that is free.")
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has left. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT


def _say(kind: str, message: object) -> None:
    print(f"grass-explorer: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)


def _run_command(name: str, words: list[str]) -> int:
    command = import_module(f".{name}", __name__)
    summary = COMMANDS[name][0].upper() + COMMANDS[name][1:] + "."
    parser = _Parser(f"grass-explorer {name}", summary, f"example:\n  {command.EXAMPLE}")
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the facts as JSON, for scripts")
    arguments = parser.parse_args(words)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        return int(command.run(arguments))


def _run_dashboard(words: list[str]) -> int:
    commands = "\n".join(f"  {name:<11}{summary}" for name, summary in COMMANDS.items())
    parser = _Parser(
        "grass-explorer",
        "Spectral graph sparsification after GRASS. Without a command, this opens the dashboard.",
        f"commands (each has its own --help):\n{commands}\n\n"
        "examples:\n  grass-explorer roads.csv --port 8600\n  grass-explorer sparsify airfoil --sigma 7 "
        "-o sparse.mtx",
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a graph file, a sample or a SuiteSparse name")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="0.0.0.0 opens it to a classroom (default: %(default)s)",
    )
    parser.add_argument("--port", type=_port, metavar="N", help="default: the first free one from 8501")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        type=_host_name,
        metavar="NAME",
        help="answer only to this name, such as a proxy's or *.example.org, and to this machine's own; may be repeated "
        "(default: loopback names if a browser is opened on a loopback address, else any)",
    )
    inputs = import_module(".inputs", __name__)
    inputs.add_reading_arguments(parser)
    arguments, extra = parser.parse_known_args(words)
    if extra and arguments.file and not extra[0].startswith("-"):
        parser.error(f"there is no command {arguments.file!r}: choose from {', '.join(COMMANDS)}")
    arguments = parser.parse_args(words)
    reading = inputs.reading_options(arguments)
    if reading and arguments.file is None:
        parser.error(f"--{next(iter(reading)).replace('_', '-')} says how to read FILE, but none was given")
    serve = import_module(".serve", __name__).serve
    place = {"host": arguments.host, "port": arguments.port, "allowed_hosts": arguments.allow_host}
    return int(serve(arguments.file, browser=not arguments.no_browser, reading=reading, **place))


def _host_name(text: str) -> str:
    if not re.fullmatch(r"\*|(\*\.)?[\w.-]+|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*", text, re.IGNORECASE | re.ASCII):
        raise argparse.ArgumentTypeError(
            f"give a name such as graphs.example.org, without scheme or port, not {text!r}"
        )
    return text


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"a port is a number from 1 to 65535, not {text!r}")
    return int(text)
