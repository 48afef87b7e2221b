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
# Where a table has several such words, these belong together.
_PARTNERS = [set(pair.split("-")) for pair in _vocabulary("source-target from-to src-dst tail-head u-v i-j start-end")]
_NODE_WORDS = _vocabulary("node vertex id name label bus station city airport user code")
# Words for a node by its relation to another of its own kind.
_RELATIONS = _vocabulary(
    "friend follower followee followed following follows coauthor manager boss supervisor mentor advisor citing cited",
    "reference caller callee partner neighbour neighbor contact other related first second left right exporter",
    "importer winner loser home away buyer seller rater ratee trustor trustee reply next previous prev x y",
    "pickup dropoff departure arrival inlet outlet residence workplace dependency adjacent",
    "predator prey upstream downstream in out pre post begin stop mother father spouse sibling opponent ally peer",
)
_THINGS = _vocabulary("person author actor movie film employee student course paper gene protein item product")
_THINGS |= _vocabulary("customer country")
_MESSENGERS = _vocabulary("sender receiver recipient initiator speaker listener")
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
    _vocabulary("correlation corr pearson spearman affinity"),
    _vocabulary("length distance dist cost resistance"),
    # Beside a length, these are more likely a resistivity or the like than a correlation.
    _vocabulary("rho cor"),
)
_LENGTHS = _WEIGHTS[3] | _vocabulary(
    "lengths distances len km kilometres kilometers miles metres meters ohm ohms kohm impedance reactance",
    "minutes latency delay rtt dissimilarity länge laenge entfernung distanz widerstand longueur distancia",
    "leng mileage feet hops fare toll rank resistivity ω rmsd euclidean manhattan hamming geodesic haversine",
)
_NOT_LENGTHS = _vocabulary(
    "inv inverse reciprocal per similarity decay kernel score contact call talk shared overlap passenger"
)
_JOURNEYS = _vocabulary("travel drive driving walk walking ride flight transit trip flow min mins secs seconds hours")
_TIMES = _vocabulary("time timestamp date datetime year ts t")
_BOOKKEEPING = _TIMES | _vocabulary(
    "id key index idx no nr unnamed type kind label name class category group layer round code note notes"
)
_NEVER_LAST = _vocabulary(
    "id ids uid uuid osmid fid pmid date datetime timestamp year month pos position lat latitude lon lng longitude",
    "start end begin at onset terminus day zip zipcode postcode rowid edgeid objectid linkid recordid gid eid",
    "suid taxid geneid userid itemid sessionid eventid tripid orderid port",
)
# On their own these number a moment or a class. After another word they may be its unit, as in calls_week.
_ORDINALS = _vocabulary(
    "week hour minute quarter season episode chapter frame step timestep tick period wave epoch snapshot stop finish",
    "cluster community component module partition color colour status flag pubmed isbn",
)
_SIGNIFICANCE = re.compile(
    r"\b([pqe] ?val(ue)?s?|p ?adj\w*|adj\w* p|fdr|bonferroni|significance|sig$|std ?err(or)?|standard error)\b"
    r"|^pr? [tz]$"
)
_AMOUNTS = _vocabulary("total sum mean avg average percent pct contact talk interaction exposure dwell spent lines")
_QUANTITIES = _vocabulary("amount bytes flow volume size total sum usd eur sales revenue bandwidth traffic")
_GROUPS = _vocabulary("school flight route line trial session subject study batch game match team household site case")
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


def weight_claim(name: str) -> int:
    """How well the name says that its column is the weight: 0 if it does not."""
    parts = words(name)
    claims = [2 * (len(_WEIGHTS) - k) + (len(parts) == 1) for k, known in enumerate(_WEIGHTS) if known & set(parts)]
    return 0 if not claims or is_never_weight(name) or parts[-1] == "geocode" else claims[0]


def is_heading(name: str) -> bool:
    """A word for a kind of node, which is seldom a node itself."""
    return bool(words(name)) and set(words(name)) <= _HEADINGS


def is_total(name: str) -> bool:
    return name.lower().rstrip(":") in ("total", "totals", "grand total", "sum", "summe", "gesamt", "all")


