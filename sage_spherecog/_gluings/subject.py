"""A subdivided gluing, or a link in one, as the subject of the search."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import ridges
from .._search.inquiry import FaceName, Inquiry
from .._search.links import Links
from .._search.rules import Evidence
from .._search.subject import Subject
from .cells import Cells

_WORK_PER_FLAG = 5000


class CellSubject(Subject):
    """A pure simplicial poset of positive dimension. It has no ``facets``, only ``faces``."""

    def __init__(
        self, cells: Cells, inquiry: Inquiry, links: Callable[[int], Links], face: FaceName = ()
    ) -> None:
        super().__init__(cells.boundary[-1], cells.f_vector[0], inquiry, face=face)
        self.facets = None  # type: ignore[assignment]
        self._faces = self.cells = cells
        self._links = links

    def elementary_evidence(self) -> Evidence | None:
        cells, dimension = self.cells, self.dimension
        if (evidence := bad_ridge(cells)) is not None:
            return evidence
        table, own = cells.boundary[-1], np.arange(self.size)
        sums = np.bincount(table.ravel(), weights=own.repeat(dimension + 1)).astype(np.int64)
        self.neighbours = (sums[table] - own[:, np.newaxis]).astype(np.int32)
        if (apart := ridges.first_unreached(self.neighbours, self.watch)) is not None:
            facets = cells.name(dimension, np.array([0, apart]))
            return Evidence(False, {"rule": "disconnected", "facets": facets})
        euler = sum(cells.f_vector[::2]) - sum(cells.f_vector[1::2])
        if euler != 1 + (-1) ** dimension:
            return Evidence(False, {"rule": "euler", "characteristic": euler})
        return Evidence(True, {"rule": "low_dimension"}) if dimension <= 2 else None

    def last_work(self) -> int:
        if self.dimension == 4 and self.own_simplices:
            # What a short walk leaves open mostly takes a very long one, and censuses are large.
            return min(_WORK_PER_FLAG * self.size, super().last_work())
        return super().last_work()

    def links(self, seed: int) -> Links:
        return self._links(seed)

    def name_cells(self, k: int, cells: NDArray[Any]) -> list[list[int]]:
        return self.cells.name(k, np.asarray(cells))


def impurity(cells: Cells) -> Evidence | None:
    """Return two maximal cells of different dimensions, if there are any."""
    for k in range(0 if cells.unpinched else cells.dimension):
        counts = cells.coface_counts(k)
        if not counts.all():
            faces = [cells.name_of(cells.dimension, 0), cells.name_of(k, int(counts.argmin()))]
            return Evidence(False, {"rule": "impure", "faces": faces})
    return None


def bad_ridge(cells: Cells, boundary: bool = False) -> Evidence | None:
    """Return a ridge that is not in two facets; with ``boundary``, one that is in more."""
    counts = cells.coface_counts(cells.dimension - 1)
    bad = counts > 2 if boundary else counts != 2
    if not bad.any():
        return None
    ridge = int(bad.argmax())
    name = cells.name_of(cells.dimension - 1, ridge)
    return Evidence(False, {"rule": "ridge", "ridge": name, "count": int(counts[ridge])})
