"""Closed gluings of tetrahedra or pentachora, in the form that the ``pairing`` kernel describes."""

from array import array
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from ..._complexes.gluing import Gluing, facet_join
from ..._runtime.types import IntArray

Table = bytes

#: Beyond this many simplices the kernel's numbers could overflow.
LARGEST = 2**20
BYTES_PER_SIMPLEX = 3000

_RANK = {p: rank for rank, p in enumerate(permutations(range(5)))}
_NO_FACET, _UNGLUED = -1, -2


class Leg(NamedTuple):
    """Moves on a gluing, as a kernel has logged them."""

    moves: bytes
    #: The simplex and the order of its corners from which the result is numbered again.
    first: list[Any]

    def to_data(self) -> dict[str, Any]:
        """Return the form that a proof has."""
        return {"moves": np.frombuffer(self.moves, np.int64), "first": self.first}


def size_of(table: Table) -> int:
    """Return the number of simplices."""
    return len(table) // 20


def dimension_of(table: Table) -> int:
    """Return 3 for tetrahedra, and 4 for pentachora."""
    return 4 - (memoryview(table).cast("i")[4] == _NO_FACET)


def table_of_gluing(gluing: Gluing) -> Table | None:
    """Return the top simplices, glued facet to facet, if every facet has just one partner."""
    corners, sizes = gluing.dimension + 1, gluing.sizes
    number = {s: i for i, s in enumerate(s for s, size in enumerate(sizes) if size == corners)}
    if corners not in (4, 5) or len(number) > LARGEST:
        return None
    table = array("i", ([_UNGLUED] * corners + [_NO_FACET])[:5] * len(number))
    # In a Delta-complex two facets meet in a cell, which is a simplex of its own.
    waiting: dict[int, tuple[int, tuple[int, ...]]] = {}
    for simplex, other, image in gluing.joins:
        if simplex not in number:
            continue
        if other not in number:
            if other not in waiting:
                waiting[other] = simplex, image
                continue
            other, theirs = waiting.pop(other)
            image = tuple(-1 if corner < 0 else theirs.index(corner) for corner in image)
        facet, opposite, there, back = _completed(image)
        here, beyond = 5 * number[simplex] + facet, 5 * number[other] + opposite
        if here == beyond or table[here] != _UNGLUED or table[beyond] != _UNGLUED:
            return None
        table[here] = len(_RANK) * number[other] + there
        table[beyond] = len(_RANK) * number[simplex] + back
    return None if waiting or _UNGLUED in table else table.tobytes()


def gluing_of_table(table: Table) -> Gluing:
    """Return the gluing with these simplices, each join once."""
    rows = np.frombuffer(table, np.int32).reshape(-1, 5).tolist()
    corners, orders = dimension_of(table) + 1, list(_RANK)
    joins = []
    for simplex, row in enumerate(rows):
        for facet in range(corners):
            other, rank = divmod(row[facet], len(orders))
            if (simplex, facet) < (other, orders[rank][facet]):
                joins.append(facet_join(simplex, facet, other, orders[rank][:corners]))
    return Gluing((corners,) * len(rows), tuple(joins))


def table_of_facets(ridges: IntArray) -> Table:
    """Glue facets in the order of their vertices, given the ridge opposite each vertex."""
    count, corners = ridges.shape
    pairs = np.argsort(ridges, axis=None, kind="stable").reshape(-1, 2)
    beyond = np.empty(ridges.size, np.intp)
    beyond[pairs] = pairs[:, ::-1]
    neighbours, opposite = np.divmod(beyond.reshape(count, corners), corners)
    table = np.full((count, 5), _NO_FACET, np.int32)
    table[:, :corners] = len(_RANK) * neighbours + _in_order(corners)[range(corners), opposite]
    return table.tobytes()


@cache
def _completed(image: tuple[int, ...]) -> tuple[int, int, int, int]:
    """Return the two facets of a join, and the ranks of its permutation and of the inverse."""
    (opposite,) = set(range(len(image))) - set(image)
    there = (*(opposite if corner < 0 else corner for corner in image), 4)[:5]
    return image.index(-1), opposite, _RANK[there], _RANK[tuple(map(there.index, range(5)))]


@cache
def _in_order(corners: int) -> IntArray:
    """Return the ranks of the permutations that take facet i to facet j and keep the order."""
    ranks = np.empty((corners, corners), np.int32)
    for i, j in np.ndindex(corners, corners):
        others = [corner for corner in range(corners) if corner != j]
        ranks[i, j] = _completed((*others[:i], -1, *others[i:]))[2]
    return ranks
