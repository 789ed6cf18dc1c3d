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
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from typing import IO, Any

from ..._runtime import limits
from .errors import FileFormatError, Source

PathLike = str | os.PathLike[str]

_CHUNK = 1 << 20
_BYTES_PER_CHARACTER = 12  # the text, and the lists that are parsed from it
_MAX_LAYERS = 3
_COMPRESSIONS = (
    (re.compile(rb"\x1f\x8b"), gzip.open),
    (re.compile(rb"\xfd7zXZ\x00"), lzma.open),
    (re.compile(rb"BZh[1-9]1AY&SY"), bz2.open),
)
_ARCHIVES = (
    (re.compile(rb"PK\x03\x04"), "a zip archive or a spreadsheet: unpack it, or save it as CSV"),
    (re.compile(rb"\x28\xb5\x2f\xfd"), "compressed with zstd: unpack it, or use gzip or xz"),
    (re.compile(rb".{257}ustar[\x00 ][0 ]", re.DOTALL), "a tar archive: unpack it"),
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
        self.head = stream.read(1024)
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


def _open_text(name: str, stack: ExitStack) -> io.TextIOWrapper:
    raw = _Rewound(stack.enter_context(open(name, "rb")))  # noqa: SIM115
    for _ in range(_MAX_LAYERS):
        for magic, decompress in _COMPRESSIONS:
            if magic.match(raw.head):
                layer: Any = decompress(io.BufferedReader(raw), "rb")
                raw = _Rewound(stack.enter_context(layer))
                break
    for magic, what in _ARCHIVES:
        if magic.match(raw.head):
            raise FileFormatError(name, None, f"the file is {what}")
    encoding = _encoding(raw.head)
    errors = "spherecog-legacy" if encoding == "utf-8" else "strict"
    return io.TextIOWrapper(io.BufferedReader(raw, _CHUNK), encoding, errors)


def _chunks(name: str, lenient: bool = False) -> Iterator[str]:
    """Yield the text in pieces that end with a line."""
    line, size = 1, 0
    pending: list[str] = []
    try:
        with ExitStack() as stack:
            stream = _open_text(name, stack)
            while chunk := stream.read(_CHUNK):
                if not lenient and (control := _CONTROL.search(chunk)):
                    line += chunk.count("\n", 0, control.start())
                    cause = f"the control character {control[0]!r}: this is not a text file"
                    raise FileFormatError(name, line, cause)
                line += chunk.count("\n")
                lines, newline, rest = chunk.rpartition("\n")
                if newline:
                    yield tidy("".join([*pending, lines, newline]))
                    pending, size = [], 0
                pending.append(rest)
                size += len(rest)
                limits.require(_BYTES_PER_CHARACTER * size, f"line {line} of {name}")
    except UnicodeError as error:
        raise FileFormatError(name, None, f"the text's encoding is damaged ({error})") from None
    except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
        if isinstance(error, OSError) and error.errno is not None:
            raise
        cause = f"the compressed data is damaged or cut short ({error})"
        raise FileFormatError(name, None, cause) from None
    yield tidy("".join(pending).rstrip("\x1a"))  # DOS ends a file with Ctrl-Z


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
    """Yield the lines of a file, without their ends, holding only a few at a time.

    If ``lenient``, a control character is passed on, and does not condemn the whole file.
    """
    for chunk in _chunks(path_name(path), lenient):
        if chunk:
            yield from chunk.removesuffix("\n").split("\n")


def read_source(path: PathLike) -> Source:
    name = path_name(path)
    chunks, size = [], 0
    for chunk in _chunks(name):
        size += len(chunk)
        limits.require(_BYTES_PER_CHARACTER * size, f"reading {name}")
        chunks.append(chunk)
    return Source(name, "".join(chunks))
