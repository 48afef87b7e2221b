"""From a path or an open file to the bytes of the one file that is wanted."""

import io
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from ...errors import GraphError
from ..limits import Limits
from ..options import Options
from .archives import unpack
from .source import Source

File = str | os.PathLike[str] | IO[bytes] | IO[str]


def unpacked(file: File, options: Options, suffixes: Collection[str] = ()) -> Source:
    with within_memory():
        return unpack(_load(file, options), options, suffixes)


@contextmanager
def within_memory() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise GraphError("The input is too large for the memory that is free.") from None


def _load(file: Any, options: Options) -> Source:
    limits = options.limits
    if isinstance(file, str | os.PathLike):
        try:
            path = Path(file).expanduser()
            limits.check_expansion(size := path.stat().st_size, size)
            with path.open("rb") as stream:
                # A pipe has no size, and might never end.
                return Source(path.name, stream.read() if size else _drain(stream, limits), options.encoding)
        except GraphError:
            raise
        except (OSError, ValueError, RuntimeError) as error:
            reason = getattr(error, "strerror", None) or error
            raise GraphError(f"Cannot read {os.fspath(file)[:200]!r}: {reason}.") from error
    if not hasattr(file, "read"):
        raise GraphError(f"read_graph takes a path or an open file, not {type(file).__name__}. Try as_graph.")
    name = getattr(file, "name", "")
    try:
        encoding = "utf-8" if isinstance(file.read(0), str) else options.encoding
        data = _drain(file, limits)
    except GraphError:
        raise
    except UnicodeError as error:
        raise GraphError(
            f"The file is not text in the encoding it was opened with: open it with 'rb'. ({error})"
        ) from None
    except (OSError, ValueError, EOFError) as error:
        raise GraphError(f"Cannot read the file: {error}.") from error
    return Source(Path(name).name if isinstance(name, str) else "", data, encoding)


def _drain(stream: IO[Any], limits: Limits) -> bytes:
    buffer = io.BytesIO()
    while chunk := stream.read(2**24):
        buffer.write(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        limits.check_expansion(buffer.tell(), buffer.tell())
    return buffer.getvalue()
