"""Random discrete Morse theory, with the three strategies in turn."""

from ..._topology.morse.matching import best_matching, round_work
from ..evidence import Evidence
from .step import Step

# The step's share of a round is small, but the faces are built only once, and serve other steps.
_TURNS_WORTH_THE_FACES = 4


class Morse(Step):
    """Look for a Morse vector that proves a manifold to be a sphere (Whitehead, Forman)."""

    def attempt(self, work: int, seed: int) -> Evidence | None:
        subject = self.subject
        if subject.face_work() > _TURNS_WORTH_THE_FACES * work:
            return None
        targets = [(1, *[0] * (subject.dimension - 1), 1)]
        if subject.dimension == 4:
            # A single 2-handle that a 3-handle or a 1-handle must cancel: Gabai's Property R.
            targets += [(1, 0, 1, 1, 1), (1, 1, 1, 0, 1)]
        matching = subject.matching(seed)
        if matching.vector not in targets:
            faces = subject.faces()
            rounds = 1 if subject.is_walked else max(1, work // round_work(faces))
            matching = best_matching(faces, seed ^ 1, rounds, subject.watch, subject.ncpus, targets)
            subject.offer(matching)
        if matching.vector not in targets:
            return None
        proof = {
            "rule": "morse",
            "vector": list(matching.vector),
            "steps": subject.name_steps(matching),
        }
        return Evidence(True, proof, needs_manifold=True)
