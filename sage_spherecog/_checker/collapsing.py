"""Cones collapse; and the ways to see that a complex does not.

Two facts are used. Collapses can be reordered by falling dimension. And if one order of collapses
leaves cells of the top dimension with no free ridge, every order does: none of those cells can
be the first of them to go.
"""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from .complexes import Complex
from .morse import critical_cells, replay
from .simplicial import as_simplicial
from .witness import Node, NotChecked, Refusal, as_integer, field, require

#: The search gives up, and the proof is not checked, after looking at so many cells.
MOST_CELLS_SEARCHED = 3 * 10**7
_BYTES_PER_CELL_SEARCHED, _BYTES_PER_INCIDENCE = 32, 100

#: A free face, and its coface.
_Collapse: TypeAlias = tuple[int, int]


def check_cone(K: Complex, node: Node) -> None:
    apex, blocks = as_integer(field(node, "apex")), as_simplicial(K).blocks
    everywhere = 0 <= apex < K.span and all((b == apex).sum() == len(b) for b in blocks)
    require(everywhere, "the vertex {} does not lie in every facet", (apex,))


def check_no_free_face(K: Complex, node: Node) -> None:
    """A face with a single coface is free: were that coface not maximal, there would be two."""
    require(K.count(0) != 1, "the complex is a point")
    for k in range(K.dimension - 1, -1, -1):
        if (is_free := K.coface_counts(k) == 1).any():
            raise Refusal("the face {} is free", K.name(k, is_free.argmax()))


def check_stuck_surface(K: Complex, node: Node) -> None:
    """After the collapses no triangle can go, or none is left and the graph is not a tree."""
    require(K.dimension <= 2, "a stuck collapse proves nothing above dimension 2")
    left = [np.ones(K.count(k), np.bool_) for k in range(K.dimension + 1)]
    for k, level in enumerate(replay(K, field(node, "steps"), whole=False)):
        require(not len(critical_cells(level)), "a step is no collapse")
        left[k][level[:, 0]] = left[k - 1][level[:, 1]] = False
    require(sum(map(np.count_nonzero, left)) != 1, "the collapses end in a point")
    top = max((k for k, cells in enumerate(left) if cells.any()), default=0)
    if top and (is_free := np.bincount(K.table(top)[left[top]].ravel()) == 1).any():
        raise Refusal("the collapse is not stuck: {} is free", K.name(top - 1, is_free.argmax()))


def check_exhaustive(K: Complex, node: Node) -> None:
    """No sequence of collapses ends in a point.

    A state is a dimension k, the k-cells that are left, and the (k - 1)-cells that have gone.
    Nothing is left above them, and nothing has gone below.
    """
    states = [(K.dimension, frozenset(range(K.count(K.dimension))), frozenset[int]())]
    seen, searched = set(states), 0
    tables: dict[int, list[list[int]]] = {}
    while states:
        K.watch.check()
        k, left, gone = states.pop()
        if k > 0 and not left:
            k, left, gone = k - 1, frozenset(range(K.count(k - 1))) - gone, frozenset()
        if k <= 0:
            require(k < 0 or len(left) > 1, "the complex collapses to a point")
            continue
        if k not in tables:
            K.require_room(_BYTES_PER_INCIDENCE * K.table(k).size, "the search", kept=True)
            tables[k] = K.table(k).tolist()
        cofaces = _cofaces(tables[k], left)
        free = [(face, min(cells)) for face, cells in cofaces.items() if len(cells) == 1]
        greedy = _collapse_greedily(K, tables[k], cofaces, free)
        if greedy is None:
            continue
        # Below dimension 3 the next level is a graph, and its homotopy type decides.
        for collapses in [greedy] if k <= 2 or not left else ([pair] for pair in free):
            faces, cells = [face for face, _ in collapses], [cell for _, cell in collapses]
            following = k, left.difference(cells), gone.union(faces)
            searched += len(left) + len(gone)
            if searched > MOST_CELLS_SEARCHED:
                raise NotChecked("the search is too long to repeat")
            if following not in seen:
                seen.add(following)
                states.append(following)
                if len(seen) % 64 == 0:
                    K.watch.check()
                    K.require_room(_BYTES_PER_CELL_SEARCHED * searched, "the search")


def _cofaces(table: list[list[int]], cells: Iterable[int]) -> dict[int, set[int]]:
    cofaces: dict[int, set[int]] = {}
    for cell in cells:
        for face in table[cell]:
            cofaces.setdefault(face, set()).add(cell)
    return cofaces


def _collapse_greedily(
    K: Complex, table: list[list[int]], cofaces: dict[int, set[int]], free: list[_Collapse]
) -> list[_Collapse] | None:
    """Use up ``cofaces``. Return collapses that remove all the top cells, or ``None``."""
    collapses, queue = [], [face for face, _ in free]
    for face in queue:
        if len(cofaces[face]) == 1:
            K.watch.check()
            (cell,) = cofaces[face]
            collapses.append((face, cell))
            for other in table[cell]:
                cofaces[other].remove(cell)
                queue.append(other)
    return None if any(cofaces.values()) else collapses
