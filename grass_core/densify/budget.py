"""`keep=`: the least κ for a number of edges, with G's weights."""

import math
from dataclasses import replace

from ..errors import GraphError
from ..graph import Graph
from ..linalg.extremes import SMALL_EDGES
from .draft import Draft, grow, grow_within
from .loop import Progress
from .settings import Settings

# Rounds that aim at the final λmax from the start place their edges better than rounds that halve it until the budget
# is gone. So σ is searched for, in at most so many runs, until one spends this share of the edges beyond the tree.
TRIALS, CLOSE_ENOUGH = 6, 0.97
# The first trial aims at this share of the λmax - 1 that halving reached.
FIRST_GUESS = 0.85
# A trial is given up at this many times the budget.
HOPELESS = 1.5
# σ² is first put this far above the measured λmax, on small and on large graphs. The closer, the longer its proof.
MARGIN, LARGE_MARGIN = 1e-3, 0.02


def edge_budget(graph: Graph, keep: float) -> int:
    """The number of edges that `keep` allows."""
    # A tenth of 30 edges is 3, whichever way the product is rounded.
    count = min(keep, graph.n_edges) if isinstance(keep, int) else math.floor(keep * graph.n_edges * (1 + 1e-15))
    needed = graph.n_nodes - graph.n_components
    if count < needed:
        share = math.ceil(1e4 * needed / graph.n_edges) / 1e4
        raise GraphError(
            f"keep = {keep:,} allows {count:,} of the {graph.n_edges:,} edges, but a spanning forest alone has "
            f"{needed:,}. Keep at least that many, or a share of {share:g}."
        )
    return int(count)


def spend(start: Draft, settings: Settings, budget: int, threads: int, progress: Progress | None) -> Draft:
    """A sparsifier of exactly `budget` edges, with a proved `bound`."""
    extra = budget - start.n_tree_edges
    if budget == len(start.kept):
        return replace(grow(start, replace(settings, sigma=1), threads, progress), bound=1.0)
    halving = replace(settings, sigma=1, max_extra_edges=extra)
    best = grow(start, halving, threads, progress)
    if budget > start.n_edges and (found := _search(start, settings, best, threads, progress)) is not None:
        best = min(best, grow(found, halving, threads, progress), key=lambda draft: draft.spectrum.lambda_max)
    return replace(best, bound=_proved_bound(best, halving, threads))


def rounded_sigma(bound: float) -> float:
    """The least σ of three digits, or four below 2, whose square is at least `bound`."""
    sigma = math.sqrt(bound)
    digits = (2 if sigma >= 2 else 3) - math.floor(math.log10(sigma))
    nearest = round(sigma, digits)
    return nearest if nearest**2 >= bound else round(nearest + 10.0**-digits, digits)


def _search(start: Draft, settings: Settings, halved: Draft, threads: int, progress: Progress | None) -> Draft | None:
    """The run to the least σ that needs no more edges than `halved` has, if there is one below its λmax."""
    extra, best = halved.n_edges - start.n_tree_edges, None
    aim = (1 + CLOSE_ENOUGH) / 2 * extra
    # Logarithms of σ² - 1: one that needs too many edges, one that does not, and the next to try.
    low, high = -math.inf, math.log(max(halved.spectrum.lambda_max - 1, 1e-12) / FIRST_GUESS)
    guess, last = high + 2 * math.log(FIRST_GUESS), None
    for _ in range(TRIALS):
        wanted = replace(settings, sigma=math.sqrt(1 + math.exp(guess)))
        trial = grow_within(start, wanted, threads, progress, start.n_tree_edges + int(HOPELESS * extra))
        spent = trial.n_edges - start.n_tree_edges
        if trial.spectrum.is_proved and spent <= extra:
            best, high = trial, guess
            if spent >= CLOSE_ENOUGH * extra:
                break
        else:
            low = guess
        if high - low < 1 - CLOSE_ENOUGH:
            break
        # The edges go as 1 / (σ² - 1) at first, and level off as P fills up.
        miss = math.log(max(spent, 0.5) / aim)
        slope = 1.0 if last is None else min(max((last[1] - miss) / (guess - last[0]), 0.1), 2)
        last, guess = (guess, miss), guess + miss / slope
        if not low < guess < high:
            guess = (low + high) / 2 if low > -math.inf else high + math.log(FIRST_GUESS)
    return best


def _proved_bound(draft: Draft, spent: Settings, threads: int) -> float:
    margin = MARGIN if len(draft.kept) <= SMALL_EDGES else LARGE_MARGIN
    while True:
        sigma = rounded_sigma(draft.spectrum.lambda_max * (1 + margin))
        if grow(draft, replace(spent, sigma=sigma), threads, None).spectrum.is_proved:
            return sigma**2
        margin *= 4
