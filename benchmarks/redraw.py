"""From moving σ to the redrawn page, beside a bare Streamlit page: python -m benchmarks.redraw [--quick]"""

import argparse
import statistics
import sys
from pathlib import Path

from tests.browser.driver import Visitor, chromium, serving

from .harness import machine, publish, table

BARE_PAGE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))),
    *("--server.address=127.0.0.1", "--server.headless=true", "--browser.gatherUsageStats=false"),
)
GRAPHS = {"airfoil": ("graph=airfoil", 3), "200 × 200 mesh": ("graph=mesh&rows=200&columns=200", 5)}
OTHER_PAGES = ("ranking", "heat", "drawing", "partition")

# Timed in the browser, from the key to the frame after the last change to any chart.
WATCH = """() => {
    window.timing = {};
    window.addEventListener('keydown', () => { timing.began = performance.now(); }, true);
    new MutationObserver(changes => {
        if (changes.some(change => change.target.closest?.('.stPlotlyChart'))) {
            timing.changed = performance.now();
            requestAnimationFrame(() => setTimeout(() => { timing.drawn = performance.now(); }));
        }
    }).observe(document.body, {subtree: true, childList: true, attributes: true});
}"""
AT_REST = "timing.drawn > timing.changed && performance.now() - timing.drawn > 700"


def redraw_seconds(visitor: Visitor, address: str, moves: int) -> float:
    """The median over `moves` steps of σ from 5 upwards, after one step to warm up."""
    visitor.open(address).page.evaluate(WATCH)
    times = []
    for _ in range(moves + 1):
        visitor.slide("sigma")
        visitor.page.wait_for_function(AT_REST)
        times.append(visitor.page.evaluate("(timing.drawn - timing.began) / 1000"))
    if visitor.errors or visitor.problems:
        raise RuntimeError(f"{address} failed: {visitor.errors + visitor.problems}")
    return statistics.median(times[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two moves, the overview only, and no writing")
    quick = parser.parse_args().quick
    moves = 2 if quick else 5
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        with serving(BARE_PAGE, port_flag="--server.port") as server:
            bare = {
                name: redraw_seconds(Visitor(page, server.url), f"/?renderer={name.lower()}", moves)
                for name in ("SVG", "WebGL")
            }
        yardstick = min(bare.values())
        rows = [[f"bare page, {name}", "", f"{time:.2f}", f"{time / yardstick:.1f}", ""] for name, time in bare.items()]
        with serving() as server:
            for seed, path in enumerate(("",) if quick else ("", *OTHER_PAGES)):
                for name, (query, target) in GRAPHS.items():
                    # A seed of its own, so that no page finds its sparsifier in the cache.
                    time = redraw_seconds(Visitor(page, server.url), f"/{path}?{query}&seed={seed}", moves)
                    verdict = f"≤ {target}: {'met' if time <= target * yardstick else 'missed'}"
                    rows.append([f"`/{path}`", name, f"{time:.2f}", f"{time / yardstick:.1f}", verdict])
        versions = f"{machine('streamlit', 'plotly')} Headless Chromium {browser.version}, software rendering."
    header = ["page", "graph", "seconds", "times the faster bare page", "target"]
    publish("hosting.md", "redraw", f"{table(header, rows)}\n\n{versions}", write=not quick)


if __name__ == "__main__":
    main()
