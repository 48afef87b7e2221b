"""Lessons 1 to 4: what it means for two graphs to be alike, and why a tree is not enough."""

from bisect import bisect
from typing import Any

from grass_core.teaching import foundations as library

from .. import address
from ..text import counted, number, percent
from .lesson import Lesson, Question, example, on_mesh

BUTTONS: dict[str, Any] = {"widget": "segmented_control"}
TREES = {"low-stretch": "Low-stretch", "breadth-first": "Breadth-first", "hair-comb": "Hair-comb"}


def _resistors_question() -> Question:
    share = example("resistors", distance=1).resistance
    return Question(
        "Put the terminals at the two ends of one edge of the mesh. How much of the current takes that edge?",
        ("About a quarter", "About half", "Nearly all"),
        bisect((0.375, 0.75), share),
        f"It carries **{percent(share)}**, and the rest finds other ways round. The more ways round an edge "
        "has, the less it is missed when dropped.",
        {"distance": 1, "network": "mesh"},
    )


RESISTORS = Lesson(
    "resistors",
    "Resistors",
    "A graph is a resistor network",
    "Read an edge of weight $w$ as a resistor of $1/w$ ohms. The **Laplacian** $L$, with the degrees on its "
    "diagonal and $-w$ for each edge, turns the nodes' voltages $x$ into the currents $b$ fed in. "
    "Each edge gives off **Joule heat**, and $x^\\top L x$ is the total.\n\n"
    "A **sparsifier** P of a graph G has fewer edges, yet gives off similar heat for *every* $x$.",
    (r"Lx = b, \qquad x^\top L x = \sum_{(p,q)} w_{pq}\,(x_p - x_q)^2",),
    lambda: {
        "distance": address.slider("distance", "Edges between the terminals", 1, library.CIRCUIT_MESH[1] - 1, 5),
        "network": address.choice("network", "Network", {"mesh": "Whole mesh", "tree": "A tree of it"}, **BUTTONS),
    },
    "The voltages and the Joule heat of one ampere crossing a mesh",
    lambda circuit: (
        f"One ampere needs **{circuit.resistance:.2f} V**: that is the *effective resistance* between the "
        "terminals. "
        + ("The current spreads over the whole mesh." if circuit.kept.all() else "In a tree it has one path only.")
    ),
    _resistors_question,
    lambda circuit: on_mesh("solver", library.CIRCUIT_MESH, node=circuit.source),
)


def _frequencies_question() -> Question:
    low, high = (example("frequencies", number=rank, sigma=4.0) for rank in (2, 60))
    return Question(
        f"At σ = 4, P has an eigenvector that matches G's slowest wave to {low.likeness:.0%}. How well can "
        "it match the 60th?",
        ("Under 40%", "40% to 80%", "Over 80%"),
        bisect((0.4, 0.8), high.likeness),
        f"Its best match is **{high.likeness:.0%}**. A short wave feels each missing edge; a long one feels "
        "only their average.",
        {"wave": 60, "wave_sigma": 4.0},
    )


FREQUENCIES = Lesson(
    "frequencies",
    "Frequencies",
    "Eigenvectors are frequencies",
    "The Laplacian's eigenvectors are the graph's standing waves. The eigenvalue $\\mu$ is a wave's heat, "
    "so slow waves come first. They carry the graph's overall shape, which is all that drawing and "
    "clustering need.\n\n"
    "A sparsifier is a **low-pass filter**: it keeps the slow waves and scrambles the fast. The smaller "
    "its setting **σ**, the more it keeps.",
    (r"L v = \mu v, \qquad \mu = \frac{v^\top L v}{v^\top v}",),
    lambda: {
        "number": address.slider("wave", "Eigenvector, slowest first", 2, library.MAX_WAVE, 4),
        "sigma": address.slider("wave_sigma", "σ", 2.0, 12.0, 4.0, step=0.5, format="%g"),
    },
    "An eigenvector of the graph beside the closest eigenvector of its sparsifier",
    lambda wave: (
        f"This wave has μ = {number(wave.frequency)}. With {wave.result.kept.mean():.0%} of the edges, P "
        f"matches it to **{wave.likeness:.0%}** (the squared cosine)."
    ),
    _frequencies_question,
    lambda wave: on_mesh("spectrum", library.WAVE_MESH, sigma=wave.result.settings.sigma),
)


