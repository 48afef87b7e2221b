"""What people call the columns that hold nodes and positions."""

import re
from collections.abc import Sequence
from itertools import combinations

# Our own CSV files add these when sorting the names would not restore the order of the nodes.
ORDER_COLUMNS = ("source_index", "target_index")


def vocabulary(*lines: str) -> set[str]:
    return set(" ".join(lines).split())


_SOURCES = vocabulary("source src from origin start tail head sender parent ego u i row von quelle origen de")
_TARGETS = vocabulary(
    "target tgt trg dst dest destination to end head tail sink receiver recipient child alter v j col column",
    "nach ziel cible destino",
)
# Where a table has several such words, these belong together.
_PARTNERS = [set(pair.split("-")) for pair in vocabulary("source-target from-to src-dst tail-head u-v i-j start-end")]
_NODE_WORDS = vocabulary("node vertex id name label bus station city airport user code")
# Words for a node by its relation to another of its own kind.
_RELATIONS = vocabulary(
    "friend follower followee followed following follows coauthor manager boss supervisor mentor advisor citing cited",
    "reference caller callee partner neighbour neighbor contact other related first second left right exporter",
    "importer winner loser home away buyer seller rater ratee trustor trustee reply next previous prev x y",
    "pickup dropoff departure arrival inlet outlet residence workplace dependency adjacent",
    "predator prey upstream downstream in out pre post begin stop mother father spouse sibling opponent ally peer",
)
_THINGS = vocabulary("person author actor movie film employee student course paper gene protein item product")
_THINGS |= vocabulary("customer country")
_MESSENGERS = vocabulary("sender receiver recipient initiator speaker listener")
_MORE_THINGS = vocabulary("user book song track artist tag document term drug disease plant pollinator")
_HEADINGS = _THINGS | _NODE_WORDS | _SOURCES | _TARGETS
_HEADINGS |= vocabulary(
    "friend follower followee followed coauthor manager citing cited caller callee partner neighbour neighbor",
    "first second left right exporter importer winner loser x y",
)
_SHORT_IDS = {"uid": "user", "iid": "item", "mid": "movie"}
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

    def rank(pair: tuple[int, int]) -> tuple[bool, ...]:
        first, second = (split[k] for k in pair)
        alike = set(first) & _NODE_WORDS == set(second) & _NODE_WORDS
        are_partners = {*cores[pair[0]], *cores[pair[1]]} in _PARTNERS
        is_long = len(first) > 1 and "id" not in first
        return not alike, "source" not in first, "from" not in first, not are_partners, is_long

    numbered = [k for k, parts in enumerate(split) if len(parts) > 1 and set(parts) & {"node", "vertex", "bus", "id"}]
    twins = [(a, b) for a, b in combinations(numbered, 2) if are_twins(names[a], names[b])]
    # node1 beside node1_string_id is the name to use.
    plain = [(a, b) for a, b in twins if len(split[a]) == 2 and any(set(split[a]) < set(split[k]) for k, _ in twins)]
    return min(pairs or plain or twins, key=rank, default=None)


def are_twins(first: str, second: str) -> bool:
    """Names such as person1 and person2, or 'Gene A' and 'Gene B'."""
    a, b = words(first), words(second)
    different = [sorted(pair) for pair in zip(a, b, strict=False) if pair[0] != pair[1]]
    return len(a) == len(b) > 1 and different in ([["1", "2"]], [["a", "b"]], [["0", "1"]])


def is_heading(name: str) -> bool:
    """A word for a kind of node, which is seldom a node itself."""
    return bool(words(name)) and set(words(name)) <= _HEADINGS


def is_total(name: str) -> bool:
    return name.lower().rstrip(":") in ("total", "totals", "grand total", "sum", "summe", "gesamt", "all")


def _kind(name: str) -> set[str]:
    """user_id, userid and uid all say user."""
    stems = {_SHORT_IDS.get(word, word.removesuffix("id")) for word in words(name) if not word.isdigit()}
    return stems - {"", "idx", "index", "no", "name", "code"}


def names_nodes(name: str) -> bool:
    """Whether a column, such as user_id or caller, says what its nodes are."""
    kind = _kind(name)
    return bool(kind) and (words(name)[-1] == "id" or kind <= _THINGS | _MORE_THINGS | _RELATIONS | _MESSENGERS)


def are_different_kinds(first: str, second: str, are_numbered: bool) -> bool:
    """Such as user_id and movie_id, where user 1 is not movie 1.

    A name that occurs in both columns is seldom chance, but a number often is, so then any two nouns will do.
    """
    a, b = _kind(first), _kind(second)
    if not (a and b and (are_numbered or (names_nodes(first) and names_nodes(second)))):
        return False
    are_roles = all(re.search("(er|or|ee)$", word) for word in a | b) and not (a | b) & (_THINGS | _MORE_THINGS)
    is_related = a & b or are_roles or (a | b) & (_RELATIONS | _SOURCES | _TARGETS | {"node", "vertex", "bus"})
    # fbus and tbus, or v1 and v2.
    are_marked = any(len(word) < 2 for word in a | b) or {word[1:] for word in a} == {word[1:] for word in b}
    # presynaptic and postsynaptic.
    end_alike = {word[-7:] for word in a} == {word[-7:] for word in b}
    return not (is_related or are_marked or end_alike)


def axis_columns(names: Sequence[str]) -> list[int]:
    """The columns named x, y and perhaps z; or none."""
    cores = [set(words(name)) - {"pos", "position", "coord", "coordinate", "m", "mm", "km", "deg"} for name in names]
    found = [next((k for k, core in enumerate(cores) if core and core <= axis), None) for axis in _AXES]
    return [] if None in found[:2] else [k for k in found if k is not None]


def is_node_name(name: str) -> bool:
    """Such as id, node or bus name; or no name at all, as an index has."""
    return set(words(name)) <= _NODE_WORDS
