"""A progress bar on standard error, drawn only on a terminal."""

import shutil
import sys
from typing import Self

_CELLS = 20


class ProgressBar:
    def __init__(self) -> None:
        self._line = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._draw("")

    def show(self, share: float, text: str) -> None:
        share = min(share, 1) if share > 0 else 0
        line = f"[{'#' * round(share * _CELLS):-<{_CELLS}}] {share:4.0%}  {text}"
        if sys.stderr.isatty() and line != self._line:
            self._draw(line[: shutil.get_terminal_size().columns - 1])

    def _draw(self, line: str) -> None:
        sys.stderr.write(f"\r{line:<{len(self._line)}}" + "\r" * (not line))
        sys.stderr.flush()
        self._line = line
