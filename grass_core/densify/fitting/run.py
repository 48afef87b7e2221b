"""`weights="fitted"` from start to end: a few rounds with G's weights, the fitted rounds, and a check against G's."""

import math
from dataclasses import replace

import numpy as np

from ..budget import spend
from ..draft import Draft, better, grow, grow_within
from ..loop import Progress, densify
from ..settings import Settings
from .method import Fitted
from .ramanujan import ramanujan_surplus
from .subgraph import WeightedSubgraph
from .weights import match_degrees

# The first edges mend long detours, which any weight does, and rounds with G's weights find them far more cheaply.
# They go on until λmax is this many times σ², or until they have added this share of the edges expected in the end.
OPENING_LOOSENESS, OPENING_SHARE = 4, 0.25
# Below this σ² the noise of the steps is larger than what they could gain.
LEAST_TARGET = 1.01
# Below this σ², P is so close to G that weights fitted while it was far can be a bad start. If they save less than the
# second share of the edges, a second run keeps G's weights until σ to the third figure's power is reached.
TIGHT_TARGET, LEAST_SAVING, LATE_OPENING = 2, 0.2, 1.6


def fit_to_sigma(
    start: Draft, plain_start: Draft, settings: Settings, threads: int, progress: Progress | None
) -> Draft:
    """Never more edges than G's weights need from `plain_start`, since those are a valid fit too."""
    n_edges, n_tree, target = len(start.kept), start.n_tree_edges, settings.target
    budget = n_edges if settings.max_extra_edges is None else min(n_tree + settings.max_extra_edges, n_edges)
    if target < LEAST_TARGET or start.n_edges == n_edges:
        return grow(plain_start, settings, threads, progress)
    expected = min(ramanujan_surplus(target) * n_tree, budget - n_tree)
    opened = _opening(start, settings, math.sqrt(OPENING_LOOSENESS * target), expected, threads, progress)
    fitted = _fitted_rounds(opened, settings, target, budget, progress)
    if fitted is None:
        return grow(plain_start, settings, threads, progress)
    if not fitted.spectrum.is_proved:
        return better(fitted, grow(plain_start, settings, threads, None))
    is_tight = target < TIGHT_TARGET
    plain = grow_within(plain_start, settings, threads, None, int(fitted.n_edges / (1 - LEAST_SAVING * is_tight)))
    if not plain.spectrum.is_proved:
        return fitted
    best = plain if plain.n_edges <= fitted.n_edges else fitted
    if is_tight:
        opened = grow(plain_start, replace(settings, sigma=settings.sigma**LATE_OPENING), threads, None)
        late = _fitted_rounds(opened, settings, target, best.n_edges, None) if opened.n_edges < best.n_edges else None
        if late and late.spectrum.is_proved and late.n_edges < best.n_edges:
            return late
    return best


def fit_to_budget(
    start: Draft,
    plain_start: Draft,
    settings: Settings,
    budget: int,
    threads: int,
    progress: Progress | None,
) -> Draft:
    """Exactly `budget` edges, with a proved `bound`."""
    if budget == len(start.kept):
        return spend(plain_start, settings, budget, threads, progress)
    extra = budget - start.n_tree_edges
    # Even a mesh, the easiest of graphs, needs more than n / κ edges beyond its tree.
    sigma = math.sqrt(OPENING_LOOSENESS * (1 + start.n_tree_edges / max(extra, 1)))
    opened = _opening(start, settings, sigma, extra, threads, progress)
    fitted = _fitted_rounds(opened, settings, None, budget, progress)
    if fitted is None:
        return spend(plain_start, settings, budget, threads, progress)
    rival = grow_within(plain_start, replace(settings, sigma=math.sqrt(fitted.bound)), threads, None, budget)
    if not rival.spectrum.is_proved:
        return fitted
    return better(fitted, spend(plain_start, settings, budget, threads, progress))


def _opening(
    start: Draft, settings: Settings, sigma: float, extra: float, threads: int, progress: Progress | None
) -> Draft:
    budget = int(OPENING_SHARE * extra)
    if start.weights is not None or start.n_edges >= start.n_tree_edges + budget:
        return start
    loose = replace(settings, sigma=min(sigma, 1e150), max_extra_edges=None)
    return grow_within(start, loose, threads, progress, start.n_tree_edges + budget)


def _fitted_rounds(
    draft: Draft, settings: Settings, target: float | None, budget: int, progress: Progress | None
) -> Draft | None:
    """None if the weights leave the range of floating point."""
    subgraph = WeightedSubgraph(draft.frame, draft.kept, draft.weights)
    if draft.weights is None:
        match_degrees(subgraph)
    method = Fitted(subgraph, settings, target, budget)
    outcome = densify(method, progress, draft.rounds)
    weights, unit, limits = subgraph.weights(), draft.frame.chords.unit, np.finfo(float)
    if not limits.tiny <= float(weights.min()) * unit <= float(weights.max()) * unit <= limits.max:
        return None
    fitted = None if subgraph.is_whole else weights
    return replace(
        draft,
        kept=subgraph.kept(),
        weights=fitted,
        rounds=outcome.rounds,
        spectrum=outcome.spectrum,
        bound=method.proved,
    )
