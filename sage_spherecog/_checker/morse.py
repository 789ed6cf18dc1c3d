"""Discrete Morse functions, given as the collapses and critical cells in order of removal."""

from typing import Any

from .complexes import Complex
from .witness import EMPTY, Cell, Node, Refusal, as_cell, as_integer, as_list, field, require

# The handles can only be those of S^4 (Gabai 1987; Laudenbach and Poénaru 1972).
_PROPERTY_R = ([1, 0, 1, 1, 1], [1, 1, 1, 0, 1])


def replay(K: Complex, steps: Any) -> list[tuple[Cell, ...]]:
    """Return the steps, each ``(free face, coface)`` or ``(critical cell,)``, if they remove ``K``.

    They are read backwards, building ``K`` up from nothing. If every cell is new and comes after
    its boundary, then a critical cell is maximal and a free face is free when it is removed.
    """
    read = [tuple(map(as_cell, as_list(step))) for step in as_list(steps)]
    present, covered = {EMPTY}, set[Cell]()
    for step in reversed(read):
        require(len(step) in (1, 2), "a Morse step must name one face or two")
        for cell in step:
            boundary = _boundary(K, cell)
            if cell in present:
                raise Refusal("{} is removed twice", cell)
            if not present.issuperset(boundary):
                raise Refusal("a face of {} is removed before it, or never", cell)
            present.add(cell)
            covered.update(boundary)
        if len(step) == 2 and step[0] not in boundary:
            raise Refusal("{} is not in the boundary of {}", *step)
    # A complex is determined by its maximal cells, so every cell named is a cell of K.
    require(present - covered == set(K.facets), "the Morse steps do not remove exactly the complex")
    return read


def _boundary(K: Complex, cell: Cell) -> list[Cell]:
    try:
        if K.dimension_of(cell) <= K.dimension:
            return list(K.boundary(cell))
    except KeyError:
        pass
    raise Refusal("{} is not a face", cell)


def check_morse_sphere(K: Complex, node: Node) -> None:
    """``K``, a closed combinatorial manifold, is a PL sphere (Whitehead 1939, Forman 1998)."""
    vector = _vector(K, node)
    spherical = [1, *[0] * (K.dimension - 1), 1]
    require(vector == spherical or vector in _PROPERTY_R, "the Morse vector proves no sphere")


def check_morse_point(K: Complex, node: Node) -> None:
    require(_vector(K, node) == [1, *[0] * K.dimension], "more than a vertex is critical")


def _vector(K: Complex, node: Node) -> list[int]:
    vector = [0] * (K.dimension + 1)
    for step in replay(K, field(node, "steps")):
        if len(step) == 1:
            vector[K.dimension_of(step[0])] += 1
    stated = list(map(as_integer, as_list(field(node, "vector"))))
    require(vector == stated, "the Morse vector is not the stated one")
    return vector
