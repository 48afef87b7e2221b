"""Files and other objects in, files out."""

from ..graph import node_names
from .download import Progress
from .export import csv_bytes
from .limits import environment_integer
from .listing import Preview, preview, weight_choices
from .messages import ChoiceNeeded
from .reading import open_file
from .recognition import FORMATS
from .restoring import restored_file, restored_suffix
from .samples import SAMPLES
from .source import Options
from .writing import WRITERS, Written, graph_bytes

# What the dashboard may use. None of it is public.
__all__ = [
    "FORMATS",
    "SAMPLES",
    "WRITERS",
    "ChoiceNeeded",
    "Options",
    "Preview",
    "Progress",
    "Written",
    "csv_bytes",
    "environment_integer",
    "graph_bytes",
    "node_names",
    "open_file",
    "preview",
    "restored_file",
    "restored_suffix",
    "weight_choices",
]
