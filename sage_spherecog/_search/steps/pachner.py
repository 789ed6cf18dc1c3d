"""Take the complex as a gluing of simplices, and move it until a Morse round succeeds."""

import math
from functools import partial

from ..._runtime.options import derive
from ..._topology.gluings.descent import Descent, moves_node
from ..._topology.gluings.journey import Journey
from ..._topology.gluings.tables import LARGEST, gluing_of_table
from ..._topology.gluings.walk import LARGEST_CANONICAL, leg_work
from ..cell_subject import GluingSubject
from ..evidence import Evidence
from ..links import links_of
from ..subject import Shrunk
from .step import Step

_ENDLESS_WORK_UNIT = 2**13
_SHORT_WALK_LEGS = 16
_MOST_IDLE_LEGS = 20
_LEAST_WORK_PER_START = 10**7


class Pachner(Step):
    """Look for moves that lead to a spherical or a Property R vector, in dimension 3 or 4."""

    journey: Journey | None = None

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject, findings = self.subject, self.subject.findings
        self.journey = self.journey or self._set_out(work, seed)
        if self.journey is None:
            return None
        only_true_is_left = findings.simply_connected and findings.homology_sphere
        # For any other subject, moves on the input may yet bring a better start.
        is_input = isinstance(subject, GluingSubject) and (
            subject.gluing is subject.inquiry.packed._gluing
        )
        is_endless = math.isinf(subject.inquiry.effort)
        if is_endless and is_input and subject.dimension == 4 and only_true_is_left:
            # A shared walk may have taken minutes. Get to its end before the others spend as long.
            work *= max(1, work // _ENDLESS_WORK_UNIT)
        proof = self.journey.advance(work, subject.watch)
        return None if proof is None else Evidence(True, proof, needs_manifold=True)

    def _set_out(self, work: int, seed: int) -> Journey | None:
        subject, walks = self.subject, self.subject.inquiry.walks
        if subject.dimension not in (3, 4):
            return None
        if isinstance(subject, GluingSubject) and subject.table is not None:
            return Journey(subject.table, "simplices", seed, walks)
        # Bistellar moves have had as much work by then, so they have stalled.
        if subject.size > LARGEST or work < leg_work(subject.size):
            return None
        return Journey(subject.glued_facets(), "facets", seed, walks)


class ShortWalk(Pachner):
    """Prove most small 4-spheres in less time than it would take to subdivide them."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not isinstance(subject, GluingSubject) or subject.inquiry.effort < 1:
            return None
        if subject.dimension != 4 or not subject.pairing:
            return None
        subject.is_walked = True
        return super().attempt(_SHORT_WALK_LEGS * leg_work(0), seed)


class Shrinking(Step):
    """Shrink a large gluing of a manifold, at about the cost of subdividing it."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not isinstance(subject, GluingSubject) or not subject.inquiry.effort:
            return None
        if len(subject.gluing.sizes) <= LARGEST_CANONICAL or not (
            subject.pairing and subject.table
        ):
            return None
        links = links_of(subject, seed).advance(work, last_resort=False)
        if links is None or not links.answer:
            return links
        subject.findings.manifold = True
        descent = Descent(subject.table, seed)
        while work > 0 and descent.idle_legs < _MOST_IDLE_LEGS:
            work -= descent.take_leg(subject.watch)
            subject.inquiry.bar.update(status=f"moves at {descent.size} simplices")
        table, legs = descent.best
        if legs:
            smaller = GluingSubject(gluing_of_table(table), subject.inquiry)
            smaller.findings = subject.findings
            subject.shrunk = Shrunk(smaller, partial(moves_node, "simplices", legs), True)
        return None


class FreshStarts(Step):
    """Shrink a large gluing again and again. Most descents end in a trap, but some in a proof."""

    #: What one turn leaves over counts towards the next.
    granted: int = 0

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not (isinstance(subject, GluingSubject) and subject.shrunk and subject.table):
            return None
        self.granted += work
        each = 2 * subject.first_work() + _LEAST_WORK_PER_START
        while self.granted >= each:
            self.granted -= each
            seed = derive(seed, 0)
            journey = Journey(subject.table, "simplices", seed, subject.inquiry.walks)
            if (proof := journey.advance(each, subject.watch)) is not None:
                # This proof is about the input, so it is not to be carried back.
                subject.shrunk = None
                return Evidence(True, proof, needs_manifold=True)
        return None