def _stretch_question() -> Question:
    detour = example("stretch", rank=1, tree="low-stretch")
    worst, total = number(detour.stretch.max()), number(detour.stretch.sum())
    return Question(
        f"In the low-stretch tree the worst stretch is {worst}, and all of them add up to {total}. Where is λmax?",
        (f"Below {worst}", "In between", f"Above {total}"),
        bisect((detour.stretch.max(), detour.stretch.sum()), detour.lambda_max),
        f"λmax = **{number(detour.lambda_max)}**. Detours that share a road add up, so it exceeds the worst "
        "one; and it is only one of the eigenvalues whose sum is the total.",
        {"detour": 1, "detour_tree": "low-stretch"},
    )


def _stretch_controls() -> dict[str, Any]:
    rows, columns = library.PATH_MESH
    return {
        "rank": address.slider("detour", "Dropped edge, most stretched first", 1, (rows - 1) * (columns - 1), 1),
        "tree": address.choice("detour_tree", "Tree", TREES, **BUTTONS),
    }


STRETCH = Lesson(
    "stretch",
    "Stretch",
    "Trees and stretch",
    "The sparsest P that still connects everything is a **spanning tree**. A dropped edge's current must "
    "take the tree's one path, and its **stretch** is that path's resistance over its own.\n\n"
    "Stretch measures the damage edge by edge. The **generalised eigenvalues** $\\lambda$ measure it "
    "pattern by pattern: under the voltages $u$, G gives off $\\lambda$ times P's heat. The two accounts "
    "have one total.",
    (
        r"\mathrm{st}(e) = w_e \sum_{f \in \mathrm{path}} 1 / w_f",
        r"L_G u = \lambda L_P u, \qquad \sum_i \lambda_i = \sum_e \mathrm{st}(e)",
    ),
    _stretch_controls,
    "A spanning tree of a mesh, with one dropped edge and the tree's path between its ends",
    lambda detour: (
        f"The way round has **{counted(len(detour.path), 'edge')}**, each of weight 1. "
        f"This tree's total stretch is **{number(detour.stretch.sum())}**."
    ),
    _stretch_question,
    lambda detour: on_mesh("ranking", library.PATH_MESH, sigma=3, tree=detour.tree_name),
    lambda detour, p, q: {"detour": detour.graph.edges[detour.ranked].tolist().index([p, q]) + 1},
)


def _comb_question() -> Question:
    small, large = (example("comb", side=side).comb.lambda_max for side in (16, 32))
    return Question(
        "Double the side from 16 to 32, so that every tooth is twice as long. The comb's λmax grows about",
        ("2 times", "4 times", "8 times"),
        bisect((2.8, 5.7), large / small),
        f"It goes from {number(small)} to {number(large)}, **{large / small:.1f} times** as much: the "
        "detours are twice as long, and twice as many share each tooth. In general λmax ≈ 16 · side² / π².",
        {"teeth": 32, "colour": "voltages"},
    )


COMB = Lesson(
    "comb",
    "The comb",
    "Why the hair-comb is a bad tree",
    "A tree is judged by the voltages that it gets most wrong. On the comb, let neighbouring teeth drift "
    "slowly apart, one up and one down. The tree hardly notices, but in G every rung between the tips is "
    "blazing.\n\n"
    "That worst ratio of G's heat to P's is $\\lambda_{\\max}$. Divided by the smallest, here 1, it is the "
    "**condition number** κ, which GRASS brings down to σ².",
    (
        r"\lambda_{\max} = \max_x \frac{x^\top L_G\, x}{x^\top L_P\, x}, \qquad"
        r"\kappa = \frac{\lambda_{\max}}{\lambda_{\min}}",
    ),
    lambda: {
        "side": address.slider("teeth", "Side of the mesh", 4, library.MAX_COMB, 16),
        "colour": address.choice(
            "colour", "Colour by", {"voltages": "Worst voltages", "stretch": "Stretch"}, **BUTTONS
        ),
    },
    "The hair-comb and a low-stretch tree of one mesh",
    lambda combs: (
        f"Both trees have {counted(int(combs.comb.tree.sum()), 'edge')}, yet the comb's λmax is "
        f"**{combs.comb.lambda_max / combs.low_stretch.lambda_max:.1f} times** the other's. Its total "
        f"stretch is {number(combs.comb.stretch.sum())} against {number(combs.low_stretch.stretch.sum())}."
    ),
    _comb_question,
    lambda combs: on_mesh("heat", (combs.side, combs.side), graph="hair-comb", sigma=3),
)
