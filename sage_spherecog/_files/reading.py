"""Read complexes from files."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from .._packed import PackedComplex
from .._sage import SimplicialComplex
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


def _complex(faces: FaceList, packed: bool) -> SimplicialComplex | PackedComplex:
    K = PackedComplex(faces)
    return K if packed else K.simplicial_complex()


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


def read_complex(path: PathLike, *, packed: bool = False) -> SimplicialComplex | PackedComplex:
    r"""
    Return the simplicial complex in the file ``path``.

    The format is told from the content: one facet a line, separated by spaces, tabs, commas or
    semicolons; lists of GAP, Mathematica or Python; JSON; polymake's files and its rows in
    braces. The file may be compressed with gzip, xz or bzip2, and may have a title or a header.
    Nothing in it is evaluated.

    A damaged or ambiguous file raises a ``ValueError`` that gives the line and the cause.

    INPUT:

    - ``path`` -- a file that holds one complex; for several see :func:`read_complexes`

    - ``packed`` -- boolean (default: ``False``); whether to return a :class:`PackedComplex`,
      which is much quicker for a large complex

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_spherecog import read_complex
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("facets := [[1, 2], [2, 3], [1, 3]];")
        sage: read_complex(path)
        Simplicial complex with vertex set (1, 2, 3) and facets {(1, 2), (1, 3), (2, 3)}
        sage: _ = path.write_text("Small triangular circle\na,b\nb,c\na,c\n")
        sage: read_complex(path, packed=True)
        Packed complex of dimension 1 with 3 vertices and 3 facets

    Errors name the place::

        sage: _ = path.write_text("1 2 3\n1 2 2\n")
        sage: try:
        ....:     read_complex(path)
        ....: except ValueError as error:
        ....:     print(str(error).replace(str(path), "FILE"))
        FILE, line 2: the vertex '2' occurs twice in one face
    """
    return _complex(read_faces(path), packed)


def read_complexes(
    path: PathLike, *, packed: bool = False
) -> Iterator[tuple[str, SimplicialComplex | PackedComplex]]:
    r"""
    Iterate over the pairs ``(name, complex)`` in the file ``path``.

    Each complex is parsed and built only when it is asked for. One that has no name in the
    file is called after the file. The formats and ``packed`` are those of :func:`read_complex`.

    EXAMPLES:

    Two entries as the Manifold Page writes them::

        sage: from pathlib import Path
        sage: from sage_spherecog import read_complexes
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("circle_#1=[[1,2],[1,3],[2,3]]\n\npath_#1=[[1,2],\n  [2,3]]\n")
        sage: [(name, K.f_vector()) for name, K in read_complexes(path)]
        [('circle_#1', [1, 3, 3]), ('path_#1', [1, 3, 2])]
    """
    return ((name, _complex(faces, packed)) for name, faces in read_named_faces(path))
