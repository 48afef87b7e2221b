"""A function or a class as Markdown, from its signature and its NumPy-style docstring."""

import contextlib
import dataclasses
import functools
import inspect
import re
import textwrap
import types
import typing
from collections.abc import Iterator
from typing import Any

SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
ITEM = re.compile(r"^(\S.*)\n?((?:[ ]+.*\n?)*)", re.MULTILINE)
WIDTH = 84
# Members without an underscore that only the library itself has a use for.
INTERNAL = {"check", "check_size", "check_expansion", "solver"}


def sections(thing: Any) -> dict[str, str]:
    """The docstring's text under each heading. That before the first is under ""."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if inspect.isclass(thing) and text.startswith(f"{thing.__name__}("):  # A dataclass's stand-in for a docstring.
        text = ""
    parts = ["", *SECTION.split(text)]
    found = {heading: body.strip() for heading, body in zip(parts[::2], parts[1::2], strict=True)}
    found[""], prompt, example = found[""].partition(">>> ")
    if prompt:
        found["Examples"] = prompt + example
    return found


def items(body: str) -> dict[str, str]:
    return {names.strip(): " ".join(text.split()) for names, text in ITEM.findall(body)}


def prose(text: str) -> str:
    """Plain text, with what Markdown would take for markup escaped outside its `code`."""
    pieces = re.split(r"(`[^`]*`)", text.strip())
    escape = functools.partial(re.sub, r"[*]|<(?=\w)|(?<!\w)_|_(?!\w)", r"\\\g<0>")
    return "".join(piece if piece.startswith("`") else escape(piece) for piece in pieces)


def call(name: str, function: Any) -> str:
    """How the function is called, without annotations."""
    kept = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in kept])
    return name + str(bare).replace("'", '"').replace("<factory>", "…")


def table(heading: str, rows: dict[str, str]) -> str:
    def cell(text: str) -> str:
        return " ".join(prose(text).split()).replace("|", "&#124;")

    return "\n".join([f"| {heading} | Meaning |", "| --- | --- |", *(f"| {a} | {cell(b)} |" for a, b in rows.items())])


def _coded(rows: dict[str, str]) -> dict[str, str]:
    return {", ".join(f"`{name}`" for name in names.split(", ")): text for names, text in rows.items()}


def _fenced(code: str, language: str) -> str:
    return f"```{language}\n{code}\n```"


def _members(kind: type) -> dict[str, Any]:
    """The public properties and methods."""
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("grass_core")]
    wanted = (property, functools.cached_property, types.FunctionType)
    found = {name: member for base in own for name, member in vars(base).items() if isinstance(member, wanted)}
    return {name: member for name, member in found.items() if not name.startswith("_") and name not in INTERNAL}


def _fields(kind: type) -> list[str]:
    names = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return [name for name in names or inspect.get_annotations(kind) if not name.startswith("_")]


def _attributes(kind: type) -> Iterator[str]:
    found = sections(kind)
    listed = items(found.get("Attributes", ""))
    described = {name for names in [*listed, *items(found.get("Parameters", ""))] for name in names.split(", ")}
    rows = _coded(listed)
    rest = [name for name in _fields(kind) if name not in described]
    for name, member in _members(kind).items():
        text = sections(member)
        if inspect.isfunction(member):
            if text[""] and len(text) == 1:
                rows[f"`{call(name, member)}`"] = text[""]
        elif text[""]:
            rows[f"`{name}`"] = text[""]
        elif name not in described:
            rest.append(name)
    if rows:
        yield table("Member", rows)
    if rest:
        yield ("Other members: " if rows else "Members: ") + ", ".join(f"`{name}`" for name in rest) + "."


def entry(title: str, thing: Any, called: str | None) -> Iterator[str]:
    """The paragraphs on one name. `called` is what a user writes to call it, if users do."""
    found = sections(thing)
    yield f"### `{title}`"
    if called:
        yield _fenced(textwrap.fill(call(called, thing), WIDTH, subsequent_indent="    "), "py")
    if found[""]:
        yield prose(found[""])
    if "Parameters" in found:
        yield table("Argument", _coded(items(found["Parameters"])))
    for kind, text in items(found.get("Returns", "")).items():
        yield f"Returns `{kind}`. {prose(text)}"
    if inspect.isclass(thing):
        yield from _attributes(thing)
    for heading, body in found.items():
        if heading == "Examples":
            yield _fenced(body, "pycon")
        elif heading not in ("", "Parameters", "Returns", "Attributes"):
            yield f"*{heading}:* {prose(body)}"
    for name, member in _members(thing).items() if inspect.isclass(thing) else ():
        if inspect.isfunction(member) and len(sections(member)) > 1:
            yield from entry(f"{title}.{name}", member, name)


def returned(thing: Any) -> Iterator[type]:
    """The library's classes that a function returns, or that a class holds or its members return."""
    if inspect.isclass(thing):
        hints = [hint for name, hint in _hints(thing).items() if not name.startswith("_")]
        for member in _members(thing).values():
            if member.__doc__:
                hints.append(_hints(getattr(member, "fget", getattr(member, "func", member))).get("return"))
    else:
        hints = [_hints(thing).get("return")]
    while hints:
        hint = hints.pop(0)
        hints.extend(typing.get_args(hint))
        if inspect.isclass(hint) and hint.__module__.startswith("grass_core"):
            yield hint


def _hints(thing: Any) -> dict[str, Any]:
    with contextlib.suppress(NameError):  # A name that is imported only for the type checker.
        return typing.get_type_hints(thing)
    return {}
