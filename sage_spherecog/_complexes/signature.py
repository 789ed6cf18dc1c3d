"""Read and write Regina's isomorphism signatures, without Regina.

A signature is a string of base-64 digits that lists the components one after another. Each has
its number of simplices; then, for every facet not yet glued, whether it is boundary, meets a new
simplex by the identity or meets a simplex seen before; then the partners of the last kind; then
their permutations, by lexicographic rank.
"""

from functools import lru_cache
from math import factorial
from operator import index
from string import ascii_lowercase, ascii_uppercase, digits

import numpy as np

from .._kernels.isosig import Speller
from .._kernels.watch import Watch
from .cells import subdivide
from .components import components
from .gluing import Gluing, Join, facet_join

_DIGITS = {c: value for value, c in enumerate(ascii_lowercase + ascii_uppercase + digits + "+-")}
_LONG_SIZE = 63
_BOUNDARY, _NEW_SIMPLEX, _OLD_SIMPLEX = range(3)
_DIMENSIONS = range(2, 16)
_LOCKS = "."
# Each order of the corners is a start to try, so beyond this only one is.
_LAST_CANONICAL_DIMENSION = 8

#: For each simplex of a signature, the simplex that it stands for and the corners there.
Numbering = list[tuple[int, list[int]]]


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
    return Gluing((dimension + 1,) * reader.simplices, tuple(reader.joins), not reader.simplices)


def encode(gluing: Gluing, watch: Watch) -> tuple[str, Numbering]:
    """Return the signature of a gluing, and how it numbers the simplices of the top dimension."""
    if not gluing.sizes:
        return "a", []
    if gluing.dimension not in _DIMENSIONS:
        raise ValueError(f"isomorphism signatures have dimension 2 to 15, not {gluing.dimension}")
    gluing = _top_simplices(gluing, watch)
    count, corners = len(gluing.sizes), gluing.dimension + 1
    neighbours = np.full((count, corners), -1, np.int32)
    maps = np.zeros((count, corners, corners), np.int8)
    for simplex, other, image in gluing.joins:
        facet, opposite = image.index(-1), sum(range(corners)) - sum(image) - 1
        is_free = neighbours[simplex, facet] == neighbours[other, opposite] == -1
        if not is_free or (simplex, facet) == (other, opposite):
            raise ValueError("this has no signature: its facets are not glued in pairs")
        neighbours[simplex, facet], neighbours[other, opposite] = other, simplex
        maps[simplex, facet] = (*image[:facet], opposite, *image[facet + 1 :])
        maps[other, opposite, maps[simplex, facet].copy()] = range(corners)
    glued = np.nonzero(neighbours >= 0)
    least = components(count, glued[0], neighbours[glued], watch)
    by_component, parts = least.argsort(kind="stable"), []
    for own in np.split(by_component, np.flatnonzero(np.diff(least[by_component])) + 1):
        local = np.where(neighbours[own] < 0, -1, own.searchsorted(neighbours[own]))
        width = _width(len(own))
        speller = Speller(local.astype(np.int32), maps[own], width, _width(factorial(corners) - 1))
        text, order, to_old = speller.least_text(corners <= _LAST_CANONICAL_DIMENSION + 1, watch)
        size = [len(own) >> 6 * i & 63 for i in range(width)]
        size = size if len(own) < _LONG_SIZE else [_LONG_SIZE, width, *size]
        numbering = [(int(own[s]), to_old[s * corners : (s + 1) * corners]) for s in order]
        parts.append(("".join(map(list(_DIGITS).__getitem__, size)) + text, numbering))
    parts.sort()
    return "".join(text for text, _ in parts), [entry for _, part in parts for entry in part]


def _top_simplices(gluing: Gluing, watch: Watch) -> Gluing:
    """Return a Delta-complex as its largest cells glued facet to facet, if that is all of it."""
    corners = gluing.dimension + 1
    if set(gluing.sizes) == {corners}:
        return gluing
    number = {s: i for i, s in enumerate(np.flatnonzero(np.equal(gluing.sizes, corners)).tolist())}
    first_at: dict[int, tuple[int, tuple[int, ...]]] = {}
    joins = []
    for simplex, ridge, image in gluing.joins:
        if simplex in number and ridge not in first_at:
            first_at[ridge] = simplex, image
        elif simplex in number:
            other, theirs = first_at[ridge]
            across = tuple(-1 if corner < 0 else theirs.index(corner) for corner in image)
            joins.append((number[simplex], number[other], across))
    top, cells = Gluing((corners,) * len(number), tuple(joins)), subdivide(gluing, watch)
    is_pure = all(cells.coface_counts(k).all() for k in range(cells.dimension))
    if not is_pure or subdivide(top, watch).f_vector != cells.f_vector:
        raise ValueError("this has no signature: it is not pure, or it has a pinch")
    return top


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
        partners = self._numbers(actions.count(_OLD_SIMPLEX), width)
        ranks = self._numbers(len(partners), _width(factorial(self.corners) - 1))
        permutations = [_unrank(rank, self.corners) for rank in ranks]
        self._glue(size, actions, list(zip(partners, permutations, strict=True)))
        self.simplices += size
        if self.text.startswith(_LOCKS, self.position):
            # Locks forbid Regina's own moves and say nothing about the space.
            self.position += 1
            self._numbers(size, _width(1 << self.corners))

    def _number(self, width: int) -> int:
        return self._numbers(1, width)[0]

    def _numbers(self, count: int, width: int) -> list[int]:
        """Read numbers of ``width`` digits each, the least significant first."""
        chunk = self.text[self.position : self.position + count * width]
        try:
            digits = list(map(_DIGITS.__getitem__, chunk))
        except KeyError as error:
            raise ValueError(f"it has the character {error.args[0]!r}") from None
        if len(chunk) < count * width:
            raise ValueError("it ends too early")
        self.position += len(chunk)
        values = digits[::width] if width else [0] * count
        for place in range(1, width):
            higher = zip(values, digits[place::width], strict=True)
            values = [value | digit << 6 * place for value, digit in higher]
        return values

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
        taken, identity, first = set(), tuple(range(self.corners)), self.simplices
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
                    partner, permutation = seen, identity
                    seen += 1
                else:
                    partner, permutation = next(pending_old)
                if partner >= seen or partner >= size:
                    raise ValueError(f"it glues simplex {simplex} to one that does not exist")
                if (partner, permutation[facet]) in taken:
                    raise ValueError(f"it uses a facet of simplex {partner} twice")
                taken.add((partner, permutation[facet]))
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
