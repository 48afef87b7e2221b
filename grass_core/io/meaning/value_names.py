"""What the name of a column of numbers says: a weight, a length, or only which, where or when."""

import re

from ..parsed.column_names import vocabulary, words

# The best claim to be the weight comes first.
_WEIGHTS = (
    vocabulary("weight weights gewicht poids peso"),
    vocabulary("w wt value val conductance strength similarity capacity count score rating"),
    vocabulary("correlation corr pearson spearman affinity"),
    vocabulary("length distance dist cost resistance"),
    # Beside a length, these are more likely a resistivity or the like than a correlation.
    vocabulary("rho cor"),
)
_LENGTHS = _WEIGHTS[3] | vocabulary(
    "lengths distances len km kilometres kilometers miles metres meters ohm ohms kohm impedance reactance",
    "minutes latency delay rtt dissimilarity länge laenge entfernung distanz widerstand longueur distancia",
    "leng mileage feet hops fare toll rank resistivity ω rmsd euclidean manhattan hamming geodesic haversine",
)
_NOT_LENGTHS = vocabulary(
    "inv inverse reciprocal per similarity decay kernel score contact call talk shared overlap passenger"
)
_JOURNEYS = vocabulary("travel drive driving walk walking ride flight transit trip flow min mins secs seconds hours")
_TIMES = vocabulary("time timestamp date datetime year ts t")
_BOOKKEEPING = _TIMES | vocabulary(
    "id key index idx no nr unnamed type kind label name class category group layer round code note notes"
)
_NEVER_LAST = vocabulary(
    "id ids uid uuid osmid fid pmid date datetime timestamp year month pos position lat latitude lon lng longitude",
    "start end begin at onset terminus day zip zipcode postcode rowid edgeid objectid linkid recordid gid eid",
    "suid taxid geneid userid itemid sessionid eventid tripid orderid port",
)
# On their own these number a moment or a class. After another word they may be its unit, as in calls_week.
_ORDINALS = vocabulary(
    "week hour minute quarter season episode chapter frame step timestep tick period wave epoch snapshot stop finish",
    "cluster community component module partition color colour status flag pubmed isbn",
)
_SIGNIFICANCE = re.compile(
    r"\b([pqe] ?val(ue)?s?|p ?adj\w*|adj\w* p|fdr|bonferroni|significance|sig$|std ?err(or)?|standard error)\b"
    r"|^pr? [tz]$"
)
_AMOUNTS = vocabulary("mean avg average percent pct contact talk interaction exposure dwell spent lines")
_QUANTITIES = vocabulary("amount bytes flow volume size total sum usd eur sales revenue bandwidth traffic")
_GROUPS = vocabulary("school flight route line trial session subject study batch game match team household site case")


def weight_claim(name: str) -> int:
    """How well the name says that its column is the weight: 0 if it does not."""
    parts = words(name)
    claims = [2 * (len(_WEIGHTS) - k) + (len(parts) == 1) for k, known in enumerate(_WEIGHTS) if known & set(parts)]
    return 0 if not claims or is_never_weight(name) or parts[-1] == "geocode" else claims[0]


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
    if parts[-1:] == ["index"]:
        return has_fractions or len(parts) > 2
    is_summed = len(parts) > 1 and not (_AMOUNTS | _QUANTITIES).isdisjoint(parts) and "start" not in parts
    is_amount = is_summed and ({"time", "code", "day", "port"} & set(parts) or (has_fractions and parts[-1] == "id"))
    return bool(is_amount) or is_length(name) or is_rate(name)


def is_rate(name: str) -> bool:
    """Such as calls_per_year, trips_day or m3/day, where the time is only the unit."""
    *start, last = words(name) or [""]
    is_per = "/" in name or any(word in ("per", "this", "last", "total") or word.endswith("s") for word in start)
    return is_per and last in ("day", "week", "month", "year")


def is_time_or_row(name: str) -> bool:
    return bool(_TIMES & set(words(name))) or words(name) in (["id"], ["index"], ["row"], ["no"], ["edge", "id"])


def is_bookkeeping(name: str) -> bool:
    """An index, a date or the like: a number, perhaps, but not a weight."""
    parts = words(name)
    return not parts or (bool(_BOOKKEEPING & set(parts)) and parts[:2] != ["no", "of"])
