"""From the bytes of a file to its text: compression, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import unicodedata
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from typing import IO, Any

from ..._runtime import limits
from .errors import Clock, FileFormatError, Source
from .foreign import foreign_bytes

PathLike = str | os.PathLike[str]

_CHUNK = 1 << 20
_BYTES_PER_CHARACTER = 12  # the text, and the lists that are parsed from it
_BYTES_PER_BYTE = 8
_HEAD = 4096
_MAX_LAYERS = 3
_COMPRESSIONS = (
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"\xfd7zXZ\x00"), lzma.open),
    (re.compile(rb"BZh[1-9]1AY&SY"), bz2.open),
)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_WIDE_DIGIT = re.compile("[\uff10-\uff19]")
_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read a byte that is not UTF-8 as Windows-1252, which extends Latin-1's letters."""
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


codecs.register_error("spherecog-legacy", _as_windows_1252)


class _Rewound(io.RawIOBase):
    """A stream whose first bytes have been looked at. Pipes cannot seek back."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.head = stream.read(_HEAD)
        self._unread, self._stream = io.BytesIO(self.head), stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._unread.read(len(buffer)) or self._stream.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if 4 * max(even, odd) > len(head) and 8 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def as_utf8(data: bytes) -> bytes:
    """Undo what an editor may have done to text. Bytes without a mark stay as they are."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "ignore").encode()
    return data.removeprefix(codecs.BOM_UTF8)


class File:
    """An open file, decompressed. It is read only once, since it may be a pipe."""

    def __init__(self, name: str, stack: ExitStack, clock: Clock) -> None:
        self.name, self.clock = name, clock
        with self._decoding():
            raw = _Rewound(stack.enter_context(open(name, "rb")))  # noqa: SIM115
            for _ in range(_MAX_LAYERS):
                for magic, decompress in _COMPRESSIONS:
                    if magic.match(raw.head):
                        layer: Any = decompress(io.BufferedReader(raw), "rb")
                        raw = _Rewound(stack.enter_context(layer))
                        break
        self.head = raw.head
        self._stream: IO[bytes] = io.BufferedReader(raw, _CHUNK)

    def error(self, cause: str) -> FileFormatError:
        return FileFormatError(self.name, None, cause)

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except UnicodeError as error:
            raise self.error(f"the text's encoding is damaged ({error})") from None
        except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
            if isinstance(error, OSError) and error.errno is not None:
                raise
            raise self.error(f"the compressed data is damaged or cut short ({error})") from None

    @cached_property
    def data(self) -> bytes:
        """All the bytes. The text can still be read afterwards."""
        chunks: list[bytes] = []
        with self._decoding():
            while chunk := self._stream.read(_CHUNK):
                self.clock.tick(len(chunk) // 100)
                chunks.append(chunk)
                limits.require(_BYTES_PER_BYTE * _CHUNK * (len(chunks) - 1), f"reading {self.name}")
        data = b"".join(chunks)
        self._stream = io.BytesIO(data)
        return data

    def _chunks(self, lenient: bool = False) -> Iterator[str]:
        """Yield the text in pieces that end with a line."""
        if cause := foreign_bytes(self.head):
            raise self.error(cause)
        encoding = _encoding(self.head)
        errors = "spherecog-legacy" if encoding == "utf-8" else "strict"
        line, size = 1, 0
        pending: list[str] = []
        with self._decoding(), io.TextIOWrapper(self._stream, encoding, errors) as stream:
            while chunk := stream.read(_CHUNK):
                if not lenient and (control := _CONTROL.search(chunk)):
                    line += chunk.count("\n", 0, control.start())
                    cause = f"the control character {control[0]!r}: this is not a text file"
                    raise FileFormatError(self.name, line, cause)
                line += chunk.count("\n")
                lines, newline, rest = chunk.rpartition("\n")
                if newline:
                    yield tidy("".join([*pending, lines, newline]))
                    pending, size = [], 0
                pending.append(rest)
                size += len(rest)
                limits.require(_BYTES_PER_CHARACTER * size, f"line {line} of {self.name}")
                self.clock.tick(len(chunk) // 100)
        yield tidy("".join(pending).rstrip("\x1a"))  # DOS ends a file with Ctrl-Z

    def lines(self, lenient: bool = False) -> Iterator[str]:
        """Yield the lines, without their ends, holding only a few at a time.

        If ``lenient``, a control character is passed on, and does not condemn the whole file.
        """
        for chunk in self._chunks(lenient):
            if chunk:
                yield from chunk.removesuffix("\n").split("\n")

    def source(self, chunks: Iterable[str] | None = None) -> Source:
        """Return the whole text, or what ``chunks`` holds of it."""
        kept: list[str] = []
        size = 0
        for chunk in self._chunks() if chunks is None else chunks:
            self.clock.tick()
            size += len(chunk)
            if size // _CHUNK > (size - len(chunk)) // _CHUNK or not kept:
                limits.require(_BYTES_PER_CHARACTER * size, f"reading {self.name}")
            kept.append(chunk)
        return Source(self.name, "".join(kept), self.clock)


@contextmanager
def opened(path: PathLike, clock: Clock | None = None) -> Iterator[File]:
    with ExitStack() as stack:
        yield File(path_name(path), stack, clock or Clock())


def tidy(text: str) -> str:
    """Make labels that look the same be the same."""
    if text.isascii():
        return text
    text = _WIDE_DIGIT.sub(lambda digit: str(int(digit[0])), text).replace("\u2212", "-")
    return unicodedata.normalize("NFC", _SPACE.sub(" ", _INVISIBLE.sub("", text)))


def path_name(path: PathLike) -> str:
    if not isinstance(path, str | bytes | os.PathLike):
        raise TypeError(f"the path must be a string or a Path, not {type(path).__name__}")
    return os.path.expanduser(os.fsdecode(path))


def read_lines(path: PathLike, *, lenient: bool = False) -> Generator[str, None, None]:
    with opened(path) as file:
        yield from file.lines(lenient)


def read_source(path: PathLike) -> Source:
    with opened(path) as file:
        return file.source()
