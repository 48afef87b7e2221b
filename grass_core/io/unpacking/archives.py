"""Compressed files and archives. Members are read in memory: nothing is ever unpacked to a path."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from ...errors import GraphError
from ...wording import counted
from ..limits import Limits
from ..messages import ChoiceNeeded, damaged, listed, shown
from ..options import Options
from .source import Source

Members = Mapping[str, Callable[[], bytes]]

_STREAMS: dict[str, tuple[bytes, Callable[[IO[bytes]], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz)$", re.I)
_CHUNK, _KEPT_UNCHECKED, _MAX_MEMBERS = 2**22, 2**26, 100_000
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.][^/]*$|thumbs\.db$|desktop\.ini$)", re.I)
_PROSE = re.compile(
    r"(readme|licen[cs]e|copying|credits?|citation|changelog|meta\.)|.*\.(md|pdf|html?|png|jpe?g|mtl)$", re.I
)
_COMPANION = re.compile(r".*([_.-](coords?|coordinates|nodenames?)\.\w+|\.(xy|xyz|co))$|(.*[_.-])?nodes\.\w+$", re.I)


def unpack(source: Source, options: Options, suffixes: Collection[str] = (), depth: int = 0) -> Source:
    """Peel off every layer, down to the file that holds the graph. `suffixes` mark likely members."""
    limits, packed = options.limits, len(source.data)
    while True:
        kind = next((kind for kind, (magic, _) in _STREAMS.items() if re.match(magic, source.data)), None)
        members = None if kind else _members(source.data, packed, limits)
        if not kind and members is None:
            return source
        depth += 1
        limits.check("max_nesting", depth, "The file has at least {} layers of compression and archives")
        if kind:
            with damaged(f"{kind} file"):
                data = _decompress(kind, source.data, packed, limits)
            name = _PACKED_SUFFIX.sub("", source.name)
            source = replace(source, name=name, data=data)
        elif members is not None:
            name = _choose(list(members), options.member, suffixes)
            notes = source.notes
            if len(members) > 1:
                notes = [*notes, f"Read {shown(name)}, of {counted(len(members), 'file')} in the archive."]
            beside = {other: partial(_open_member, members, other, options, depth) for other in members}
            aliases = (*source.chosen_by, name, PurePosixPath(name).name)
            source = Source(name, members[name](), source.encoding, beside, notes, aliases)


def _decompress(kind: str, data: bytes, packed: int, limits: Limits) -> bytes:
    raw = io.BytesIO(data)

    def open_stream() -> IO[bytes]:
        raw.seek(0)
        return _STREAMS[kind][1](raw)

    # Measured against what has been consumed so far, a bomb shows itself early however long it is.
    return _expand(open_stream, lambda: min(packed, raw.tell()), limits)


def _open_member(members: Members, name: str, options: Options, depth: int) -> Source:
    return unpack(Source(name, members[name](), options.encoding), options, depth=depth)


def _expand(open_stream: Callable[[], IO[bytes]], packed: Callable[[], int], limits: Limits) -> bytes:
    """All of a stream. A large one is measured first and read again, so that a refusal costs no memory."""
    chunks, size = [], 0
    with open_stream() as stream:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            limits.check_expansion(packed(), size)
            chunks.append(chunk)
            if size > _KEPT_UNCHECKED:
                chunks.clear()
    if size <= _KEPT_UNCHECKED:
        return b"".join(chunks)
    with open_stream() as stream:
        return stream.read(size)


def zip_names(data: bytes) -> list[str]:
    """The members of a zip file; none if it is something else."""
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return []
    with damaged("zip file"):
        return zipfile.ZipFile(io.BytesIO(data)).namelist()


def check_zip(data: bytes, limits: Limits) -> None:
    """Before a library opens a zip-based format. `zipfile` never yields more than a member declares."""
    with damaged("zip file"):
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    limits.check_expansion(len(data), sum(member.file_size for member in members))


def _members(data: bytes, packed: int, limits: Limits) -> Members | None:
    """The ordinary files of an archive, or None if this is not one. Workbooks and .npz files are not."""
    members: dict[str, Callable[[], bytes]] = {}

    def extract(size: int, open_stream: Callable[[], Any]) -> bytes:
        limits.check_expansion(packed, size)
        with damaged("archive"):
            return _expand(open_stream, lambda: packed, limits)

    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        names = zip_names(data)
        if {"[Content_Types].xml", "mimetype"} & set(names) or (names and all(n.endswith(".npy") for n in names)):
            return None
        zipped = zipfile.ZipFile(io.BytesIO(data))
        for info in zipped.infolist():
            if info.flag_bits & 1:
                raise GraphError("The zip file is protected by a password. Unpack it first.")
            if not info.filename.endswith("/"):
                members[info.filename] = partial(extract, info.file_size, partial(zipped.open, info))
    elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        with damaged("tar file"):
            archive = tarfile.open(fileobj=io.BytesIO(data), mode="r:")  # noqa: SIM115 (it is in memory)
            for count, entry in enumerate(archive):
                if count == _MAX_MEMBERS:
                    raise GraphError(f"The archive has over {_MAX_MEMBERS:,} members. Pack the graph alone.")
                if entry.isfile():
                    members[entry.name] = partial(extract, entry.size, partial(archive.extractfile, entry))
    else:
        return None
    return {name.replace("\\", "/"): read for name, read in members.items() if not _CLUTTER.search(name)}


def _choose(names: list[str], wanted: str | None, suffixes: Collection[str]) -> str:
    if not names:
        raise GraphError("The archive holds no files.")
    paths = {name: PurePosixPath(_PACKED_SUFFIX.sub("", name)) for name in names}
    if wanted is not None:
        for name in sorted(names, key=lambda name: name != wanted):
            if wanted in (name, PurePosixPath(name).name):
                return name
    stems = {path.stem for path in paths.values()}
    narrowings: list[Callable[[PurePosixPath], bool]] = [
        lambda path: not _PROSE.match(path.name),
        lambda path: not _COMPANION.match(path.name),
        # SuiteSparse: Name_b.mtx and the like belong to Name.mtx, in the folder Name.
        lambda path: path.stem == path.parent.name and path.suffix in (".mtx", ".rb"),
        lambda path: not (path.stem.endswith(("_b", "_x")) and path.stem[:-2] in stems),
        lambda path: path.name.startswith("out.") or path.suffix.lower() in suffixes,
    ]
    likely = names
    for fits in narrowings:
        likely = [name for name in likely if fits(paths[name])] or likely
    if len(likely) > 1:
        raise ChoiceNeeded(
            f"The archive holds {len(likely):,} files that could be the graph: {listed(likely)}. Choose the member.",
            "member",
            likely,
        )
    return likely[0]
