"""Replace what a stuck shelling has covered by the cone on its boundary.

The shelled facets form a PL ball (Danaraj and Klee), and so does that cone. If the ball meets the
other facets only in its boundary, the exchange keeps the PL type of any complex.
"""

import numpy as np

from .._complexes.witnesses import ShelledLinks
from .._kernels.shelling import find_pinch
from .._runtime import limits
from .._runtime.types import IntArray
from .evidence import Evidence
from .inquiry import LinkEntry
from .simplicial_subject import SimplicialSubject
from .subject import Successor


def coned_size(subject: SimplicialSubject, order: IntArray) -> int:
    """Return the number of facets once the ball that ``order`` shells is replaced."""
    rest, at_ball = _rest(subject, order)
    return len(rest) + int(np.count_nonzero(at_ball))


def pinch(subject: SimplicialSubject, order: IntArray) -> Evidence | None:
    """Refute the complex if a face inside the ball lies in a further facet.

    The part of its link in the ball is then closed, and no ridge leads out of it.
    """
    facets = subject.facets
    found = find_pinch(facets, subject.neighbours, subject.vertex_count, order, subject.watch)
    if found is None:
        return None
    face, *holders = found
    apart = [subject.name_vertices(np.setdiff1d(facets[i], face)).tolist() for i in holders]
    in_link = {"rule": "disconnected", "facets": apart}
    names = subject.name_vertices(face).tolist()
    return Evidence(False, {"rule": "bad_link", "face": names, "proof": in_link})


def cone_off(subject: SimplicialSubject, order: IntArray) -> Successor:
    """Replace the ball, in which there must be no ``pinch``."""
    rest, at_ball = _rest(subject, order)
    rows, columns = np.nonzero(at_ball)
    limits.require(16 * (len(rest) + len(rows)) * (subject.dimension + 1), "coning off a ball")
    cone = subject.facets[rest[rows]]
    cone[np.arange(len(rows)), columns] = subject.vertex_count
    part = subject.part(np.concatenate([subject.facets[rest], cone]), ())
    apex = int(subject.name_vertices([subject.vertex_count])[0])
    inquiry = subject.inquiry.afresh(apex + 1)
    coned = SimplicialSubject(part.blocks, part.vertex_count, inquiry, part.names)

    def links() -> list[LinkEntry]:
        """Only the certificate's own table may hold many entries as one."""
        table = inquiry.link_table()()
        return [e for t in table for e in (t.entries() if isinstance(t, ShelledLinks) else [t])]

    def carry_back(evidence: Evidence) -> Evidence:
        proof = {
            "rule": "coning",
            "order": subject.name_order(order),
            "apex": apex,
            "links": links if evidence.needs_manifold else [],
            "result": evidence.proof,
        }
        return Evidence(evidence.answer, proof)

    return Successor(coned, carry_back)


def _rest(subject: SimplicialSubject, order: IntArray) -> tuple[IntArray, IntArray]:
    """Return the facets outside the ball, and for each of their ridges whether the ball has it."""
    shelled = np.zeros(subject.size, np.int32)
    shelled[order] = 1
    rest = np.flatnonzero(shelled == 0).astype(np.int32)
    return rest, shelled[subject.neighbours[rest]]
