"""What the readers say about a file that they cannot read, or read only in part."""

import warnings
from dataclasses import dataclass


class FileFormatError(ValueError):
    """A file is damaged or ambiguous. ``line`` is ``None`` if no one line is at fault."""

    def __init__(self, path: str, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}, line {self.line}"
        return f"{place}: {self.cause}"


class BadFaceError(ValueError):
    """A vertex or a face is malformed. The parser that catches this knows the place."""


def excerpt(text: str) -> str:
    """Quote the start of ``text``, with control characters escaped."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:40] + "...")


@dataclass(frozen=True)
class Source:
    """The decoded text of a file, with ``\\n`` as its only line end."""

    path: str
    text: str

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def error(self, line: int | None, cause: str) -> FileFormatError:
        return FileFormatError(self.path, line, cause)

    def error_at(self, position: int, cause: str) -> FileFormatError:
        return self.error(self.line_at(position), cause)

    def warn(self, line: int, message: str) -> None:
        warnings.warn(f"{self.path}, line {line}: {message}", stacklevel=2)
