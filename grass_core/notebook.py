"""σ and t on sliders, in Jupyter."""

from typing import Any

from .densify.sparsify import _DEFAULT_SIGMA
from .io.convert import as_graph


def explore(graph: object, sigma: float = _DEFAULT_SIGMA, t: int = 2, **options: Any) -> Any:
    """A widget whose maps follow σ and t while their sliders are held. Its `result` is the one on show.

    It needs the extra `notebook`.

    Parameters
    ----------
    graph
        Whatever `as_graph` takes.
    sigma, t
        Where the sliders start.
    options
        Those of `sparsify`. With `keep`, the first slider is the share of the edges in place of σ.

    Returns
    -------
    widget
        Setting the `value` of its `sigma`, `keep`, `t` or `view` moves that control.
    """
    try:
        from .plots.widget import Explorer
    except ModuleNotFoundError as error:
        raise ImportError(f"explore needs {error.name}: pip install 'grass-explorer[notebook]'") from error
    return Explorer(as_graph(graph), {"sigma": sigma, "t": t, **options})
