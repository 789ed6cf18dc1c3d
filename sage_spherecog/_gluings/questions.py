"""The recognisers' questions about a gluing, asked of its first barycentric subdivision."""

import math
from functools import cached_property

import numpy as np

from .._kernels.pairing import Pairing
from .._search.links import Links
from .._search.questions import Question
from .._search.rules import Evidence
from .._search.schedule import Search, pursue
from .cells import Cells, subdivide, with_cone
from .corners import CornerLinks
from .gluing import Gluing
from .journey import Journey
from .links import CellLinks
from .subject import CellSubject, bad_ridge, impurity
from .tables import Table, table_of_gluing
from .walk import leg_work

_SHORT_WALK_LEGS = 2


class GluingQuestion(Question):
    """One question about a packed gluing."""

    def sphere(self) -> Evidence | None:
        if (evidence := self._short_walk()) is not None:
            return evidence
        cells = self._subdivide()
        if cells.dimension < 1:
            return _points(sum(cells.f_vector), wanted=(0, 2))
        return impurity(cells) or self._search_sphere(cells, coned=False)

    def ball(self) -> Evidence | None:
        cells = self._subdivide()
        if cells.dimension < 1:
            return _points(sum(cells.f_vector), wanted=(1,))
        if (defect := impurity(cells) or bad_ridge(cells, boundary=True)) is not None:
            return defect
        closed = _closed(cells)
        if closed is cells:
            return Evidence(False, {"rule": "no_boundary"})
        return self._search_sphere(closed, coned=True)

    def manifold(self, boundary: bool = False) -> Evidence | None:
        cells = closed = self._subdivide()
        if cells.dimension < 1:
            return Evidence(True, {"rule": "vertex_links"})
        defect = impurity(cells) or bad_ridge(cells, boundary)
        if defect is None and boundary and cells.dimension > 1:
            closed = _closed(cells)
            defect = bad_ridge(closed)
        if defect is not None:
            return defect
        links = self._links = self._with_corners(
            CellLinks(closed, self.inquiry, self.seed, range(cells.f_vector[0]))
        )
        return pursue(links, CellSubject(closed, self.inquiry, lambda seed: links), self.effort)

    def vertices(self) -> None:
        return None

    @property
    def _gluing(self) -> Gluing:
        assert self.packed._gluing is not None
        return self.packed._gluing

    @cached_property
    def _table(self) -> Table | None:
        return table_of_gluing(self._gluing)

    @cached_property
    def _pentachora(self) -> Pairing | None:
        """The gluing, if it is made of pentachora alone, is closed and has no twisted face."""
        if set(self._gluing.sizes) != {5} or self._table is None:
            return None
        pairing = Pairing(self._table, self.inquiry.watch)
        return None if pairing.has_twisted_face() else pairing

    def _subdivide(self) -> Cells:
        return subdivide(self._gluing, self.inquiry.watch)

    def _short_walk(self) -> Evidence | None:
        """Prove most small 4-spheres in less time than it would take to subdivide them."""
        if self.effort < 1 or "bistellar" not in self.algorithms or self._pentachora is None:
            return None
        if not self._pentachora.is_connected():
            return None
        assert self._table is not None
        work = _SHORT_WALK_LEGS * leg_work(0)
        proof = Journey(self._table, "simplices", self.seed).advance(work, self.inquiry.watch)
        if proof is None:
            return None
        links = CornerLinks(self._pentachora, self.inquiry, self.seed)
        if not self.assume_manifold and links.advance(work, False) is None:
            return None
        self._links = links
        return Evidence(True, proof)

    def _with_corners(self, links: CellLinks) -> Links:
        if self._pentachora is None:
            return links
        return CornerLinks(self._pentachora, self.inquiry, self.seed, links)

    def _search_sphere(self, cells: Cells, coned: bool) -> Evidence | None:
        vertices = range(cells.f_vector[0])
        if self.assume_manifold:
            # All but the apex: a contractible manifold need not be bounded by a sphere.
            vertices = vertices[-1:] if coned else range(0)

        def links(seed: int) -> Links:
            found = CellLinks(cells, self.inquiry, seed, vertices, self.assume_manifold)
            return found if self.assume_manifold else self._with_corners(found)

        subject = CellSubject(cells, self.inquiry, links)
        subject.own_simplices = None if coned else self._table
        self.inquiry.endless = math.isinf(self.effort)
        self._search = Search(subject, self.seed, self.algorithms)
        return pursue(self._search, subject, self.effort)


def _closed(cells: Cells) -> Cells:
    ridges = np.flatnonzero(cells.coface_counts(cells.dimension - 1) == 1)
    return with_cone(cells, ridges) if len(ridges) else cells


def _points(count: int, wanted: tuple[int, ...]) -> Evidence:
    """Decide ``count`` points. The spheres among them have 0 or 2, and the ball has 1."""
    if count in wanted:
        return Evidence(True, {"rule": "low_dimension"})
    if count in (0, 2):
        return Evidence(False, {"rule": "no_boundary"})
    return Evidence(False, {"rule": "ridge", "ridge": [], "count": count})
