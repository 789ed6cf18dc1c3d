"""Greedy shelling. A shellable closed pseudomanifold is a PL sphere (Danaraj and Klee)."""

from ..._kernels.shelling import shell
from ..._runtime import limits
from ..evidence import Evidence
from ..simplicial_subject import SimplicialSubject
from .step import Step

_LEAST_TRIES = 4


class Shelling(Step):
    """Look for a shelling. It needs neither the faces nor the links."""

    has_begun: bool = False

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not isinstance(subject, SimplicialSubject):
            return None
        facets = subject.facets
        limits.require(5 * facets.nbytes, "a shelling")
        if not self.has_begun:
            self.has_begun, work = True, max(work, _LEAST_TRIES * 2 * facets.size)
        order, _ = shell(
            facets, subject.neighbours, subject.vertex_count, seed, work, subject.watch
        )
        if len(order) < subject.size:
            return None
        return Evidence(True, {"rule": "shelling", "order": lambda: subject.name_facets(order)})
