"""The cells that the search works on: the subdivision of a gluing, and a cone on its boundary."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import subdivision
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .faces import Faces
from .gluing import Gluing

#: The apex of a cone is ``[APEX]``, and the cone over a cell is ``APEX`` before the cell's name.
APEX = -1


class Cells(Faces):
    """A simplicial poset whose cells have names of their own, since their vertices do not tell."""

    def __init__(
        self,
        boundary: list[IntArray],
        name: Callable[[int, NDArray[Any]], list[list[int]]],
        unpinched: bool = False,
    ) -> None:
        super().__init__(boundary)
        #: Gives the certificate's names of some k-cells.
        self.name = name
        #: Whether it is known to be pure, with the facets at each cell connected through ridges.
        self.unpinched = unpinched

    def name_of(self, k: int, cell: int) -> list[int]:
        return self.name(k, np.array([cell]))[0]

    def coface_counts(self, k: int) -> NDArray[np.intp]:
        """Return for each k-cell the number of (k+1)-cells that it lies in."""
        return np.bincount(self.boundary[k + 1].ravel(), minlength=self.f_vector[k])


def subdivide(gluing: Gluing, watch: Watch) -> Cells:
    """Return the first barycentric subdivision, with the names that ``Gluing`` describes."""
    width = gluing.dimension + 1
    sizes = Counter(gluing.sizes)
    chains = sum(count * _chain_count(size) for size, count in sizes.items())
    limits.require(chains * (4 + 8 * width), "the barycentric subdivision of the gluing")
    limits.require_index(chains, "cells in the subdivided simplices")
    rows = [(s, t, *image, *(-1,) * (width - len(image))) for s, t, image in gluing.joins]
    joins = np.array(rows, np.int32).reshape(len(rows), width + 2)
    boundary, names = subdivision.subdivide(np.array(gluing.sizes, np.int32), joins, watch)
    # Where all simplices are of one size, every join identifies two facets.
    return Cells(boundary, lambda k, cells: names[k][cells].tolist(), unpinched=len(sizes) == 1)


@cache
def _chain_count(corners: int) -> int:
    """Return the number of non-empty chains of non-empty faces of a simplex."""
    ordered_partitions = [1]
    for n in range(1, corners + 1):
        ordered_partitions.append(sum(comb(n, k) * ordered_partitions[k] for k in range(n)))
    return 2 * ordered_partitions[-1] - 1


def with_cone(cells: Cells, ridges: NDArray[Any]) -> Cells:
    """Return ``cells`` with a cone on ``ridges``. On each level the new cells come last."""
    limits.require(8 * cells.incidences, "the cone on the boundary")
    bases = [ridges]
    for table in cells.boundary[-2:0:-1]:
        bases.insert(0, np.unique(table[bases[0]]))
    old = cells.f_vector
    boundary = [np.empty((old[0] + 1, 0), np.int32)]
    for k, base in enumerate(bases):
        sides = np.zeros((len(base), 1), np.intp)
        if k:
            sides = np.searchsorted(bases[k - 1], cells.boundary[k][base])
        cones = np.column_stack([old[k] + sides, base]).astype(np.int32)
        boundary.append(np.concatenate([cells.boundary[k + 1], cones]))

    def name(k: int, wanted: NDArray[Any]) -> list[list[int]]:
        is_old = wanted < old[k]
        kept = iter(cells.name(k, wanted[is_old]))
        below = iter(cells.name(k - 1, bases[k - 1][wanted[~is_old] - old[k]]) if k else ())
        return [next(kept) if flag else [APEX, *next(below, ())] for flag in is_old.tolist()]

    return Cells(boundary, name)
