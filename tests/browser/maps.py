"""Read and handle a map in any of the viewer's hosts."""

import base64
import io
import os

import numpy as np
from PIL import Image

PATIENCE = int(os.environ.get("GRASS_TEST_PATIENCE", 180))  # Seconds: the first start compiles.
LAYERS = """(root, panel) => root.view.picture.panels[panel].layers.filter(layer => layer.kind === 'edges')
    .map(layer => [layer.name, layer.groups.map(group => [...group])])"""


def until(locator, condition):
    """Wait for a condition on its element, `root`. A report's policy forbids Playwright's own way of waiting."""
    locator.evaluate(f"""async root => {{
        const deadline = performance.now() + {1000 * PATIENCE};
        while (!({condition})) {{
            if (performance.now() > deadline) throw new Error('The state never came');
            await new Promise(resolve => setTimeout(resolve, 20));
        }}
    }}""")


class DrawnMap:
    """`root` is the Playwright locator of a `.grass-map`."""

    def __init__(self, root):
        self.root, self.page = root, root.page

    def wait(self, condition="true"):
        """Until the map is fresh and drawn, and `condition` holds of its `root`."""
        settled = "root.dataset.state === 'ready' && !root.matches('[data-opening]')"
        until(self.root, f"{settled} && ({condition})")
        return self

    def showing(self, stop):
        return self.wait(f"root.dataset.stop === '{stop}'")

    def layers(self, panel):
        """For each layer of edges, its name and the edges of each of its pens."""
        return self.root.evaluate(LAYERS, panel)

    def edges(self, panel, name=None):
        layers = [pens for title, pens in self.layers(panel) if name is None or title.startswith(name)]
        return sorted(edge for pens in layers for group in pens for edge in group)

    def pixels(self, panel=0, *, overlay=False):
        """What is on the canvas, as rows of RGBA."""
        canvas = self.area(panel).locator("canvas").nth(int(overlay))
        data = base64.b64decode(canvas.evaluate("canvas => canvas.toDataURL()").split(",")[1])
        return np.array(Image.open(io.BytesIO(data)).convert("RGBA"), float)

    def area(self, panel=0):
        return self.root.locator(".grass-area").nth(panel)

    def locate(self, nodes, panel=0):
        """Where the nodes are in the window."""
        places = "(root, [nodes, panel]) => nodes.map(node => root.view.locate(node, root.view.panels[panel]))"
        return np.array(self.root.evaluate(places, [list(map(int, nodes)), panel]))

    def along(self, ends, panel=0):
        """A point two fifths of the way along an edge, since nobody aims for the middle."""
        self.area(panel).scroll_into_view_if_needed()
        return (np.array([0.6, 0.4]) @ self.locate(ends, panel)).tolist()

    def middle(self, panel=0):
        self.area(panel).scroll_into_view_if_needed()
        box = self.area(panel).bounding_box()
        return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])

    def drag(self, by, panel=0):
        start = self.middle(panel)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*(start + by), steps=3)
        self.page.mouse.up()
        return self.wait()

    def ask(self, ends, panel=0):
        """Click an edge, and return what the map says once it has the answer."""
        self.page.mouse.click(*self.along(ends, panel))
        return self.answer()

    def answer(self):
        self.wait("root.querySelector('.grass-card:not([aria-busy]) p')?.textContent.includes('resistance')")
        return self.card.removesuffix(" Zoom to the detour")

    @property
    def card(self):
        return self.root.locator(".grass-card p").text_content()

    @property
    def selection(self):
        return self.root.evaluate("root => root.view.card.selection")

    @property
    def pose(self):
        return self.root.evaluate("root => root.view.camera.pose")

    @property
    def titles(self):
        return self.root.locator(".grass-title").all_text_contents()
