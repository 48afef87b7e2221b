"""Which columns hold an edge's source, target and weight: one set of rules for every kind of source."""

from ...errors import GraphError
from ...wording import counted
from ..options import Options
from ..parsed.column_names import ORDER_COLUMNS
from ..parsed.columns import Column, Roles
from ..parsed.entries import Custom, EdgeList
from .ends import ask_for_columns, named_ends, unnamed_ends
from .weights import likeliest_weight


def choose_roles(edges: EdgeList, options: Options) -> Roles:
    """The roles that the user gave, and the likeliest for the rest. What was chosen is added to the notes."""
    columns, is_guess = edges.columns, False
    if options.columns is not None:
        chosen = [columns.find(column) for column in options.columns]
        if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
            raise ask_for_columns(columns, "An edge needs two or three different columns")
    elif edges.has_fixed_ends:
        chosen = (columns.used if edges.custom is Custom.ANY_NUMBERS else columns.every)[:2]
    elif columns.names:
        chosen, is_guess = named_ends(columns)
    else:
        chosen = unnamed_ends(columns, options)
    if options.weight is not None:
        weight = _asked_weight(edges, chosen, options.weight, options.is_unweighted)
    elif options.columns is not None:
        weight = chosen[2] if len(chosen) == 3 else None
    else:
        weight = likeliest_weight(edges, chosen, options)
    roles = Roles(columns, chosen[:2], weight, is_guess and options.format != "edges" and not options.bipartite)
    if edges.custom is Custom.ANY_NUMBERS:
        columns.notes.append(_described(roles))
    elif weight and weight.name.lower() != "weight":
        columns.notes.append(f"Took the weights from the attribute {weight}.")
    return roles


def _asked_weight(edges: EdgeList, chosen: list[Column], name: str | int, is_none: bool) -> Column | None:
    weight = None if is_none else edges.columns.find(name, "weight")
    if weight in chosen[:2]:
        raise GraphError(f"The weight cannot be {weight}, which holds an end of each edge.")
    if chosen[2:] not in ([], [weight]):
        raise GraphError("The columns and the weight option name different weights. Give one of them.")
    return weight


def _described(roles: Roles) -> str:
    others = [c for c in roles.columns.used if c not in (*roles.ends, roles.weight) and c.name not in ORDER_COLUMNS]
    note = "Read an edge on each row, from {} to {}".format(*roles.ends)
    note += f", weighted by {roles.weight}." if roles.weight else ", with weight 1."
    if others:
        note += f" Ignored {counted(len(others), 'other column')}: {', '.join(map(str, others[:6]))}."
    return note
