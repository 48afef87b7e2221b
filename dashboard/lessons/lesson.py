"""What a lesson is made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import grass_core as gc

from ..computing import compute


@dataclass(frozen=True)
class Question:
    """`correct` indexes `options`. Revealing it sets the controls in `shows`, so the figure bears it out."""

    text: str
    options: tuple[str, ...]
    correct: int
    answer: str
    shows: dict[str, Any]


@dataclass(frozen=True)
class Lesson:
    """`name` is its address, and its example in the library, which `reading` and `link` are given."""

    name: str
    tab: str
    title: str
    text: str
    formulas: tuple[str, ...]
    # Draws the controls, and returns them as the example's keyword arguments.
    controls: Callable[[], dict[str, Any]]
    alt: str
    reading: Callable[[Any], str]
    question: Callable[[], Question]
    link: Callable[[Any], str]
    # For a figure that can be clicked: from the example and the edge's nodes, the controls to set.
    clicked: Callable[[Any, int, int], dict[str, Any]] | None = None


def example(lesson: str, **controls: Any) -> Any:
    return compute(gc.lesson_example, lesson, **controls, doing="Working out the answer")


def on_mesh(page: str, shape: tuple[int, int], **settings: object) -> str:
    """A link to a page of the full dashboard."""
    values = {"graph": "mesh", "rows": shape[0], "columns": shape[1], **settings}
    return f"./{page}?" + "&".join(f"{key}={value}" for key, value in values.items())
