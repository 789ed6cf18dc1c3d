"""Random discrete Morse theory, with the three strategies in turn."""

from ..._morse.matching import best_matching, round_work
from ..rules import Evidence, sphere_vectors
from ..subject import Subject

# The step's share of a round is small, but the faces are built only once, and serve other steps.
_FACE_WORK_ALLOWANCE = 4


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Look for a matching whose Morse vector proves a manifold to be a sphere."""
    if subject.face_work() > _FACE_WORK_ALLOWANCE * work:
        return None
    targets = sphere_vectors(subject.dimension)
    matching = subject.matching(seed)
    if matching.vector not in targets:
        faces = subject.faces()
        rounds = max(1, work // round_work(faces))
        matching = best_matching(faces, seed ^ 1, rounds, subject.watch, subject.ncpus, targets)
        subject.offer(matching)
    if matching.vector not in targets:
        return None
    steps = subject.name_steps(matching)
    return Evidence(True, {"rule": "morse", "vector": list(matching.vector), "steps": steps})
