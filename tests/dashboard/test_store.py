import gc as collector
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from grass_dashboard import calls, shell
from grass_dashboard.store import Abandoned, Busy, Store, Turns, footprint

import grass_core as gc


def test_simultaneous_requests_are_computed_once():
    store, calls, waiters = Store(10**6), [], set()

    def work(job):
        calls.append(1)
        while len(waiters) < 8:
            time.sleep(0.01)
        return object()

    def ask(number):
        return store.get("key", work, waiting=lambda job: waiters.add(number))

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(ask, range(8)))) == 1
    assert len(calls) == 1


def test_the_least_recently_used_is_let_go_at_the_bound():
    store = Store(350_000)
    alive = {key: weakref.ref(store.get(key, lambda job: np.zeros(100_000, np.uint8))) for key in "abcad"}
    collector.collect()
    assert [key for key, reference in alive.items() if reference() is not None] == ["a", "c", "d"]
    assert store.bytes <= 350_000


def test_a_failure_is_raised_and_not_kept():
    store = Store(10**6)
    with pytest.raises(ZeroDivisionError):
        store.get("key", lambda job: 1 / 0)
    assert store.get("key", lambda job: 2) == 2


def test_work_is_abandoned_when_its_last_visitor_leaves():
    store, abandoned = Store(10**6, grace=0), threading.Event()

    def endless(job):
        try:
            while True:
                job.report("still here")
                time.sleep(0.01)
        except Abandoned:
            abandoned.set()
            raise

    def leave(job):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        store.get("key", endless, waiting=leave)
    assert abandoned.wait(30)
    assert store.get("key", lambda job: "afresh") == "afresh"


def test_small_work_passes_a_full_queue_of_large_work():
    store, started, release = Store(10**6, large_jobs=1), threading.Event(), threading.Event()
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(store.get, 1, lambda job: started.set() or release.wait(60), large=True)
        started.wait(60)
        second = pool.submit(store.get, 2, lambda job: release.is_set(), large=True)
        assert store.get(3, lambda job: "small") == "small"
        assert not first.done()
        release.set()
        assert second.result() is True


def test_a_results_footprint_counts_its_arrays_once_and_grows_with_use():
    result = gc.sparsify(gc.mesh_2d(60))
    arrays = sum(part.nbytes for part in (result.graph.edges, result.graph.weights, result.graph.coordinates))
    fresh = footprint(result)
    assert arrays < fresh < 3 * arrays
    assert footprint([result, result]) < fresh + 1000
    assert footprint(result.stretch) + fresh <= footprint(result)


def test_an_idle_visitor_keeps_nothing_alive_that_the_cache_has_let_go(open_page, monkeypatch):
    monkeypatch.setattr(calls, "STORE", Store(1))
    monkeypatch.setattr(shell, "STORE", calls.STORE)
    results, sparsify = [], gc.sparsify

    def watched(*args, **kwargs):
        result = sparsify(*args, **kwargs)
        results.append(weakref.ref(result))
        return result

    watched.__wrapped__ = sparsify
    monkeypatch.setattr(gc, "sparsify", watched)
    app = open_page("heat", graph="mesh", rows=8, columns=8, sigma=2)
    for sigma in (2.5, 3.0):
        app.session_state["dial"] = {"stop": {"sigma": sigma, "t": 2}}
        app.run()
    collector.collect()
    assert not app.error
    assert [reference() for reference in results[:-1]] == [None, None]


def test_work_done_ahead_waits_for_an_idle_server_gives_way_and_is_let_go_first():
    store, begun, asked = Store(25_000), threading.Event(), threading.Event()
    with store.attending(), pytest.raises(Busy):
        store.get("next", lambda job: 1, ahead=True)

    def slow(job):
        begun.set()
        assert asked.wait(60)
        job.report()

    with ThreadPoolExecutor(1) as pool:
        ahead = pool.submit(store.get, "next", slow, ahead=True)
        assert begun.wait(60)
        with store.attending():
            asked.set()
            assert isinstance(ahead.exception(60), Busy)
    store.get("wanted", lambda job: bytes(15_000))
    store.get("next", lambda job: bytes(15_000), ahead=True)
    assert store.get("wanted", lambda job: None) is not None


@pytest.mark.parametrize(("brief", "gets_in"), [(3600, False), (0.01, True)])
def test_a_job_waits_for_its_turn_behind_a_brief_one_but_not_behind_a_long_one(brief, gets_in):
    turns, order, asking = Turns(1, brief), [], threading.Event()

    def second():
        asking.set()
        with turns.taken():
            order.append("second")

    with ThreadPoolExecutor(1) as pool, turns.taken():
        waiting = pool.submit(second)
        assert asking.wait(60)
        if gets_in:
            waiting.result(60)
        order.append("first ends")
    assert order == (["second", "first ends"] if gets_in else ["first ends", "second"])
