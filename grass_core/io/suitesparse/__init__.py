"""The SuiteSparse Matrix Collection."""

from .download import Progress
from .index import Listing, fetch_index, search
from .locations import NAME, WEBSITE, cache_folder, cached_names
from .matrices import PAPER_MATRICES, credit, fetch_archive, fetch_suitesparse, full_name

__all__ = [
    "NAME",
    "PAPER_MATRICES",
    "WEBSITE",
    "Listing",
    "Progress",
    "cache_folder",
    "cached_names",
    "credit",
    "fetch_archive",
    "fetch_index",
    "fetch_suitesparse",
    "full_name",
    "search",
]
