"""The recognisers' questions about a gluing, asked of its first barycentric subdivision."""

import numpy as np

from .._search.questions import Question
from .._search.rules import Evidence
from .._search.schedule import Search, pursue
from .cells import Cells, subdivide, with_cone
from .links import CellLinks
from .subject import CellSubject, bad_ridge, impurity


class GluingQuestion(Question):
    """One question about a packed gluing."""

    def sphere(self) -> Evidence | None:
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
        links = self._links = CellLinks(closed, self.inquiry, self.seed, range(cells.f_vector[0]))
        return pursue(links, CellSubject(closed, self.inquiry, lambda seed: links), self.effort)

    def vertices(self) -> None:
        return None

    def _subdivide(self) -> Cells:
        assert self.packed._gluing is not None
        return subdivide(self.packed._gluing, self.inquiry.watch)

    def _search_sphere(self, cells: Cells, coned: bool) -> Evidence | None:
        vertices = range(cells.f_vector[0])
        if self.assume_manifold:
            # All but the apex: a contractible manifold need not be bounded by a sphere.
            vertices = vertices[-1:] if coned else range(0)

        def links(seed: int) -> CellLinks:
            return CellLinks(cells, self.inquiry, seed, vertices, self.assume_manifold)

        subject = CellSubject(cells, self.inquiry, links)
        if not coned:
            subject.gluing = self.packed._gluing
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
