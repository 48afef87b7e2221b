"""Draw the charts of docs/measurements.md from the tables on that page: python -m benchmarks.charts"""

import math
import re
from collections.abc import Mapping, Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from grass_core.maps.colours import CATEGORIES, GRAPH, RECOVERED, SPARSIFIER, TREE

from .harness import ROOT

Row = dict[str, str]
STYLE = {"font.size": 10, "svg.hashsalt": "grass", "axes.spines.top": False, "axes.spines.right": False}
PEER_COLOURS = (RECOVERED, TREE, CATEGORIES[0], GRAPH)
LOSS = "#fdf0ee"


def rows(page: str, marker: str) -> list[Row]:
    """The table between two markers. The first column is called "name", and the others are in lower case."""
    text = page.split(f"<!-- {marker} -->")[1].split(f"<!-- /{marker} -->")[0]
    lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]
    return [dict(zip(["name", *map(str.lower, lines[0][1:])], line, strict=True)) for line in lines[2:]]


def number(cell: str) -> float:
    """The number that a cell begins with. NaN, which leaves no mark, for a dash or for words."""
    found = re.match(r"\d[\d,]*\.?\d*(e[-+]?\d+)?", cell)
    return float(found[0].replace(",", "")) if found else math.nan


def _figure(n_rows: int) -> Figure:
    return Figure(figsize=(8, 1.3 + (0.22 if n_rows > 12 else 0.3) * n_rows), layout="constrained")


def _dots(axes: Axes, names: Sequence[str], series: Mapping[str, Sequence[float]], colours: Sequence[str]) -> None:
    """A row for each name and a mark for each series, on a logarithmic axis."""
    for (label, values), colour, shape in zip(series.items(), colours, "osD^", strict=False):
        axes.plot(values, range(len(names)), shape, color=colour, label=label, markersize=6.5, alpha=0.9)
    axes.set(xscale="log", ylim=(len(names) - 0.5, -0.5), yticks=range(len(names)), yticklabels=names)
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(
        LogLocator(subs=(1,) if high > 3000 * low else (1, 3) if high > 30 * low else (1, 2, 5))
    )
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axes.grid(axis="y", color="#dfe2e8", linewidth=0.6)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False, handletextpad=0, columnspacing=1)


def _against(names: Sequence[str], ratios: Mapping[str, Sequence[float]]) -> Figure:
    figure = _figure(len(names))
    axes = figure.subplots()
    axes.plot([0.5, 2], [0, 0], alpha=0)  # Both sides of the line stay in view.
    _dots(axes, names, ratios, PEER_COLOURS)
    low, high = axes.get_xlim()
    axes.axvspan(1, high, color=LOSS, zorder=0)
    axes.axvline(1, color="#333", linewidth=1, zorder=1)
    axes.set(xlim=(low, high), xlabel="← we are quicker        our time ÷ the peer's        the peer is quicker →")
    return figure


def _over(table: list[Row], ours: str, peers: Sequence[str]) -> dict[str, list[float]]:
    return {peer: [number(row[ours]) / number(row[peer.lower()]) for row in table] for peer in peers}


def solving(table: list[Row]) -> Figure:
    return _against(
        [row["name"] for row in table], _over(table, "grass", ("approx-chol", "CHOLMOD", "PyAMG", "Jacobi"))
    )


def fiedler(table: list[Row]) -> Figure:
    peers = ("SciPy", "networkx, default", "networkx, LU")
    return _against([row["name"] for row in table], _over(table, "default", peers))


def sparsifying(table: list[Row]) -> Figure:
    table = sorted(table, key=lambda row: number(row["ratio of times"]))
    names = [f"{row['name']}, σ² = {row['σ²']}" for row in table]
    return _against(names, {"CHOLMOD": [number(row["ratio of times"]) for row in table]})


def fitted(table: list[Row]) -> Figure:
    figure, names = _figure(len(table)), [row["name"] for row in table]
    left, right = figure.subplots(1, 2, width_ratios=(3, 2), gridspec_kw={"wspace": 0.08})

    def columns(titles: Mapping[str, str]) -> dict[str, list[float]]:
        return {label: [number(row[title]) for row in table] for label, title in titles.items()}

    edges = columns({"G": "edges", "original weights": "original weights", "fitted": "fitted"})
    _dots(left, names, edges, (GRAPH, TREE, SPARSIFIER))
    left.set_xlabel("edges")
    kappas = columns({"sampling": "κ of sampling", "ours, at most": "σ²"})
    _dots(right, [""] * len(names), kappas, (CATEGORIES[0], SPARSIFIER))
    right.set_xlabel("κ with as many edges as fitted")
    right.set_xlim(1, 5 * right.get_xlim()[1])  # Room for the words, beside the marks.
    for place, kappa in enumerate(kappas["sampling"]):
        if math.isnan(kappa):
            where = right.get_yaxis_transform()
            right.text(
                1,
                place,
                "falls apart",
                transform=where,
                ha="right",
                va="center",
                color=CATEGORIES[0],
                backgroundcolor="white",
            )
    return figure


CHARTS = {
    solving: ["solver-peers"],
    fiedler: ["fiedler"],
    sparsifying: ["million-nodes", "beside-cholmod"],
    fitted: ["fitted-dense"],
}


def main() -> None:
    page = (ROOT / "docs" / "measurements.md").read_text(encoding="utf-8")
    for chart, markers in CHARTS.items():
        with mpl.rc_context(STYLE):
            figure = chart([row for marker in markers for row in rows(page, marker)])
            figure.savefig(ROOT / "docs" / "pictures" / f"chart-{chart.__name__}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
