"""python -m docs.tools [PAGE ...] rewrites the reference and the examples' output, on some pages or on all."""

import sys
from pathlib import Path

from . import PAGES
from .examples import rerun
from .reference import GENERATED, current

for page in [Path(name).resolve() for name in sys.argv[1:]] or PAGES:
    if page.name in GENERATED:
        page.write_text(current(page.name), encoding="utf-8")
    page.write_text(rerun(page), encoding="utf-8")
