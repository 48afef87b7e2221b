"""SPICE netlists for DC analysis, as in IBM's power grid benchmarks."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from ...errors import GraphError
from ...solving.netlist import CircuitGraph, Elements, Netlist
from ..options import Options
from ..unpacking.source import Source

GROUND_NAMES = ("0", "gnd", "gnd!")
POWERS = {"t": 12, "g": 9, "meg": 6, "k": 3, "m": -3, "u": -6, "µ": -6, "μ": -6, "n": -9, "p": -12, "f": -15}
NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d{1,4}))?(meg|mil|[tgkmuµμnpf])?[^\W\d_]*")
ELEMENT = re.compile(r"([rivlc])\S*\s+\S+\s+\S+\s+(?:dc\s+)?[-+]?\.?\d\S*", re.IGNORECASE)
COMMENT = re.compile(r";|(?:^|\s)(?:\$(?:\s|$)|\*|//)")
# Passing over one of these would silently analyse another circuit.
UNSUPPORTED = (".include", ".inc", ".lib", ".subckt", ".if", ".alter", ".connect")
# What may follow a source's DC value without changing it.
SIGNALS = ("ac", "pulse", "pwl", "sin", "exp", "sffm")


def recognise(source: Source) -> bool:
    """Whether the start of a file is a netlist rather than a table of names and numbers."""
    lines = [line for line in map(str.strip, source.head.splitlines()[:300]) if line and line[0] not in "*+;$"]
    if any(line.lower() in (".end", ".op") for line in lines):
        return True
    elements = [line.lower().split() for line in lines if ELEMENT.match(line)]
    names, nodes = {words[0] for words in elements}, {word for words in elements for word in words[1:3]}
    # In an edge list the first column repeats, and shares its names with the second.
    distinct = len(names) >= 0.9 * len(elements) and not names & nodes
    marked = bool(nodes & {*GROUND_NAMES}) or all(re.search(r"\d", name) for name in names)
    return len(elements) > 0.7 * sum(line[0] != "." for line in lines[1:]) and distinct and marked


def read(source: Source, options: Options) -> CircuitGraph:
    """The resistor network of a netlist."""
    return CircuitGraph(parse_netlist(source.text))


def parse_netlist(text: str) -> Netlist:
    """Read resistors and sources. As at DC, an inductor is a short and a capacitor is open."""
    numbers, names = dict.fromkeys(GROUND_NAMES, -1), list[str]()
    ends: dict[str, list[int]] = {kind: [] for kind in "riv"}
    values: dict[str, list[float]] = {kind: [] for kind in "riv"}
    source_names, notes, seen = [], list[str](), Counter[str]()
    for line, words in _statements(text, notes):
        kind = words[0][0].lower()
        value = _element_value(line, words)
        seen[kind] += 1
        if kind == "c":
            continue
        if kind == "l" or (kind == "r" and value == 0):
            kind, value = "v", 0.0
        for name in words[1:3]:
            key = name.lower()
            if key not in numbers:
                numbers[key] = len(names)
                names.append(name)
            ends[kind].append(numbers[key])
        values[kind].append(value)
        if kind == "v":
            source_names.append(f"{words[0]} (line {line:,})")
    if not names:
        raise GraphError("The netlist has no resistors or sources. Expected lines such as 'R1 a b 0.5'.")
    if seen["c"] or seen["l"]:
        notes.append(f"At DC, {seen['c']:,} capacitor(s) are open and {seen['l']:,} inductor(s) are shorts.")
    resistors, currents, sources = (
        Elements(np.array(ends[kind], np.int64).reshape(-1, 2), np.array(values[kind])) for kind in "riv"
    )
    return Netlist(names, resistors, currents, sources, source_names, tuple(notes))


def _statements(text: str, notes: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The elements' line numbers and words, without the title and the commands."""
    in_script = False
    for line, words in _joined_lines(text):
        if words[0][0] == ".":
            command = words[0].lower()
            if command == ".end":
                return
            if command in UNSUPPORTED:
                raise GraphError(f"Line {line:,}: {words[0]} is not supported. Flatten the netlist first.")
            in_script = command == ".control" or (in_script and command != ".endc")
        elif line == 1 and _is_title(words, text):
            notes.append("The first line was taken as the title.")
        elif not in_script:
            yield line, words


