"""What keeps the manual true: `python -m docs.tools` rewrites its reference and its examples' output."""

from pathlib import Path

DOCS = Path(__file__).resolve().parents[1]
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
