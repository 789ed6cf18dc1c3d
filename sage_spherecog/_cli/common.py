"""What the subcommands share: finding their complexes, and guarding their outputs."""

import errno
import os
from collections.abc import Iterable, Iterator
from itertools import islice

from .._certificate import Certificate
from .._complexes.packed import PackedComplex
from .._inputs.files import FileFormatError, read_lines, read_named_faces, write_text
from .._runtime.types import ComplexLike

YES, NO, ERROR, UNDECIDED = 0, 1, 2, 3

Entry = tuple[str, ComplexLike]


def input_path(argument: str) -> str:
    return "/dev/stdin" if argument == "-" else argument


def printable(text: str) -> str:
    """Escape what a file's names could do to a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def _signatures(argument: str, dimension: int) -> Iterator[Entry]:
    path = input_path(argument)
    if not os.path.exists(path):
        try:
            yield argument, PackedComplex.from_signature(argument, dimension)
        except ValueError as error:
            raise ValueError(f"there is no file {argument}, and {error}") from None
        return
    empty = True
    for number, line in enumerate(read_lines(path), 1):
        if signature := line.partition("#")[0].strip():
            empty = False
            try:
                yield signature, PackedComplex.from_signature(signature, dimension)
            except ValueError as error:
                yield signature, FileFormatError(argument, number, str(error))
    if empty:
        raise FileFormatError(argument, None, "the file holds no signatures")


def complexes_in(argument: str, dimension: int | None = None) -> Iterator[Entry]:
    """Yield the named complexes that a FILE argument stands for: at least one.

    Signatures do not depend on each other, so a bad one is yielded as its error.
    """
    if dimension is not None:
        return _signatures(argument, dimension)
    return read_named_faces(input_path(argument))


def one_complex(argument: str, name: str | None, dimension: int | None = None) -> ComplexLike:
    entries = complexes_in(argument, dimension)
    found = list(islice((entry for entry in entries if name in (None, entry[0])), 2))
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
