"""What the comparisons share: sparsifying again under other settings, and saying how far they have got."""

from collections.abc import Callable
from typing import Any

from ..densify.result import Sparsification
from ..densify.settings import Settings
from ..densify.sparsify import sparsify
from ..graph import Graph

Progress = Callable[[str], object] | None


def report(progress: Progress, news: str) -> None:
    if progress is not None:
        progress(news)


def rerun(graph: Graph, settings: Settings, progress: Progress, news: str, **changes: Any) -> Sparsification:
    report(progress, news)
    options = settings.arguments(**changes)
    return sparsify(graph, **options, progress=lambda step: report(progress, f"{news}, round {step.number}"))
