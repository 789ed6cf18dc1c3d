"""The presentation of the fundamental group that a Morse function gives, and Tietze moves on it.

A word is a list of letters: ``k`` for the k-th generator, counted from 1, and ``-k`` for its
inverse. An edge is directed from its first vertex to its second.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from .complexes import Complex
from .witness import Cell, Refusal, as_cell, as_list, require

Word: TypeAlias = list[int]

#: Words can grow exponentially, so they must end somewhere.
MOST_LETTERS = 2**26
_TOO_LONG = "the relators of the fundamental group are too long"


def inverse(word: Word) -> Word:
    return [-letter for letter in reversed(word)]


def product(words: Iterable[Word]) -> Word:
    """Multiply reduced words, and cancel where they meet."""
    result: Word = []
    for word in words:
        start = 0
        while result and start < len(word) and result[-1] == -word[start]:
            result.pop()
            start += 1
        result += word[start:]
        require(len(result) <= MOST_LETTERS, _TOO_LONG)
    return result


def rotated(word: Word, start: int) -> Word:
    return word[start:] + word[:start]


class Presentation:
    """Generators, and cyclically reduced relators. Both keep their numbers under the moves."""

    def __init__(self, K: Complex, steps: Sequence[tuple[Cell, ...]]) -> None:
        """Number the critical edges, and the critical triangles, in the order of their removal.

        The edges that are removed with a vertex form a forest, and are shrunk to points. An edge
        that is removed with a triangle is the rest of that triangle's boundary. (With several
        critical vertices the result is the free product of the group with a free one.)
        """
        edges = [step[0] for step in steps if len(step) == 1 == K.dimension_of(step[0])]
        self.generators = set(range(1, len(edges) + 1))
        self.relators: list[Word] = []
        self._holders = defaultdict[int, set[int]](set)
        self._length = 0

        needed, triangles = set[Cell](), []
        for step in steps:
            if K.dimension_of(step[-1]) == 2 and (len(step) == 1 or step[0] in needed):
                needed.update(K.boundary(step[-1]))
                triangles.append(step)

        words = defaultdict(list, {edge: [k] for k, edge in enumerate(edges, 1)})
        written = 0
        for step in reversed(triangles):
            bc, ac, ab = K.boundary(step[-1])
            if step[0] == ac:
                word = product([words[ab], words[bc]])
            elif step[0] == ab:
                word = product([words[ac], inverse(words[bc])])
            elif step[0] == bc:
                word = product([inverse(words[ab]), words[ac]])
            else:
                word = product([words[ab], words[bc], inverse(words[ac])])
            words[step[0]] = word
            written += len(word)
            require(written <= MOST_LETTERS, _TOO_LONG)
        for step in triangles:
            if len(step) == 1:
                self.relators.append([])
                self._set(len(self.relators) - 1, words[step[0]])

    def apply(self, move: Any) -> None:
        """Make one Tietze move, given as its name and its integers."""
        name, numbers = as_list(move)[:1], as_cell(move[1:])
        if name == ["eliminate"] and len(numbers) == 2:
            self._eliminate(*numbers)
        elif name == ["multiply"] and len(numbers) == 5:
            self._multiply(*numbers)
        elif name == ["slide"] and len(numbers) == 2:
            self._slide(*numbers)
        else:
            raise Refusal("the proof is malformed: there is no such Tietze move")

    def _eliminate(self, x: int, j: int) -> None:
        """Solve relator ``j`` for the generator ``x``, and substitute."""
        relator = self._relator(j)
        places = [place for place, letter in enumerate(relator) if abs(letter) == x]
        require(len(places) == 1, "a generator is eliminated that is not once in its relator")
        letter, *rest = rotated(relator, places[0])
        self._substitute(-letter, rest)
        self.generators.remove(x)

    def _multiply(self, i: int, a: int, j: int, sign: int, b: int) -> None:
        """Multiply a conjugate of relator ``i`` by a conjugate of another, or of its inverse."""
        require(i != j, "a relator is multiplied by itself")
        factor = self._relator(j) if sign > 0 else inverse(self._relator(j))
        self._set(i, product([rotated(self._relator(i), a), rotated(factor, b)]))

    def _slide(self, x: int, y: int) -> None:
        """Apply the automorphism of the free group that takes the letter ``x`` to ``x y``."""
        valid = len({abs(x), abs(y)} & self.generators) == 2
        require(valid, "a slide needs two different generators")
        self._substitute(x, [x, y])

    def _relator(self, i: int) -> Word:
        require(0 <= i < len(self.relators), "a Tietze move names a relator that does not exist")
        return self.relators[i]

    def _substitute(self, letter: int, word: Word) -> None:
        images = {letter: word, -letter: inverse(word)}
        for i in self._holders.pop(abs(letter), ()):
            self._set(i, product(images.get(x, [x]) for x in self.relators[i]))

    def _set(self, i: int, word: Word) -> None:
        trim = 0
        while 2 * trim < len(word) and word[trim] == -word[-1 - trim]:
            trim += 1
        word = word[trim : len(word) - trim]
        self._length += len(word) - len(self.relators[i])
        require(self._length <= MOST_LETTERS, _TOO_LONG)
        self.relators[i] = word
        for letter in set(word):
            self._holders[abs(letter)].add(i)
