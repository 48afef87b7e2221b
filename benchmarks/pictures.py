"""Make the manual's pictures afresh: python -m benchmarks.pictures [notebook] [dashboard]"""

import io
import sys

import nbformat
from nbclient import NotebookClient
from PIL import Image, ImageOps

import grass_core as gc
from tests.browser.driver import Visitor, chromium, serving

from .harness import ROOT
from .screenshot import CLIP, WINDOW

# The address, and the map to take. Without one, the top of the window.
SCREENS = {
    "overview": ("/", None),
    "heat": ("/heat", "heat_maps"),
    "edge": ("/?graph=les-miserables&sigma=3", "sparsifier_maps"),
    "partition": ("/partition", "cut_maps"),
    "clusters": ("/partition?k=4", "cut_maps"),
}
ASKED_EDGE = ("Valjean", "Gavroche")


def notebook() -> None:
    """Run "GRASS in a page" and keep its outputs, so that it can be read without Jupyter."""
    path = ROOT / "notebooks" / "grass-in-a-page.ipynb"
    book = nbformat.read(path, 4)
    metadata = book.metadata.copy()
    NotebookClient(book, record_timing=False).execute()
    book.metadata = metadata
    nbformat.write(book, path)


def dashboard() -> None:
    with chromium() as browser, serving() as server:
        for name, (address, key) in SCREENS.items():
            visitor = Visitor(browser.new_page(viewport=WINDOW, device_scale_factor=1.5), server.url).open(address)
            if name == "edge":
                labels = gc.sample_graph("les-miserables").labels
                visitor.map(key).ask([labels.index(end) for end in ASKED_EDGE])
                visitor.page.mouse.move(0, 0)
            shot = visitor.map(key).root.screenshot() if key else visitor.page.screenshot(clip=CLIP)
            picture = Image.open(io.BytesIO(shot)).convert("RGB")
            picture = ImageOps.expand(picture, 18 if key else 0, "white")
            picture.quantize(dither=Image.Dither.NONE).save(ROOT / "docs" / "pictures" / f"{name}.png", optimize=True)
            visitor.page.close()


if __name__ == "__main__":
    parts = {"notebook": notebook, "dashboard": dashboard}
    for part in sys.argv[1:] or parts:
        parts[part]()
