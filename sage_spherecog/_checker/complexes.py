"""What the rules may ask of a complex.

A complex is a simplicial poset: each cell is a simplex with distinct, ordered vertices, but two
cells may have the same vertices. That covers simplicial complexes, and the first barycentric
subdivision of any gluing of simplices. Every complex has the empty cell, of dimension -1.

A proof knows a cell by its *name*. The checker *numbers* the cells of each dimension from 0.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Any

import numpy as np

from .._kernels.checker import incidence
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .witness import EMPTY, Cell, Refusal, as_cell, cell_in, require


class Complex(ABC):
    """A simplicial poset. It does not change once it is made."""

    dimension: int
    #: Whatever takes long polls it.
    watch: Watch
    #: How many threads a rule may use. Only the whole complex is told.
    ncpus = 1
    #: The vertex that ``coned`` added, if it made this complex.
    apex: Cell | None = None
    #: In a subdivided gluing, how much of a facet's name tells the simplex that it lies in.
    simplex_name_length = 0
    _bytes_held = 0

    @abstractmethod
    def names(self, k: int) -> IntArray:
        """Return the names of the k-cells as padded rows, for k from 0 to the dimension."""

    @abstractmethod
    def table(self, k: int) -> IntArray:
        """Return the boundaries of the k-cells. Column ``i`` omits vertex ``i``: sign (-1)^i."""

    @abstractmethod
    def find(self, k: int, names: IntArray) -> IntArray:
        """Return the numbers of the k-cells with these names, and -1 where there is none."""

    @abstractmethod
    def vertex_rows(self, k: int) -> IntArray:
        """Return the vertices of the k-cells in their order, as indices below ``span``."""

    @property
    @abstractmethod
    def span(self) -> int: ...

    @abstractmethod
    def vertex(self, index: int) -> Cell:
        """Return the name of the vertex with this index."""

    @abstractmethod
    def vertex_indices(self) -> IntArray:
        """Return the indices of all vertices."""

    @abstractmethod
    def dimension_of(self, cell: Cell) -> int | None:
        """Return the dimension of the cell with this name, or ``None`` if there is none."""

    @abstractmethod
    def vertices_of(self, cell: Cell) -> Collection[Cell]: ...

    @abstractmethod
    def is_pure(self) -> bool: ...

    @abstractmethod
    def link(self, cell: Cell) -> "Complex": ...

    @abstractmethod
    def joined(self, cell: Cell, other: Cell) -> Cell:
        """Return the cell of this complex that ``other``, a cell of ``link(cell)``, stands for."""

    @abstractmethod
    def coned(self, ridges: IntArray) -> "Complex":
        """Return the complex with a cone on the ridges with these numbers, and ``apex`` set."""

    def count(self, k: int) -> int:
        """Return the number of k-cells."""
        return len(self.names(k)) if 0 <= k <= self.dimension else int(k == -1)

    def name(self, k: int, number: int | np.integer[Any]) -> Cell:
        return cell_in(self.names(k)[number]) if k >= 0 else EMPTY

    def read(self, value: Any, dimension: int | None = None) -> Cell:
        """Read the name of a cell from a proof, and make sure that there is such a cell."""
        cell = as_cell(value)
        found = self.dimension_of(cell)
        require(found is not None, "{} is not a face", cell)
        require(dimension in (None, found), f"{{}} does not have dimension {dimension}", cell)
        return cell

    def numbers(self, k: int, names: IntArray) -> IntArray:
        """Return the numbers of k-cells that a proof names, and refuse a name that is of none."""
        found = self.find(k, names)
        if not incidence.are_below(found, limits.MAX_INDEX):
            stranger = self.read(cell_in(names[found.argmin()]), k)
            raise Refusal("{} is not a face", stranger)
        return found

    def coface_counts(self, k: int) -> IntArray:
        """Return for each k-cell the number of (k + 1)-cells that it lies in."""
        if k == self.dimension:
            return np.zeros(self.count(k), np.int32)
        return incidence.occurrences(self.table(k + 1), self.count(k))

    def boundary_ridges(self) -> IntArray:
        """Return the numbers of the ridges that lie in just one cell of the top dimension."""
        counts = self.coface_counts(max(-1, self.dimension - 1))
        return np.flatnonzero(counts == 1).astype(np.int32)

    def partners(self) -> IntArray:
        """Return for each ridge of each facet ``(dimension + 1) * neighbour + its column there``.

        That is -1 for a ridge that does not lie in exactly two facets.
        """
        d = self.dimension
        return incidence.partners(self.table(d), self.count(d - 1), self.watch)

    def strong_components(self) -> IntArray:
        """Return for each cell of the top dimension the first that it reaches through ridges."""
        d = self.dimension
        return incidence.components(self.table(d), self.count(d - 1), self.watch)

    def euler_characteristic(self) -> int:
        return sum((-1) ** k * self.count(k) for k in range(self.dimension + 1))

    def deciding_vertices(self, vertex: Cell) -> Collection[Cell]:
        """Return vertices of which any one, if its link is a PL sphere, makes this one's so."""
        return [vertex]

    def has_own_vertex(self, cell: Cell) -> bool:
        """Say whether ``cell`` has a vertex other than the apex."""
        return cell not in (EMPTY, self.apex)

    def require_room(self, nbytes: float, what: str, kept: bool = False) -> None:
        """Require that so many bytes fit in memory, beside those that the complex has ``kept``."""
        limits.require(self._bytes_held + nbytes, what)
        self._bytes_held += int(nbytes) * kept
