"""One HTML file that tells a result's story, and opens without a network."""

from os import PathLike

from .densify.result import Sparsification
from .errors import GraphError
from .io.atomic import write_atomically


def write_report(result: Sparsification, path: str | PathLike[str], *, title: str = "A graph") -> None:
    """Write the result's figures, settings and certificate as one page of HTML. `title` names the graph."""
    from .plots.report import report_html

    if not isinstance(result, Sparsification):
        raise GraphError(f"A report needs what sparsify returns, not {type(result).__name__}.")
    write_atomically(path, report_html(result, title).encode(errors="replace"))
