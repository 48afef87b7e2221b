"""Lessons 5 to 8: how GRASS picks its edges, and what they are worth."""

from bisect import bisect

from grass_core.teaching import method as library

from .. import address
from ..text import counted, number
from .foundations import BUTTONS
from .lesson import Lesson, Question, example, on_mesh


def _power_question() -> Question:
    early, late = (example("power", t=t, seed=0) for t in (2, 10))
    return Question(
        f"From start 0, two steps cut the glowing edges from {early.first.n_glowing} to "
        f"{early.last.n_glowing}. How many glow after ten?",
        ("Just one", "2 to 10", "More than 10"),
        bisect((1.5, 10.5), late.last.n_glowing),
        f"**{late.last.n_glowing}** still glow. The voltages have settled on the top eigenvector, which "
        "heats a whole seam of edges. More steps only hide the other weak seams, so t = 2 is the usual "
        "choice.",
        {"steps": 10, "start": 0},
    )


POWER = Lesson(
    "power",
    "Power steps",
    "Power iteration: what t does",
    "Finding the worst voltages exactly would be slow, so GRASS starts from noise. Each step works out the "
    "currents that these voltages drive in G, and forces them through P. That multiplies each "
    "eigenvector's share by its $\\lambda$, and after $t$ steps the worst few have taken over.\n\n"
    "The dropped edges that then glow are the ones that P misses most.",
    (r"x_t = (L_P^{+} L_G)^t\, x_0 = \sum_i \alpha_i\, \lambda_i^t\, u_i",),
    lambda: {
        "t": address.slider("steps", "Steps t", 0, 10, 2),
        "seed": address.slider("start", "Random start", 0, 9, 0),
    },
    "Random voltages on a tree and their heat, before and after power iteration",
    lambda steps: (
        f"The ratio of G's heat to the tree's has gone from {number(steps.first.quotient)} to "
        f"**{number(steps.last.quotient)}**; λmax is {number(steps.lambda_max)}. "
        f"**{counted(steps.last.n_glowing, 'edge')}** glow, with at least {library.GLOW:.0%} of the top heat."
    ),
    _power_question,
    lambda steps: on_mesh("ranking", library.POWER_MESH, method="paper", t=max(steps.t, 1)),
)


def _one_edge_question() -> Question:
    repair, level = example("one-edge", added=3, pick="hottest"), 20
    before, after = (int((values > level).sum()) for values in (repair.before, repair.after))
    return Question(
        f"The tree has {before} eigenvalues above {level}. Add three edges, each the hottest. How many stay "
        f"above {level}?",
        ("None", f"1 to {before - 4}", f"{before - 3} or more"),
        bisect((0.5, before - 3.5), after),
        f"There are still **{after}**. No three edges can remove more than three. So the number of a tree's "
        "eigenvalues above σ² is a floor on the edges that any method must add to it.",
        {"added": 3, "pick": "hottest"},
    )


def _one_edge_reading(repair: library.Repair) -> str:
    count = len(repair.edges)
    return (
        f"The first edge has h = {number(repair.heat)}. With {counted(count, 'edge')}, λ₁ falls from "
        f"{number(repair.before[0])} to **{number(repair.after[0])}**. It could not have passed the tree's "
        f"eigenvalue number {count + 1}, which is **{number(repair.before[count])}**."
    )


ONE_EDGE = Lesson(
    "one-edge",
    "One edge",
    "One edge fixes one eigenvalue",
    "Scale an eigenvector $u$ so that P gives off one watt. An edge with heat $h$ under $u$ then divides "
    "that vector's ratio by $1 + h$, which is why GRASS wants the hottest.\n\n"
    "But one edge changes $L_P$ by a matrix of **rank one**, so no eigenvalue can fall below the next. At "
    "best the top one vanishes and the others move up a place.",
    (
        r"h = w_{pq}\,(u_p - u_q)^2, \qquad \frac{u^\top L_G\, u}{u^\top L_P'\, u} = \frac{\lambda}{1 + h}",
        r"\lambda_{i+1} \le \lambda_i' \le \lambda_i",
    ),
    lambda: {
        "added": address.slider("added", "Edges added, one by one", 1, library.MAX_ADDED, 1),
        "pick": address.choice("pick", "Each time, pick the", {"hottest": "Hottest", "coolest": "Coolest"}, **BUTTONS),
    },
    "The highest eigenvalues of a tree, before and after edges are added",
    _one_edge_reading,
    _one_edge_question,
    lambda repair: on_mesh("spectrum", library.REPAIR_MESH, sigma=3, budget=len(repair.edges)),
)


