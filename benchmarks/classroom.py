"""Thirty visitors on one server, on loopback: python -m benchmarks.classroom [--quick]"""

import argparse
import statistics
import threading
import time

import psutil

from tests.browser.classroom import VISITORS, Student, computations, lesson, logged_server

from .harness import machine, publish, table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small graphs, three short waves, and no writing")
    quick = parser.parse_args().quick
    graph = {"graph": "karate" if quick else "airfoil"}
    side, waves, cache_megabytes = (500, 3, 20) if quick else (1000, 6, 200)
    sigmas = (3,) if quick else (3, 4, 6, 7)
    rows = []
    with logged_server(cache_megabytes) as server:

        def wave(title: str, seeds: list[int]) -> None:
            before = len(computations(server, "sparsify"))
            seen = lesson(server.url, [{**graph, "seed": seed} for seed in seeds], sigmas)
            times = [view.seconds for views in seen for view in views]
            rows.append(
                [
                    title,
                    len(times),
                    sum(len(view.errors) for views in seen for view in views),
                    len(computations(server, "sparsify")) - before,
                    f"{statistics.median(times):.2f}",
                    f"{max(times):.2f}",
                    f"{psutil.Process(server.pid).memory_info().rss / 2**20:.0f}",
                ]
            )

        wave("one visitor, on a fresh server", [0])
        wave("one visitor", [1])
        wave(f"{VISITORS} on the same graph", [2] * VISITORS)
        for number in range(1, waves + 1):
            wave(
                f"{VISITORS} on their own graphs, wave {number}",
                [100 * number + at for at in range(VISITORS)],
            )
        with Student(server.url) as researcher:
            address = {"graph": "mesh", "rows": side, "columns": side, "sigma": 2}
            large = threading.Thread(target=researcher.open, args=("drawing", address))
            large.start()
            time.sleep(1 if quick else 3)
            wave(f"one visitor, beside a job of {side**2:,} nodes", [3])
            if not large.is_alive():
                raise RuntimeError("The large job ended too soon to have been in anyone's way.")
            large.join()
    header = ["who", "pages", "errors", "sparsifiers computed", "median s", "slowest s", "server MB"]
    publish("hosting.md", "classroom", f"{table(header, rows)}\n\n{machine('streamlit')}", write=not quick)


if __name__ == "__main__":
    main()
