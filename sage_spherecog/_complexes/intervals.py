"""The links of all the k-cells of a simplicial poset, side by side in one poset.

The link of a cell is the interval above it. So a cell of one of these links is a coface together
with a choice of k + 1 of its vertices, which span the *centre* whose link it lies in. It has the
number ``coface * choices + choice``, so its boundary follows from the coface's by arithmetic.
"""

from functools import cache, cached_property
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .cells import Cells
from .faces import Faces
from .witnesses import Steps


class AllLinks(Faces):
    """The disjoint union of the links of the k-cells. Its level j is made of (k + 1 + j)-cells."""

    def __init__(self, whole: Cells, k: int, watch: Watch) -> None:
        self._whole, self._k = whole, k
        self._choices = [comb(n + 1, k + 1) for n in range(k + 1, whole.dimension + 1)]
        counts = [f * c for f, c in zip(whole.f_vector[k + 1 :], self._choices, strict=True)]
        limits.require_index(max(counts), f"cells in the links of the {k}-cells")
        limits.require(sum(4 * (j + 2) * n for j, n in enumerate(counts)), "the links")
        boundary = [np.empty((counts[0], 0), np.int32)]
        for level in range(1, len(counts)):
            watch.check()
            dropped, choice = _pattern(k + 1 + level, k)
            table = whole.boundary[k + 1 + level].take(dropped, axis=1)
            table *= self._choices[level - 1]
            table += choice
            boundary.append(table.reshape(-1, level + 1))
        super().__init__(boundary)

    def name(self, level: int, cells: NDArray[Any]) -> list[list[int]]:
        """A cell of a link has the name of its coface."""
        return self._whole.name(self._k + 1 + level, cells // self._choices[level])

    @cached_property
    def centres(self) -> list[IntArray]:
        """For each level, the k-cell in whose link each cell lies."""
        centres = [self._whole.boundary[self._k + 1][:, ::-1].ravel()]
        for table in self.boundary[1:]:
            centres.append(centres[-1][table[:, 0]])
        return centres

    @cached_property
    def _grouped(self) -> list[tuple[NDArray[Any], NDArray[Any]]]:
        """For each level, the cells in order of their centres, and where each link starts."""
        orders = [np.argsort(centres, kind="stable") for centres in self.centres]
        starts = [np.cumsum([0, *np.bincount(centres)]) for centres in self.centres]
        return list(zip(orders, starts, strict=True))

    def split(self, levels: list[IntArray]) -> list[Steps]:
        """Return the part in each link of the steps of a matching, level by level."""
        names, steps, below = [], [], np.array([-1])
        for level, (order, start) in enumerate(self._grouped):
            k, centres = self._k + 1 + level, self.centres[level]
            cofaces = np.array(self._whole.name(k, np.arange(self._whole.f_vector[k])), np.int32)
            names.append(np.split(cofaces[order // self._choices[level]], start[1:-1]))
            # The position of each cell in its own link. The last entry keeps -1 as it is.
            position = np.full(len(order) + 1, -1, np.int32)
            position[order] = np.arange(len(order)) - start[centres[order]]
            owners = centres[levels[level][:, 0]]
            cells, free = levels[level][np.argsort(owners, kind="stable")].T
            ends = np.cumsum(np.bincount(owners, minlength=len(start) - 1))
            steps.append(np.split(np.column_stack([position[cells], below[free]]), ends[:-1]))
            below = position
        return list(map(Steps, zip(*names, strict=True), zip(*steps, strict=True)))

    def link(self, centre: int) -> Cells:
        """Return one of the links on its own."""
        members = [order[start[centre] : start[centre + 1]] for order, start in self._grouped]
        boundary = [np.empty((len(members[0]), 0), np.int32)]
        for level in range(1, len(members)):
            faces = self.boundary[level][members[level]]
            boundary.append(np.searchsorted(members[level - 1], faces).astype(np.int32))
        return Cells(boundary, lambda level, cells: self.name(level, members[level][cells]))


@cache
def _pattern(n: int, k: int) -> tuple[NDArray[np.intp], IntArray]:
    """Describe the boundaries of the link cells in one n-cell, choice by choice.

    For each vertex outside a choice, give its position, and the number that the choice has in the
    face without that vertex.
    """
    smaller = {choice: i for i, choice in enumerate(combinations(range(n), k + 1))}
    pairs = [
        (dropped, smaller[tuple(vertex - (vertex > dropped) for vertex in choice)])
        for choice in combinations(range(n + 1), k + 1)
        for dropped in range(n + 1)
        if dropped not in choice
    ]
    positions, numbers = zip(*pairs, strict=True)
    return np.array(positions, np.intp), np.array(numbers, np.int32)
