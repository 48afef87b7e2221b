"""Signs that the names of nodes are not what their author meant."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import islice

from ...errors import Doubt
from ...wording import counted
from ..messages import shown

_MISSING = {"NA", "N/A", "#N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>", "\\N"}
_MISSING |= {"-", "--", "?", "(blank)", "unknown", "Unknown", "UNKNOWN"}
# Beyond this, comparing names would slow reading, and names that differ only in case are codes.
_MANY_NAMES = 50_000
# Stray marks round a name, zeros before or after a number, and the accents of Latin letters.
_UNSEEN = re.compile(r"""^[(\[{'"]+|(\.0|[.,:;)\]}'"]+)$|^0+(?=\d+$)|(?<=[a-zA-Z])[\u0300-\u036f]+""")
_LIST_MARK = re.compile(r"\s*[,;|]\s*")
_ROUNDED = re.compile(r"\d\.\d{1,5}E\+[1-9]\d")


def doubts_about_names(labels: Sequence[Hashable], cells: list[str]) -> list[Doubt]:
    """`cells` has the first of the names as they were written."""
    found = [_missing(labels), _rounded(cells)]
    if len(labels) <= _MANY_NAMES and not isinstance(labels[0], int):
        found += [names_alike(labels), _lists(labels)]
    return [doubt for doubt in found if doubt]


def names_alike(labels: Sequence[Hashable]) -> Doubt | None:
    """Names that differ only in case, spacing, width, accents, punctuation round them or type, or as 2 and 2.0 do."""
    seen: dict[str, Hashable] = {}
    pairs = []
    for label in labels if len(labels) <= _MANY_NAMES else ():
        text = " ".join(unicodedata.normalize("NFKD", str(label)).replace("’", "'").split())
        text = _UNSEEN.sub("", text) or text
        # a and A are as likely to be two nodes as one.
        if (other := seen.setdefault(text.casefold() if len(text) > 1 else text, label)) is not label:
            pairs.append((other, label))
    if not pairs:
        return None
    a, b = (shown(name) if isinstance(name, str) else str(name)[:60] for name in pairs[0])
    return Doubt(
        f"Kept {counted(len(pairs), 'pair')} of names such as {a} and {b} apart, though they look alike. "
        "If they are one node, spell them alike."
    )


def _missing(labels: Sequence[Hashable]) -> Doubt | None:
    if isinstance(labels[0], int):
        # Numbers are sorted, so this is a lone negative one.
        is_alone = len(labels) > 3 and str(labels[1]).isdigit()
        found = {str(labels[0])} if is_alone and labels[0] in (-1, -99, -999, -9999) else set()
    else:
        found = _MISSING.intersection(labels)
    # Among codes, NA is Namibia.
    if not found or (found == {"NA"} and all(re.fullmatch("[A-Z]{2}", str(label)) for label in islice(labels, 50))):
        return None
    return Doubt(f"Took {shown(min(found))} for the name of a node. If it marks a missing value, remove those rows.")


def _rounded(cells: list[str]) -> Doubt | None:
    if cell := next(filter(_ROUNDED.fullmatch, cells), None):
        text = f"Nodes such as {shown(cell)} seem to have been rounded by a spreadsheet, which merges long numbers."
        return Doubt(f"{text} Export those columns again, as text.")
    return None


def _lists(labels: Sequence[Hashable]) -> Doubt | None:
    known = set(labels)
    for label in labels:
        if len(parts := _LIST_MARK.split(str(label))) > 1 and known.issuperset(parts):
            return Doubt(f"Took {shown(label)} for one node, though it lists others. Give each pair a row of its own.")
    return None
