"""What the subcommands share: finding their complexes, and guarding their outputs."""

import errno
import os
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

from .._census.inputs import Signature
from .._certificate import Certificate
from .._complexes.packed import PackedComplex
from .._inputs.files import FileFormatError, read_file, read_lines, write_text
from .._inputs.files.errors import Clock
from .._inputs.files.gluings import split_signature
from .._inputs.files.reading import file_stem
from .._inputs.objects import pack
from .._kernels.watch import OutOfTime, Watch
from .._runtime.types import ComplexLike
from .messages import say

YES, NO, ERROR, UNDECIDED = 0, 1, 2, 3


class Entry(NamedTuple):
    name: str
    #: The complex, or the ``FileFormatError`` or ``OutOfTime`` that stands in its place.
    content: ComplexLike
    seconds_to_read: float = 0


class Listing(NamedTuple):
    """What a FILE argument stands for: at least one entry."""

    format: str | None
    size: int
    entries: Iterator[Entry]


def input_path(argument: str) -> str:
    return "/dev/stdin" if argument == "-" else argument


def printable(text: str) -> str:
    """Escape what a file's names could do to a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def _decoded(argument: str, line: int, signature: str, dimension: int) -> ComplexLike:
    try:
        return PackedComplex.from_signature(signature, dimension)
    except ValueError as error:
        return FileFormatError(argument, line, str(error))


def _signatures(argument: str, dimension: int) -> Listing:
    path = input_path(argument)
    if not os.path.exists(path):
        K = _decoded(argument, 1, argument, dimension)
        if isinstance(K, FileFormatError):
            raise ValueError(f"there is no file {argument}, and {K.cause}")
        return Listing("signatures", 1, iter([Entry(argument, K)]))
    lines = enumerate(map(split_signature, read_lines(path)), 1)
    found = [(number, text, name) for number, (text, name) in lines if text]
    if not found:
        raise FileFormatError(argument, None, "the file holds no signatures")
    entries = (Entry(name, _decoded(argument, n, text, dimension)) for n, text, name in found)
    return Listing("signatures", len(found), entries)


def listing(
    argument: str, dimension: int | None, format: str | None, timeout: float | None = None
) -> Listing:
    """Read a whole file, so that it can be described before any answer is given.

    Each complex has ``timeout`` to itself. Signatures do not depend on each other, so the list goes
    on after a bad one.
    """
    if dimension is not None and format is None:
        return _signatures(argument, dimension)
    clock, start = Clock(Watch(timeout)), time.perf_counter()
    entries: list[Entry] = []
    try:
        format, complexes = read_file(input_path(argument), format, clock)
        for name, content in complexes:
            entries.append(Entry(name, content, time.perf_counter() - start))
            clock.watch, start = Watch(timeout), time.perf_counter()
    except (FileFormatError, OutOfTime) as error:
        if not entries and isinstance(error, FileFormatError):
            raise
        name = file_stem(argument) + f"[{len(entries) + 1}]" * bool(entries)
        entries.append(Entry(name, error, time.perf_counter() - start))
    return Listing(format, len(entries), iter(entries))


def summary(format: str | None, count: int, first: PackedComplex) -> dict[str, Any]:
    """Describe what was read, so that a misreading shows."""
    if first._gluing:
        sizes = {"simplices": len(first._gluing.sizes)}
    else:
        sizes = {"vertices": len(first._labels), "facets": sum(map(len, first._blocks))}
    return {"format": format, "complexes": count, "dimension": first.dimension(), **sizes}


def announce(argument: str, format: str | None, count: int, first: ComplexLike) -> None:
    with suppress(ValueError):  # a bad signature is reported in its turn
        read = summary(
            format, count, first.packed() if isinstance(first, Signature) else pack(first)
        )
        what = "1 complex" if count == 1 else f"{count:,} complexes, the first"
        sizes = [
            f"{read[key]:,} {key}" for key in ("vertices", "facets", "simplices") if key in read
        ]
        sizes_in_words = f"of dimension {read['dimension']} with {' and '.join(sizes)}"
        say(printable(f"{argument}: read as {format}: {what} {sizes_in_words}"))


def complexes_in(
    argument: str, dimension: int | None = None, format: str | None = None
) -> Iterator[tuple[str, ComplexLike]]:
    """Say what a FILE argument stands for, and yield its named complexes, or their errors."""
    format, size, entries = listing(argument, dimension, format)
    first = next(entries)
    if not isinstance(first.content, Exception):
        announce(argument, format, size, first.content)
    return (entry[:2] for entry in chain([first], entries))


def one_complex(
    argument: str, name: str | None, dimension: int | None = None, format: str | None = None
) -> ComplexLike:
    found = []
    for entry in complexes_in(argument, dimension, format):
        # A damaged file ends with its error, but a bad signature spoils no other.
        if isinstance(entry[1], FileFormatError) and (dimension is None or name == entry[0]):
            raise entry[1]
        if name in (None, entry[0]):
            found.append(entry)
    if not found:
        raise ValueError(f"{argument} holds no complex called {name!r}")
    if len(found) > 1:
        names = f"{found[0][0]!r}, {found[1][0]!r}, ..."
        raise ValueError(f"{argument} holds several complexes ({names}): choose one with --name")
    if isinstance(found[0][1], FileFormatError):
        raise found[0][1]
    return found[0][1]


def check_output(path: str, others: Iterable[str]) -> None:
    """Fail before the search, not after it, if ``path`` cannot be written or is in other use."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not path:
        raise OSError(errno.EISDIR, "this is a directory, not a file", path or ".")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if not os.path.isdir(folder):
        raise OSError(errno.ENOENT, "its directory does not exist", path)
    if not os.access(folder, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), path)
    if any(os.path.realpath(path) == os.path.realpath(other) for other in others):
        raise ValueError(f"{path} is given twice, and would be overwritten: choose another name")


def write_certificate(certificate: Certificate, path: str) -> None:
    if path == "-":
        print(certificate.to_json())
    else:
        write_text(path, [certificate.to_json(), "\n"])
