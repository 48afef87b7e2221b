import threading
from concurrent.futures import ThreadPoolExecutor

import grass_core as gc
from grass_core.linalg import direct
from grass_core.threads import cached_property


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
    with ThreadPoolExecutor(1) as pool:
        certificate = pool.submit(gc.sparsify(gc.mesh_2d(12), 3).certify).result()
    assert (certificate.holds, certificate.method) == (True, "factorisation")
