"""What the benchmarks share: isolated measurements, the machine's description, and tables in the docs."""

import ctypes
import gc
import io
import math
import multiprocessing
import os
import platform
import re
import subprocess
import tarfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("GRASS_BENCHMARK_DATA", ROOT.parent / "shared"))
FIRST_RELEASE = "e292ff8"
THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OMP_THREAD_LIMIT",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "RAYON_NUM_THREADS",
)


@dataclass(frozen=True)
class Measurement:
    """`peak_bytes` is the rise in resident memory during the call, or 0 where the system cannot tell."""

    value: Any
    seconds: float
    peak_bytes: int


def isolated(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a module-level function in a fresh process whose numerical libraries use one thread."""
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def measure(call: Callable[[], Any], repeats: int = 1, patience: float = math.inf) -> Measurement:
    """The least time and the largest memory of `repeats` calls. Load compiled kernels first, on a small input.

    A call that takes more than `patience` seconds is not repeated.
    """
    seconds, peak, value = float("inf"), 0, None
    for _ in range(repeats):
        value = None
        before = _reset_peak()
        began = time.perf_counter()
        value = call()
        seconds = min(seconds, time.perf_counter() - began)
        peak = max(peak, _status("VmHWM") - before if before else 0)
        if seconds > patience:
            break
    return Measurement(value, seconds, peak)


def _reset_peak() -> int:
    gc.collect()
    try:
        ctypes.CDLL(None).malloc_trim(0)  # Or freed pages would be reused unseen.
        Path("/proc/self/clear_refs").write_text("5")
        return _status("VmRSS")
    except (OSError, AttributeError, TypeError):
        return 0


def _status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def machine(*packages: str) -> str:
    """One sentence on the hardware and the versions."""
    cpu_info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else []
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy", "numba", *packages))
    processor = models[0] if models else platform.processor()
    return f"Measured on {os.cpu_count()} cores of an {processor}, with Python {platform.python_version()}, {versions}."


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page: str, name: str, text: str, *, write: bool = True) -> None:
    """Print `text`, and put it between `<!-- name -->` and `<!-- /name -->` in docs/`page`."""
    print(f"\n{text}\n", flush=True)
    if not write:
        return
    path, opening, closing = ROOT / "docs" / page, f"<!-- {name} -->", f"<!-- /{name} -->"
    before, found, rest = path.read_text(encoding="utf-8").partition(opening)
    if not found or closing not in rest:
        raise LookupError(f"docs/{page} has no place marked {opening} ... {closing}.")
    path.write_text(f"{before}{opening}\n{text}\n{closing}{rest.partition(closing)[2]}", encoding="utf-8")


def first_release() -> dict[str, str]:
    """The environment in which this Python imports release 1.0.0, which is unpacked from git into `build`."""
    folder = ROOT / "build" / FIRST_RELEASE
    if not folder.exists():
        archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        (folder / "dashboard").rename(folder / "grass_dashboard")
        (folder / "sample_graphs").rename(folder / "grass_samples")
    return {"PYTHONPATH": str(folder)}
