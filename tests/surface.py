"""The public surface, a line for each promise. `python -m tests.surface` adds new ones to the record."""

import contextlib
import dataclasses
import inspect
import io
import re
from pathlib import Path

from grass_dashboard.views import PAGES

import grass_core as gc
from grass_core import cli, plots
from grass_core.densify.certificate import Certificate
from grass_core.densify.explanation import Explanation
from grass_core.densify.records import Ranking, Round
from grass_core.densify.reweight import Reweighting

RECORD = Path(__file__).with_name("public_surface.txt")
CONSTRUCTED_BY_USERS = (gc.Graph, gc.Limits, gc.Solver)


def _arguments(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self":
            place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
            default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
            yield f"{name}({place}: {parameter.name}{default})"


def _described(name, thing):
    yield name
    if inspect.isfunction(thing) or any(thing is kind for kind in CONSTRUCTED_BY_USERS):
        yield from _arguments(name, thing)
    if inspect.isclass(thing) and not issubclass(thing, Exception):
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        for member in {*dir(thing), *fields, *inspect.get_annotations(thing)}:
            if not member.startswith("_"):
                yield from _described(f"{name}.{member}", getattr(thing, member, None))


def _flags(*command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        cli.main([*command, "--help"])
    usage = text.getvalue().split("\n\n")[0]
    return (" ".join(["grass-explorer", *command, flag]) for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", usage))


def current():
    lines = {*_flags(), *(f"page /{page.path}" for page in PAGES), *(f"sample {name}" for name in gc.sample_names())}
    for module in (gc, plots):
        for name in module.__all__:
            lines.update(_described(f"{module.__name__}.{name}", getattr(module, name)))
    for returned in (Certificate, Explanation, Ranking, Reweighting, Round):
        lines.update(_described(returned.__name__, returned))
    for command in cli.COMMANDS:
        lines.update(_flags(command))
    return lines


def recorded():
    return set(RECORD.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(recorded() | current())), encoding="utf-8")
