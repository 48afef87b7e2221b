"""One small file in each format, written by another library where one writes it."""

import io
import json
import struct
import tarfile
import zipfile
from functools import cache
from importlib.util import find_spec

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

# A square with one diagonal.
EDGES = [(0, 1, 2), (0, 2, 7), (0, 3, 5), (1, 2, 3), (2, 3, 4)]
GRAPH = nx.Graph([(u, v, {"weight": weight}) for u, v, weight in EDGES])
MATRIX = sp.csc_array(nx.to_numpy_array(GRAPH))
POINTS = [[0, 0, 0], [1, 0, 0], [1, 1, 0.5], [0, 1, 0]]
PLY_HEADER = (
    "ply\nformat {} 1.0\ncomment made by hand\nelement vertex 5\nproperty float x\nproperty float y\n"
    "property float z\nproperty uchar red\nelement face 2\nproperty list uchar uint vertex_indices\n"
    "property uchar flags\nend_header\n"
)


def written(write, *arguments, **options):
    """What `write(stream, *arguments)` writes."""
    stream = io.BytesIO()
    write(stream, *arguments, **options)
    return stream.getvalue()


def by_networkx(write, graph=GRAPH):
    return written(lambda stream: write(graph, stream))


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def tarred(files):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return stream.getvalue()


def matlab_7_3(names=("a", "bb", "c", "d")):
    """Laid out as MATLAB does: a text header, transposed arrays, and cells as references."""
    h5py, stream = pytest.importorskip("h5py"), io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        matrix = file.create_group("Problem/A")
        matrix.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(4))
        matrix.update(data=MATRIX.data, ir=MATRIX.indices.astype("u8"), jc=MATRIX.indptr.astype("u8"))
        file["Problem/aux/coord"] = np.transpose(POINTS)
        file["Problem/aux/coord"].attrs["MATLAB_class"] = np.bytes_("double")
        cells = file.create_dataset("Problem/aux/nodename", (1, 4), h5py.ref_dtype)
        cells.attrs["MATLAB_class"] = np.bytes_("cell")
        for k, name in enumerate(names):
            text = file.create_dataset(f"#refs#/{k}", data=np.array([[ord(letter)] for letter in name], "u2"))
            text.attrs["MATLAB_class"] = np.bytes_("char")
            cells[0, k] = text.ref
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]


def binary_ply(order):
    header = PLY_HEADER.format("binary_little_endian" if order == "<" else "binary_big_endian")
    vertices = b"".join(struct.pack(f"{order}3fB", *point, 9) for point in [*POINTS, [2, 0, 0]])
    return header.encode() + vertices + struct.pack(f"{order}B4IBB3IB", 4, 0, 1, 2, 3, 0, 3, 1, 4, 2, 0)


@cache
def weighted_files():
    """Each holds GRAPH."""
    table = nx.to_pandas_edgelist(GRAPH)
    files = {
        "g.mtx": written(scipy.io.mmwrite, MATRIX),
        "dense.mtx": written(scipy.io.mmwrite, MATRIX.toarray()),
        "grass.mtx": "4 4 6\n1 1 14 1\n2 1 -2 1\n3 1 -7 1\n4 1 -5 1\n3 2 -3 1\n4 3 -4 1\n",
        "g.mat": written(scipy.io.savemat, {"Problem": {"A": MATRIX, "name": "g", "aux": {"coord": POINTS}}}),
        "packed.mat": written(scipy.io.savemat, {"W": MATRIX.toarray(), "n": 4}, do_compression=True),
        "old.mat": written(scipy.io.savemat, {"A": MATRIX}, format="4"),
        **({"hdf5.mat": matlab_7_3("0123")} if find_spec("h5py") else {}),
        "g.npz": written(sp.save_npz, MATRIX, compressed=False),
        "octave.mat": "# Created by Octave\n# name: n\n# type: scalar\n4\n\n# name: A\n# type: "
        "sparse matrix\n"
        "# nnz: 5\n# rows: 4\n# columns: 4\n" + "".join(f"{v + 1} {u + 1} {w}\n" for u, v, w in EDGES),
        "g.npy": written(np.save, MATRIX.toarray()),
        "g.rsa": "title\n 3 1 1 1\nRSA  4 4 5 0\n(5I1) (5I1) (1P,5D9.2)\n14566\n23434\n"
        " 2.00D+00+7.00D+00+5.00D+00+3.00D+00+4.00D+00\n",
        "g.graph": "% weights\n4 5 1\n2 2 3 7 4 5\n1 2 3 3\n1 7 2 3 4 4\n1 5 3 4\n",
        "g.gr": "c roads\np sp 4 5\n" + "".join(f"a {u + 1} {v + 1} {w}\n" for u, v, w in EDGES),
        "g.txt": by_networkx(nx.write_weighted_edgelist),
        "g.edgelist": by_networkx(nx.write_edgelist),
        "g.multiline_adjlist": b"# made\n# GMT Mon Jan 1\n" + "\n".join(nx.generate_multiline_adjlist(GRAPH)).encode(),
        "g.csv": table.to_csv(),
        "matrix.csv": nx.to_pandas_adjacency(GRAPH).to_csv(),
        "g.xlsx": written(table.to_excel, index=False),
        "g.graphml": by_networkx(nx.write_graphml),
        "g.gexf": by_networkx(nx.write_gexf),
        "g.gml": by_networkx(nx.write_gml),
        "g.net": by_networkx(nx.write_pajek),
        "g.json": json.dumps(nx.node_link_data(GRAPH, edges="links")),
    }
    return {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}


def mesh_files():
    """Each holds a quadrilateral with a triangle on one side."""
    vertices = [" ".join(map(str, point)) for point in [*POINTS, [2, 0, 0]]]
    files = {
        "m.obj": "# Blender\nmtllib m.mtl\no Plane\n"
        + "".join(f"v {vertex}\n" for vertex in vertices)
        + "vt 0 0\nvt 1 0\nvn 0 0 1\ns 0\nusemtl None\nf 1/1/1 2/2/1 \\\n 3/1/1 4/2/1\nf -4//1 -1//1 -3//1\n",
        "m.off": "OFF\n# made by hand\n5 2 0\n" + "\n".join(vertices) + "\n4 0 1 2 3 255 0 0\n3 1 4 2\n",
        "m.ply": PLY_HEADER.format("ascii") + " 9\n".join(vertices) + " 9\n4 0 1 2 3 0\n3 1 4 2 0\n",
    }
    return {name: text.encode() for name, text in files.items()} | {
        "little.ply": binary_ply("<"),
        "big.ply": binary_ply(">"),
    }
