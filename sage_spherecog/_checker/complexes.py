"""What the rules may ask of a complex.

A complex is a simplicial poset: each cell is a simplex with distinct, ordered vertices, but two
cells may have the same vertices. That covers simplicial complexes, and the first barycentric
subdivision of any gluing of simplices. Every complex has the empty cell, of dimension -1.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from .witness import EMPTY, Cell, as_cell, require


class Complex(ABC):
    """A simplicial poset. It does not change once it is made."""

    #: The maximal cells, each once.
    facets: Sequence[Cell]
    dimension: int
    #: The vertex that ``coned`` added, if it made this complex.
    apex: Cell | None = None
    #: In a subdivided gluing, how much of a facet's name tells the simplex that it lies in.
    simplex_name_length = 0

    @abstractmethod
    def __contains__(self, cell: Cell) -> bool:
        """Say whether ``cell``, any tuple of integers, names a cell."""

    @abstractmethod
    def dimension_of(self, cell: Cell) -> int: ...

    @abstractmethod
    def boundary(self, cell: Cell) -> Sequence[Cell]:
        """Return the faces of codimension one. The ``i``-th omits vertex ``i``: sign ``(-1)^i``."""

    @abstractmethod
    def cofaces(self, cell: Cell) -> Collection[Cell]:
        """Return the cells that have ``cell`` in their boundary."""

    @abstractmethod
    def vertices_of(self, cell: Cell) -> Collection[Cell]: ...

    @abstractmethod
    def cells(self, dimension: int) -> Collection[Cell]: ...

    @abstractmethod
    def euler_characteristic(self) -> int: ...

    @abstractmethod
    def link(self, cell: Cell) -> "Complex": ...

    @abstractmethod
    def joined(self, cell: Cell, other: Cell) -> Cell:
        """Return the cell of this complex that ``other``, a cell of ``link(cell)``, stands for."""

    @abstractmethod
    def coned(self, ridges: Sequence[Cell]) -> "Complex":
        """Return the complex with a cone on ``ridges``, and with ``apex`` set."""

    def read(self, value: Any, dimension: int | None = None) -> Cell:
        """Read the name of a cell from a proof, and make sure that there is such a cell."""
        cell = as_cell(value)
        require(cell in self, "{} is not a face", cell)
        if dimension is not None and self.dimension_of(cell) != dimension:
            require(False, f"{{}} does not have dimension {dimension}", cell)
        return cell

    def is_pure(self) -> bool:
        return min(map(self.dimension_of, self.facets)) == self.dimension

    @cached_property
    def ridges(self) -> dict[Cell, list[Cell]]:
        """For each face of codimension one in a facet, the facets of which it is one."""
        around = defaultdict(list)
        for facet in self.facets:
            for ridge in self.boundary(facet):
                around[ridge].append(facet)
        return dict(around)

    def boundary_ridges(self) -> list[Cell]:
        return [ridge for ridge, facets in self.ridges.items() if len(facets) == 1]

    def strong_component(self, start: Cell) -> set[Cell]:
        """Return the facets that can be reached from ``start`` through ridges."""
        neighbours = defaultdict(list)
        for first, *others in self.ridges.values():
            for other in others:
                neighbours[first].append(other)
                neighbours[other].append(first)
        reached, queue = {start}, [start]
        for facet in queue:
            for neighbour in neighbours[facet]:
                if neighbour not in reached:
                    reached.add(neighbour)
                    queue.append(neighbour)
        return reached

    def deciding_vertices(self, vertex: Cell) -> Collection[Cell]:
        """Return vertices of which any one, if its link is a PL sphere, makes this one's so."""
        return [vertex]

    def has_own_vertex(self, cell: Cell) -> bool:
        """Say whether ``cell`` has a vertex other than the apex."""
        return cell not in (EMPTY, self.apex)