def _threshold_question() -> Question:
    filtering = example("threshold", sigma=7.0, t=1)
    count = filtering.result.n_extra_edges
    return Question(
        f"At σ = 7 and t = 1, GRASS needs {count} edges. Going straight down the first ranking, how many do you need?",
        (f"Under {2 * count}", f"{2 * count} to {4 * count}", f"Over {4 * count}"),
        bisect((2 * count - 0.5, 4 * count + 0.5), filtering.n_to_match),
        f"It takes **{filtering.n_to_match}**. Most of them mend a seam that is already mended, while a "
        "cooler seam waits its turn and keeps κ high.",
        {"aim": 7.0, "aim_t": 1},
    )


THRESHOLD = Lesson(
    "threshold",
    "Similar edges",
    "The threshold, and why similar edges are wasted",
    "An eigenvalue $\\lambda$ shows up as heat of about $\\lambda^{2t+1}$. So the edges that matter for "
    "the target σ² are those that pass the **threshold** in the formula.\n\n"
    "But hot edges come in crowds, all heated by one eigenvector, and a few of them are enough to fix it. "
    "GRASS takes the hottest, passes over those **similar** to it, and ranks afresh in the next round.",
    (
        r"\frac{\mathrm{heat}}{\mathrm{heat}_{\max}} \ge"
        r"\left(\frac{\sigma^2 \lambda_{\min}}{\lambda_{\max}}\right)^{2t+1}",
    ),
    lambda: {
        "sigma": address.slider("aim", "Target σ", 3.0, 12.0, 7.0, step=0.5, format="%g"),
        "t": address.slider("aim_t", "Steps t", 1, 4, 1),
    },
    "The hottest edges, crowded together, beside as many dissimilar edges",
    lambda filtering: (
        f"The first threshold is {number(filtering.ranking.threshold)}, and **{len(filtering.candidates)}** "
        f"of {len(filtering.ranking.edges)} dropped edges pass it. GRASS reaches κ ≤ "
        f"{number(filtering.result.settings.target)} with **{filtering.result.n_extra_edges}**, in "
        f"{counted(len(filtering.result.rounds), 'round')}."
    ),
    _threshold_question,
    lambda filtering: on_mesh(
        "ranking",
        library.ROUND_MESH,
        method="paper",
        sigma=filtering.result.settings.sigma,
        t=filtering.result.settings.t,
    ),
)


def _sigma_question() -> Question:
    tight, loose = (example("sigma", sigma=sigma) for sigma in (5.0, 10.0))
    return Question(
        "Double σ from 5 to 10, so that κ is about four times as large. The number of PCG steps",
        ("Hardly changes", "About doubles", "About quadruples"),
        bisect((1.4, 2.8), loose.steps() / tight.steps()),
        f"It goes from {tight.steps()} to **{loose.steps()}**, since steps grow like √κ = σ. In return, the "
        f"recovered edges fall from {tight.result.n_extra_edges} to {loose.result.n_extra_edges}.",
        {"price": 10.0, "payoff": "steps"},
    )


def _sigma_reading(payoff: library.Payoff) -> str:
    result = payoff.result
    start = f"The tree and **{counted(result.n_extra_edges, 'edge')}** give κ = {number(result.condition_number)}."
    if payoff.show == "steps":
        return f"{start} PCG gains six digits in **{payoff.steps()} steps**, against {payoff.steps('none')} unaided."
    return (
        f"{start} Of these {len(payoff.cuts)} cuts round random discs, the worst is "
        f"**{number(payoff.worst_cut)} times** heavier in G than in P: well within the guarantee."
    )


SIGMA = Lesson(
    "sigma",
    "What σ buys",
    "What σ buys: PCG steps and cuts",
    "P is nearly a tree, so systems in $L_P$ are cheap. Preconditioned conjugate gradients (**PCG**) "
    "solves $L_G x = b$ with one of those at each step, and shrinks the error's energy norm to "
    "$\\varepsilon$ in a number of steps that depends on σ, whatever the graph's size.\n\n"
    "With 1 V on a set of nodes and 0 V elsewhere, the heat is the weight of that **cut**: so P keeps "
    "every cut to within a factor too.",
    (
        r"\mathrm{steps} \le \left\lceil \tfrac{\sigma}{2} \ln \tfrac{2}{\varepsilon} \right\rceil, \qquad"
        r"1 \le \frac{\mathrm{cut}_G}{\mathrm{cut}_P} \le \sigma^2",
    ),
    lambda: {
        "sigma": address.slider("price", "σ", 2.0, 15.0, 5.0, step=0.5, format="%g"),
        "show": address.choice("payoff", "Show", {"steps": "PCG steps", "cuts": "Cuts"}, **BUTTONS),
    },
    "What the sparsifier does for conjugate gradients, or for cuts",
    _sigma_reading,
    _sigma_question,
    lambda payoff: on_mesh(
        "solver" if payoff.show == "steps" else "spectrum",
        library.PAYOFF_MESH,
        sigma=payoff.result.settings.sigma,
    ),
)
