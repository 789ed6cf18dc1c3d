"""Cones collapse; and the ways to see that a complex does not.

Two facts are used. Collapses can be reordered by falling dimension. And if one order of collapses
leaves cells of the top dimension with no free ridge, every order does: none of those cells can
be the first of them to go.
"""

from collections import Counter
from collections.abc import Iterable

from .complexes import Complex
from .simplicial import as_simplicial
from .witness import EMPTY, Cell, Node, as_cell, as_integer, as_list, field, require

#: The search gives up, and the proof is refused, after looking at so many cells.
MOST_CELLS_SEARCHED = 3 * 10**7


def check_cone(K: Complex, node: Node) -> None:
    apex = as_integer(field(node, "apex"))
    everywhere = all(apex in facet for facet in as_simplicial(K).facets)
    require(everywhere, "the vertex {} does not lie in every facet", (apex,))


def check_no_free_face(K: Complex, node: Node) -> None:
    require(K.dimension != 0 or len(K.facets) > 1, "the complex is a point")
    for ridge in K.boundary_ridges():
        is_free = ridge != EMPTY and (K.is_pure() or len(K.cofaces(ridge)) == 1)
        require(not is_free, "the face {} is free", ridge)


def check_stuck_surface(K: Complex, node: Node) -> None:
    """After the collapses no triangle can go, or none is left and the graph is not a tree."""
    require(K.dimension <= 2, "a stuck collapse proves nothing above dimension 2")
    left = {cell for dimension in range(K.dimension + 1) for cell in K.cells(dimension)}
    cofaces = Counter(face for cell in left for face in K.boundary(cell))
    for step in as_list(field(node, "steps")):
        face, coface = map(as_cell, as_list(step, 2))
        is_free = {face, coface} <= left and face in K.boundary(coface) and cofaces[face] == 1
        require(is_free, "{} is not a free face of {}", face, coface)
        left -= {face, coface}
        cofaces.subtract([*K.boundary(face), *K.boundary(coface)])
    require(len(left) != 1, "the collapses end in a point")
    top = max(map(K.dimension_of, left), default=0)
    for face in left:
        is_free = K.dimension_of(face) == top - 1 and cofaces[face] == 1
        require(not is_free, "the collapse is not stuck: {} is free", face)


def check_exhaustive(K: Complex, node: Node) -> None:
    """No sequence of collapses ends in a point. A state is a set that generates what is left."""
    states, searched = [frozenset(K.facets)], 0
    seen = set(states)
    while states:
        state = states.pop()
        top = max(map(K.dimension_of, state))
        if top <= 0:
            require(state == {EMPTY} or len(state) > 1, "the complex collapses to a point")
            continue
        cofaces = _cofaces(K, (cell for cell in state if K.dimension_of(cell) == top))
        free = [(face, cells[0]) for face, cells in cofaces.items() if len(cells) == 1]
        greedy = _collapse_greedily(K, cofaces, free)
        if greedy is None:
            continue
        # Below dimension 3 the next level is a graph, and its homotopy type decides.
        for collapses in [greedy] if top <= 2 else ([pair] for pair in free):
            searched += len(state) + len(cofaces)
            require(searched <= MOST_CELLS_SEARCHED, "the search is too long to repeat")
            following = _after(K, state, collapses)
            if following not in seen:
                seen.add(following)
                states.append(following)


def _cofaces(K: Complex, cells: Iterable[Cell]) -> dict[Cell, list[Cell]]:
    cofaces: dict[Cell, list[Cell]] = {}
    for cell in cells:
        for face in K.boundary(cell):
            cofaces.setdefault(face, []).append(cell)
    return cofaces


def _collapse_greedily(
    K: Complex, cofaces: dict[Cell, list[Cell]], free: list[tuple[Cell, Cell]]
) -> list[tuple[Cell, Cell]] | None:
    """Return collapses that remove all the top cells, or ``None`` if there are none."""
    left = {face: set(cells) for face, cells in cofaces.items()}
    collapses, queue = [], [face for face, _ in free]
    for face in queue:
        if len(left[face]) == 1:
            (cell,) = left[face]
            collapses.append((face, cell))
            for other in K.boundary(cell):
                left[other].remove(cell)
                queue.append(other)
    return None if any(left.values()) else collapses


def _after(
    K: Complex, state: frozenset[Cell], collapses: list[tuple[Cell, Cell]]
) -> frozenset[Cell]:
    """Return cells that generate what the collapses leave of ``state``."""
    exposed = {face for _, cell in collapses for face in K.boundary(cell)}
    return (state | exposed).difference(*collapses)
