"""A sparsifier in the making, which one method can hand on to another."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Mask
from ..graph import Graph
from ..linalg.frame import Frame
from ..threads import cached_property
from .loop import Progress, densify
from .measures import subgraph_lambda_min
from .method import Spectrum
from .paper import Paper
from .records import Round
from .settings import Settings
from .tuned import Tuned

SUBGRAPH_METHODS = {"tuned": Tuned, "paper": Paper}
UNMEASURED = Spectrum(np.inf)


@dataclass(frozen=True)
class Draft:
    """`tree` and `kept` are masks over the graph's edges. `weights` are over the kept ones, in the frame's unit.

    Without `weights`, P has G's. `bound` is a κ that P is proved not to exceed, where none was asked for.
    """

    graph: Graph
    tree_name: str
    tree: Mask
    frame: Frame
    kept: Mask
    weights: Floats | None = None
    rounds: tuple[Round, ...] = ()
    spectrum: Spectrum = UNMEASURED
    bound: float = np.inf

    @property
    def n_edges(self) -> int:
        return int(np.count_nonzero(self.kept))

    @property
    def n_tree_edges(self) -> int:
        return self.frame.n_nodes - self.frame.n_components

    @cached_property
    def condition_number(self) -> float:
        """Measured, since a dense graph's subgraph can have λmin well above 1."""
        lambda_max, lambda_min = self.spectrum.lambda_max, self.spectrum.lambda_min
        return lambda_max / (
            subgraph_lambda_min(self.graph, self.kept, lambda_max) if self.weights is None else lambda_min
        )


class _TooManyEdges(Exception):
    pass


def better(first: Draft, second: Draft) -> Draft:
    return second if second.condition_number < first.condition_number else first


def grow(draft: Draft, settings: Settings, threads: int, progress: Progress | None) -> Draft:
    """Go on with G's weights, to the settings' σ or budget."""
    recovered = draft.kept[draft.frame.chord_ids]
    method = SUBGRAPH_METHODS[settings.method](draft.frame, recovered, settings, threads)
    outcome = densify(method, progress, draft.rounds)
    kept = draft.tree.copy()
    kept[draft.frame.chord_ids] = recovered
    return replace(draft, kept=kept, weights=None, rounds=outcome.rounds, spectrum=outcome.spectrum)


def grow_within(draft: Draft, settings: Settings, threads: int, progress: Progress | None, most: int) -> Draft:
    """As `grow`, but cut short, unmeasured and unproved, in the round that would take P beyond `most` edges."""
    rounds = list(draft.rounds)

    def watch(step: Round) -> None:
        room = most - step.n_edges
        if room > 0:
            rounds.append(replace(step, added=step.added[:room]))
            if progress is not None:
                progress(rounds[-1])
        if step.n_added > room:
            raise _TooManyEdges

    if draft.n_edges <= most:
        with suppress(_TooManyEdges):
            return replace(grow(draft, settings, threads, watch), rounds=tuple(rounds))
    kept = draft.kept.copy()
    for step in rounds:
        kept[step.added] = True
    return replace(draft, kept=kept, weights=None, rounds=tuple(rounds), spectrum=UNMEASURED)
