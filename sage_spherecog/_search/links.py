"""Choose the search for a proof that a subject is a combinatorial manifold."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .cell_links import CellLinks
from .cell_subject import CellSubject, GluingSubject
from .corner_links import CornerLinks
from .evidence import MANIFOLD, Evidence
from .inquiry import Resumable
from .simplicial_subject import SimplicialSubject
from .subject import Subject
from .vertex_links import VertexLinks


def links_of(subject: Subject, seed: int, with_apex: bool = True) -> Resumable:
    """Return a search whose True means that the inquiry's table of links is complete."""
    inquiry, left_out = subject.inquiry, subject.has_apex and not with_apex
    if isinstance(subject, SimplicialSubject):
        return VertexLinks(subject, seed, subject.vertex_count - left_out)
    assert isinstance(subject, CellSubject)
    if subject.has_good_links is not None:
        return _Known(subject.has_good_links)
    if inquiry.assumed and not subject.has_apex:
        return _Known(lambda: True)

    def all_links() -> Resumable:
        vertices = range(subject.faces().f_vector[0] - left_out)
        return CellLinks(
            subject.faces(), inquiry, seed, vertices[-1:] if inquiry.assumed else vertices
        )

    if isinstance(subject, GluingSubject) and subject.pairing is not None:
        return CornerLinks(subject.pairing, inquiry, seed, all_links)
    return all_links()


class _Known(NamedTuple):
    """Links that are assumed, or that another search is responsible for."""

    are_good: Callable[[], bool]

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        return MANIFOLD if self.are_good() else None

    def report(self) -> dict[str, Any]:
        return {}
