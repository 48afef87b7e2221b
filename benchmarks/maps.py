"""How soon the dashboard answers σ, beside release 1.0.0, and how it pans: python -m benchmarks.maps [--quick]"""

import argparse
import statistics
from pathlib import Path
from typing import Any

from tests.browser.driver import Visitor, chromium, serving

from .harness import first_release, machine, publish, table

GRAPHS = {"airfoil": "graph=airfoil", "200 × 200 mesh": "graph=mesh&rows=200&columns=200"}
PAGES = ("", "ranking", "heat", "drawing", "partition")
NOTHING_AHEAD = """const get = fetch;
window.fetch = (url, ...rest) => String(url).includes('&ahead') ? Promise.reject(new Error()) : get(url, ...rest);"""
# Timed in the browser, from the key to the frame after the last change to a figure, or to the first map's.
WATCH = """() => {
    window.timing = {};
    const soon = name => requestAnimationFrame(() => setTimeout(() => { timing[name] = performance.now(); }));
    addEventListener('keydown', () => { timing = {began: performance.now()}; }, true);
    new MutationObserver(changes => {
        const figures = '.stPlotlyChart, .grass-map, [class*=st-key-lead]';
        if (changes.some(({target}) => (target.closest ? target : target.parentElement)?.closest(figures))) {
            timing.changed = performance.now();
            soon('settled');
        }
        const map = document.querySelector('.grass-map');
        if (!timing.isDrawn && changes.some(({target}) => target === map) && map.dataset.state === 'ready') {
            timing.isDrawn = true;
            setTimeout(() => { timing.map = performance.now(); });
        }
    }).observe(document.body, {subtree: true, childList: true, attributes: true, characterData: true});
}"""
AT_REST = "timing.settled > timing.changed && performance.now() - timing.settled > 400"


def step(visitor: Visitor, until: str = "settled") -> float:
    """The seconds that one step of σ upwards takes."""
    visitor.slide("sigma")
    visitor.page.wait_for_function(AT_REST)
    if visitor.errors or visitor.problems:
        raise RuntimeError(f"{visitor.page.url} failed: {visitor.errors + visitor.problems}")
    return visitor.page.evaluate(f"(timing.{until} - timing.began) / 1000")


def settling(ours: Visitor, theirs: Visitor, address: str, moves: int) -> tuple[float, float]:
    """The two take turns. The first step is a warm-up."""
    for visitor in (ours, theirs):
        visitor.open(address).page.evaluate(WATCH)
    now, then = zip(*[(step(ours), step(theirs)) for _ in range(moves + 1)][1:], strict=True)
    return statistics.median(now), statistics.median(then)


def ready_stop(visitor: Visitor, moves: int) -> float:
    with visitor.page.expect_request_finished(lambda request: "sigma=12&" in request.url):
        visitor.open("/?graph=airfoil&seed=99")
    visitor.page.evaluate(WATCH)
    return statistics.median(step(visitor, "map") for _ in range(moves))


def panning(visitor: Visitor) -> dict[str, float]:
    script = Path(__file__).with_name("panning.js").read_text(encoding="utf-8").replace("export ", "")
    shown = visitor.open("/?graph=mesh&rows=1000&columns=1000&sigma=14").map("sparsifier_maps")
    return shown.root.evaluate(f"root => {{ {script}; return timePanning(root); }}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two moves, the overview only, and no writing")
    quick = parser.parse_args().quick
    moves, rows = 2 if quick else 3, []

    def note(what: str, seconds: float, yardstick: float) -> None:
        rows.append([what, f"{1000 * seconds:,.0f}", f"{1000 * yardstick:,.0f}", f"{seconds / yardstick:.2f}"])

    with chromium() as browser, serving() as server, serving(env=first_release()) as release:

        def tab(url: str) -> Any:
            return Visitor(browser.new_page(viewport={"width": 1440, "height": 900}), url)

        ours, theirs, times = tab(server.url), tab(release.url), {}
        ours.page.add_init_script(NOTHING_AHEAD)
        for seed, path in enumerate(PAGES[:1] if quick else PAGES):
            for name, query in GRAPHS.items():
                # A seed of its own, so that no page finds its sparsifier in the cache.
                times[path, name] = settling(ours, theirs, f"/{path}?{query}&seed={seed}", moves)
                note(f"σ to all of `/{path}`, {name}", *times[path, name])
        note("the geometric mean of those", *map(statistics.geometric_mean, zip(*times.values(), strict=True)))
        for visitor in (ours, theirs):
            visitor.page.close()
        visitor = tab(server.url)
        note("σ to the map for a stop that is ready, airfoil", ready_stop(visitor, 5), times["", "airfoil"][1])
        frames = panning(visitor)
        note("a frame of panning the 1000 × 1000 mesh", frames["panning"] / 1000, frames["plain"] / 1000)
        note("drawing it afresh once the hand rests", frames["afresh"] / 1000, frames["plain"] / 1000)
        versions = f"{machine('streamlit', 'plotly')} Headless Chromium {browser.version}, without a GPU."
    text = f"{table(['what', 'ms', 'yardstick, ms', 'ratio'], rows)}\n\n{versions}"
    publish("measurements.md", "maps", text, write=not quick)


if __name__ == "__main__":
    main()
