"""Text that prints anywhere. Windows encodes redirected output in a code page that has no σ or κ."""

import codecs
import re
import sys
import unicodedata

SPELL_OUT = "grass-spell-out"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789+-")
_SPELLINGS = {
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "≠": "!=",
    "−": "-",
    "–": "-",
    "—": "-",
    "×": "x",
    "·": "*",
    "√": "sqrt",
    "→": "->",
    "∞": "infinity",
    "λ": "lambda",
    **{letter: unicodedata.name(letter).split()[-1].lower() for letter in "εθκσ"},
}


def _with_carets(text: str, shortest: int) -> str:
    return re.sub(f"[{_RAISED}]{{{shortest},}}", lambda power: "^" + power[0].translate(_LOWERED), text)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = _with_carets(error.object[error.start : error.end], 1)
    return "".join(
        _SPELLINGS.get(mark) or mark.encode("ascii", "backslashreplace").decode() for mark in missing
    ), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def printable(text: str) -> str:
    """The text itself, unless standard output would refuse it: then with the missing symbols spelt out."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding, getattr(sys.stdout, "errors", None) or "strict")
    except UnicodeEncodeError:
        # A code page may have only some digits of an exponent, which must not be split.
        return _with_carets(text, 2).encode(encoding, SPELL_OUT).decode(encoding)
    return text


class Printable(str):
    """A sentence that keeps its symbols, but for the moment when it is printed where they do not exist."""

    __slots__ = ()

    def __str__(self) -> str:
        return printable(super().__str__())

    def __repr__(self) -> str:
        return printable(super().__repr__())
