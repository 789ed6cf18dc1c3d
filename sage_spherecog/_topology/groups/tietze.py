"""A presentation after Tietze moves, with the way back to the generators that it began with."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._kernels import tietze
from ..._kernels.watch import Watch
from .presentation import Presentation, Word

_MOVE_NAMES = ("eliminate", "multiply", "slide")
_LETTERS_PER_WORK = 2
#: Fewer generators are worth longer relators, up to about this length in all.
LONGEST = 2000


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

    def pull_back(self, action: Sequence[Any]) -> NDArray[np.intp]:
        """Turn a permutation for each remaining generator into one for each original one."""
        images = Permutations(zip(self.survivors, action, strict=True))
        for letter, word in reversed(self.substitutions):
            images.assign(letter, images.product(word))
        return np.array([images.product([k + 1]) for k in range(self.original_generators)])


class Permutations:
    """A permutation for each of some letters, of which there is at least one."""

    def __init__(self, given: Iterable[tuple[int, Any]]) -> None:
        self._images: dict[int, NDArray[np.intp]] = {}
        for letter, permutation in given:
            self.assign(letter, np.array(permutation))
            self._identity = np.arange(len(permutation))

    def assign(self, letter: int, permutation: NDArray[np.intp]) -> None:
        self._images[letter], self._images[-letter] = permutation, np.argsort(permutation)

    def product(self, word: Word) -> NDArray[np.intp]:
        product = self._identity
        for letter in word:
            product = self._images[letter][product]
        return product


def simplify(presentation: Presentation, work: int, watch: Watch) -> Simplification:
    """Shorten the relators and eliminate generators, until that stalls or the work is spent."""
    budget = work * _LETTERS_PER_WORK
    relators, moves, substitutions, left = tietze.simplify(
        presentation.generators, presentation.relators, LONGEST, budget, watch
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
