"""`keep=`: the least κ for a number of edges, with G's weights."""

import math
from dataclasses import replace

from ..errors import GraphError
from ..graph import Graph
from ..linalg.extremes import SMALL_EDGES
from .draft import Draft, better, grow, grow_within
from .loop import Progress
from .settings import Settings

# Rounds that aim at the final λmax from the start place their edges better than rounds that halve it until the budget
# is gone. So σ is searched for, in at most so many runs, until one spends this share of the edges beyond the tree.
TRIALS, LARGE_TRIALS, CLOSE_ENOUGH = 10, 5, 0.97
# Below this many, the edges that a run needs vary by chance, so half the trials are run in any case.
STEADY_EDGES = 1000
# For the same reason, only guesses this far apart tell the slope, which is taken as no less than the second figure.
CLEAR_STEP, FLATTEST = 0.1, 0.2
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
        best = better(best, grow(found, halving, threads, progress))
    return replace(best, bound=_proved_bound(best, halving, threads))


def rounded_sigma(bound: float) -> float:
    """The least σ of three digits, or four below 2, whose square is at least `bound`."""
    sigma = math.sqrt(bound)
    digits = (2 if sigma >= 2 else 3) - math.floor(math.log10(sigma))
    nearest = round(sigma, digits)
    return nearest if nearest**2 >= bound else round(nearest + 10.0**-digits, digits)


def _search(start: Draft, settings: Settings, halved: Draft, threads: int, progress: Progress | None) -> Draft | None:
    """Of the runs to a σ that need no more edges than `halved` has, the one of least κ."""
    extra, best = halved.n_edges - start.n_tree_edges, None
    is_small, aim = len(start.kept) <= SMALL_EDGES, (1 + CLOSE_ENOUGH) / 2 * extra
    # Guesses are logarithms of σ² - 1.
    guess, slope, last = math.log(max(halved.spectrum.lambda_max - 1, 1e-12) * FIRST_GUESS), 1.0, None
    for number in range(TRIALS if is_small else LARGE_TRIALS):
        wanted = replace(settings, sigma=math.sqrt(1 + math.exp(guess)))
        trial = grow_within(start, wanted, threads, progress, start.n_tree_edges + int(HOPELESS * extra) + 1)
        spent = trial.n_edges - start.n_tree_edges
        if trial.spectrum.is_proved and spent <= extra:
            best = trial if best is None else better(best, trial)
            if spent >= CLOSE_ENOUGH * extra and (spent >= STEADY_EDGES or number >= TRIALS // 2):
                break
        # The edges go as 1 / (σ² - 1) at first, and level off as P fills up.
        miss = math.log(max(spent, 0.5) / aim)
        if last is not None and abs(guess - last[0]) > CLEAR_STEP:
            slope = min(max((last[1] - miss) / (guess - last[0]), FLATTEST), 1)
        last, guess = (guess, miss), guess + min(max(miss / slope, -1), 1)
    return best


def _proved_bound(draft: Draft, spent: Settings, threads: int) -> float:
    margin = MARGIN if len(draft.kept) <= SMALL_EDGES else LARGE_MARGIN
    while True:
        sigma = rounded_sigma(draft.spectrum.lambda_max * (1 + margin))
        if grow(draft, replace(spent, sigma=sigma), threads, None).spectrum.is_proved:
            return sigma**2
        margin *= 4
