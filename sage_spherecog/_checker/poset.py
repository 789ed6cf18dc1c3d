"""Simplicial posets given cell by cell. The link of a cell is the interval above it."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from .._kernels.checker.incidence import Stars
from .._kernels.checker.rows import RowTable
from .._kernels.watch import Watch
from .._runtime.types import IntArray
from .complexes import Complex
from .witness import EMPTY, PAD, Cell, as_rows

APEX = -1


class Poset(Complex):
    """The complex with these distinct ``names`` and boundary ``tables``, one for each dimension.

    The table of the vertices is a column of zeros, and a vertex has its number as its index. Cells
    keep their names in links, and the cone over a cell is named by -1 and then that cell's name.
    """

    def __init__(self, names: list[IntArray], tables: list[IntArray], watch: Watch) -> None:
        self.dimension, self.watch = len(names) - 1, watch
        self._levels = names, tables

    def names(self, k: int) -> IntArray:
        return self._levels[0][k]

    def table(self, k: int) -> IntArray:
        return self._levels[1][k]

    def find(self, k: int, names: IntArray) -> IntArray:
        if not 0 <= k <= self.dimension:
            return np.full(len(names), -1, np.int32)
        if k not in self._indexes:
            own = self.names(k)
            self._indexes[k] = RowTable(own.shape[1], len(own), len(own))
            self._indexes[k].numbers(own, self.watch, add=True)
        return self._indexes[k].numbers(names, self.watch)

    @cached_property
    def _indexes(self) -> dict[int, RowTable]:
        return {}

    @cached_property
    def _cofaces(self) -> list[Stars]:
        levels = range(self.dimension + 1)
        return [Stars(self.table(k), self.count(k - 1), self.watch) for k in levels]

    @cached_property
    def _vertex_rows(self) -> list[IntArray]:
        """A cell has the vertices of its last face, and then the last vertex of its first face."""
        rows = [self.vertex_indices()[:, np.newaxis]]
        for table in self._levels[1][1:]:
            rows.append(np.hstack([rows[-1][table[:, -1]], rows[-1][table[:, 0], -1:]]))
        return rows

    def vertex_rows(self, k: int) -> IntArray:
        return self._vertex_rows[k]

    @property
    def span(self) -> int:
        return self.count(0)

    def vertex(self, index: int) -> Cell:
        return self.name(0, index)

    def vertex_indices(self) -> IntArray:
        return np.arange(self.count(0), dtype=np.int32)

    def _locate(self, cell: Cell) -> tuple[int, int]:
        """Return the dimension and the number of a cell. The number is -1 if there is none."""
        name = as_rows([list(cell)])
        for k in range(self.dimension + 1 if cell else 0):
            if (number := int(self.find(k, name)[0])) >= 0:
                return k, number
        return -1, -1 if cell else 0

    def dimension_of(self, cell: Cell) -> int | None:
        k, number = self._locate(cell)
        return k if number >= 0 else None

    def vertices_of(self, cell: Cell) -> Collection[Cell]:
        k, number = self._locate(cell)
        return list(map(self.vertex, self.vertex_rows(k)[number].tolist())) if k >= 0 else []

    def is_pure(self) -> bool:
        return all(self.coface_counts(k).all() for k in range(self.dimension))

    def link(self, cell: Cell) -> "Poset":
        if cell == EMPTY:
            return self
        k, number = self._locate(cell)
        above, names, tables = np.array([number], np.int32), [], []
        for level in range(k + 1, self.dimension + 1):
            above, faces = self._cofaces[level].holding_any(above)
            if not len(above):
                break
            names.append(self.names(level)[above])
            tables.append(faces.reshape(len(above), level - k))
        return Poset(names, tables, self.watch)

    def joined(self, cell: Cell, other: Cell) -> Cell:
        return cell if other == EMPTY else other

    def coned(self, ridges: IntArray) -> "Poset":
        """The cone over ``bases[k][i]``, a cell of dimension k - 1, is the i-th new k-cell."""
        bases = [ridges]
        for k in range(self.dimension - 1, -1, -1):
            bases.insert(0, np.unique(self.table(k)[bases[0]]))
        names, tables = [], []
        for k, base in enumerate(bases):
            old, below = self.names(k), self.names(k - 1)[base] if k else np.empty((1, 0), np.int32)
            both = np.full((len(old) + len(base), max(old.shape[1], 1 + below.shape[1])), PAD)
            both[: len(old), : old.shape[1]] = old
            both[len(old) :, 0], both[len(old) :, 1 : 1 + below.shape[1]] = APEX, below
            cones = base[:, np.newaxis]
            if k:
                sides = np.searchsorted(bases[k - 1], self.table(k - 1)[base])
                cones = np.hstack([self.count(k - 1) + sides, cones])
            names.append(both.astype(np.int32))
            tables.append(np.concatenate([self.table(k), cones], dtype=np.int32))
        result = Poset(names, tables, self.watch)
        result.apex = (APEX,)
        return result
