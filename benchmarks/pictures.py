"""The manual's pictures: `python -m benchmarks.pictures [notebook] [dashboard]`."""

import nbformat
from nbclient import NotebookClient

from .harness import ROOT


def notebook() -> None:
    """Run "GRASS in a page" and keep its outputs, so that it can be read without Jupyter."""
    path = ROOT / "notebooks" / "grass-in-a-page.ipynb"
    book = nbformat.read(path, 4)
    metadata = book.metadata.copy()
    NotebookClient(book, record_timing=False).execute()
    book.metadata = metadata
    nbformat.write(book, path)
