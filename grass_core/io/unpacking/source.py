"""What every reader is given: a file's bytes, decoded on demand."""

import codecs
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from ...errors import Doubt, GraphError
from ...threads import cached_property
from ...wording import counted
from ..messages import shown

HEAD_BYTES = 2**16
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_STRAY = re.compile("[\udc80-\udcff]")
_WESTERN = [bytes([code]).decode("cp1252", errors="ignore") or chr(code) for code in range(128, 256)]
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")


@dataclass
class Source:
    """One file, out of its compression. `beside` opens the other files of the archive that held it."""

    name: str
    data: bytes
    encoding: str | None = None
    beside: Mapping[str, Callable[[], "Source"]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # The names by which `member` could have picked it, in each archive on the way.
    chosen_by: tuple[str, ...] = ()

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @cached_property
    def is_text(self) -> bool:
        return bool(self._marked_encoding()) or not _CONTROLS.search(self.data, 0, 4096)

    @cached_property
    def utf8(self) -> bytes:
        """The text as UTF-8 without a byte-order mark. Its lines end in LF or CR LF."""
        if not self.is_text:
            raise GraphError("The file holds binary data where text was expected.")
        data, encoding = self.data, self._marked_encoding()
        if encoding or not data.isascii():
            data = self._decoded(encoding).replace("\ufeff", "").encode(errors="replace")
        if data.endswith((b"\x1a", b"\0")):
            data = data.rstrip(b"\x1a\0")
        if re.search(rb"\r[^\r\n]", data[:HEAD_BYTES]) or (b"\n" not in data and b"\r" in data):
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # Copied from a chat or a README. The lines keep their numbers.
        return re.sub(rb"(?m)^```\w*[ \t]*(?=\r?$)", b"", data) if data.startswith(b"```") else data

    @cached_property
    def text(self) -> str:
        return self.utf8.decode().replace("\r\n", "\n")

    @cached_property
    def head(self) -> str:
        """The start of the text, to recognise a format by. Empty for a binary file."""
        return self.utf8[:HEAD_BYTES].decode(errors="ignore").replace("\r\n", "\n") if self.is_text else ""

    def lines(self, comments: str = "") -> Iterator[tuple[int, str]]:
        """Each stripped line with its number, but for the empty ones and the comments."""
        for number, raw in enumerate(self.text.split("\n"), 1):
            line = raw.strip()
            if line and line[0] not in comments:
                yield number, line

    def _marked_encoding(self) -> str | None:
        start = self.data[:1024]
        for mark, encoding in _MARKS.items():
            if start.startswith(mark):
                return encoding
        if self.encoding and not start.startswith(codecs.BOM_UTF8):
            return self.encoding
        for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
            if start[high::2].count(0) > len(start) / 4 and not _CONTROLS.search(start[low::2]):
                return encoding
        return None

    def _decoded(self, encoding: str | None) -> str:
        try:
            return self.data.decode(encoding or "utf-8")
        except LookupError:
            raise GraphError(f"There is no encoding called {shown(encoding)}.") from None
        except UnicodeError as error:
            if encoding:
                raise GraphError(f"The file is not valid {encoding} text: {error}.") from None
        if (declared := _DECLARED.match(self.data)) and not declared[1].lower().startswith(b"utf"):
            return self._decoded(declared[1].decode())
        text = self.data.decode(errors="surrogateescape")
        strays = len(_STRAY.findall(text))
        # Mostly UTF-8, as when two files were joined; otherwise the valid pairs of bytes are chance.
        if len(text) - len(text.encode("ascii", "ignore")) < 2 * strays:
            text = self.data.decode("ascii", errors="surrogateescape")
        text, guessed = _STRAY.subn(lambda stray: _WESTERN[ord(stray[0]) - 0xDC80], text)
        note = f"Read {counted(guessed, 'byte')} that UTF-8 does not allow as Windows-1252."
        self.notes.append(Doubt(f"{note} If names look wrong, choose the encoding."))
        return text
