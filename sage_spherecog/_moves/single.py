"""One bistellar move or edge contraction, in any simplicial complex."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _limits
from .._inputs import pack
from .._packed import PackedComplex
from .._sage import SimplicialComplex
from .._types import ComplexLike, Face, IntArray
from .labels import new_labels

_Numbers: TypeAlias = frozenset[int]


class Move(NamedTuple):
    """The bistellar move that removes the face ``removed`` and inserts the face ``inserted``."""

    removed: Face
    inserted: Face

    def __repr__(self) -> str:
        return repr(tuple(self))


def bistellar_moves(K: ComplexLike) -> list[Move]:
    r"""
    Return the proper bistellar moves of ``K``.

    A move is a pair `(A, B)` of tuples of vertices, such that the link of the face `A` is the
    boundary of the simplex `B`, and `B` is not a face. It replaces `A * \partial B` by
    `\partial A * B`, and is called a `k`-move if `B` has dimension `k`. Each facet has a 0-move,
    whose `B` is a new vertex. The moves with the largest `k` come first.

    EXAMPLES::

        sage: K = SimplicialComplex([[0, 1, 3], [1, 2, 3], [0, 2, 3],
        ....:                        [0, 1, 4], [1, 2, 4], [0, 2, 4]])
        sage: K.bistellar_moves()[:6]
        [((3,), (0, 1, 2)),
         ((4,), (0, 1, 2)),
         ((0, 1), (3, 4)),
         ((0, 2), (3, 4)),
         ((1, 2), (3, 4)),
         ((0, 1, 3), (5,))]

    The 7-vertex torus has every edge, so nothing but a 0-move is proper::

        sage: {len(B) for A, B in simplicial_complexes.Torus().bistellar_moves()}
        {1}
    """
    packed = pack(K)
    _limits.require(sum(300 * block.size for block in packed._blocks), "the list of moves")
    facets = [frozenset(row) for block in packed._blocks for row in block.tolist()]
    stars: dict[int, set[int]] = defaultdict(set)
    for index, facet in enumerate(facets):
        for vertex in facet:
            stars[vertex].add(index)

    def degree(face: _Numbers) -> int:
        return len(set.intersection(*sorted((stars[vertex] for vertex in face), key=len)))

    labels = [*packed._labels, *new_labels(packed._labels, 1)]
    pairs = [(sorted(facet), [len(labels) - 1]) for facet in facets] + [
        (sorted(old), sorted(new))
        for old, new in set(_candidates(facets))
        if not degree(new) and degree(old) == len(new)
    ]
    pairs.sort(key=lambda pair: (-len(pair[1]), pair))
    return [Move(*(tuple(labels[vertex] for vertex in face) for face in pair)) for pair in pairs]


def _candidates(facets: list[_Numbers]) -> Iterator[tuple[_Numbers, _Numbers]]:
    """Yield ``A`` and ``B`` wherever the facets include those of ``A * boundary(B)``."""
    apexes: dict[_Numbers, list[int]] = defaultdict(list)
    for facet in facets:
        for vertex in facet:
            apexes[facet - {vertex}].append(vertex)
    for facet in facets:
        facing: dict[int, set[int]] = defaultdict(set)
        for vertex in facet:
            ends = apexes[facet - {vertex}]
            if len(ends) == 2:
                facing[sum(ends) - vertex].add(vertex)
        for apex, vertices in facing.items():
            if vertices != facet:
                yield facet - vertices, frozenset([apex, *vertices])


def bistellar_move(
    K: ComplexLike, face: Iterable[Hashable], *, new_vertex: Hashable | None = None
) -> SimplicialComplex:
    r"""
    Return the complex that the bistellar move at ``face`` makes of ``K``.

    The link of ``face`` must be the boundary of a simplex that is not a face of ``K``; otherwise
    this is a ``ValueError``. Such a move keeps the PL type of any complex.

    INPUT:

    - ``face`` -- the face to remove, or one of the :func:`bistellar_moves`

    - ``new_vertex`` -- (default: the next integer) the vertex by which a facet is subdivided

    EXAMPLES::

        sage: S = simplicial_complexes.Sphere(2)
        sage: K = S.bistellar_move([0, 1, 2], new_vertex='v'); K.f_vector()
        [1, 5, 9, 6]
        sage: K.bistellar_move([0, 1]).link([3, 'v']).vertices()
        (0, 1)
        sage: K.bistellar_move(['v']) == S
        True
        sage: S.bistellar_move([0, 1])
        Traceback (most recent call last):
        ...
        ValueError: the move at (0, 1) is not proper: (2, 3) is a face already
    """
    packed = pack(K)
    old = _numbers(packed, face.removed if isinstance(face, Move) else face)
    star, rest = _split(packed, old)
    link = [facet - old for facet in star]
    new = frozenset().union(*link)
    labels = list(packed._labels)
    if not new:
        if new_vertex is None:
            new_vertex = new_labels(labels, 1)[0]
        elif new_vertex in set(labels):
            raise ValueError(f"the new vertex {new_vertex!r} is a vertex already")
        new = frozenset([len(labels)])
        labels.append(new_vertex)
    elif new_vertex is not None:
        raise ValueError(
            f"only a move at a facet makes a new vertex, and {_show(packed, old)} is none"
        )
    elif set(link) != {new - {vertex} for vertex in new}:
        raise ValueError(
            f"there is no move at {_show(packed, old)}: its link is not the boundary of a simplex"
        )
    elif any(_contain(block, new).any() for block in packed._blocks):
        raise ValueError(
            f"the move at {_show(packed, old)} is not proper: "
            f"{_show(packed, new)} is a face already"
        )
    return _assemble(rest, [(old | new) - {vertex} for vertex in old], labels)


def edge_contraction(K: ComplexLike, edge: Iterable[Hashable]) -> SimplicialComplex:
    r"""
    Return ``K`` with ``edge`` shrunk to its first vertex.

    The edge `ab` must satisfy the link condition: each face in the links of both `a` and `b` lies
    in that of `ab`. Otherwise this is a ``ValueError``. The homotopy type is then kept, and for a
    closed combinatorial manifold the PL type [Nev2007]_.

    EXAMPLES::

        sage: square = SimplicialComplex([[0, 1], [1, 2], [2, 3], [0, 3]])
        sage: triangle = square.edge_contraction([1, 0]); triangle.vertices()
        (1, 2, 3)
        sage: triangle.edge_contraction([1, 2])
        Traceback (most recent call last):
        ...
        ValueError: the edge (1, 2) fails the link condition: (3,) lies in the links of both its
        vertices, but not in its own
    """
    packed = pack(K)
    ends = _vertices(edge)
    if len(ends) != 2:
        raise ValueError(f"an edge has two vertices, and {ends!r} has {len(ends)}")
    both = _numbers(packed, ends)
    around, _ = _split(packed, both)
    kept, dropped = (_numbers(packed, [end]) for end in ends)
    star, rest = _split(packed, dropped)
    obstacle = _link_obstacle(
        *({facet - both for facet in part} for part in (_split(packed, kept)[0], star, around))
    )
    if obstacle is not None:
        raise ValueError(
            f"the edge {ends!r} fails the link condition: {_show(packed, obstacle)} lies in the "
            "links of both its vertices, but not in its own"
        )
    return _assemble(rest, [facet - dropped | kept for facet in star], list(packed._labels))


def _link_obstacle(
    near: Collection[_Numbers], far: Collection[_Numbers], shared: Collection[_Numbers]
) -> _Numbers | None:
    """Return a face that ``near`` and ``far`` both generate, and ``shared`` does not."""
    common = frozenset().union(*near) & frozenset().union(*far)
    if strays := common.difference(*shared):
        return frozenset([min(strays)])

    def outside(faces: Iterable[_Numbers]) -> list[_Numbers]:
        return [face for face in set(faces) if not any(face <= facet for facet in shared)]

    suspects = outside(face & common for face in far)
    for one in outside(face & common for face in near):
        if found := outside(one & other for other in suspects):
            return min(found, key=sorted)
    return None


def _vertices(face: Iterable[Hashable]) -> Face:
    if not isinstance(face, Iterable) and not hasattr(face, "__getitem__"):
        raise TypeError(f"a face is a list of vertices, such as [{face!r}], not {face!r}")
    return tuple(face)


def _numbers(packed: PackedComplex, face: Iterable[Hashable]) -> _Numbers:
    """Return the numbers that ``packed`` has for some of its vertices."""
    vertices = _vertices(face)
    number = {label: index for index, label in enumerate(packed._labels)}
    for vertex in vertices:
        if vertex not in number:
            raise ValueError(f"{vertices!r} is not a face: {vertex!r} is not a vertex")
    if not vertices:
        raise ValueError("there is no move at the empty face")
    if len(set(vertices)) < len(vertices):
        raise ValueError(f"{vertices!r} is not a face: it has a vertex twice")
    return frozenset(number[vertex] for vertex in vertices)


def _contain(block: IntArray, face: _Numbers) -> NDArray[np.bool_]:
    inside: NDArray[np.bool_] = np.isin(block, list(face)).sum(axis=1) == len(face)
    return inside


def _split(packed: PackedComplex, face: _Numbers) -> tuple[list[_Numbers], list[IntArray]]:
    """Return the facets that contain ``face``, and the blocks of all the others."""
    star: list[_Numbers] = []
    rest = []
    for block in packed._blocks:
        inside = _contain(block, face)
        star += map(frozenset, block[inside].tolist())
        rest.append(block[~inside])
    if not star:
        raise ValueError(f"{_show(packed, face)} is not a face")
    return star, rest


def _assemble(
    blocks: list[IntArray], faces: list[_Numbers], labels: list[Any]
) -> SimplicialComplex:
    rows = [np.array([sorted(face)], np.int32) for face in faces]
    return PackedComplex._from_rows([*blocks, *rows], labels).simplicial_complex()


def _show(packed: PackedComplex, face: _Numbers) -> str:
    return repr(tuple(packed._labels[vertex] for vertex in sorted(face)))
