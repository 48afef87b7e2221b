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
    Page("overview", "", "Overview", "From graph to sparsifier"),
    Page("ranking", "ranking", "Ranking", "Which edges matter most"),
    Page("heat", "heat", "Heat", "Heat, before and after"),
    Page("drawing", "drawing", "Drawing", "Does the shape survive?"),
    Page("partition", "partition", "Partition", "Does the cut survive?"),
    Page("spectrum", "spectrum", "Spectrum", "Taming the eigenvalues"),
    Page("solver", "solver", "Solver", "Putting it to work"),
    Page("compare", "compare", "Compare", "Is there a better way?"),
    Page("learn", "learn", "Learn", "", uses_graph=False),
    Page("hand", "hand", "By hand", "", uses_graph=False),
)
