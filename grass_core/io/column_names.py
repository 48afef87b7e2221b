"""What people call their columns."""

import re
from collections.abc import Sequence
from itertools import combinations

_SOURCES = {
    "source",
    "src",
    "from",
    "origin",
    "start",
    "tail",
    "head",
    "sender",
    "parent",
    "ego",
    "u",
    "i",
    "row",
}
_SOURCES |= {"von", "quelle", "origen", "de"}
_TARGETS = {
    "target",
    "tgt",
    "trg",
    "dst",
    "dest",
    "destination",
    "to",
    "end",
    "head",
    "tail",
    "sink",
    "receiver",
}
_TARGETS |= {"recipient", "child", "alter", "v", "j", "col", "column", "nach", "ziel", "cible", "destino"}
_NODE_WORDS = {"node", "vertex", "id", "name", "label", "bus", "station", "city", "airport", "user", "code"}
_KINDS = {
    "person",
    "friend",
    "follower",
    "followee",
    "followed",
    "author",
    "coauthor",
    "actor",
    "movie",
    "film",
}
_KINDS |= {"employee", "manager", "student", "course", "citing", "cited", "paper", "caller", "callee", "gene"}
_KINDS |= {"protein", "partner", "neighbour", "neighbor", "item", "product", "customer", "first", "second"}
_KINDS |= {"left", "right", "exporter", "importer", "winner", "loser", "country", "x", "y"}
_WEIGHTS = (
    {"weight", "weights", "gewicht", "poids", "peso"},
    {
        "w",
        "wt",
        "value",
        "val",
        "conductance",
        "strength",
        "similarity",
        "capacity",
        "count",
        "score",
        "rating",
    },
    {"length", "distance", "dist", "cost", "resistance"},
)
_NEVER_WEIGHTS = {
    "id",
    "key",
    "index",
    "idx",
    "no",
    "nr",
    "unnamed",
    "type",
    "kind",
    "label",
    "name",
    "class",
    "category",
}
_NEVER_WEIGHTS |= {
    "time",
    "timestamp",
    "date",
    "year",
    "ts",
    "t",
    "group",
    "layer",
    "round",
    "code",
    "note",
    "notes",
}
_AXES = ({"x", "lon", "long", "lng", "longitude", "easting"}, {"y", "lat", "latitude", "northing"}, {"z"})


def words(name: str) -> list[str]:
    """'FromNodeId' and 'from_node_id' are both from, node, id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns named as an edge's two ends, if there is a best such pair."""
    split = [words(name) for name in names[:200]]
    cores = [[word for word in parts if word not in _NODE_WORDS] for parts in split]
    ends = [k for k, core in enumerate(cores) if len(core) == 1 and core[0] in _SOURCES | _TARGETS]
    pairs = [
        (a, b) if cores[a][0] in _SOURCES else (b, a)
        for a, b in combinations(ends, 2)
        if any(cores[s][0] in _SOURCES and cores[t][0] in _TARGETS for s, t in ((a, b), (b, a)))
        and cores[a] != cores[b]
    ]

    def rank(pair: tuple[int, int]) -> tuple[bool, bool, bool, bool]:
        first, second = (split[k] for k in pair)
        alike = set(first) & _NODE_WORDS == set(second) & _NODE_WORDS
        return not alike, "source" not in first, "from" not in first, len(first) > 1 and "id" not in first

    numbered = [k for k, parts in enumerate(split) if len(parts) > 1 and set(parts) & {"node", "vertex", "bus", "id"}]
    pairs = pairs or [(a, b) for a, b in combinations(numbered, 2) if are_twins(names[a], names[b])]
    return min(pairs, key=rank, default=None)


def are_twins(first: str, second: str) -> bool:
    """Names such as person1 and person2, or 'Gene A' and 'Gene B'."""
    a, b = words(first), words(second)
    different = [(x, y) for x, y in zip(a, b, strict=False) if x != y]
    return len(a) == len(b) > 1 and different in ([("1", "2")], [("a", "b")], [("0", "1")])


def weight_columns(names: Sequence[str], free: Sequence[int]) -> list[int]:
    """Among the `free` columns, those with the best claim by name to be the weight."""
    for wanted in _WEIGHTS:
        exact = [k for k in free if len(words(names[k])) == 1 and words(names[k])[0] in wanted]
        if found := exact or [k for k in free if wanted & set(words(names[k]))]:
            return found
    return []


def is_heading(name: str) -> bool:
    """A word for a kind of node, which is seldom a node itself."""
    return bool(words(name)) and set(words(name)) <= _KINDS | _NODE_WORDS | _SOURCES | _TARGETS


def is_total(name: str) -> bool:
    return name.lower().rstrip(":") in ("total", "totals", "grand total", "sum", "summe", "gesamt", "all")


def is_length(name: str) -> bool:
    return bool(_WEIGHTS[2] & set(words(name)))


def is_bookkeeping(name: str) -> bool:
    """An index, a date or the like: a number, perhaps, but not a weight."""
    return not words(name) or bool(_NEVER_WEIGHTS & set(words(name)))


def axis_columns(names: Sequence[str]) -> list[int]:
    """The columns named x, y and perhaps z; or none."""
    cores = [set(words(name)) - {"pos", "position", "coord", "coordinate", "m", "mm", "km", "deg"} for name in names]
    found = [next((k for k, core in enumerate(cores) if core and core <= axis), None) for axis in _AXES]
    return [] if None in found[:2] else [k for k in found if k is not None]


def name_columns(names: Sequence[str]) -> list[int]:
    return [k for k, name in enumerate(names) if set(words(name)) <= _NODE_WORDS]
