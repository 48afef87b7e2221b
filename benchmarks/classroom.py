"""Thirty visitors on one server, on loopback, beside release 1.0.0: python -m benchmarks.classroom [--quick]"""

import argparse
import statistics
import time

import psutil

from tests.browser.classroom import VISITORS, Student, computations, lesson, logged_server
from tests.browser.driver import Server

from .harness import first_release, machine, publish, table

CACHE_MEGABYTES = 200
SIGMAS = (3, 4, 6, 7)


def wave(server: Server, seeds: list[int]) -> dict[str, float]:
    """Each visitor opens the airfoil with a seed, and then changes page and moves σ four times without a pause."""
    before = len(computations(server, "sparsify"))
    seen = lesson(server.url, [{"graph": "airfoil", "seed": seed} for seed in seeds], SIGMAS)
    if errors := [error for views in seen for view in views for error in view.errors]:
        raise RuntimeError(errors[0])
    times = [view.seconds for views in seen for view in views]
    return {
        **{"median": statistics.median(times), "slowest": max(times)},
        "computed": len(computations(server, "sparsify")) - before,
        "megabytes": psutil.Process(server.pid).memory_info().rss / 2**20,
    }


def beside_a_large_job(server: Server, seeds: list[int]) -> dict[str, float]:
    with Student(server.url) as researcher:
        address = {"graph": "mesh", "rows": 1000, "columns": 1000, "sigma": 2, "effort": "thorough"}
        researcher.ask("", address)
        time.sleep(3)
        before = len(computations(server, "sparsify"))
        outcome = wave(server, seeds)
        if len(computations(server, "sparsify")) - before > 1 + len(SIGMAS):
            raise RuntimeError("The large job ended too soon to have been in anyone's way.")
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="six visitors, and no writing")
    quick = parser.parse_args().quick
    count, rows = 6 if quick else VISITORS, []
    with logged_server(CACHE_MEGABYTES) as ours, logged_server(CACHE_MEGABYTES, first_release()) as theirs:
        for server in (ours, theirs):
            wave(server, [0])
        while "warm" not in ours.log.split():
            time.sleep(0.2)
        for title, attend, seeds in (
            ("one visitor", wave, [1]),
            (f"{count} on the same graph", wave, [2] * count),
            (f"{count} on their own graphs", wave, list(range(100, 100 + count))),
            ("one, beside a job of a million nodes", beside_a_large_job, [3]),
        ):
            now, then = (attend(server, seeds) for server in (ours, theirs))
            medians = f"{now['median']:.2f}", f"{then['median']:.2f}", f"{now['median'] / then['median']:.2f}"
            rows.append([title, *medians, f"{now['slowest']:.2f}", now["computed"], f"{now['megabytes']:.0f}"])
    header = ["who", "median wait, s", "in 1.0.0", "ratio", "slowest, s", "sparsifiers computed", "server MB"]
    publish("measurements.md", "classroom", f"{table(header, rows)}\n\n{machine('streamlit')}", write=not quick)


if __name__ == "__main__":
    main()
