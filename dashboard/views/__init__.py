"""The table of pages. Each is a module here with a function `show(view)`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    module: str
    path: str
    tab: str
    title: str
    # False for a page that brings its own examples: no sidebar, no headline, and `show()` takes no view.
    uses_graph: bool = True


PAGES = (
    Page("overview", "", "Overview", "A sparser graph with the same spectrum"),
    Page("ranking", "ranking", "Ranking", "Which edges matter most"),
    Page("heat", "heat", "Heat", "Recovered edges cool the graph"),
    Page("drawing", "drawing", "Drawing", "The shape survives"),
    Page("partition", "partition", "Partition", "The cut survives"),
)
