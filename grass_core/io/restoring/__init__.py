"""A result put back into the user's own data: less the dropped edges, and otherwise whole."""

from .files import restored_file, restored_suffix
from .objects import apply_to

__all__ = ["apply_to", "restored_file", "restored_suffix"]
