"""The presentation of the fundamental group that a Morse function gives, and Tietze moves on it.

A word is a list of letters: ``k`` for the k-th generator, counted from 1, and ``-k`` for its
inverse. An edge is directed from its first vertex to its second.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from .._runtime import limits
from .._runtime.types import IntArray
from .complexes import Complex
from .morse import critical_cells
from .witness import Refusal, as_cell, as_list, require

Word: TypeAlias = list[int]

#: Words can grow exponentially, so they must end somewhere.
MOST_LETTERS = 2**26
_BYTES_PER_LETTER = 16
_FEW_LETTERS = 2**16


def inverse(word: Word) -> Word:
    return [-letter for letter in reversed(word)]


def product(words: Iterable[Word]) -> Word:
    """Multiply reduced words, and cancel where they meet."""
    result: Word = []
    room = _FEW_LETTERS
    for word in words:
        start = 0
        while result and start < len(word) and result[-1] == -word[start]:
            result.pop()
            start += 1
        result += word[start:]
        room = _room_for(len(result), room)
    return result


def _room_for(letters: int, room: int) -> int:
    """Require room for so many letters. Return the length from which to ask again."""
    require(letters <= MOST_LETTERS, "the relators of the fundamental group are too long")
    if letters <= room:
        return room
    limits.require(2 * letters * _BYTES_PER_LETTER, "the relators of the fundamental group")
    return 2 * letters


def rotated(word: Word, start: int) -> Word:
    return word[start:] + word[:start]


class Presentation:
    """Generators, and cyclically reduced relators. Both keep their numbers under the moves."""

    def __init__(self, K: Complex, levels: Sequence[IntArray]) -> None:
        """Number the critical edges, and the critical triangles, in the order of their removal.

        The edges that are removed with a vertex form a forest, and are shrunk to points. An edge
        that is removed with a triangle is the rest of that triangle's boundary. (With several
        critical vertices the result is the free product of the group with a free one.)
        """
        edges = critical_cells(levels[1]).tolist()
        self.generators = set(range(1, len(edges) + 1))
        self.relators: list[Word] = []
        self._holders = defaultdict[int, set[int]](set)
        self._length, self._room = 0, _FEW_LETTERS
        self._watch = K.watch

        table = K.table(2)
        needed, triangles = set[int](), []
        for triangle, free in levels[2].tolist():
            self._watch.check()
            if free < 0 or free in needed:
                sides = table[triangle].tolist()
                needed.update(sides)
                triangles.append((free, *sides))

        words = defaultdict(list, {edge: [k] for k, edge in enumerate(edges, 1)})
        written, boundaries = 0, []
        for free, bc, ac, ab in reversed(triangles):
            self._watch.check()
            if free == ac:
                word = words[ac] = product([words[ab], words[bc]])
            elif free == ab:
                word = words[ab] = product([words[ac], inverse(words[bc])])
            elif free == bc:
                word = words[bc] = product([inverse(words[ab]), words[ac]])
            else:
                word = product([words[ab], words[bc], inverse(words[ac])])
                boundaries.append(word)
            written += len(word)
            self._room = _room_for(written, self._room)
        for word in reversed(boundaries):
            self.relators.append([])
            self._set(len(self.relators) - 1, word)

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
        self._watch.check()
        trim = 0
        while 2 * trim < len(word) and word[trim] == -word[-1 - trim]:
            trim += 1
        word = word[trim : len(word) - trim]
        self._length += len(word) - len(self.relators[i])
        self._room = _room_for(self._length, self._room)
        self.relators[i] = word
        for letter in set(word):
            self._holders[abs(letter)].add(i)
