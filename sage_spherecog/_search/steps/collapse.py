"""The steps towards a collapse to a point, or a reason that there is none."""

from functools import partial
from typing import Any

import numpy as np

from ..._complexes.faces import Faces
from ..._topology.groups.actions import find_action
from ..._topology.morse.exhaustive import MOST_WORK, collapse_to_point
from ..._topology.morse.matching import Matching, best_matching, collapse, round_work
from ..._topology.morse.smith import OutOfWork
from ..evidence import Evidence
from ..simplicial_subject import SimplicialSubject
from ..subject import Subject
from .step import Step

_LEAST_ROUNDS = 4


class FirstCollapse(Step):
    """Look for the apex of a cone, which needs no other face; then count, and play one round."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if isinstance(subject, SimplicialSubject):
            for apex in subject.facets[:1].ravel().tolist():
                if all(np.count_nonzero(block == apex) == len(block) for block in subject.blocks):
                    return Evidence(True, {"rule": "cone", "apex": apex})
        if (euler := subject.faces().euler_characteristic()) != 1:
            return Evidence(False, {"rule": "euler", "characteristic": euler})
        return _read(subject, collapse(subject.faces(), "random-lex-last", seed, subject.watch))


class Collapses(Step):
    """Play rounds of random collapses."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject, faces = self.subject, self.subject.faces()
        rounds, point = max(_LEAST_ROUNDS, work // round_work(faces)), _point(subject)
        return _read(
            subject, best_matching(faces, seed, rounds, subject.watch, subject.ncpus, [point])
        )


class Cover(Step):
    """Look for a non-trivial cover of an acyclic complex."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject, matching = self.subject, self.subject.matching(seed)
        # A perfect group that is not trivial needs two generators.
        if not subject.findings.acyclic or matching.vector[1] - matching.vector[0] + 1 < 2:
            return None
        proof = find_action(matching, work, subject.watch, partial(subject.name_cells, 1))
        return None if proof is None else Evidence(False, proof)


class Exhaustive(Step):
    """Try every order of collapses."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if work > 2 * MOST_WORK:
            return None
        try:
            found = collapse_to_point(subject.faces(), work, subject.watch)
        except OutOfWork:
            return None
        if found is None:
            return Evidence(False, {"rule": "exhaustive"})
        steps = [np.array(level, np.int32).reshape(-1, 2) for level in found]
        return _read(subject, Matching(subject.faces(), _point(subject), steps))


def _point(subject: Subject) -> tuple[int, ...]:
    return (1, *[0] * subject.dimension)


def _read(subject: Subject, matching: Matching) -> Evidence | None:
    """Return what a single round proves."""
    subject.offer(matching)
    if matching.vector == _point(subject):
        steps = subject.name_steps(matching)
        return Evidence(True, {"rule": "morse", "vector": list(matching.vector), "steps": steps})
    if subject.dimension > 2 and not matching.vector[-1]:
        return None
    # Whether the cells of the top dimension can all go does not depend on the order.
    if not _has_free_face(subject.faces()):
        return Evidence(False, {"rule": "no_free_face"})
    if subject.dimension > 2:
        return Evidence(False, {"rule": "exhaustive"})

    def collapses() -> list[Any]:
        steps = matching.named_steps(subject.name_cells)
        return steps[: [len(step) for step in steps].index(1)]

    return Evidence(False, {"rule": "stuck_surface", "steps": collapses})


def _has_free_face(faces: Faces) -> bool:
    # A face with a single coface is free: were that coface not maximal, there would be two.
    return any((np.bincount(table.ravel()) == 1).any() for table in faces.boundary[1:])
