"""Read complexes from files."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from .decoding import PathLike, read_source
from .errors import Source
from .formats import parse
from .vertices import FaceList


def file_stem(path: str) -> str:
    return Path(path.removesuffix(".gz").removesuffix(".xz").removesuffix(".bz2")).stem


def named(source: Source) -> Iterator[tuple[str, FaceList]]:
    """Call a nameless complex after its file, and number it if it is one of several."""
    stem = file_stem(source.path)
    complexes = parse(source)
    first = next(complexes)
    if first[0] not in (None, "facets"):
        start = [first]
    elif len(start := [first, *islice(complexes, 1)]) == 1:
        yield stem, first[1]
        return
    for number, (name, faces) in enumerate(chain(start, complexes), 1):
        yield (f"{stem}[{number}]" if name is None or name == "facets" else name), faces


def read_named_faces(path: PathLike) -> Iterator[tuple[str, FaceList]]:
    """Yield the name and the faces of each complex in the file. No kernel touches them."""
    return named(read_source(path))


def read_faces(path: PathLike) -> FaceList:
    """Return the faces of the one complex in the file. No kernel touches them."""
    source = read_source(path)
    found = list(islice(named(source), 2))
    if len(found) > 1:
        raise source.error(
            None,
            f"the file holds several complexes ({found[0][0]!r}, {found[1][0]!r}, ...): use "
            "read_complexes, or, if the innermost lists are vertices, write them in parentheses",
        )
    return found[0][1]
