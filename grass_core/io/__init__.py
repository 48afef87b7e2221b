"""Files and other objects in, files out."""

from ..graph import node_names
from .export import csv_bytes
from .limits import environment_integer
from .messages import ChoiceNeeded
from .previews import Preview, is_table, preview, weight_choices
from .recognition import FORMATS
from .restoring import restored_file, restored_suffix
from .samples import SAMPLES
from .writing import WRITERS, Written, graph_bytes

# What the dashboard may use. None of it is public.
__all__ = [
    "FORMATS",
    "SAMPLES",
    "WRITERS",
    "ChoiceNeeded",
    "Preview",
    "Written",
    "csv_bytes",
    "environment_integer",
    "graph_bytes",
    "is_table",
    "node_names",
    "preview",
    "restored_file",
    "restored_suffix",
    "weight_choices",
]
