"""The array form of a complex, on which every kernel works."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import packing
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.sage import SimplicialComplex
from .._runtime.types import Face, IntArray
from . import signature
from .cells import subdivide
from .face_lists import checked_array, checked_faces
from .faces import Faces, build_faces
from .few_vertices import count_faces, table_work
from .gluing import Gluing, as_gluing
from .labels import put_in_order
from .numbering import as_rows, number_array, number_used

# With more vertices than this, it pays to see whether they have their numbers already.
_WORTH_COMPARING = 1000


class PackedComplex:
    r"""
    A simplicial complex stored as arrays, for complexes too large for Sage's objects.

    It takes 4 bytes for each vertex of each facet. Every function of this package accepts one.

    INPUT:

    - ``faces`` -- a list of faces, a 2-dimensional integer array with one face a row, or a
      simplicial complex. Repeated faces and those that are not maximal are dropped.
      A ``DeltaComplex`` or a Regina triangulation is kept as a gluing: see :meth:`from_signature`.

    EXAMPLES::

        sage: from sage_spherecog import PackedComplex
        sage: K = PackedComplex([[1, 2], [2, 3], [3, 1], [2]]); K
        Packed complex of dimension 1 with 3 vertices and 3 facets
    """

    #: The facets, one canonical block for each size, widest first. The complex {∅} has no block.
    _blocks: list[IntArray]
    #: The user's vertex for each number in the blocks.
    _labels: Sequence[Hashable]
    #: Set only in a gluing of simplices, which has no blocks.
    _gluing: Gluing | None = None

    def __new__(cls, faces: Any = None) -> "PackedComplex":
        gluing = faces._gluing if isinstance(faces, PackedComplex) else as_gluing(faces)
        return super().__new__(cls) if gluing is None else cls._from_gluing(gluing)

    def __init__(self, faces: Any) -> None:
        if isinstance(faces, PackedComplex):
            self._blocks, self._labels = faces._blocks, faces._labels
        else:
            self._fill(faces if isinstance(faces, np.ndarray) else checked_faces(faces), Watch())

    @classmethod
    def from_signature(cls, text: str, dimension: int) -> "PackedComplex":
        r"""
        Return the gluing of simplices that has this Regina isomorphism signature.

        Regina is not needed. The result stands for the gluing's first barycentric subdivision.

        INPUT:

        - ``text`` -- the signature
        - ``dimension`` -- the dimension of the simplices, which a signature does not record

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex, is_pl_sphere
            sage: K = PackedComplex.from_signature("bkaagj", 3); K
            Packed gluing of dimension 3 with 1 simplex
            sage: K.f_vector()
            [1, 6, 30, 48, 24]
            sage: is_pl_sphere(K)
            True
            sage: PackedComplex.from_signature("bkaag", 3)
            Traceback (most recent call last):
            ...
            ValueError: 'bkaag' is not an isomorphism signature of dimension 3: it ends too early
        """
        return cls._from_gluing(signature.decode(text, dimension))

    @staticmethod
    def _from_gluing(gluing: Gluing) -> "PackedComplex":
        packed = object.__new__(PackedGluing)
        packed._gluing = gluing
        return packed

    @classmethod
    def _from_rows(
        cls, blocks: Iterable[NDArray[Any]], labels: Sequence[Hashable], watch: Watch | None = None
    ) -> "PackedComplex":
        """Pack arrays whose entries index ``labels``. Labels that do not occur are dropped."""
        watch = watch or Watch()
        by_width: dict[int, list[IntArray]] = {}
        for block in blocks:
            if block.size:
                by_width.setdefault(block.shape[1], []).append(as_rows(block))
        merged = [
            parts[0] if len(parts) == 1 else np.concatenate(parts)
            for _, parts in sorted(by_width.items(), reverse=True)
        ]
        used, number = number_used(merged, len(labels), watch)
        if isinstance(labels, range) and labels.step > 0:
            kept = labels if len(used) == len(labels) else [labels[i] for i in used.tolist()]
        else:
            kept, position = put_in_order([labels[i] for i in used.tolist()])
            number[used] = position
        packed = cls.__new__(cls)
        packed._normalise(merged, number, kept, watch)
        return packed

    def _fill(self, faces: list[Face] | NDArray[Any], watch: Watch) -> None:
        if isinstance(faces, np.ndarray):
            faces = checked_array(faces)
        if isinstance(faces, np.ndarray):
            rows, number, integers = number_array(faces, watch)
            self._normalise([rows], number, integers, watch)
            return
        try:
            blocks, vertices = packing.number_vertices(faces, watch)
        except TypeError as error:
            raise TypeError(
                f"a vertex must be hashable, such as an integer, a string or a tuple: {error}"
            ) from None
        labels, position = put_in_order(vertices)
        self._normalise(blocks, position, labels, watch)

    def _normalise(
        self, blocks: list[IntArray], number: IntArray, labels: Sequence[Hashable], watch: Watch
    ) -> None:
        """Keep the maximal faces of ``blocks``, in which ``v`` stands for ``labels[number[v]]``."""
        self._labels = labels
        self._blocks = []
        unchanged = len(number) > _WORTH_COMPARING and (number == np.arange(len(number))).all()
        for given in blocks:
            limits.require_index(len(given), "facets")
            limits.require(2 * given.nbytes, "packing the facets")
            rows = given if unchanged else packing.renumber(given, number, watch)
            try:
                block = packing.canonical_block(rows, len(labels), watch)
            except packing.RepeatedVertex as error:
                row, vertex = error.args
                face = [labels[v] for v in row]
                raise ValueError(
                    f"the vertex {labels[vertex]!r} is repeated in the facet {face}; "
                    "the vertices of a simplex must be distinct"
                ) from None
            for wider in self._blocks:
                block = block[~packing.contained(block, wider, len(labels), watch)]
            if len(block):
                self._blocks.append(block)

    def __repr__(self) -> str:
        return (
            f"Packed complex of dimension {self.dimension()} with {len(self._labels)} vertices "
            f"and {sum(map(len, self._blocks)) or 1} facets"
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PackedComplex):
            return NotImplemented
        if self._gluing or other._gluing:
            return self._gluing == other._gluing
        return (
            list(self._labels) == list(other._labels)
            and len(self._blocks) == len(other._blocks)
            and all(map(np.array_equal, self._blocks, other._blocks))
        )

    def __hash__(self) -> int:
        return hash(self._gluing or (len(self._labels), *(block.shape for block in self._blocks)))

    def dimension(self) -> int:
        r"""
        Return the dimension of the largest facet.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex([[1, 2, 3], [3, 4]]).dimension()
            2
        """
        return int(self._blocks[0].shape[1]) - 1 if self._blocks else -1

    def vertices(self) -> tuple[Hashable, ...]:
        r"""
        Return the vertices.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex([['b', 'a'], ['a', 7]]).vertices()
            (7, 'a', 'b')
        """
        return tuple(self._labels)

    def facets(self) -> list[Face]:
        r"""
        Return the facets as tuples of vertices, the largest first.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex([[4, 3], [1, 2, 3], [1, 2]]).facets()
            [(1, 2, 3), (3, 4)]
        """
        limits.require(
            sum(len(block) * (64 + 16 * block.shape[1]) for block in self._blocks),
            "the facets as Python objects",
        )
        return [face for block in self._blocks for face in self._name(block)] or [()]

    def _name(self, rows: NDArray[Any]) -> list[Face]:
        """Return rows of vertex numbers as tuples of the user's vertices."""
        label = self._labels.__getitem__
        # In slices, so that Ctrl-C is heard and no second copy of a huge table is made.
        return [
            tuple(map(label, row))
            for start in range(0, len(rows), 2**16)
            for row in rows[start : start + 2**16].tolist()
        ]

    def f_vector(self) -> list[int]:
        r"""
        Return the number of faces of each dimension, from the empty face up, as Sage does.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex(simplicial_complexes.Torus()).f_vector()
            [1, 7, 21, 14]
        """
        if self._gluing is None and table_work(self._blocks, len(self._labels)) is not None:
            return [1, *count_faces(self._blocks, len(self._labels), Watch())]
        return [1, *faces_of(self, Watch()).f_vector]

    def signature(self) -> str:
        r"""
        Return the isomorphism signature of a gluing, which :meth:`from_signature` and Regina read.

        Up to dimension 8 it is the one that Regina gives, so isomorphic gluings have the same.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex(delta_complexes.Torus()).signature()
            'cPbbde'
            sage: PackedComplex.from_signature("bkaajj", 3).signature()
            'bkaajj'
        """
        if self._gluing is None:
            raise TypeError("only a gluing of simplices has a signature, not a simplicial complex")
        return signature.encode(self._gluing, Watch())[0]

    def simplicial_complex(self) -> SimplicialComplex:
        r"""
        Return this complex as a Sage ``SimplicialComplex``.

        EXAMPLES::

            sage: from sage_spherecog import PackedComplex
            sage: PackedComplex([[1, 2], [2, 3]]).simplicial_complex()
            Simplicial complex with vertex set (1, 2, 3) and facets {(1, 2), (2, 3)}
        """
        limits.require(
            sum(len(block) * (1000 + 150 * block.shape[1]) for block in self._blocks),
            "a Sage complex of this size (keep it packed)",
        )
        position = {label: i for i, label in enumerate(self._labels)}
        return SimplicialComplex(self.facets(), maximality_check=False, sort_facets=position)


