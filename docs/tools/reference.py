"""The reference pages' generated parts: the library from its docstrings, and the command from its parsers."""

import argparse
import inspect
import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from unittest import mock

import grass_core as gc
from grass_core import cli, plots
from grass_core.densify.explanation import Explanation

from . import DOCS
from .docstrings import call, entry, returned, sections, table

TOPICS = {
    "Sparsifying": "sparsify Sparsification",
    "Graphs": "Graph read_graph as_graph fetch_suitesparse Limits GraphError",
    "Samples and generators": "sample_graph sample_names mesh_2d mesh_3d random_graph social_graph knn_graph "
    "cluster_graph",
    "Saving and showing": "write_graph edge_table write_report explore",
    "Linear systems": "solve Solver Solution effective_resistance analyze_power_grid PowerGridAnalysis unit_response "
    "compare_preconditioners",
    "Cuts and spectra": "partition Partition compare_partitions spectral_drawings generalized_spectrum "
    "compare_eigenvectors worst_cut",
    "The steps, one by one": "spanning_tree stretch joule_heat similarity",
    "Comparisons and lessons": "baseline compare_methods compare_trees time_against_size inspect_sparsifier experiment "
    "lesson_example",
}
CALLED_CLASSES = (gc.Graph, gc.Limits, gc.Solver)
# What is returned where the annotation does not say.
ALSO_RETURNED = {gc.Sparsification: [Explanation]}


def library() -> Iterator[str]:
    topics = {topic: names.split() for topic, names in TOPICS.items()}
    if unplaced := set(gc.__all__) - {"__version__"}.union(*topics.values()):
        raise LookupError(f"Add {', '.join(sorted(unplaced))} to TOPICS in docs/tools/reference.py.")
    links = {topic: ", ".join(f"[`{name}`](#{name.lower()})" for name in names) for topic, names in topics.items()}
    yield "\n".join(["| For | Names |", "| --- | --- |", *(f"| {topic} | {row} |" for topic, row in links.items())])
    seen = {getattr(gc, name) for name in gc.__all__}
    for topic, names in topics.items():
        yield f"## {topic}"
        for name in names:
            thing = getattr(gc, name)
            is_called = not inspect.isclass(thing) or thing in CALLED_CLASSES
            yield from entry(name, thing, f"gc.{name}" if is_called else None)
            yield from _results(thing, seen)


def _results(thing: Any, seen: set[Any]) -> Iterator[str]:
    for kind in [*returned(thing), *ALSO_RETURNED.get(thing, ())]:
        if kind not in seen and not issubclass(kind, gc.Graph):
            seen.add(kind)
            yield from ("#" + part if part.startswith("###") else part for part in entry(kind.__name__, kind, None))
            yield from _results(kind, seen)


def figures() -> Iterator[str]:
    functions = {name: getattr(plots, name) for name in plots.__all__}
    maps = {name for name in functions if re.search("_maps?$|_pair$", name)}
    for heading, names in (("Maps", maps), ("Charts", set(functions) - maps)):
        yield f"## {heading}"
        rows = {f"`{call(name, functions[name])}`": sections(functions[name])[""] for name in sorted(names)}
        yield table("Call", rows)


def commands() -> Iterator[str]:
    """A table for each group of flags. One that an earlier command had is only linked to."""
    first_with: dict[str, str] = {}
    for words in ([], *([command] for command in cli.COMMANDS)):
        parser = _parser(words)
        yield f"### `{parser.prog}`"
        yield parser.description or ""
        yield "```sh\n" + textwrap.dedent(re.split(r"examples?:\n", parser.epilog or "")[-1]) + "\n```"
        rows, shared = {}, []
        for group in parser._action_groups:
            flags = dict(_flag(action) for action in group._group_actions if action.dest not in ("help", "version"))
            first = first_with.setdefault(repr(flags), parser.prog)
            if first == parser.prog:
                rows.update(flags)
            elif len(flags) > 1:
                shared.append(f"The flags for {group.title} are those of [`{first}`](#{first.replace(' ', '-')}).")
        yield table("Argument", rows)
        if shared:
            yield " ".join(shared)


def _parser(words: list[str]) -> argparse.ArgumentParser:
    """The command's own parser. The text of --help would differ from one Python to the next."""
    with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as shown, suppress(SystemExit):
        cli.main([*words, "--help"])
    return shown.call_args.args[0]


def _flag(action: argparse.Action) -> tuple[str, str]:
    value = "" if action.nargs == 0 else action.metavar or action.dest.upper()
    text = (action.help or "") % vars(action)
    if action.choices and not action.metavar:
        value, text = "NAME", f"{', '.join(action.choices)}: {text}"
    return ", ".join(f"`{f'{flag} {value}'.strip()}`" for flag in action.option_strings or [""]), text


GENERATED = {"library.md": library, "plots.md": figures, "command.md": commands}


def current(page: str) -> str:
    """The page, with what the code now says between its two markers."""
    before, opening, rest = (DOCS / page).read_text(encoding="utf-8").partition("<!-- generated -->")
    _, closing, after = rest.partition("<!-- /generated -->")
    return "\n\n".join([before + opening, *GENERATED[page](), closing + after])
