"""Take the complex as a gluing of simplices, and move it until a Morse round succeeds."""

import math

import numpy as np

from ..._topology.gluings.journey import Journey
from ..._topology.gluings.tables import LARGEST, table_of_facets
from ..._topology.gluings.walk import leg_work
from ..cell_subject import CellSubject, GluingSubject
from ..evidence import Evidence
from .step import Step

_ENDLESS_WORK_UNIT = 2**13
_SHORT_WALK_LEGS = 2


class Pachner(Step):
    """Look for moves that lead to a spherical or a Property R vector, in dimension 3 or 4."""

    journey: Journey | None = None

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject, findings = self.subject, self.subject.findings
        self.journey = self.journey or self._set_out(work, seed)
        if self.journey is None:
            return None
        only_true_is_left = findings.simply_connected and findings.homology_sphere
        if math.isinf(subject.inquiry.effort) and subject.dimension == 4 and only_true_is_left:
            # A shared walk may have taken minutes. Get to its end before the others spend as long.
            work *= max(1, work // _ENDLESS_WORK_UNIT)
        proof = self.journey.advance(work, subject.watch)
        return None if proof is None else Evidence(True, proof, needs_manifold=True)

    def _set_out(self, work: int, seed: int) -> Journey | None:
        subject, walks = self.subject, self.subject.inquiry.walks
        if subject.dimension not in (3, 4) or not isinstance(subject, CellSubject):
            return None
        if isinstance(subject, GluingSubject) and subject.table is not None:
            return Journey(subject.table, "simplices", seed, walks)
        if subject.size > LARGEST or work < leg_work(subject.size):
            return None
        names = subject.name_facets(np.arange(subject.size))
        ridges = subject.faces().boundary[-1][sorted(range(subject.size), key=names.__getitem__)]
        return Journey(table_of_facets(ridges), "facets", seed, walks)


class ShortWalk(Pachner):
    """Prove most small 4-spheres in less time than it would take to subdivide them."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not isinstance(subject, GluingSubject) or subject.inquiry.effort < 1:
            return None
        if subject.pentachora is None or not subject.pentachora.is_connected():
            return None
        return super().attempt(_SHORT_WALK_LEGS * leg_work(0), seed)
