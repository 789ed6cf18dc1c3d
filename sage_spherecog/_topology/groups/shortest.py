"""Look for a short presentation: every matching gives another, and some simplify much better."""

from typing import NamedTuple

from ..._complexes.faces import Faces
from ..._kernels.watch import Watch
from ..._runtime.limits import TooLargeError
from ..morse.matching import IN_TURN, Matching, collapse, round_work
from .presentation import MAX_LETTERS, read_presentation
from .rooting import rooted
from .tietze import Simplification, simplify

_WORK_PER_CANDIDATE = 10_000
_WORK_PER_LETTER = 10  # for handing it from one kernel to the next


class Candidate(NamedTuple):
    """A matching, and what Tietze moves made of its presentation."""

    matching: Matching
    simplified: Simplification


class ShortestPresentation:
    """The best presentation so far of the fundamental group of a connected complex."""

    def __init__(self, faces: Faces, watch: Watch) -> None:
        self._faces = faces
        self._watch = watch
        self.best: Candidate | None = None

    def offer(self, matching: Matching, work: int, letters: int = MAX_LETTERS) -> int:
        """Consider a matching, and return the work done. Its relators may be refused as long."""
        matching = rooted(matching, self._watch)
        presentation = read_presentation(matching, self._watch, letters)
        simplified = simplify(presentation, work, self._watch)
        if (
            self.best is None
            or simplified.presentation.size < self.best.simplified.presentation.size
        ):
            self.best = Candidate(matching, simplified)
        return _WORK_PER_CANDIDATE + _WORK_PER_LETTER * presentation.size[1] + simplified.work

    def improve(self, first: Matching, work: int, seed: int) -> None:
        """Consider ``first``, and then new matchings while the work lasts."""
        allowance = work + 4 * _WORK_PER_CANDIDATE
        letters = min(allowance + self._faces.incidences, MAX_LETTERS)
        matching, number = first, 0
        while True:
            try:
                work -= self.offer(matching, allowance, letters)
            except TooLargeError:
                work -= letters // 2
            work -= round_work(self._faces)
            if work <= 0 or (self.best and not self.best.simplified.presentation.generators):
                return
            matching = collapse(self._faces, IN_TURN, seed, self._watch, number)
            number += 1
