"""A complex that moves have reached, with the moves that lead to it from the input."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._complexes.packed import PackedComplex
from ..._complexes.ridges import dual_graph
from ..._complexes.witnesses import Moves
from ..._kernels.annealing import Annealer
from ..._kernels.journal import rename, shorten
from ..._kernels.watch import Watch
from ..._runtime import limits
from ..._runtime.types import IntArray, Proof

# A corner, its entry in a star with room to grow, and the arrays that go in and out.
_BYTES_PER_CORNER = 72


@dataclass(frozen=True)
class Position:
    """An immutable pure complex. Positions with a common past share its journals."""

    #: Ascending rows on the vertices ``0, ..., len(names) - 1``.
    facets: IntArray
    #: What the journals call each vertex. The input's vertices keep their numbers.
    names: IntArray
    #: Vertices made by moves have names from here on.
    first_new: int
    #: The moves from the input to this complex, in the form of the journal kernel.
    journals: tuple[IntArray, ...] = ()
    #: How many moves those are.
    length: int = 0

    @classmethod
    def start(cls, facets: IntArray, vertex_count: int, first_new: int) -> "Position":
        """Return the position before any move."""
        return cls(facets, np.arange(vertex_count, dtype=np.int32), first_new)

    @property
    def size(self) -> int:
        """The number of facets."""
        return len(self.facets)

    @property
    def rank(self) -> tuple[int, int]:
        """What annealing lowers: the number of vertices, then that of facets."""
        return len(self.names), self.size

    def is_simplex_boundary(self) -> bool:
        """Return whether this is the boundary of a simplex, where all moves end."""
        return len(self.names) == self.size == self.facets.shape[1] + 1

    def annealer(self, seed: int, watch: Watch) -> Annealer:
        """Return a kernel that starts here."""
        # Heating may double the complex.
        limits.require_index(4 * self.facets.size, "corners of facets during bistellar moves")
        width = self.facets.shape[1]
        limits.require(_BYTES_PER_CORNER * (self.facets.size + width**2), "bistellar moves")
        neighbours = dual_graph(self.facets, len(self.names), watch).neighbours
        return Annealer(self.facets, neighbours, seed, watch)

    def after(self, annealer: Annealer, watch: Watch) -> "Position":
        """Return the position that ``annealer``, which started here, has now reached."""
        if not annealer.length:
            return self
        journal, facets = shorten(annealer.journal(), watch), annealer.facets()
        names = np.full(max(len(self.names), int(journal[:, 1:].max(initial=0)) + 1), -1, np.int32)
        names[: len(self.names)] = self.names
        pool = np.arange(self.first_new, self.first_new + len(names), dtype=np.int32)
        rename(journal, names, pool[~np.isin(pool, self.names)], self.first_new)
        # Closing the gaps in the numbering keeps the kernel's signatures exact.
        used = np.bincount(facets.ravel(), minlength=len(names)) > 0
        facets = (np.cumsum(used, dtype=np.int32) - np.int32(1))[facets]
        facets.sort(axis=1)
        journals = (*self.journals, journal) if len(journal) else self.journals
        return Position(facets, names[used], self.first_new, journals, self.length + len(journal))

    def retrace(self, end: "Position", stops: Sequence[int], watch: Watch) -> Iterator[IntArray]:
        """From the input, yield the named facets after each number of the moves to ``end``."""
        if not end.length:
            yield self.named_facets()
            return
        journal = np.concatenate(end.journals)
        names = np.concatenate(
            [self.names, np.arange(self.first_new, journal[:, 1:].max() + 1, dtype=np.int32)]
        )
        vertices = journal[:, 1:]
        vertices[vertices >= self.first_new] += len(self.names) - self.first_new
        annealer = self.annealer(0, watch)
        for stop in stops:
            annealer.replay(journal[annealer.length : stop])
            yield names[annealer.facets()]

    def named_facets(self) -> IntArray:
        """Return the facets in the names that the moves use."""
        return self.names[self.facets]

    def has_contraction(self) -> bool:
        """Return whether some move on the way here is an edge contraction."""
        return not all(journal[:, 0].all() for journal in self.journals)

    def moves(self, name: Callable[[IntArray], NDArray[Any]] = np.asarray) -> Moves:
        """Return the moves as a certificate has them, with ``name`` applied to all vertices."""
        rows = np.concatenate([np.empty((0, self.facets.shape[1] + 2), np.int32), *self.journals])
        rows[:, 1:] = name(rows[:, 1:])
        return Moves(rows)


def start_of(packed: PackedComplex) -> Position:
    """Return ``packed`` as a pure complex, by filling up smaller facets with vertices named -1.

    Each such vertex lies in one facet only. That facet has no neighbour, so no move changes it,
    but it still stands in the way of the moves that its faces make improper.
    """
    count = len(packed._labels)
    if len(packed._blocks) < 2:
        facets = packed._blocks[0] if packed._blocks else np.empty((0, 0), np.int32)
        return Position.start(facets, count, count + 1)
    width, total, blocks = packed.dimension() + 1, count, []
    limits.require(16 * width * sum(map(len, packed._blocks)), "bistellar moves")
    for block in packed._blocks:
        shape = (len(block), width - block.shape[1])
        filling = np.arange(total, total + shape[0] * shape[1], dtype=np.int32).reshape(shape)
        blocks.append(np.hstack([block, filling]))
        total += filling.size
    names = np.arange(total, dtype=np.int32)
    names[count:] = -1
    return Position(np.concatenate(blocks), names, count + 1)


def blocks_of(packed: PackedComplex, rows: IntArray) -> list[IntArray]:
    """Return the facets that named ``rows`` stand for, with the smaller ones as in ``packed``."""
    return [rows[(rows >= 0).all(axis=1)], *packed._blocks[1:]]


def way_to(packed: PackedComplex, end: Position) -> Proof:
    """Return the proof that moves lead from ``packed`` to ``end``."""

    def facets() -> list[list[int]]:
        blocks = blocks_of(packed, end.named_facets())
        return [row for block in blocks for row in np.sort(block).tolist()] or [[]]

    return {"rule": "moves", "moves": end.moves, "result": {"rule": "equals", "facets": facets}}
