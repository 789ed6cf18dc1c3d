"""Greedy shelling. A shellable closed pseudomanifold is a PL sphere (Danaraj and Klee)."""

from itertools import count

from ..._kernels.shelling import room_for, shell
from ..._runtime import limits
from ..._runtime.options import derive
from ..._runtime.types import IntArray
from ..coning import cone_off, coned_size, pinch
from ..evidence import Evidence
from ..simplicial_subject import SimplicialSubject
from ..subject import Successor
from .step import Step

_LEAST_TRIES = 4
# On a smaller complex another try is cheaper than coning off.
_WORTH_CONING = 1000
# A ball is coned off if that leaves at most this share of the facets.
_WORTHWHILE_SHARE = 0.8
# After this many tries in a row that do not get so far, the input itself is tried again.
_PATIENCE = 3
# From this dimension on the faces are so many that the other steps should have the smaller complex.
_COSTLY_DIMENSION, _SUCCESSOR_SHARE = 5, 0.5


class Shelling(Step):
    """Look for a shelling, which needs neither the faces nor the links.

    Where it gets stuck, cone off the ball and shell the result.
    """

    has_begun: bool = False

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if not isinstance(subject, SimplicialSubject):
            return None
        is_first, self.has_begun = not self.has_begun, True
        if subject.size < _WORTH_CONING:
            work = max(work, is_first * _LEAST_TRIES * 2 * subject.facets.size)
            return _if_complete(subject, _shell(subject, seed, work)[0])
        spent = 0
        for run in count():
            evidence, cost = self._descend(subject, derive(seed, run))
            spent += cost
            if evidence is not None or spent >= work:
                break
        return evidence

    def _descend(self, subject: SimplicialSubject, seed: int) -> tuple[Evidence | None, int]:
        """Shell and cone off for as long as that helps. Also return the work spent."""
        trail: list[Successor] = []
        spent = failures = 0
        while failures < _PATIENCE:
            order, cost = _shell(subject, derive(seed, spent), 0)
            spent += cost
            evidence = _if_complete(subject, order)
            if evidence is None and coned_size(subject, order) > _WORTHWHILE_SHARE * subject.size:
                failures += 1
                continue
            if (evidence := evidence or pinch(subject, order)) is not None:
                return _carried_back(trail, evidence), spent
            trail.append(cone_off(subject, order))
            assert isinstance(trail[-1].subject, SimplicialSubject)
            subject, failures = trail[-1].subject, 0
            subject.bad_ridge()
        if self._is_successor(subject):
            self.subject.successor = Successor(subject, lambda found: _carried_back(trail, found))
        return None, spent

    def _is_successor(self, smaller: SimplicialSubject) -> bool:
        """Its links would have to be proved afresh, so it is no gain if these are known."""
        subject = self.subject
        return (
            subject.dimension >= _COSTLY_DIMENSION
            and smaller.size <= _SUCCESSOR_SHARE * (subject.successor or self).subject.size
            and not (subject.inquiry.assumed or subject.findings.manifold)
        )


def _shell(subject: SimplicialSubject, seed: int, work: int) -> tuple[IntArray, int]:
    room = room_for(subject.size, subject.dimension + 1, subject.vertex_count)
    limits.require(room, "a shelling")
    return shell(
        subject.facets, subject.neighbours, subject.vertex_count, seed, work, subject.watch
    )


def _if_complete(subject: SimplicialSubject, order: IntArray) -> Evidence | None:
    if len(order) < subject.size:
        return None
    return Evidence(True, {"rule": "shelling", "order": subject.name_order(order)})


def _carried_back(trail: list[Successor], evidence: Evidence) -> Evidence:
    for step in reversed(trail):
        evidence = step.carry_back(evidence)
    return evidence
