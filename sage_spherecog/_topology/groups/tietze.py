"""A presentation after Tietze moves, with the way back to the generators that it began with."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._kernels import tietze
from ..._kernels.watch import Watch
from .presentation import Presentation, Word

_MOVE_NAMES = ("eliminate", "multiply", "slide")
_LETTERS_PER_WORK = 2
# Fewer generators are worth longer relators, up to about this length in all.
_LONGEST = 2000


@dataclass(frozen=True)
class Simplification:
    """The result of Tietze moves, which the kernel ``tietze`` describes."""

    presentation: Presentation
    original_generators: int
    #: The original numbers of the generators that are left.
    survivors: list[int]
    #: In the original numbers, as are the substitutions of a word for a letter.
    moves: list[list[int]]
    substitutions: list[tuple[int, Word]]
    work: int

    def named_moves(self) -> list[list[str | int]]:
        """Return the moves as a certificate holds them."""
        return [[_MOVE_NAMES[kind], *arguments] for kind, *arguments in self.moves]

    def pull_back(self, action: list[list[int]]) -> NDArray[np.intp]:
        """Turn a permutation for each remaining generator into one for each original one."""
        identity = np.arange(len(action[0]))
        images = {}
        for generator, permutation in zip(self.survivors, action, strict=True):
            images[generator], images[-generator] = np.array(permutation), np.argsort(permutation)
        for letter, word in reversed(self.substitutions):
            product = identity
            for factor in word:
                product = images[factor][product]
            images[letter], images[-letter] = product, np.argsort(product)
        return np.array([images[k + 1] for k in range(self.original_generators)])


def simplify(presentation: Presentation, work: int, watch: Watch) -> Simplification:
    """Shorten the relators and eliminate generators, until that stalls or the work is spent."""
    budget = work * _LETTERS_PER_WORK
    relators, moves, substitutions, left = tietze.simplify(
        presentation.generators, presentation.relators, _LONGEST, budget, watch
    )
    eliminated = {move[1] for move in moves if _MOVE_NAMES[move[0]] == "eliminate"}
    survivors = [k for k in range(1, presentation.generators + 1) if k not in eliminated]
    renamed = {sign * old: sign * new for new, old in enumerate(survivors, 1) for sign in (1, -1)}
    words = []
    for word in sorted(filter(None, relators), key=len):
        watch.check()
        words.append([renamed[letter] for letter in word])
    return Simplification(
        Presentation(len(survivors), words),
        presentation.generators,
        survivors,
        moves,
        substitutions,
        (budget - left) // _LETTERS_PER_WORK,
    )