class PackedGluing(PackedComplex):
    """It stands for its first barycentric subdivision, which is built only when it is needed."""

    _gluing: Gluing

    def __init__(self, faces: Any) -> None:
        """Leave it as ``PackedComplex.__new__`` has made it."""

    @property
    def _blocks(self) -> list[IntArray]:  # type: ignore[override]
        raise TypeError(
            "this needs a simplicial complex, and a gluing of simplices is not one; "
            "PackedComplex(K).simplicial_complex() subdivides it into one"
        )

    @property
    def _labels(self) -> Sequence[Hashable]:  # type: ignore[override]
        cells = subdivide(self._gluing, Watch())
        count = cells.f_vector[0] if cells.f_vector else 0
        return list(map(tuple, cells.name(0, np.arange(count)))) if count else []

    def __repr__(self) -> str:
        sizes = self._gluing.sizes
        count = sizes.count(self.dimension() + 1)
        noun = "simplex" if count == 1 else "simplices"
        return f"Packed gluing of dimension {self.dimension()} with {count} {noun}"

    def dimension(self) -> int:
        """Return the dimension of the largest simplex."""
        return self._gluing.dimension

    def simplicial_complex(self) -> SimplicialComplex:
        """Return the second barycentric subdivision, whose vertices are the cells of the first."""
        cells = subdivide(self._gluing, Watch())
        names = (cells.name(k, np.arange(count)) for k, count in enumerate(cells.f_vector))
        labels = [tuple(name) for level in names for name in level]
        return PackedComplex._from_rows(cells.flags(), labels).simplicial_complex()


def faces_of(packed: PackedComplex, watch: Watch) -> Faces:
    """Return the face poset of a packed complex."""
    if packed._gluing is not None:
        return subdivide(packed._gluing, watch)
    return build_faces(packed._blocks, len(packed._labels), watch)
