"""Simplicial complexes, kept as their facets. Other faces are listed only for a rule that asks."""

from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import pairwise
from math import comb

import numpy as np

from .._kernels.checker.incidence import Stars, occurrences
from .._kernels.checker.rows import RowTable, sorted_rows, survey
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .complexes import Complex
from .few_vertices_table import euler_by_table
from .witness import EMPTY, PAD, Cell, Refusal

# A row in a hash table has from two to four slots of 8 bytes.
_BYTES_OF_SLOTS = 32


class Simplicial(Complex):
    """The complex with the facets in ``blocks``: a table for each size, the widest first.

    The rows ascend and are distinct, and none lies inside another. A vertex is its own index.
    """

    def __init__(self, blocks: list[IntArray], span: int, watch: Watch) -> None:
        self.blocks, self._span, self.watch = blocks, span, watch
        self.dimension = blocks[0].shape[1] - 1
        self._names = {self.dimension: blocks[0]}
        self._tables: dict[int, IntArray] = {}
        self._indexes: dict[int, RowTable] = {}

    @classmethod
    def generated_by(cls, faces: Iterable[IntArray], watch: Watch) -> "Simplicial":
        """Return the smallest complex with the rows of these tables as faces."""
        by_width: dict[int, list[IntArray]] = {}
        for rows in faces:
            if rows.size:
                by_width.setdefault(rows.shape[1], []).append(rows)
        blocks: list[IntArray] = []
        span, indexes = 0, {}
        for _, parts in sorted(by_width.items(), reverse=True):
            rows = parts[0] if len(parts) == 1 else np.concatenate(parts)
            block, largest, index = _tidied(rows, watch)
            if index is not None and not blocks:
                indexes[block.shape[1] - 1] = index
            span = max(span, largest + 1)
            limits.require(16 * span, "the vertices")
            for wider in blocks:
                block = block[~Stars(wider, span, watch).holds(block)]
            if len(block):
                blocks.append(block)
        result = cls(blocks or [np.empty((1, 0), np.int32)], span, watch)
        result._indexes = indexes
        return result

    @property
    def span(self) -> int:
        return self._span

    def names(self, k: int) -> IntArray:
        if k not in self._names:
            # One facet alone has so many faces of one size on the way down.
            size = max(k + 1, (self.dimension + 1) // 2)
            self.require_room(4 * size * comb(self.dimension + 1, size), "the faces of a facet")
            for above in range(min(self._names), k, -1):
                self._list_faces_of(above)
        return self._names[k]

    def table(self, k: int) -> IntArray:
        if k == 0:
            return np.zeros((self.count(0), 1), np.int32)
        self.names(k - 1)
        return self._tables[k]

    def _list_faces_of(self, k: int) -> None:
        """Number the (k - 1)-faces: those of the k-faces, and then the facets of that size."""
        above = self._names[k]
        own = [block for block in self.blocks if block.shape[1] == k]
        nbytes = above.size * (4 + (4 * k + _BYTES_OF_SLOTS) / 2)
        self.require_room(nbytes, f"the faces of dimension {k - 1}")
        expected = above.size // (2 if k == self.dimension else k + 3)
        index = self._indexes[k - 1] = RowTable(k, above.size + sum(map(len, own)), expected)
        self._tables[k] = index.add_boundaries(above, self.watch)
        for block in own:
            index.numbers(block, self.watch, add=True)
        self._names[k - 1] = index.rows()
        self._bytes_held += above.nbytes + index.count * (4 * k + _BYTES_OF_SLOTS)

    def find(self, k: int, names: IntArray) -> IntArray:
        if not 0 <= k <= self.dimension:
            return np.full(len(names), -1, np.int32)
        rows = self.names(k)
        if k not in self._indexes:
            self._indexes[k] = _index_of(rows, self.watch)
        return self._indexes[k].numbers(names, self.watch)

    def count(self, k: int) -> int:
        return int(np.count_nonzero(self.degrees)) if k == 0 else super().count(k)

    @cached_property
    def degrees(self) -> IntArray:
        """The number of facets at each vertex."""
        first, *others = [occurrences(block, self._span) for block in self.blocks]
        return sum(others, first)

    def euler_characteristic(self) -> int:
        # Up to dimension 3 a facet has so few faces that they are best listed.
        if self.dimension > 3:
            counted = euler_by_table(self.blocks, self.vertex_indices(), self.watch)
            if counted is not None:
                return counted
        return super().euler_characteristic()

    def vertex_rows(self, k: int) -> IntArray:
        return self.names(k)

    def vertex(self, index: int) -> Cell:
        return (index,)

    def vertex_indices(self) -> IntArray:
        return np.flatnonzero(self.degrees).astype(np.int32)

    @cached_property
    def _stars(self) -> list[Stars]:
        self.require_room(sum(b.nbytes + 8 * self._span for b in self.blocks), "the stars", True)
        return [Stars(block, self._span, self.watch) for block in self.blocks]

    def star(self, face: Cell) -> list[IntArray]:
        """Return the facets that contain ``face``, whose vertices are below the span, as blocks."""
        if face == EMPTY:
            return self.blocks
        found = zip(self.blocks, (stars.holding_all(face) for stars in self._stars), strict=True)
        return [block[rows] for block, rows in found if len(rows)]

    def dimension_of(self, cell: Cell) -> int | None:
        ascends = all(a < b for a, b in pairwise([-1, *cell, self._span]))
        return len(cell) - 1 if ascends and self.star(cell) else None

    def vertices_of(self, cell: Cell) -> Collection[Cell]:
        return [(vertex,) for vertex in cell]

    def is_pure(self) -> bool:
        return len(self.blocks) == 1

    def link(self, cell: Cell) -> "Simplicial":
        if cell == EMPTY:
            return self
        blocks = self.star(cell)
        for vertex in cell:
            blocks = [rows[rows != vertex].reshape(len(rows), -1) for rows in blocks]
        return Simplicial(blocks, self._span, self.watch)

    def joined(self, cell: Cell, other: Cell) -> Cell:
        return tuple(sorted(cell + other))

    def coned(self, ridges: IntArray) -> "Simplicial":
        d, apex = self.dimension, self._span
        cone = np.full((len(ridges), d + 1), apex, np.int32)
        if d:
            cone[:, :d] = self.names(d - 1)[ridges]
        facets = np.concatenate([self.blocks[0], cone])
        result = Simplicial([facets, *self.blocks[1:]], apex + 1, self.watch)
        result.apex = (apex,)
        return result


class ImproperFace(Refusal):
    """A face has a vertex twice, or a negative one."""


def _tidied(rows: IntArray, watch: Watch) -> tuple[IntArray, int, RowTable | None]:
    """Return the distinct rows, each sorted; the largest vertex; and any index made of them."""
    largest, is_sorted, are_distinct = survey(rows)
    if not is_sorted:
        limits.require(rows.nbytes, "the facets")
        given, rows = rows, sorted_rows(rows, watch)
        largest, is_sorted, are_distinct = survey(rows)
        if not is_sorted:
            improper = (rows[:, 1:] == rows[:, :-1]).any(axis=1) | (rows[:, 0] < 0)
            face = tuple(given[improper.argmax()].tolist())
            raise ImproperFace("the face {} has a vertex twice, or one that cannot be", face)
    index = None if are_distinct else _index_of(rows, watch)
    return rows if index is None else index.rows(), largest, index


def _index_of(rows: IntArray, watch: Watch) -> RowTable:
    limits.require(rows.nbytes + _BYTES_OF_SLOTS * len(rows), "a table of the facets")
    index = RowTable(rows.shape[1], len(rows), len(rows))
    index.numbers(rows, watch, add=True)
    return index


def blocks_of(padded: IntArray) -> list[IntArray]:
    """Return the rows without their padding, in a table for each size."""
    if not padded.size or padded[:, -1].min() != PAD:
        return [padded]
    sizes = (padded != PAD).sum(axis=1)
    return [np.ascontiguousarray(padded[sizes == size, :size]) for size in np.unique(sizes)]


def as_simplicial(K: Complex) -> Simplicial:
    """Refuse a gluing, in which a set of vertices does not determine a cell."""
    if not isinstance(K, Simplicial):
        raise Refusal("this rule holds only for simplicial complexes, and this is a gluing")
    return K
