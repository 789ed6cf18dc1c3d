"""Reduce "sphere?", "ball?" and "manifold?" to searches on one closed pseudomanifold."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._packed import PackedComplex
from . import elementary
from .inquiry import Inquiry
from .links import Links, VertexLinks, bad_link
from .rules import Evidence
from .schedule import ALGORITHMS, Search, pursue
from .subject import Subject


@dataclass
class Question:
    """One question about one complex. It can say what it has learnt after being cut short."""

    packed: PackedComplex
    inquiry: Inquiry
    seed: int
    effort: float
    algorithms: Collection[str] = ALGORITHMS
    assume_manifold: bool = False
    _search: Search | None = None
    _links: Links | None = None

    def sphere(self) -> Evidence | None:
        """Is it a PL sphere?"""
        if not self.packed._blocks:
            return Evidence(True, {"rule": "low_dimension"})
        return elementary.impurity(self.packed._blocks) or self._is_sphere(self._subject())

    def ball(self) -> Evidence | None:
        """Is it a PL ball? By Newman's theorem, a cone on its boundary must make it a sphere."""
        if not self.packed._blocks:
            return Evidence(False, {"rule": "no_boundary"})
        subject = self._subject()
        defect = elementary.impurity(self.packed._blocks) or elementary.bad_ridge(subject, True)
        if defect is not None:
            return defect
        closed = self._closed(subject)
        if closed is subject:
            return Evidence(False, {"rule": "no_boundary"})
        return self._is_sphere(closed)

    def manifold(self, boundary: bool = False) -> Evidence | None:
        """Is every vertex link a PL sphere, or with ``boundary`` a PL sphere or ball?"""
        if (defect := elementary.impurity(self.packed._blocks)) is not None:
            return defect
        if self.packed.dimension() < 1:
            return Evidence(True, {"rule": "vertex_links"})
        subject = closed = self._subject()
        defect = elementary.bad_ridge(subject, boundary, stars=not boundary)
        if defect is None and boundary and subject.dimension > 1:
            closed = self._closed(subject)
            defect = None if closed is subject else elementary.bad_ridge(closed)
        if defect is not None:
            # The first vertex of a ridge is never the apex.
            vertex, *rest = defect.proof["ridge"]
            return Evidence(False, bad_link(vertex, {**defect.proof, "ridge": rest}))
        self._links = VertexLinks(closed, self.seed, limit=subject.vertex_count)
        return pursue(self._links, closed, self.effort)

    def vertices(self) -> Sequence[Hashable] | None:
        """Return the user's vertices, to which the numbers in a proof refer."""
        return self.packed._labels

    def used_links(self) -> bool:
        """Return whether a True leans on the table of links, or on the assumption."""
        return self._links is not None or (self._search is not None and self._search.used_links)

    def report(self) -> dict[str, Any]:
        """Return what has been learnt."""
        started = self._search or self._links
        return started.report() if started else {}

    def _subject(self) -> Subject:
        return Subject(self.packed._blocks[0], len(self.packed._labels), self.inquiry)

    def _closed(self, subject: Subject) -> Subject:
        """Return ``subject`` with a cone on its boundary."""
        cone = elementary.cone_on_boundary(subject)
        if not len(cone):
            return subject
        facets = np.concatenate([subject.facets, cone])
        return Subject(facets, subject.vertex_count + 1, self.inquiry)

    def _is_sphere(self, subject: Subject) -> Evidence | None:
        if self.assume_manifold:
            # All but the apex: a contractible manifold need not be bounded by a sphere.
            self.inquiry.good_vertices[:-1] = True
        self._search = Search(subject, self.seed, self.algorithms)
        return pursue(self._search, subject, self.effort)
