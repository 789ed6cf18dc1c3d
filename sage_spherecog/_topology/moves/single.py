"""One bistellar move or edge contraction, in any simplicial complex."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._complexes.labels import new_labels
from ..._complexes.packed import PackedComplex
from ..._runtime import limits
from ..._runtime.sage import SimplicialComplex
from ..._runtime.types import Face, IntArray

_Numbers: TypeAlias = frozenset[int]


class Move(NamedTuple):
    """The bistellar move that removes the face ``removed`` and inserts the face ``inserted``."""

    removed: Face
    inserted: Face

    def __repr__(self) -> str:
        return repr(tuple(self))


def proper_moves(packed: PackedComplex) -> list[Move]:
    """Return all the proper moves, those that insert the largest faces first."""
    limits.require(sum(300 * block.size for block in packed._blocks), "the list of moves")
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


def flipped(
    packed: PackedComplex, face: Iterable[Hashable], new_vertex: Hashable | None
) -> SimplicialComplex:
    """Return the complex after the move at ``face``, or say why there is no such move."""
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


def contracted(packed: PackedComplex, edge: Iterable[Hashable]) -> SimplicialComplex:
    """Return the complex with ``edge`` contracted, or say why it fails the link condition."""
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
