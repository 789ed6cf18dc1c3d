"""A subdivided gluing, or a link in one, as the subject of the search."""

from collections.abc import Callable
from functools import cached_property
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.cells import Cells, subdivide, with_cone
from .._complexes.gluing import Gluing
from .._kernels.pairing import Pairing
from .._topology.gluings.tables import Table, table_of_gluing
from .evidence import Evidence
from .inquiry import FaceName, Inquiry
from .subject import Subject

_WORK_PER_FLAG = 5000


class CellSubject(Subject):
    """A simplicial poset. Its cells have names, since their vertices do not tell them apart."""

    #: In a link, says whether the links in it, which are those of larger cells, are proved.
    has_good_links: Callable[[], bool] | None = None

    def __init__(self, cells: Cells, inquiry: Inquiry, face: FaceName = ()) -> None:
        super().__init__(cells.f_vector[-1], cells.dimension, inquiry, face)
        self._cells = cells

    def faces(self) -> Cells:
        return self._cells

    def impurity(self) -> Evidence | None:
        cells = self.faces()
        for k in range(0 if cells.unpinched else cells.dimension):
            counts = cells.coface_counts(k)
            if not counts.all():
                faces = [cells.name_of(cells.dimension, 0), cells.name_of(k, int(counts.argmin()))]
                return Evidence(False, {"rule": "impure", "faces": faces})
        return None

    def bad_ridge(self, boundary: bool = False, for_links: bool = False) -> Evidence | None:
        cells = self.faces()
        counts = cells.coface_counts(self.dimension - 1)
        if (bad := counts > 2 if boundary else counts != 2).any():
            ridge = int(bad.argmax())
            name = cells.name_of(self.dimension - 1, ridge)
            return Evidence(False, {"rule": "ridge", "ridge": name, "count": int(counts[ridge])})
        table, own = cells.boundary[-1], np.arange(1, self.size + 1)
        sums = np.bincount(table.ravel(), weights=own.repeat(self.dimension + 1)).astype(np.int64)
        self.neighbours = (sums[table] - own[:, np.newaxis] - 1).astype(np.int32)
        return None

    def coned(self) -> Subject | None:
        ridges = np.flatnonzero(self.faces().coface_counts(self.dimension - 1) == 1)
        if not len(ridges):
            return None
        closed = CellSubject(with_cone(self.faces(), ridges), self.inquiry)
        closed.has_apex = True
        return closed

    def face_work(self) -> int:
        return 0

    def known_euler(self) -> int:
        return self.faces().euler_characteristic()

    def name_cells(self, k: int, cells: NDArray[Any]) -> list[list[int]]:
        return self.faces().name(k, np.asarray(cells))


class GluingSubject(CellSubject):
    """The first barycentric subdivision of a gluing, which is built only if it is needed."""

    def __init__(self, gluing: Gluing, inquiry: Inquiry) -> None:
        corners = gluing.dimension + 1
        flags = gluing.sizes.count(corners) * factorial(corners)
        Subject.__init__(self, flags, gluing.dimension, inquiry, ())
        self.gluing = gluing

    @cached_property
    def _cells(self) -> Cells:  # type: ignore[override]
        return subdivide(self.gluing, self.watch)

    @cached_property
    def table(self) -> Table | None:
        """The gluing's own simplices, if they are tetrahedra or pentachora and close up."""
        return table_of_gluing(self.gluing)

    @cached_property
    def pairing(self) -> Pairing | None:
        """The gluing, if it is tetrahedra alone or pentachora, closed, and has no twisted face."""
        if len(set(self.gluing.sizes)) != 1 or self.table is None:
            return None
        pairing = Pairing(self.table, self.watch)
        return None if pairing.has_twisted_face() else pairing

    def impurity(self) -> Evidence | None:
        return None if self.pairing else super().impurity()

    def bad_ridge(self, boundary: bool = False, for_links: bool = False) -> Evidence | None:
        return None if self.pairing else super().bad_ridge(boundary, for_links)

    def disconnection(self) -> Evidence | None:
        if self.pairing and self.pairing.is_connected():
            return None
        return super().bad_ridge() or super().disconnection()

    def known_euler(self) -> int:
        return self.pairing.euler_characteristic() if self.pairing else super().known_euler()

    def coned(self) -> Subject | None:
        return None if self.pairing else super().coned()

    def last_work(self) -> int:
        if self.dimension == 4 and self.table:
            # What a short walk leaves open mostly takes a very long one, and censuses are large.
            return min(_WORK_PER_FLAG * self.size, super().last_work())
        return super().last_work()
