"""What the readers say about a file that they cannot read, or read only in part."""

import warnings
from dataclasses import dataclass, field, replace

from ..._kernels.watch import Watch
from ..._runtime.sage import Feature, FeatureNotPresentError

_TICKS_PER_CHECK = 2048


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


def option(format: str) -> str:
    return f'format="{format}" (--format {format})'


def require_extra(feature: Feature, path: str, what: str) -> None:
    if not feature.is_present():
        reason = f"{path} is {what}, and reading that needs the extra [{feature.name}]."
        raise FeatureNotPresentError(feature, reason=reason, resolution=feature.resolution())


class Clock:
    """Holds the watch over a reading, which may be changed between two complexes."""

    def __init__(self, watch: Watch | None = None) -> None:
        self.watch = watch or Watch()
        self._ticks = 0

    def tick(self, count: int = 1) -> None:
        """Count rows or tokens. A small complex is read whole, however short the time."""
        self._ticks += count
        if self._ticks >= _TICKS_PER_CHECK:
            self._ticks = 0
            self.watch.check()


@dataclass(frozen=True)
class Source:
    """The decoded text of a file, or of a part of it, with ``\\n`` as its only line end."""

    path: str
    text: str
    clock: Clock = field(default_factory=Clock)
    lines_above: int = 0
    #: If this is a list, the reading is a trial, and its warnings are collected there.
    held: list[str] | None = None

    def part(self, text: str, line: int = 1) -> "Source":
        """Return ``text`` as what stands in this source from ``line`` on."""
        return replace(self, text=text, lines_above=self.lines_above + line - 1)

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def error(self, line: int | None, cause: str) -> FileFormatError:
        return FileFormatError(self.path, line and self.lines_above + line, cause)

    def error_at(self, position: int, cause: str) -> FileFormatError:
        return self.error(self.line_at(position), cause)

    def warn(self, line: int | None, message: str) -> None:
        self.report(str(self.error(line, message)))

    def report(self, warning: str) -> None:
        if self.held is None:
            warnings.warn(warning, stacklevel=3)
        else:
            self.held.append(warning)
