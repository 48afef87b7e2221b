"""What people call their columns."""

import re
from collections.abc import Sequence
from itertools import combinations

# Our own CSV files add these when sorting the names would not restore the order of the nodes.
ORDER_COLUMNS = ("source_index", "target_index")


def _vocabulary(*lines: str) -> set[str]:
    return set(" ".join(lines).split())


_SOURCES = _vocabulary("source src from origin start tail head sender parent ego u i row von quelle origen de")
_TARGETS = _vocabulary(
    "target tgt trg dst dest destination to end head tail sink receiver recipient child alter v j col column",
    "nach ziel cible destino",
)
_NODE_WORDS = _vocabulary("node vertex id name label bus station city airport user code")
# Words for a node by its relation to another of its own kind.
_RELATIONS = _vocabulary(
    "friend follower followee followed following follows coauthor manager boss supervisor mentor advisor citing cited",
    "reference caller callee partner neighbour neighbor contact other related first second left right exporter",
    "importer winner loser home away buyer seller rater ratee trustor trustee reply next previous prev x y",
)
_THINGS = _vocabulary("person author actor movie film employee student course paper gene protein item product")
_THINGS |= _vocabulary("customer country")
_MORE_THINGS = _vocabulary("user book song track artist tag document term drug disease plant pollinator")
_HEADINGS = _THINGS | _NODE_WORDS | _SOURCES | _TARGETS
_HEADINGS |= _vocabulary(
    "friend follower followee followed coauthor manager citing cited caller callee partner neighbour neighbor",
    "first second left right exporter importer winner loser x y",
)
# The best claim to be the weight comes first.
_WEIGHTS = (
    _vocabulary("weight weights gewicht poids peso"),
    _vocabulary("w wt value val conductance strength similarity capacity count score rating"),
    _vocabulary("correlation corr cor affinity"),
    _vocabulary("length distance dist cost resistance"),
)
_LENGTHS = _WEIGHTS[-1] | _vocabulary(
    "lengths distances len km kilometres kilometers miles metres meters ohm ohms kohm impedance reactance",
    "minutes latency delay rtt dissimilarity länge laenge entfernung distanz widerstand longueur distancia",
)
_TIMES = _vocabulary("time timestamp date datetime year ts t")
_BOOKKEEPING = _TIMES | _vocabulary(
    "id key index idx no nr unnamed type kind label name class category group layer round code note notes"
)
_NEVER_LAST = _vocabulary(
    "id ids uid uuid osmid fid pmid date datetime timestamp year month pos position lat latitude lon lng longitude",
    "start end begin at onset terminus day zip zipcode postcode rowid edgeid objectid linkid recordid gid eid",
)
_SIGNIFICANCE = re.compile(r"\b([pqe] ?val(ue)?s?|p ?adj\w*|adj\w* p|fdr|bonferroni|significance)\b")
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
    twins = [(a, b) for a, b in combinations(numbered, 2) if are_twins(names[a], names[b])]
    # node1 beside node1_string_id is the name to use.
    plain = [(a, b) for a, b in twins if len(split[a]) == 2 and any(set(split[a]) < set(split[k]) for k, _ in twins)]
    return min(pairs or plain or twins, key=rank, default=None)


def are_twins(first: str, second: str) -> bool:
    """Names such as person1 and person2, or 'Gene A' and 'Gene B'."""
    a, b = words(first), words(second)
    different = [(x, y) for x, y in zip(a, b, strict=False) if x != y]
    return len(a) == len(b) > 1 and different in ([("1", "2")], [("a", "b")], [("0", "1")])


def weight_columns(names: Sequence[str], free: Sequence[int]) -> list[int]:
    """Among the `free` columns, those with the best claim by name to be the weight."""
    free = [k for k in free if not is_never_weight(names[k])]
    for wanted in _WEIGHTS:
        exact = [k for k in free if len(words(names[k])) == 1 and words(names[k])[0] in wanted]
        if found := exact or [k for k in free if wanted & set(words(names[k]))]:
            return found
    return []


def is_heading(name: str) -> bool:
    """A word for a kind of node, which is seldom a node itself."""
    return bool(words(name)) and set(words(name)) <= _HEADINGS


def is_total(name: str) -> bool:
    return name.lower().rstrip(":") in ("total", "totals", "grand total", "sum", "summe", "gesamt", "all")


def is_length(name: str) -> bool:
    """A quantity that is large where the tie is weak."""
    parts = set(words(name))
    is_inverse = parts & {"inv", "inverse", "reciprocal", "per", "similarity", "decay", "kernel"}
    return bool(parts & _LENGTHS or {"travel", "time"} <= parts) and not is_inverse


def is_never_weight(name: str) -> bool:
    """A p-value, id, date or position, even if another of its words is value or score."""
    parts = words(name)
    is_rate = bool({"per", "weight"} & set(parts[:-1])) and parts[-1] != "id"
    return bool(_SIGNIFICANCE.search(" ".join(parts)) or (parts and parts[-1] in _NEVER_LAST and not is_rate))


def is_time_or_row(name: str) -> bool:
    return bool(_TIMES & set(words(name))) or words(name) in (["id"], ["index"], ["row"], ["no"], ["edge", "id"])


def kind_of_node(name: str) -> set[str]:
    """What a column such as user_id or caller says that its nodes are. Empty if it does not say."""
    parts = words(name)
    kind = set(parts) - {"id", "idx", "index", "no", "name", "code"}
    return kind if parts[-1:] == ["id"] or kind <= _THINGS | _MORE_THINGS | _RELATIONS else set()


def are_different_kinds(first: str, second: str) -> bool:
    """Such as user_id and movie_id, where user 1 is not movie 1."""
    a, b = kind_of_node(first), kind_of_node(second)
    is_related = a & b or (a | b) & (_RELATIONS | _SOURCES | _TARGETS)
    return bool(a and b) and not is_related and all(len(word) > 1 for word in a | b)


def is_bookkeeping(name: str) -> bool:
    """An index, a date or the like: a number, perhaps, but not a weight."""
    return not words(name) or bool(_BOOKKEEPING & set(words(name)))


def axis_columns(names: Sequence[str]) -> list[int]:
    """The columns named x, y and perhaps z; or none."""
    cores = [set(words(name)) - {"pos", "position", "coord", "coordinate", "m", "mm", "km", "deg"} for name in names]
    found = [next((k for k, core in enumerate(cores) if core and core <= axis), None) for axis in _AXES]
    return [] if None in found[:2] else [k for k in found if k is not None]


def name_columns(names: Sequence[str]) -> list[int]:
    return [k for k, name in enumerate(names) if set(words(name)) <= _NODE_WORDS]
