import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import grass_core as gc
from grass_core.linalg import direct, inertia
from grass_core.threads import cached_property, run_all


def test_a_cached_property_at_work_does_not_hold_up_another_instance():
    both_inside = threading.Barrier(2, timeout=30)

    class Slow:
        @cached_property
        def turn(self):
            return both_inside.wait()

    instances = [Slow(), Slow()]
    with ThreadPoolExecutor(2) as pool:
        turns = list(pool.map(lambda instance: instance.turn, instances))
    assert sorted(turns) == [0, 1]
    assert [instance.turn for instance in instances] == turns


def test_off_the_main_thread_the_certificate_does_without_cholmod(monkeypatch):
    monkeypatch.delattr(direct, "factorize")
    monkeypatch.setattr(inertia, "CHOLMOD_EDGES", 0)
    with ThreadPoolExecutor(1) as pool:
        certificate = pool.submit(gc.sparsify(gc.mesh_2d(12), 3).certify).result()
    assert (certificate.holds, certificate.method) == (True, "factorisation")


def test_work_is_shared_by_as_many_threads_as_asked_and_comes_back_in_order():
    all_inside = threading.Barrier(4, timeout=30)

    def work(item):
        all_inside.wait()
        return item, threading.get_ident()

    items, workers = zip(*run_all(work, range(12), 4), strict=True)
    assert (items, len(set(workers))) == (tuple(range(12)), 4)


def test_shared_work_may_nest_and_passes_errors_on():
    assert run_all(lambda n: sum(run_all(abs, range(-n, 0), 64)), range(50), 64) == [n * (n + 1) / 2 for n in range(50)]
    with pytest.raises(ZeroDivisionError):
        run_all(lambda n: 1 / n, range(-20, 20), 3)
