"""Look for a short presentation: every matching gives another, and some simplify much better."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._complexes.faces import Faces
from ..._kernels.watch import Watch
from ..._runtime.limits import TooLargeError
from ..morse.matching import IN_TURN, Matching, collapse, round_work
from .gap import Shortening, is_worth_shortening
from .presentation import MAX_LETTERS, Presentation, read_presentation
from .quotients import Action
from .rooting import rooted
from .tietze import Permutations, Simplification, simplify

_WORK_PER_CANDIDATE = 10_000
_WORK_PER_LETTER = 10  # for handing it from one kernel to the next


class Candidate(NamedTuple):
    """A matching, and what the kernel's Tietze moves, and then GAP's, made of its presentation."""

    matching: Matching
    simplified: Simplification
    by_gap: Shortening | None = None

    @property
    def presentation(self) -> Presentation:
        return (self.by_gap or self.simplified).presentation

    def pull_back(self, action: Action) -> NDArray[np.intp]:
        """Turn an action of ``presentation`` into a permutation for each critical edge."""
        if self.by_gap is None:
            return self.simplified.pull_back(action)
        permutations = Permutations(enumerate(action, 1))
        return self.simplified.pull_back(list(map(permutations.product, self.by_gap.images)))


class ShortestPresentation:
    """The best presentation so far of the fundamental group of a connected complex."""

    def __init__(self, faces: Faces, watch: Watch) -> None:
        self._faces = faces
        self._watch = watch
        self.best: Candidate | None = None
        self._gap_has_seen_best = False

    def offer(self, matching: Matching, work: int, letters: int = MAX_LETTERS) -> int:
        """Consider a matching, and return the work done. Its relators may be refused as long."""
        matching = rooted(matching, self._watch)
        presentation = read_presentation(matching, self._watch, letters)
        simplified = simplify(presentation, work, self._watch)
        if self.best is None or simplified.presentation.size < self.best.presentation.size:
            self.best, self._gap_has_seen_best = Candidate(matching, simplified), False
        return _WORK_PER_CANDIDATE + _WORK_PER_LETTER * presentation.size[1] + simplified.work

    def shorten_by_gap(self, shorten: Callable[[Presentation], Shortening | None]) -> None:
        """Let GAP's Tietze transformations have what the kernel left of the best presentation."""
        if (
            self.best
            and not self._gap_has_seen_best
            and is_worth_shortening(self.best.presentation)
        ):
            self._gap_has_seen_best = True
            self.best = self.best._replace(by_gap=shorten(self.best.presentation))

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
            if work <= 0 or (self.best and not self.best.presentation.generators):
                return
            matching = collapse(self._faces, IN_TURN, seed, self._watch, number)
            number += 1
