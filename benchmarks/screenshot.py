"""Take the README's picture afresh: python -m benchmarks.screenshot"""

import io

from PIL import Image

from tests.browser.driver import Visitor, chromium, serving

from .harness import ROOT


def main() -> None:
    with chromium() as browser, serving() as server:
        page = browser.new_page(viewport={"width": 1440, "height": 998}, device_scale_factor=1.25)
        Visitor(page, server.url).open()
        page.wait_for_timeout(2000)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.save(ROOT / "docs" / "screenshot.png", optimize=True)


if __name__ == "__main__":
    main()
