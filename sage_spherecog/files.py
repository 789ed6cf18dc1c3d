"""Read and write complexes."""

from collections.abc import Iterator
from pathlib import Path

from ._complexes.packed import PackedComplex
from ._inputs.files import read_file, read_one, write_text
from ._inputs.files.atomic import COMPRESSORS
from ._inputs.files.decoding import PathLike, path_name
from ._inputs.files.reading import Content
from ._inputs.files.writing import as_text
from ._inputs.objects import pack
from ._runtime.sage import SimplicialComplex
from ._runtime.types import ComplexLike

__all__ = ["read_complex", "read_complexes", "write_complex"]


def read_complex(
    path: PathLike, *, packed: bool = False, format: str | None = None
) -> SimplicialComplex | PackedComplex:
    r"""
    Return the simplicial complex in the file ``path``.

    The format is told from the content: one facet a line; the lists that Sage, Python, NumPy,
    pandas, GAP and other systems print; JSON; meshes; and the files of polymake, Regina, simpcomp,
    Qhull and plantri. The file may be compressed with gzip, xz or bzip2, and may have a title or
    a header. Nothing in it is evaluated.

    A damaged or ambiguous file raises a ``ValueError`` that gives the line and the cause. If the
    text makes more sense in another format, a warning names that.

    INPUT:

    - ``path`` -- a file that holds one complex; for several see :func:`read_complexes`

    - ``packed`` -- boolean (default: ``False``); whether to return a :class:`PackedComplex`,
      which is much quicker for a large complex. A gluing, from Regina or SnapPea, is always one.

    - ``format`` -- (default: told from the content); among others ``"rows"`` (a facet a line),
      ``"compact"`` (a character a vertex), ``"bitmasks"`` (bit i is vertex i) and
      ``"incidence"`` (rows of 0 and 1). The last three are read only when they are named.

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

    The short form of papers could as well be a list of labels, so it must be named::

        sage: _ = path.write_text("123 124 134 234")
        sage: read_complex(path, format="compact").f_vector()
        [1, 4, 6, 4]

    Errors name the place::

        sage: _ = path.write_text("1 2 3\n1 2 2\n")
        sage: try:
        ....:     read_complex(path)
        ....: except ValueError as error:
        ....:     print(str(error).replace(str(path), "FILE"))
        FILE, line 2: the vertex '2' occurs twice in one face
    """
    return _complex(read_one(path, format), packed)


def read_complexes(
    path: PathLike, *, packed: bool = False, format: str | None = None
) -> Iterator[tuple[str, SimplicialComplex | PackedComplex]]:
    r"""
    Iterate over the pairs ``(name, complex)`` in the file ``path``.

    Each complex is parsed and built only when it is asked for. One that has no name in the
    file is called after the file. The formats and the options are those of :func:`read_complex`.

    EXAMPLES:

    Two entries as the Manifold Page writes them::

        sage: from pathlib import Path
        sage: from sage_spherecog import read_complexes
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("circle_#1=[[1,2],[1,3],[2,3]]\n\npath_#1=[[1,2],\n  [2,3]]\n")
        sage: [(name, K.f_vector()) for name, K in read_complexes(path)]
        [('circle_#1', [1, 3, 3]), ('path_#1', [1, 3, 2])]
    """
    complexes = read_file(path, format).complexes
    return ((name, _complex(content, packed)) for name, content in complexes)


def write_complex(K: ComplexLike, path: PathLike) -> None:
    r"""
    Write the facets of ``K`` to the file ``path``.

    The suffix chooses the format: ``.json`` (our own), ``.g`` or ``.gap`` (GAP), ``.m`` or
    ``.wl`` (Mathematica), ``.top`` (polymake), ``.csv``, ``.tsv``, and otherwise one facet a
    line. A further ``.gz``, ``.xz`` or ``.bz2`` compresses it. The file is written whole or not
    at all.

    :func:`read_complex` gives the same complex back. Our own format holds integers, strings,
    tuples, frozensets and simplices as vertices; others are written as strings, with a warning.
    If the vertices do not fit the format of another program, that is a ``ValueError``. If they
    do not fit one facet a line, our own format is used.

    EXAMPLES::

        sage: from sage_spherecog import read_complex, write_complex
        sage: path = tmp_filename(ext=".gap")
        sage: write_complex(simplicial_complexes.Sphere(1), path)
        sage: print(open(path).read())
        facets:=[
        [0,1],
        [0,2],
        [1,2]
        ];
        sage: K = simplicial_complexes.Torus().barycentric_subdivision()
        sage: path = tmp_filename(ext=".json.gz")
        sage: K.write_complex(path)
        sage: read_complex(path).f_vector() == K.f_vector()
        True
    """
    name = Path(path_name(path).lower())
    suffix = (Path(name.stem) if name.suffix in COMPRESSORS else name).suffix
    write_text(path, as_text(pack(K), suffix))


def _complex(content: Content, packed: bool) -> SimplicialComplex | PackedComplex:
    K = pack(content)
    return K if packed or K._gluing else K.simplicial_complex()
