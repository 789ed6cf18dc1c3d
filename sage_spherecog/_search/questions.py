"""The table of questions: for each claim, what settles it."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from .cell_subject import GluingSubject
from .evidence import MANIFOLD, Evidence
from .inquiry import Inquiry, Resumable
from .links import links_of
from .schedule import Search, pursue
from .simplicial_subject import SimplicialSubject
from .steps import ALGORITHMS, COLLAPSE_STEPS, sphere_steps
from .subject import Subject


class Question:
    """One question about one complex. It can say what it has learnt after being cut short."""

    def __init__(
        self, inquiry: Inquiry, seed: int, algorithms: tuple[str, ...] = ALGORITHMS
    ) -> None:
        self.inquiry, self._seed, self._algorithms = inquiry, seed, algorithms
        self._search: Resumable | None = None

    @cached_property
    def subject(self) -> Subject:
        """The input."""
        packed, inquiry = self.inquiry.packed, self.inquiry
        if packed._gluing is not None:
            return GluingSubject(packed._gluing, inquiry)
        return SimplicialSubject(packed._blocks, len(packed._labels), inquiry)

    def settle(self, claim: str) -> Evidence | None:
        """Return the evidence for or against ``claim`` that the effort suffices for."""
        return _QUESTIONS[claim](self, self.subject)

    def report(self) -> dict[str, Any]:
        """Return what has been learnt."""
        return self._search.report() if self._search else {}

    def _sphere(self, subject: Subject) -> Evidence | None:
        if isinstance(subject, GluingSubject) and subject.gluing.is_void:
            return Evidence(False, {"rule": "void"})
        if subject.dimension < 1:
            return _points(subject.size, wanted=(0, 2))
        rows = sphere_steps(self._algorithms)
        return self._pursue(Search(subject, self._seed, rows), subject)

    def _ball(self, subject: Subject) -> Evidence | None:
        """By Newman's theorem, a cone on the boundary must make it a sphere."""
        if subject.dimension < 1:
            return _points(subject.size, wanted=(1,))
        if (defect := subject.impurity() or subject.bad_ridge(boundary=True)) is not None:
            return defect
        closed = subject.coned()
        return self._sphere(closed) if closed else Evidence(False, {"rule": "no_boundary"})

    def _manifold(self, subject: Subject, boundary: bool = False) -> Evidence | None:
        """Every vertex link must be a PL sphere, or with ``boundary`` a PL sphere or ball."""
        if subject.dimension < 1:
            return MANIFOLD
        defect = subject.impurity() or subject.bad_ridge(boundary, for_links=True)
        if defect is None and boundary and subject.dimension > 1 and (closed := subject.coned()):
            subject, defect = closed, closed.bad_ridge(for_links=True)
        return defect or self._pursue(links_of(subject, self._seed, with_apex=False), subject)

    def _collapsible(self, subject: Subject) -> Evidence | None:
        return self._pursue(Search(subject, self._seed, COLLAPSE_STEPS, with_links=False), subject)

    def _pursue(self, search: Resumable, subject: Subject) -> Evidence | None:
        self._search = search
        return pursue(search, subject)


_QUESTIONS: dict[str, Callable[[Question, Subject], Evidence | None]] = {
    "sphere": Question._sphere,
    "ball": Question._ball,
    "manifold": Question._manifold,
    "manifold_with_boundary": partial(Question._manifold, boundary=True),
    "collapsible": Question._collapsible,
}


def _points(count: int, wanted: tuple[int, ...]) -> Evidence:
    """Decide ``count`` points. The spheres among them have 0 or 2, and the ball has 1."""
    if count in wanted:
        return Evidence(True, {"rule": "low_dimension"})
    if count in (0, 2):
        return Evidence(False, {"rule": "no_boundary"})
    return Evidence(False, {"rule": "ridge", "ridge": [], "count": count})
