"""σ and t on sliders, in Jupyter."""

from typing import Any

from .io.convert import as_graph


def explore(graph: object, sigma: float = 5, t: int = 2, **options: Any) -> Any:
    """A widget whose maps follow σ and t while their sliders are held. Its `result` is the one on show.

    The `options` are those of `sparsify`. It needs the extra `notebook`.
    """
    try:
        from .plots.widget import Explorer
    except ModuleNotFoundError as error:
        raise ImportError(f"explore needs {error.name}: pip install 'grass-explorer[notebook]'") from error
    return Explorer(as_graph(graph), {"sigma": sigma, "t": t, **options})
