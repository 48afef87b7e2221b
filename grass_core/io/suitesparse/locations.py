"""Where the collection is served, and where its files are cached."""

import os
import re
from pathlib import Path

WEBSITE = "https://sparse.tamu.edu"
NAME_PART = r"[A-Za-z0-9][A-Za-z0-9_.+-]{0,99}"
NAME = re.compile(f"{NAME_PART}/{NAME_PART}")


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    root = os.environ.get("GRASS_EXPLORER_CACHE") or user_cache_path("grass-explorer", appauthor=False)
    return Path(root).expanduser() / "suitesparse"


def cached_names() -> list[str]:
    names = (f"{path.parent.name}/{path.name.removesuffix('.tar.gz')}" for path in cache_folder().glob("*/*.tar.gz"))
    return sorted(filter(NAME.fullmatch, names), key=str.casefold)


def address(path: str) -> str:
    return (os.environ.get("GRASS_EXPLORER_SUITESPARSE_URL") or WEBSITE).rstrip("/") + path
