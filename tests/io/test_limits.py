import gzip
import io
import pickle
import struct
import subprocess
import sys
import tarfile
import zipfile
import zlib

import numpy as np
import pytest

import grass_core as gc
from tests.io.examples import MATRIX, tarred, weighted_files, written, zipped
from tests.io.helpers import read, refusal

BANNER = "%%MatrixMarket matrix coordinate real general\n"
UNDER_A_CAP = """
import json, re, resource, sys
import h5py, scipy.io
import grass_core as gc

used = 1024 * int(re.search(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[1])
resource.setrlimit(resource.RLIMIT_AS, (used + 200 * 2**20,) * 2)
for path in sys.argv[1:]:
    try:
        print(gc.read_graph(path))
    except gc.GraphError as error:
        print(error)
"""


def deflated_zeros(megabytes):
    """A zlib stream, made by repeating one compressed block."""
    packer = zlib.compressobj()
    first, block = (packer.compress(bytes(2**20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + block * (megabytes - 1)


def hdf5(fill):
    stream = io.BytesIO()
    with pytest.importorskip("h5py").File(stream, "w") as file:
        fill(file)
    return stream.getvalue()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
def test_oversized_files_are_refused_within_a_memory_cap(tmp_path):
    zeros = deflated_zeros(8000)
    claimed = bytearray(zipped({"g.mtx": BANNER}))
    struct.pack_into("<I", claimed, claimed.index(b"PK\1\2") + 24, 2**32 - 2)
    files = {
        "zeros.gz": (gzip.compress(b"0" * 2**20) * 8000, "max_ratio"),
        "claimed.zip": (bytes(claimed), "max_ratio"),
        "zeros.mat": (
            weighted_files()["g.mat"][:128] + struct.pack("<II", 15, len(zeros)) + zeros,
            "max_ratio",
        ),
        "empty.h5": (
            hdf5(lambda file: file.create_dataset("A", (10**5, 10**5), "f8", chunks=True)),
            "max_bytes",
        ),
        "nodes.mtx": (f"{BANNER}2000000000 2000000000 1\n1 2 1\n", "max_nodes"),
        "entries.mtx": (f"{BANNER}9 9 9000000000\n1 2 1\n", "max_entries"),
        "short.mtx": (f"{BANNER}9 9 400000000\n1 2 1\n", "declares 400,000,000"),
        "dense.mtx": ("%%MatrixMarket matrix array real symmetric\n20000 20000\n1\n", "declares"),
        "g.graph": ("2000000000 1\n2\n1\n", "max_nodes"),
        "g.gr": ("p sp 2000000000 1\na 1 2 1\n", "max_nodes"),
        "g.net": ("*Vertices 2000000000\n", "max_nodes"),
        "g.off": ("OFF\n2000000000 1 0\n", "max_nodes"),
        "g.ply": (
            "ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty float x\nend_header\n",
            "max_nodes",
        ),
        "g.rb": ("t\n1 1 1\npsa 2000000000 2000000000 1 0\n(9I8) (9I8)\n1\n", "max_nodes"),
        "g.npz": (
            written(np.savez, format=b"coo", shape=[2 * 10**9] * 2, data=[1], row=[0], col=[1]),
            "max_nodes",
        ),
        "g.npy": (
            weighted_files()["g.npy"].replace(b"(4, 4), }        ", b"(99999, 99999), }"),
            "more than the file",
        ),
    }
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    child = subprocess.run([sys.executable, "-c", UNDER_A_CAP, *files], cwd=tmp_path, capture_output=True, text=True)
    assert child.returncode == 0, child.stderr
    for (name, (_, cause)), line in zip(files.items(), child.stdout.splitlines(), strict=True):
        assert cause in line, name


@pytest.mark.parametrize("name", weighted_files())
@pytest.mark.parametrize("limit", [{"max_nodes": 3}, {"max_entries": 4}, {"max_bytes": 20}])
def test_every_format_obeys_the_limits(name, limit):
    assert next(iter(limit)) in refusal(weighted_files()[name], name, limits=gc.Limits(**limit))


def test_limits_come_from_the_environment_unless_given(monkeypatch):
    monkeypatch.setenv("GRASS_EXPLORER_MAX_NODES", "2")
    assert "GRASS_EXPLORER_MAX_NODES" in refusal("a b\nb c\n")
    assert read("a b\nb c\n", limits=gc.Limits(max_nodes=3)).n_nodes == 3
    monkeypatch.setenv("GRASS_EXPLORER_MAX_NODES", "many")
    assert "whole number" in refusal("a b\n")


def test_nesting():
    data = b"a b\n"
    for _ in range(5):
        data = gzip.compress(data)
    assert "max_nesting" in refusal(data)
    assert read(data, limits=gc.Limits(max_nesting=5)).n_edges == 1
    assert "nested" in refusal("<graphml>" + "<a>" * 10**4)
    assert "JSON" in refusal('{"nodes":' + "[" * 10**5)


def test_archives_are_never_unpacked_and_links_are_not_followed(tmp_path, monkeypatch):
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    for pack in (zipped, tarred):
        for name in ("../out.csv", str(tmp_path / "out.csv")):
            assert read(pack({name: b"a,b\n"})).n_edges == 1
    assert [path.name for path in tmp_path.rglob("*")] == ["inner"]
    (tmp_path / "mine.csv").write_text("a,b\n")
    link, stream = tarfile.TarInfo("g.csv"), io.BytesIO()
    link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "mine.csv")
    with tarfile.open(fileobj=stream, mode="w") as archive:
        archive.addfile(link)
    assert "no files" in refusal(stream.getvalue())


def test_hdf5_does_not_reach_into_other_files(tmp_path):
    MATRIX.toarray().tofile(tmp_path / "raw")
    stored = hdf5(lambda file: file.create_dataset("A", (4, 4), "f8", external=str(tmp_path / "raw")))
    assert "another file" in refusal(stored)
    (tmp_path / "other.h5").write_bytes(hdf5(lambda file: file.update(A=MATRIX.toarray())))
    link = pytest.importorskip("h5py").ExternalLink(tmp_path / "other.h5", "A")
    assert "no matrix" in refusal(hdf5(lambda file: file.update(A=link)))


def test_no_pickle_is_loaded(tmp_path):
    class Marker:
        def __reduce__(self):
            return (tmp_path / "loaded").touch, ()

    objects = np.array([Marker()])
    for data in (pickle.dumps(Marker()), written(np.save, objects), written(np.savez, A=objects)):
        assert "pickle" in refusal(data)
    assert not (tmp_path / "loaded").exists()


def test_xml_entities_are_not_expanded(tmp_path):
    (tmp_path / "mine").write_text("private")
    for value in ('"text"', f'SYSTEM "{(tmp_path / "mine").as_uri()}"'):
        for root in ("graphml", "gexf"):
            assert "entit" in refusal(f'<!DOCTYPE {root} [<!ENTITY e {value}>]><{root}><node id="&e;"/></{root}>')
    with zipfile.ZipFile(io.BytesIO(weighted_files()["g.xlsx"])) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for name in ("xl/workbook.xml", "xl/worksheets/sheet1.xml"):
        assert "entit" in refusal(zipped(parts | {name: b'<!DOCTYPE a [<!ENTITY e "x">]>' + parts[name]})).lower()
