"""Rerun the tables and figures of the GRASS paper, and set its numbers beside ours in docs/paper.md."""

import argparse
import math
import sys
from functools import partial
from pathlib import Path

from plotly.graph_objects import Figure

import grass_core as gc
from grass_core.io.suitesparse import PAPER_MATRICES, fetch_archive
from grass_core.solving.grid_generator import power_grid
from grass_core.solving.preconditioners import random_currents

from .cases import GENERATED
from .harness import DATA, isolated, table
from .paper_figures import PICTURES, growth
from .paper_tables import EXPERIMENTS, both_steps
from .parts import run_parts, warm_up

COLLECTION = {name.partition("/")[2]: name for name in (*PAPER_MATRICES, "Williams/pdb1HYS", "DIMACS10/auto")}
LARGE = {"mesh_4M": 2121, "mesh_9M": 3000}
MADE = {
    **GENERATED,
    "sample power grid": power_grid,
    "small": lambda: gc.mesh_2d(44, 36),
    "generated power grid": lambda: power_grid(500, layers=4),
    **{name: partial(gc.mesh_2d, side, weights="random") for name, side in {"mesh_1M": 1000, **LARGE}.items()},
}


class NotRunError(Exception):
    """Why a graph is not at hand."""


def locate(name: str, options: argparse.Namespace) -> str | Path:
    """The name of a generated graph, a file in the data folder or, only if asked, a download."""
    if name in LARGE and not options.large:
        raise NotRunError("needs `--large`")
    if name in MADE:
        return "small" if options.quick and name != "airfoil" else name
    files = [path for path in sorted((DATA / "graphs").glob(f"{name}.*")) if ".solution" not in path.suffixes]
    if files and not options.quick:
        return files[0]
    if name not in COLLECTION:
        raise NotRunError("no file")
    if not options.download:
        raise NotRunError("needs `--download`")
    try:
        return fetch_archive(COLLECTION[name])
    except gc.GraphError as error:
        print(error, file=sys.stderr)
        raise NotRunError("the download failed") from error


def _open(place: str | Path) -> gc.Graph:
    return gc.read_graph(place) if isinstance(place, Path) else MADE[place]()


def _repeat(part: str, place: str | Path) -> list[str]:
    warm_up()
    graph = _open(place)
    # An eigenvector of a disconnected graph only marks a component.
    return EXPERIMENTS[part].repeat(graph.largest_component() if part in ("partitions", "networks") else graph)


def compare(part: str, options: argparse.Namespace) -> str:
    """The paper's row for each graph, and ours beneath it."""
    experiment, rows, missing = EXPERIMENTS[part], [], {}
    theirs = {name: [cell or "–" for cell in row.split(";")] for name, row in experiment.rows.items() if row}
    for name in experiment.rows:
        try:
            ours = isolated(_repeat, part, locate(name, options))
        except NotRunError as reason:
            missing[name] = str(reason)
            continue
        rows += [[name, "paper", *theirs[name]]] if name in theirs else []
        rows.append([name, "**ours**" if name in theirs else "**ours**, a stand-in", *(f"**{cell}**" for cell in ours)])
    if theirs.keys() <= missing.keys():  # One of the paper's rows, for scale. ecology2 is a 1000² mesh.
        name = "ecology2" if "ecology2" in theirs else next(iter(theirs))
        rows.insert(0, [name, "paper", *theirs[name]])
    return table(["graph", "source", *experiment.columns], rows) + _not_run(missing)


def _not_run(missing: dict[str, str]) -> str:
    groups = [
        f"{', '.join(name for name in missing if missing[name] == reason)} ({reason})"
        for reason in dict.fromkeys(missing.values())
    ]
    return f"\n\nNot run: {'; '.join(groups)}." if groups else ""


def _save(figure: Figure, name: str, options: argparse.Namespace) -> None:
    if options.pictures:
        options.pictures.mkdir(parents=True, exist_ok=True)
        figure.write_html(options.pictures / f"{name}.html", include_plotlyjs="directory")


def _figures(options: argparse.Namespace) -> str:
    warm_up()
    rows, missing = [], {}
    for title, picture in PICTURES.items():
        claim = picture.claim
        for place, name in enumerate((*picture.graphs, *picture.stand_ins)):
            try:
                finding, figure = picture.repeat(_open(locate(name, options)))
            except NotRunError as reason:
                missing[name] = str(reason)
                continue
            _save(figure, f"{title}-{place + 1}", options)
            rows.append([claim, name + " (a stand-in)" * (name in picture.stand_ins), finding])
            claim = ""
    finding, figure = growth((30, 60) if options.quick else (125, 250, 500, 1000, *[2000, 3000] * options.large))
    _save(figure, "growth", options)
    rows.append(["Run time is nearly linear", "square meshes", finding])
    return table(["the paper", "graph", "ours"], rows) + _not_run(missing)


def equal_edges(options: argparse.Namespace) -> str:
    """What the paper's numbers of edges buy here, on a mesh."""
    graph = gc.mesh_2d(40 if options.quick else 400)
    b, rows = random_currents(graph)[:, 0], []
    for target in (200, 100, 50, 25, 16):
        result = gc.sparsify(graph, target**0.5)
        bound = result.condition_number**0.5 / 2 * math.log(2 / 1e-3)
        density = f"{result.sparsifier.n_edges / graph.n_nodes:.3f}"
        rows.append([target, density, both_steps(result, b), f"{bound:.0f}"])
    return table(["σ²", "edges a node", "iterations", "½ √κ ln(2 / 10⁻³)"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--download", action="store_true", help="fetch the paper's matrices from SuiteSparse")
    parser.add_argument("--large", action="store_true", help="also the meshes of 4 to 9 million nodes")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save our figures there, as HTML")
    parts = {part: partial(compare, part) for part in EXPERIMENTS}
    run_parts(parser, "paper.md", {**parts, "equal-edges": equal_edges, "figures": partial(isolated, _figures)})


if __name__ == "__main__":
    main()
