"""Isomorphisms of simplicial complexes, by refining colours of the vertices.

A vertex's next colour is a hash of the colours in the facets at it. Where that leaves vertices
alike, one is singled out in the first complex, and each of its likes is tried in the second. Hashes
only find the candidate: comparing the facets decides.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.watch import Watch
from .._runtime.types import IntArray

Colours = NDArray[np.uint64]

_ROUNDS_FOR_A_FINGERPRINT = 4
#: How many wrong choices may be refined before the search gives up.
_MOST_FAILURES = 2000


def _mixed(values: Colours) -> Colours:
    values = (values ^ values >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9) + np.uint64(1)
    mixed: Colours = (values ^ values >> np.uint64(29)) * np.uint64(0x94D049BB133111EB)
    return mixed


class Shape:
    """A complex with at least one vertex, given by a table of facets for each size."""

    def __init__(self, blocks: list[IntArray], watch: Watch) -> None:
        self._watch = watch
        self._names, entries = np.unique(np.concatenate(blocks, axis=None), return_inverse=True)
        ends = np.cumsum([block.size for block in blocks])[:-1]
        parts = zip(np.split(entries, ends), blocks, strict=True)
        self._blocks = [part.reshape(block.shape) for part, block in parts]
        # The entries in the order of their vertices, and where each vertex's begin.
        self._by_vertex = entries.argsort(kind="stable")
        self._starts = entries[self._by_vertex].searchsorted(np.arange(len(self._names)))
        self._colours: Colours = np.ones(len(self._names), np.uint64)
        for _ in range(_ROUNDS_FOR_A_FINGERPRINT):
            self._colours = self._next(self._colours)
        #: Equal for isomorphic complexes, and seldom for others.
        self.fingerprint = int(_mixed(self._colours).sum()), tuple(b.shape for b in blocks)

    def _next(self, colours: Colours) -> Colours:
        self._watch.check()
        mixed = _mixed(colours)
        entries = [_mixed(mixed[b].sum(axis=1)).repeat(len(b.T)) for b in self._blocks]
        around = np.add.reduceat(np.concatenate(entries)[self._by_vertex], self._starts)
        return _mixed(colours + around)

    def isomorphism(self, other: "Shape") -> list[list[int]] | None:
        """Return pairs of a vertex and its image, or ``None`` if none are found."""
        choices, failures = [iter([(self._colours, other._colours)])], 0
        while choices and failures < _MOST_FAILURES:
            if (choice := next(choices[-1], None)) is None:
                choices.pop()
            elif (refined := self._refined(other, *choice)) is None:
                failures += 1
            elif (image := self._image(other, *refined)) is not None:
                pairs: list[list[int]] = np.column_stack([self._names, image]).tolist()
                return pairs
            else:
                choices.append(_singled_out(*refined))
        return None

    def _refined(
        self, other: "Shape", ours: Colours, theirs: Colours
    ) -> tuple[Colours, Colours] | None:
        """Refine both colourings until they tell no more, or ``None`` once they differ."""
        count = 0
        while np.array_equal(np.sort(ours), np.sort(theirs)):
            before, count = count, len(np.unique(ours))
            if count in (before, len(ours)):
                return ours, theirs
            ours, theirs = self._next(ours), other._next(theirs)
        return None

    def _image(self, other: "Shape", ours: Colours, theirs: Colours) -> NDArray[Any] | None:
        """Match the vertices of each colour in order, and see if that maps facets to facets."""
        image = theirs.argsort(kind="stable")[ours.argsort(kind="stable").argsort()]
        for block, wanted in zip(self._blocks, other._blocks, strict=True):
            if not np.array_equal(_in_order(image[block]), _in_order(wanted)):
                return None
        return np.asarray(other._names[image])


def _in_order(rows: NDArray[Any]) -> NDArray[Any]:
    rows = np.sort(rows)
    return np.asarray(rows[np.lexsort(rows.T)])


def _singled_out(ours: Colours, theirs: Colours) -> Iterator[tuple[Colours, Colours]]:
    """Give a new colour to one vertex of the rarest shared colour, and to each of its likes."""
    colours, counts = np.unique(ours, return_counts=True)
    if counts.max() == 1:
        return
    colour = colours[counts > 1][counts[counts > 1].argmin()]
    first = ours + (np.arange(len(ours)) == (ours == colour).argmax()).astype(np.uint64)
    for like in np.flatnonzero(theirs == colour):
        yield first, theirs + (np.arange(len(theirs)) == like).astype(np.uint64)
