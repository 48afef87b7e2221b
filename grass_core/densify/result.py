"""A sparsifier, with its measurements and the history of its rounds."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from ..arrays import Floats, Indices, Mask, descending, read_only
from ..console import printable
from ..errors import GraphError, require_integer
from ..graph import Graph
from ..hooks import HOOKS
from ..linalg.extremes import accuracy
from ..linalg.frame import EdgeList, Frame
from ..linalg.inertia import count_above
from ..linalg.pencil import Pencil
from ..linalg.smoothing import smoothed_preconditioner
from ..linalg.solver import LaplacianSolver
from ..threads import cached_property
from . import measures
from .certificate import Certificate, certify, certify_range
from .choice import choose_edges
from .explanation import Explanation
from .fitting.choice import FittedPlan, choose_weighted_edges
from .fitting.ramanujan import expected_edges
from .fitting.subgraph import WeightedSubgraph, joule_heat
from .records import Ranking, Round
from .reweight import Reweighting, reweight
from .settings import Settings


@dataclass(frozen=True)
class Fit:
    """P's own weights, and the λmin that their proof found."""

    weights: Floats
    lambda_min: float


@dataclass(frozen=True, eq=False, repr=False)
class Sparsification:
    """What `sparsify` returns. G is `graph`, and P is `sparsifier`.

    Attributes
    ----------
    graph
        G.
    settings
        The arguments. After `keep`, `settings.sigma` is the σ that P is proved to reach.
    tree_name
        The kind of spanning tree that P grew from.
    tree, kept
        Masks over `graph.edges`: that tree, and P, which contains it.
    lambda_max
        The largest λ of L_G u = λ L_P u.
    rounds
        A `Round` for each time that edges were added.
    seconds
        The time taken.
    """

    graph: Graph
    settings: Settings
    tree_name: str
    tree: Mask
    kept: Mask
    lambda_max: float
    rounds: tuple[Round, ...]
    seconds: float
    _below_target: bool
    _fit: Fit | None = None

    def __repr__(self) -> str:
        verdict = "≤" if self.converged else "misses"
        return printable(
            f"Sparsification({int(self.kept.sum()):,} of {self.graph.n_edges:,} edges, "
            f"κ = {self.condition_number:,.5g} {verdict} σ² = {self.settings.target:,.5g}, {len(self.rounds)} rounds)"
        )

    def _repr_html_(self) -> str:
        return HOOKS.as_html(self)

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def sparsifier(self) -> Graph:
        """P: the nodes of G and the kept edges, with their fitted weights if those were asked for."""
        note = (
            f"A spectral sparsifier for σ = {self.settings.sigma:g}: "
            f"{int(self.kept.sum()):,} of {self.graph.n_edges:,} edges kept, "
            f"with {'their' if self._fit is None else 'fitted'} weights."
        )
        weights = None if self._fit is None else self._fit.weights
        return self.graph.subgraph(self.kept).replace(weights=weights, notes=[note])

    @property
    def has_original_weights(self) -> bool:
        """Whether P is a subgraph of G. It can be with `weights="fitted"` too, where fitting saved no edge."""
        return self._fit is None

    @cached_property
    def edge_weights(self) -> Floats:
        """P's weight for each of the graph's edges: 0 for one that was dropped."""
        weights = np.zeros(self.graph.n_edges)
        weights[self.kept] = self.sparsifier.weights
        return read_only(weights)

    @property
    def n_extra_edges(self) -> int:
        """Edges kept beyond the tree."""
        return int(self.kept.sum() - self.tree.sum())

    @cached_property
    def lambda_min(self) -> float:
        """The smallest λ, which is at least 1. With G's weights it is measured on first use."""
        if self._fit is not None:
            return self._fit.lambda_min
        return measures.subgraph_lambda_min(self.graph, self.kept, self.lambda_max)

    @property
    def condition_number(self) -> float:
        """κ = λmax / λmin."""
        return self.lambda_max / self.lambda_min

    @cached_property
    def converged(self) -> bool:
        """Whether the true κ is proved to be at most σ². Only `max_extra_edges` can prevent that."""
        if self._below_target or self._fit is not None:
            return self._below_target
        # When the budget ran out, λmin > 1 may still bring κ within the target. Its measured value may be too high.
        is_within = self.condition_number * (1 + 3 * accuracy(self.graph.n_edges)) <= self.settings.target
        return is_within and self.certify().holds

    @property
    def scale(self) -> float:
        """√(λmax λmin): see `scaled`."""
        return measures.Similarity(self.lambda_max, self.lambda_min).scale

    def scaled(self) -> Graph:
        """P times `scale`, for which x'L_P x / σ ≤ x'L_G x ≤ σ x'L_P x once converged."""
        notes = [*self.sparsifier.notes, f"Every weight was then multiplied by {self.scale:.6g}."]
        return self.sparsifier.replace(weights=self.sparsifier.weights * self.scale, notes=notes)

    @cached_property
    def solver(self) -> LaplacianSolver:
        return LaplacianSolver(self.sparsifier, self.tree[self.kept])

    def aspreconditioner(self, *, smoothed: bool = False) -> LinearOperator:
        """L_P⁺, for the `M` of `scipy.sparse.linalg.cg`.

        Parameters
        ----------
        smoothed
            Put a Gauss-Seidel sweep over G before and after the solve with P. Each step costs more, and far fewer
            are needed.
        """
        if smoothed:
            return smoothed_preconditioner(self.graph, self.solver, self.lambda_max)
        solve, size = self.solver.solve, self.graph.n_nodes
        return LinearOperator((size, size), matvec=solve, rmatvec=solve, matmat=solve, rmatmat=solve, dtype=np.float64)

    def apply_to(self, data: object) -> Any:
        """Your own data, less the edges that P dropped.

        Parameters
        ----------
        data
            The networkx graph, table or matrix that G was made from. It is left as it is.
        """
        return HOOKS.apply_to(self, data)

    def explain(self, u: Hashable, v: Hashable) -> Explanation:
        """Why the edge between two nodes was kept or dropped.

        Parameters
        ----------
        u, v
            The nodes' labels, or their numbers if the graph has no labels.
        """
        return HOOKS.explain(self, u, v)

    def fitting_estimate(self) -> int | None:
        """About how many edges `weights="fitted"` would need for this κ, if that is under half of P's; else None.

        It comes from the degrees and the Ramanujan bound, and costs next to nothing.
        """
        if self.settings.weights == "fitted":
            return None
        edges = expected_edges(self.graph, max(self.settings.target, self.lambda_max))
        return edges if 2 * edges < np.count_nonzero(self.kept) else None

    def reweighted(self) -> Reweighting:
        """P's edges with new weights that lower κ. This result is left as it is."""
        subgraph = self._fitted_after(len(self.rounds)) or WeightedSubgraph(self._frame, self.kept)
        return reweight(self.graph, self.sparsifier, subgraph, measures.Similarity(self.lambda_max, self.lambda_min))

    def certify(self) -> Certificate:
        """Decide κ ≤ σ² afresh: by factorising σ² L_P - L_G or, where that is too large, by Lanczos.

        With fitted weights L_G - L_P is put to the same test.
        """
        if self._fit is not None:
            return certify_range(self.graph, self.sparsifier, 1, self.settings.target)
        return certify(self.graph, self.kept, self._frame, self.settings.target, lambda: self.lambda_min)

    def floor(self) -> int | None:
        """The fewest edges that any method could add to this tree to bring λmax to σ².

        An edge removes at most one eigenvalue above σ², so this is the number that the tree has. None if G is too
        large to factorise, and None with fitted weights: they change the tree's eigenvalues, so no such floor holds.
        """
        if self._fit is not None:
            return None
        return count_above(self.graph, self.tree, self.settings.target)

    @cached_property
    def stretch(self) -> Floats:
        """The stretch of every edge over the tree, with G's weights."""
        return read_only(measures.stretch(self.graph, self.tree))

    @cached_property
    def recovered_in(self) -> Indices:
        """For each edge the round that recovered it: 0 if P had it from the start, -1 if P does not have it."""
        numbers = np.zeros(self.graph.n_edges, np.int32)
        for step in self.rounds:
            numbers[step.added] = step.number
        numbers[~self.kept] = -1
        return read_only(numbers)

    def kept_after(self, rounds: int) -> Mask:
        """P's edges after so many rounds. After none P is the tree, or what `start` handed on."""
        kept = self.kept.copy()
        for step in reversed(self.rounds[require_integer("The round", rounds, 0, len(self.rounds)) :]):
            kept[step.added] = False
        return kept

    def heat(self, after: int | None = None) -> Floats:
        """`joule_heat` of every edge after so many rounds, or after all. Every round is on the same scale."""
        after = len(self.rounds) if after is None else after
        kept, settings = self.kept_after(after), self.settings
        lambda_max = [*(step.lambda_max for step in self.rounds), self.lambda_max][int(after)]
        if (subgraph := self._fitted_after(int(after))) is not None:
            return joule_heat(subgraph, settings.t, settings.vectors, settings.seed, lambda_max)
        return measures.heat_along(self._frame, kept, settings.t, settings.vectors, settings.seed, lambda_max)

    def ranking(self, number: int) -> Ranking:
        """How round `number`, counted from 1, ranked the edges. The round is played again, not stored."""
        if not self.rounds:
            raise GraphError("There was no round to rank edges in: P met the target, or the budget, from the start.")
        step = self.rounds[require_integer("The round", number, 1, len(self.rounds)) - 1]
        chord_ids = self._frame.chord_ids
        inside = self.kept_after(step.number - 1)[chord_ids]
        if isinstance(step._plan, FittedPlan):
            subgraph = WeightedSubgraph(self._frame, self.kept_after(step.number - 1), step._weights)
            choice = choose_weighted_edges(subgraph, step._plan)[0]
        else:
            choice = choose_edges(Pencil.with_chords(self._frame, np.flatnonzero(inside)), step._plan)
        similar = np.zeros(len(inside), dtype=bool)
        similar[choice.candidates[~choice.dissimilar]] = True
        order = np.flatnonzero(~inside)
        order = order[descending(choice.heat[order])]
        accepted = np.isin(chord_ids[order], step.added)
        unaffordable = np.isin(order, choice.candidates[choice.dissimilar]) & ~accepted
        return Ranking(chord_ids[order], choice.heat[order], step.threshold, accepted, similar[order], unaffordable)

    def _fitted_after(self, rounds: int) -> WeightedSubgraph | None:
        """P after so many rounds, unless it still had G's weights."""
        weights = None if self._fit is None else self._fit.weights / self._frame.chords.unit
        if rounds < len(self.rounds):
            weights = self.rounds[rounds]._weights
        return None if weights is None else WeightedSubgraph(self._frame, self.kept_after(rounds), weights)

    @cached_property
    def _frame(self) -> Frame:
        return Frame.of(EdgeList.of(self.graph), self.tree)
