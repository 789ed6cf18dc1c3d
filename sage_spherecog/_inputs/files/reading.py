"""Read complexes from files, and give each a name."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..._complexes.gluing import Gluing
from ..._kernels.watch import Watch
from .decoding import PathLike, opened, path_name
from .errors import Clock, FileFormatError
from .formats import Found, check_format, parse_file
from .vertices import FaceList

#: Faces that generate a complex, as the file lists them, or a gluing.
Content: TypeAlias = FaceList | Gluing


class Reading(NamedTuple):
    format: str
    #: Each is parsed when it is asked for.
    complexes: Iterator[tuple[str, Content]]


def file_stem(path: str) -> str:
    return Path(path.removesuffix(".gz").removesuffix(".xz").removesuffix(".bz2")).stem


def named(path: str, complexes: Found) -> Iterator[tuple[str, Content]]:
    """Call a nameless complex after its file, and number it if it is one of several."""
    stem = file_stem(path)
    first = next(complexes)
    if first[0] not in (None, "facets"):
        start = [first]
    elif len(start := [first, *islice(complexes, 1)]) == 1:
        yield stem, first[1]
        return
    for number, (name, faces) in enumerate(chain(start, complexes), 1):
        yield (f"{stem}[{number}]" if name is None or name == "facets" else name), faces


def read_file(path: PathLike, format: str | None = None, clock: Clock | None = None) -> Reading:
    check_format(format)
    with opened(path, clock) as file:
        format, complexes = parse_file(file, format)
    return Reading(format, named(file.name, complexes))


def read_one(path: PathLike, format: str | None = None, watch: Watch | None = None) -> Content:
    """Return the one complex in the file."""
    found = list(islice(read_file(path, format, Clock(watch)).complexes, 2))
    if len(found) > 1:
        raise FileFormatError(
            path_name(path),
            None,
            f"the file holds several complexes ({found[0][0]!r}, {found[1][0]!r}, ...): use "
            "read_complexes, or, if the innermost lists are vertices, write them in parentheses",
        )
    return found[0][1]
