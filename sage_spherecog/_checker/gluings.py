"""The first barycentric subdivision of a gluing of simplices.

A face of a simplex is a bit mask of its corners. A cell is a class of growing chains of faces, and
its name is its least member ``(simplex, mask, ..., mask)``.
"""

from collections import Counter, defaultdict
from collections.abc import Collection
from contextlib import suppress
from functools import cache, cached_property
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.gluing import Gluing
from .._kernels.checker.gluing import Improper, Moving, glued
from .._kernels.checker.subdivision import Chains
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .poset import Poset
from .witness import Cell

BYTES_PER_SIMPLEX = 1000


class Subdivided(Poset):
    """The vertices of a cell are the centres of the faces in its chain, the smallest face first.

    The cells are listed only when a rule asks for them.
    """

    simplex_name_length = 1

    def __init__(self, gluing: Gluing, watch: Watch) -> None:
        self.gluing, self.dimension, self.watch = gluing, gluing.dimension, watch

    @cached_property
    def _levels(self) -> tuple[list[IntArray], list[IntArray]]:  # type: ignore[override]
        sizes = self.gluing.sizes
        # 16 corners already give too many, and the count for far more would itself take long.
        count = sum(n * _chain_count(min(size, 16)) for size, n in Counter(sizes).items())
        self.require_room(count * (60 + 12 * self.dimension), "the subdivided gluing", kept=True)
        limits.require_index(2 * count, "places for the cells of the subdivided simplices")
        chains = Chains(sizes, count, self.watch)
        for join in self.gluing.joins:
            chains.join(*join)
        return chains.cells()

    def unsubdivided(self) -> Moving | None:
        """Return the gluing itself, if it is made of tetrahedra alone, or pentachora, and closed.

        A face that is glued to itself makes it ``Improper``.
        """
        sizes, joins = self.gluing.sizes, self.gluing.joins
        if set(sizes) not in ({4}, {5}) or not joins:
            return None
        rows = np.array([(s, t, *image) for s, t, image in joins], np.int32)
        return closed_gluing(len(sizes), rows, self.watch)

    def euler_characteristic(self) -> int:
        """If no face is glued to itself, the gluing's own faces are the cells of a CW complex."""
        with suppress(Improper):
            if (own := self.unsubdivided()) is not None:
                return sum((-1) ** k * count for k, count in enumerate(own.f_vector()))
        return super().euler_characteristic()

    def link(self, cell: Cell) -> Poset:
        link = super().link(cell)
        if len(cell) == 2 and cell[1].bit_count() == 1:
            # The link of a corner is a subdivided gluing too, with a simplex for each corner there.
            link.simplex_name_length = 2
        return link

    def deciding_vertices(self, vertex: Cell) -> Collection[Cell]:
        """Return the corners of the face F with this centre, unless F is glued to itself.

        The link of the centre is then the boundary of F, joined with the link of a full chain of
        faces of F. That chain can start at any corner, and is a cell in the corner's link.
        """
        corners = self._spokes.get(vertex, [])
        return [vertex, *corners] if len(corners) == vertex[1].bit_count() else [vertex]

    @cached_property
    def _spokes(self) -> dict[Cell, list[Cell]]:
        """For the centre of each face, the other end of each edge that comes from a corner."""
        vertices, first = list(map(tuple, self.names(0).tolist())), self.names(1)[:, 1]
        spokes = defaultdict(list)
        for centre, corner in self.table(1)[np.flatnonzero(first & (first - 1) == 0)].tolist():
            spokes[vertices[centre]].append(vertices[corner])
        return spokes


def closed_gluing(count: int, joins: NDArray[Any], watch: Watch) -> Moving | None:
    """Return so many simplices with these joins, unless a facet has no partner or several."""
    limits.require(BYTES_PER_SIMPLEX * count, "moves on a gluing")
    return glued(joins.shape[1] - 2, count, joins.astype(np.int32), watch)


@cache
def _chain_count(corners: int) -> int:
    """Count the chains in a simplex by their largest face, below which is a chain or nothing."""
    return sum(comb(corners, size) * _ending_in(size) for size in range(1, corners + 1))


@cache
def _ending_in(corners: int) -> int:
    return 1 + sum(comb(corners, size) * _ending_in(size) for size in range(1, corners))