def _is_title(words: list[str], text: str) -> bool:
    """SPICE's first line is a title, but many netlists start with an element, which must not be lost."""
    if len(words) >= 3 and re.fullmatch(r"[a-zA-Z]\d+", words[0]):
        # "L1 cache power grid" is a title, but an element that cannot be read shares a node with the rest.
        return words[0][0].lower() in "rivlc" and not ELEMENT.match(" ".join(words)) and _is_apart(words, text)
    return not ELEMENT.match(" ".join(words)) or _is_apart(words, text)


def _is_apart(words: list[str], text: str) -> bool:
    rest, nodes = text.partition("\n")[2], [node for node in words[1:3] if node.lower() not in GROUND_NAMES]
    return len(nodes) == 2 and not any(
        re.search(rf"^[rivlc]\S*\s+(\S+\s+)?{re.escape(node)}\s", rest, re.I | re.M) for node in nodes
    )


def _joined_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Lines without their comments, each with the + lines that continue it."""
    start, words = 0, list[str]()
    for number, line in enumerate(text.split("\n"), 1):
        if "*" in line or ";" in line or "$" in line or "/" in line:
            line = COMMENT.split(line, maxsplit=1)[0]
        more = line.split()
        if more and more[0][0] == "+":
            words += line.replace("+", " ", 1).split()
        elif more:
            if words:
                yield start, words
            start, words = number, more
    if words:
        yield start, words


def _element_value(line: int, words: list[str]) -> float:
    kind = words[0][0].lower()
    if kind not in "rivlc":
        raise _refusal(
            line,
            words,
            "is an unknown element. Only resistors (R), current and voltage sources (I, V), "
            "capacitors (C) and inductors (L) can be analysed.",
        )
    given = words[3:]
    if len(words) != 4 or "=" in words[3]:
        given = " ".join(given).replace("=", " ").split()
        if given and given[0].lower() in ("dc", kind):
            del given[0]
    if kind in "iv" and len(words) >= 3 and (not given or given[0].lower().startswith(SIGNALS)):
        return _starting_value(line, words, " ".join(given))
    if not given:
        raise _refusal(line, words, "needs two nodes and a value.")
    if len(given) > 1 and kind not in "lc" and not (kind in "iv" and given[1].lower().startswith(SIGNALS)):
        raise _refusal(line, words, f"has {given[1][:40]!r} after its value, which is not supported.")
    value = _number(given[0])
    if not math.isfinite(value):
        raise _refusal(line, words, f"has the value {given[0][:40]!r}. Write a number such as 0.25, 2e-3 or 4.7k.")
    if kind == "r" and (value < 0 or 0 < value < 1e-300):
        raise _refusal(line, words, f"has the resistance {value:g}: it must be positive, or 0 for a short.")
    return value


def _starting_value(line: int, words: list[str], signal: str) -> float:
    """A source without a DC value has its signal's value at time 0, and 0 if it has no signal."""
    name, *parts = re.sub(r"[(),]", " ", signal.lower()).split() or ["ac"]
    if "dc" in parts[:-1]:
        name, parts = "dc", parts[parts.index("dc") + 1 :]
    elif name == "ac":
        later = [k for k, part in enumerate(parts) if part in SIGNALS]
        return _starting_value(line, words, " ".join(parts[later[0] :])) if later else 0.0
    values = list(takewhile(math.isfinite, map(_number, parts)))
    if name not in ("dc", "sine", *SIGNALS) or len(values) < 1 + (name == "pwl"):
        raise _refusal(line, words, f"has the signal {signal[:40]!r}, whose first value cannot be read.")
    if name == "pwl":
        return float(np.interp(0, values[:-1:2], values[1::2]))
    has_phase = name.startswith("sin") and len(values) > 5
    return values[0] + (values[1] * math.sin(math.radians(values[5])) if has_phase else 0)


def _number(word: str) -> float:
    """A value with SPICE's suffixes (m is milli, meg is mega) and any unit, or else NaN."""
    if "_" not in word:
        try:
            return float(word)
        except ValueError:
            pass
    match = NUMBER.fullmatch(word.lower()) if len(word) < 100 else None
    if match is None:
        return math.nan
    value = float(f"{match[1]}e{int(match[2] or 0) + POWERS.get(match[3], 0)}")
    return value * 25.4e-6 if match[3] == "mil" else value


def _refusal(line: int, words: list[str], problem: str) -> GraphError:
    title = " If this line is a title, start it with *." * (line == 1)
    return GraphError(f"Line {line:,}: {words[0][:40]!r} {problem}{title}")