def is_length(name: str) -> bool:
    """A quantity that is large where the tie is weak."""
    parts = set(words(name))
    is_strength = parts & _NOT_LENGTHS or "1/" in name
    return bool(parts & _LENGTHS or ("time" in parts and parts & _JOURNEYS)) and not is_strength


def says_nothing(name: str) -> bool:
    """No name, or one that people give to lengths and strengths alike."""
    return set(words(name)) <= {"weight", "weights", "w", "wt", "value", "val", "d", "data"}


def is_title_of_lengths(title: str) -> bool:
    """A file may be named after a place or a method, so fewer words count than in a heading."""
    return is_length(title) and any(re.match("dist|length|dissim|km|miles", word) for word in words(title))


def is_never_weight(name: str) -> bool:
    """A p-value, id, date or position, even if another of its words is value or score."""
    parts = words(name)
    if not parts or _is_count(parts):
        return False
    if _SIGNIFICANCE.search(" ".join(parts)):
        return True
    is_weight = bool({"per", "weight"} & set(parts[:-1])) and parts[-1] != "id"
    is_ordinal = parts[0] in _ORDINALS and set(parts[1:]) <= {"no", "nr", "number"}
    return is_ordinal or (parts[-1] in _NEVER_LAST and not is_rate(name) and not is_weight)


def _is_count(parts: list[str]) -> bool:
    """Such as n_shared_ids, sig_count or -log10(p), whatever is counted."""
    starts_so = parts[0] in ("n", "num") or parts[:2] in (["no", "of"], ["neg", "log"], ["log", "10"])
    is_qualified = parts[0] in ("count", "score") and parts[-1] in ("pos", "day", "month")
    return len(parts) > 1 and (starts_so or is_qualified or parts[-1] in ("count", "ids")) and parts[0] != "edge"


def is_quantity(name: str) -> bool:
    """An amount, even if it is as large as a Unix time."""
    return not _QUANTITIES.isdisjoint(words(name))


def is_group(name: str) -> bool:
    return name.lower() in _GROUPS


def may_be_amount(name: str, has_fractions: bool) -> bool:
    """Such as total_time or jaccard_index, which have a word that would mark a moment or a row."""
    parts = words(name)
    is_index = parts[-1:] == ["index"] and (has_fractions or len(parts) > 2)
    is_total = len(parts) > 1 and _AMOUNTS & set(parts) and ({"time", "code"} & set(parts) or has_fractions)
    is_total = is_total or (len(parts) > 1 and parts[0] in _AMOUNTS | _QUANTITIES and parts[-1] in ("day", "port"))
    return is_index or bool(is_total and "start" not in parts) or is_length(name) or is_rate(name)


def is_rate(name: str) -> bool:
    """Such as calls_per_year, trips_day or m3/day, where the time is only the unit."""
    *start, last = words(name) or [""]
    is_per = "/" in name or any(word in ("per", "this", "last", "total") or word.endswith("s") for word in start)
    return is_per and last in ("day", "week", "month", "year")


def is_time_or_row(name: str) -> bool:
    return bool(_TIMES & set(words(name))) or words(name) in (["id"], ["index"], ["row"], ["no"], ["edge", "id"])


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


def is_bookkeeping(name: str) -> bool:
    """An index, a date or the like: a number, perhaps, but not a weight."""
    parts = words(name)
    return not parts or (bool(_BOOKKEEPING & set(parts)) and parts[:2] != ["no", "of"])


def axis_columns(names: Sequence[str]) -> list[int]:
    """The columns named x, y and perhaps z; or none."""
    cores = [set(words(name)) - {"pos", "position", "coord", "coordinate", "m", "mm", "km", "deg"} for name in names]
    found = [next((k for k, core in enumerate(cores) if core and core <= axis), None) for axis in _AXES]
    return [] if None in found[:2] else [k for k in found if k is not None]


def is_node_name(name: str) -> bool:
    """Such as id, node or bus name; or no name at all, as an index has."""
    return set(words(name)) <= _NODE_WORDS
