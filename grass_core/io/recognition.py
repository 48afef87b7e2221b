"""The table of formats, and telling them apart: by content first, and by suffix second."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import GraphError
from ..graph import Graph
from .formats import (
    adjacency_list,
    dimacs,
    gml,
    harwell_boeing,
    matlab,
    matrix_market,
    meshes,
    metis,
    node_link,
    numpy_files,
    octave,
    pajek,
    ply,
    spice,
    xml_graphs,
)
from .meaning import Parsed
from .messages import UNDERSTOOD
from .options import Options
from .tables import workbook
from .tables.edges import EDGE_SUFFIXES
from .tables.text import text_table
from .unpacking.source import Source


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Source, Options], Parsed | Graph]
    recognise: Callable[[Source], bool] = lambda source: False

    @property
    def is_table(self) -> bool:
        return self.name in ("table", "edges", "matrix", "points", "xlsx")


def _read_table(source: Source, options: Options) -> Parsed:
    if numpy_files.recognise(source) or matlab.recognise(source):
        options.refuse("the file holds arrays, not a table", "columns", "header", "decimal")
        return (numpy_files if numpy_files.recognise(source) else matlab).read(source, options)
    return workbook.read(source, options) if workbook.recognise(source) else {"": text_table(source)}


# In the order in which they are tried: the surest signs first.
FORMATS = (
    Format("mat", "MATLAB", (".mat",), matlab.read, matlab.recognise),
    Format("npz", "NumPy or SciPy", (".npz", ".npy"), numpy_files.read, numpy_files.recognise),
    Format("xlsx", "Excel workbook", (".xlsx", ".xlsm", ".xls"), workbook.read, workbook.recognise),
    Format("ply", "PLY mesh", (".ply",), ply.read, ply.recognise),
    Format("mtx", "Matrix Market", (".mtx", ".mm"), matrix_market.read, matrix_market.recognise),
    Format("octave", "Octave text", (), octave.read, octave.recognise),
    Format("graphml", "GraphML", (".graphml", ".xml"), xml_graphs.read_graphml, xml_graphs.recognise_graphml),
    Format("gexf", "GEXF", (".gexf",), xml_graphs.read_gexf, xml_graphs.recognise_gexf),
    Format("gml", "GML", (".gml",), gml.read, gml.recognise),
    Format("json", "Node-link JSON", (".json", ".cyjs"), node_link.read, node_link.recognise),
    Format("pajek", "Pajek", (".net", ".paj"), pajek.read, pajek.recognise),
    Format("dimacs", "DIMACS", (".gr", ".col", ".clq", ".max", ".dimacs"), dimacs.read, dimacs.recognise),
    Format("hb", "Harwell-Boeing", harwell_boeing.SUFFIXES, harwell_boeing.read, harwell_boeing.recognise),
    Format("off", "OFF mesh", (".off",), meshes.read_off, meshes.recognise_off),
    Format("obj", "OBJ mesh", (".obj",), meshes.read_obj, meshes.recognise_obj),
    Format("adjlist", "Adjacency list", adjacency_list.SUFFIXES, adjacency_list.read, adjacency_list.recognise),
    Format("spice", "SPICE netlist", (".spice", ".sp", ".cir", ".ckt"), spice.read, spice.recognise),
    Format("metis", "METIS", metis.SUFFIXES, metis.read, metis.recognise),
    Format("table", "Table of any kind", (".csv", ".tsv"), _read_table),
    Format("edges", "Table of edges", EDGE_SUFFIXES, _read_table),
    Format("matrix", "Table: adjacency matrix", (), _read_table),
    Format("points", "Table of points", (), _read_table),
)

_FOREIGN = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"\x80[\x02-\x05]": "a Python pickle, which can run code and is never loaded",
    rb"7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|\x1f\x9d": "a 7z, rar, zstd or .Z file: unpack it first",
    rb"PAR1": "a Parquet table: load it with pandas and pass that to as_graph",
    rb"PK\x03\x04": "an office document other than an Excel workbook",
    rb"(?is)(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body)\b": (
        "an HTML web page, perhaps an error page saved in place of a download"
    ),
    rb"version https://git-lfs": "a Git LFS pointer, not the file that it points to",
    rb"\s*<[?!a-zA-Z][^\n]*>\s*(<|$)(?!http)": "XML, but neither GraphML nor GEXF",
    rb"\$MeshFormat|# vtk DataFile": "a Gmsh or VTK mesh: export its surface as OBJ or PLY",
    rb"(?i)nodedef>|dl\s+n\s*=|LEDA\.GRAPH": "a GDF, UCINET or LEDA network: export it as GraphML",
    rb"\s*\(\d+, ?\d+\)\s+[-\d]": "a sparse matrix as printed on a screen: save it as Matrix Market",
    rb"solid\b[^\n]*\s+facet\b": "an STL mesh, whose triangles share no vertices: export OBJ or PLY",
}


# Text that a reader would otherwise take for its own.
_LOOKALIKES = {
    r"\s*(\[\s*)?[\[(][^\[\]()\n{,]+,[^\[\]()\n]+[\])](,?[ \t]*\n\s*|, )[\[(][^\[\]()\n]+[\])](\]|,\s|\n|\Z)": (
        "a list of edges as Python prints it: pass the list itself to as_graph, or remove the brackets"
    ),
    r"(?i)(?:\s*+(?:/\*(?s:.*?)\*/|(?://|#).*+))*+\s*+(strict\s+)?(di)?graph\b[^\n\[]*\s*\{": (
        "a Graphviz DOT file: load it with networkx.nx_pydot.read_dot and pass that to as_graph, or run gv2gml on it"
    ),
    r"(\w+::\w+::.*\n){2}": "a table with :: between its cells: replace each with a tab",
    r"(?is)\s*<NUMBER OF \w+>|.{0,2000}?<END OF METADATA>": (
        "a TNTP road network: delete the lines above its header, and the ~ and ; marks, and save it as a table"
    ),
    r"(?:\s*+%.*+)*+\s*+(function\s+\[?(mpc|baseMVA)\b|mpc\.\w+\s*=)": (
        "a MATPOWER case: in MATLAB or Octave, save makeBdc(loadcase(name)), or the columns of mpc.branch as a table"
    ),
}


def detect(source: Source, options: Options) -> Format:
    if not source.data or (source.is_text and not source.head.strip() and not source.utf8.strip()):
        raise GraphError(f"The file is empty, so it has no nodes. {UNDERSTOOD}")
    if found := next((what for sign, what in _LOOKALIKES.items() if re.match(sign, source.head)), None):
        raise _foreign(found)
    # Columns and neighbours are options of tables, so they rule out the formats that merely look like one.
    is_table = options.columns is not None or options.nearest is not None
    for candidate in FORMATS:
        if not (is_table and candidate.name == "metis") and candidate.recognise(source):
            return candidate
    if not is_table and matrix_market.recognise_bare(source):
        return named("mtx")
    start = source.data[:2048]
    found = next((what for magic, what in _FOREIGN.items() if re.match(magic, start)), None)
    if found or not source.is_text:
        raise _foreign(found or "binary data of an unknown kind")
    return named("table")


def _foreign(what: str) -> GraphError:
    return GraphError(f"This is not a graph file that can be read: it is {what}. {UNDERSTOOD}")


def named(name: str) -> Format:
    """A format by its name, or by one of its suffixes."""
    wanted = str(name).lower().lstrip(".")
    for candidate in sorted(FORMATS, key=lambda candidate: candidate.name != wanted):
        if wanted == candidate.name or f".{wanted}" in candidate.suffixes:
            return candidate
    raise GraphError(f"format must be one of {', '.join(repr(known.name) for known in FORMATS)}, not {name!r}.")
