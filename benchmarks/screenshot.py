"""Take the README's animation of the slider afresh: python -m benchmarks.screenshot"""

import io

from PIL import Image

from tests.browser.driver import Visitor, chromium, serving

from .harness import ROOT

SIGMAS = (5, 4, 3.5, 3, 2.5, 2, 1.5, 2, 2.5, 3, 4, 5, 6.5, 8, 11, 15, 20, 15, 11, 8, 6.5)
WINDOW = {"width": 1280, "height": 720}
CLIP = {"x": 0, "y": 0, "width": 1280, "height": 590}


def main() -> None:
    frames = []
    with chromium() as browser, serving() as server:
        visitor = Visitor(browser.new_page(viewport=WINDOW), server.url).open()
        for sigma in SIGMAS:
            if frames:
                with visitor.redrawing():
                    visitor.slider("sigma").fill(str(sigma))
            visitor.slider("sigma").blur()
            frames.append(Image.open(io.BytesIO(visitor.page.screenshot(clip=CLIP, animations="disabled"))))
    # One palette for all, so that what does not change is stored once.
    palette = frames[3].convert("RGB").quantize(96)
    first, *rest = (frame.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    waits = [1200 if sigma in (SIGMAS[0], min(SIGMAS), max(SIGMAS)) else 260 for sigma in SIGMAS]
    first.save(ROOT / "docs" / "slider.gif", save_all=True, append_images=rest, duration=waits, loop=0)


if __name__ == "__main__":
    main()
