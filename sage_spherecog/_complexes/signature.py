"""Decode Regina's isomorphism signatures, without Regina.

A signature is a string of base-64 digits that lists the components one after another. Each has
its number of simplices; then, for every facet not yet glued, whether it is boundary, meets a new
simplex by the identity or meets a simplex seen before; then the partners of the last kind; then
their permutations, by lexicographic rank.
"""

from functools import lru_cache
from math import factorial
from operator import index
from string import ascii_lowercase, ascii_uppercase, digits

from .gluing import Gluing, Join, facet_join

_DIGITS = {c: value for value, c in enumerate(ascii_lowercase + ascii_uppercase + digits + "+-")}
_LONG_SIZE = 63
_BOUNDARY, _NEW_SIMPLEX, _OLD_SIMPLEX = range(3)
_DIMENSIONS = range(2, 16)
_LOCKS = "."


def decode(text: str, dimension: int) -> Gluing:
    """Return the gluing with this signature, numbered as Regina numbers it."""
    if not isinstance(text, str):
        raise TypeError(f"an isomorphism signature is a string, not {type(text).__name__}")
    dimension = index(dimension)
    if dimension not in _DIMENSIONS:
        raise ValueError(f"isomorphism signatures have dimension 2 to 15, not {dimension}")
    reader = _Reader(text.strip(), dimension + 1)
    try:
        reader.read_component()
        while reader.position < len(reader.text):
            reader.read_component()
    except ValueError as cause:
        shown = text if len(text) <= 80 else text[:77] + "..."
        raise ValueError(
            f"{shown!r} is not an isomorphism signature of dimension {dimension}: {cause}"
        ) from None
    return Gluing((dimension + 1,) * reader.simplices, tuple(reader.joins))


class _Reader:
    """A position in a signature, and the gluing that the text before it describes."""

    def __init__(self, text: str, corners: int) -> None:
        self.text = text
        self.corners = corners
        self.position = 0
        self.simplices = 0
        self.joins: list[Join] = []

    def read_component(self) -> None:
        width, size = 1, self._number(1)
        if size == _LONG_SIZE:
            width = self._number(1)
            size = self._number(width)
        actions = self._actions(size * self.corners)
        partners = [self._number(width) for _ in range(actions.count(_OLD_SIMPLEX))]
        rank_width = _width(factorial(self.corners) - 1)
        permutations = [_unrank(self._number(rank_width), self.corners) for _ in partners]
        self._glue(size, actions, list(zip(partners, permutations, strict=True)))
        self.simplices += size
        if self.text.startswith(_LOCKS, self.position):
            # Locks forbid Regina's own moves and say nothing about the space.
            self.position += 1
            for _ in range(size):
                self._number(_width(1 << self.corners))

    def _number(self, width: int) -> int:
        """Read a number of ``width`` digits, the least significant first."""
        chunk = self.text[self.position : self.position + width]
        if len(chunk) < width:
            raise ValueError("it ends too early")
        self.position += width
        value = 0
        for character in reversed(chunk):
            if character not in _DIGITS:
                raise ValueError(f"it has the character {character!r}")
            value = value << 6 | _DIGITS[character]
        return value

    def _actions(self, facets: int) -> list[int]:
        """Read actions, three to a digit, until they account for all the facets."""
        actions = []
        while facets > 0:
            digit = self._number(1)
            for action in (digit & 3, digit >> 2 & 3, digit >> 4):
                if facets > 0 and action <= _OLD_SIMPLEX:
                    actions.append(action)
                    facets -= 1 if action == _BOUNDARY else 2
                elif action != 0:
                    raise ValueError(f"character {self.position} does not describe facets")
        if facets < 0:
            raise ValueError("it glues more facets than it has")
        return actions

    def _glue(self, size: int, actions: list[int], old: list[tuple[int, tuple[int, ...]]]) -> None:
        pending_actions, pending_old = iter(actions), iter(old)
        taken = set()
        seen = 1
        for simplex in range(size):
            if simplex == seen:
                raise ValueError("one of its components is not connected")
            for facet in range(self.corners):
                if (simplex, facet) in taken:
                    continue
                taken.add((simplex, facet))
                action = next(pending_actions)
                if action == _BOUNDARY:
                    continue
                if action == _NEW_SIMPLEX:
                    partner, permutation = seen, tuple(range(self.corners))
                    seen += 1
                else:
                    partner, permutation = next(pending_old)
                if partner >= min(seen, size):
                    raise ValueError(f"it glues simplex {simplex} to one that does not exist")
                if (partner, permutation[facet]) in taken:
                    raise ValueError(f"it uses a facet of simplex {partner} twice")
                taken.add((partner, permutation[facet]))
                first = self.simplices
                self.joins.append(facet_join(first + simplex, facet, first + partner, permutation))


def _width(largest: int) -> int:
    return (largest.bit_length() + 5) // 6


@lru_cache(maxsize=1024)
def _unrank(rank: int, length: int) -> tuple[int, ...]:
    """Return the permutation of ``range(length)`` with this lexicographic rank."""
    if rank >= factorial(length):
        raise ValueError("it names a permutation that does not exist")
    unused = list(range(length))
    permutation = []
    for left in reversed(range(length)):
        choice, rank = divmod(rank, factorial(left))
        permutation.append(unused.pop(choice))
    return tuple(permutation)
