"""Pieces of the notes and refusals that every reader writes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from ..errors import GraphError

UNDERSTOOD = (
    "The formats understood are Matrix Market, Harwell-Boeing, MATLAB, NumPy, METIS, DIMACS, edge lists, "
    "CSV and Excel tables, GraphML, GML, GEXF, Pajek, node-link JSON, OBJ, OFF, PLY and SPICE."
)


class ChoiceNeeded(GraphError):
    """The input can be read in several ways. `option` names the argument that settles it."""

    def __init__(self, message: str, option: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


def shown(value: object) -> str:
    """A user's text in quotes, on one short line."""
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(values: Iterable[object]) -> str:
    names = [shown(value) for value in values]
    return ", ".join(names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")


@contextmanager
def damaged(what: str) -> Iterator[None]:
    """Around a call to another library's parser, which may raise anything on a broken file."""
    try:
        yield
    except GraphError:
        raise
    except Exception as error:
        cause = error.__cause__ or error
        reason = " ".join(str(cause).split())[:160].rstrip(".") or type(cause).__name__
        raise GraphError(f"The {what} is damaged or cut short ({reason}). Save or fetch it again.") from error
