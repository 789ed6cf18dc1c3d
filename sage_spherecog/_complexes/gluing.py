"""The plain description of a gluing of simplices, read by the search and by the checker."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from operator import index
from typing import Any

Join = tuple[int, int, tuple[int, ...]]


@dataclass(frozen=True)
class Gluing:
    """Simplices, some of whose faces are identified by linear maps.

    Simplex ``s`` has the corners ``0, ..., sizes[s] - 1``. A join ``(s, t, image)`` identifies
    a facet of ``s`` with a face of ``t``: corner ``i`` goes to corner ``image[i]``, and the
    corner opposite the facet has the image ``-1``. Nothing is identified but what the joins force.

    A cell of the first barycentric subdivision is a class of chains of faces. Its name is the
    least ``(s, mask_0, ..., mask_k)`` in the class: a simplex and a growing chain of its faces,
    each a bit mask of corners.
    """

    sizes: tuple[int, ...]
    joins: tuple[Join, ...]
    #: Whether it is a triangulation of some positive dimension that has no simplex. Unlike the
    #: complex {∅}, which it is in all other respects, that is no sphere.
    is_void: bool = False

    @property
    def dimension(self) -> int:
        return max(self.sizes, default=0) - 1

    def to_data(self) -> dict[str, Any]:
        """Return this gluing as JSON data."""
        data = {"sizes": list(self.sizes), "joins": [[s, t, list(to)] for s, t, to in self.joins]}
        return {**data, "void": True} if self.is_void else data

    @classmethod
    def from_data(cls, data: Any) -> "Gluing":
        """Read what ``to_data`` wrote. Kernels rely on a gluing, so everything is checked."""
        try:
            sizes = tuple(map(index, data["sizes"]))
            joins = tuple((index(s), index(t), tuple(map(index, to))) for s, t, to in data["joins"])
        except (KeyError, TypeError, ValueError):
            raise ValueError("a gluing has integer 'sizes', and 'joins' of three parts") from None
        if min(sizes, default=1) < 1:
            raise ValueError("a simplex of a gluing has at least one corner")
        for s, t, image in joins:
            if not (
                0 <= s < len(sizes)
                and 0 <= t < len(sizes)
                and len(image) == len(set(image)) == sizes[s]
                and min(image) == -1 < max(image) < sizes[t]
            ):
                raise ValueError(f"the join {[s, t, list(image)]} does not map a facet onto a face")
        return cls(sizes, joins, not sizes and data.get("void") is True)


def facet_join(simplex: int, facet: int, partner: int, permutation: Sequence[int]) -> Join:
    """Return the join that glues a facet to ``partner`` by a permutation of all the corners."""
    image = list(permutation)
    image[facet] = -1
    return simplex, partner, tuple(image)


def as_gluing(K: object) -> Gluing | None:
    """Describe a Delta-complex or a Regina triangulation. Return ``None`` for anything else."""
    if isinstance(K, Gluing):
        return K
    # Neither module is imported for this: whoever has such an object has loaded it.
    delta = sys.modules.get("sage.topology.delta_complex")
    if delta is not None and isinstance(K, delta.DeltaComplex):
        return _from_delta_complex(K)
    for kind in type(K).__mro__:
        if kind.__module__.startswith("regina") and kind.__name__.startswith("Triangulation"):
            return _from_regina(K)
    return None


def _from_delta_complex(complex_: Any) -> Gluing:
    """Describe a Sage ``DeltaComplex``, with its cells numbered in order of dimension.

    Every cell is kept as a simplex of its own. Gluing only the top cells ridge by ridge would
    undo pinches and lose the cells that lie in no top cell.
    """
    cells = complex_.cells()
    sizes: list[int] = []
    joins: list[Join] = []
    first_face = 0
    for dimension in range(max(cells, default=-1) + 1):
        first_cell = len(sizes)
        for number, faces in enumerate(cells.get(dimension, ())):
            if dimension > 0:
                _check_faces(cells, dimension, number)
                for facet, face in enumerate(faces):
                    image = (*range(facet), -1, *range(facet, dimension))
                    joins.append((len(sizes), first_face + int(face), image))
            sizes.append(dimension + 1)
        first_face = first_cell
    return Gluing(tuple(sizes), tuple(joins))


def _check_faces(cells: dict[int, Sequence[Sequence[int]]], dimension: int, number: int) -> None:
    """Test the axioms of a Delta-complex at one cell, since Sage may have been told not to."""
    faces, below = cells[dimension][number], cells.get(dimension - 1, ())
    cell = f"the {dimension}-cell {number} of the Delta-complex"
    if len(faces) != dimension + 1 or not all(0 <= face < len(below) for face in faces):
        raise ValueError(
            f"{cell} has the faces {tuple(faces)}, but needs {dimension + 1} indices "
            f"of its {len(below)} cells of dimension {dimension - 1}"
        )
    for j in range(dimension + 1 if dimension > 1 else 0):
        for i in range(j):
            if below[faces[j]][i] != below[faces[i]][j - 1]:
                raise ValueError(f"the faces {i} and {j} of {cell} do not meet in a common face")


def _from_regina(triangulation: Any) -> Gluing:
    """Describe a Regina triangulation of any dimension, with Regina's own numbering."""
    corners = range(triangulation.dimension + 1)
    joins = []
    for number in range(triangulation.size()):
        simplex = triangulation.simplex(number)
        for facet in corners:
            neighbour = simplex.adjacentSimplex(facet)
            if neighbour is None:
                continue
            gluing = simplex.adjacentGluing(facet)
            if (number, facet) < (neighbour.index(), gluing[facet]):
                permutation = [gluing[corner] for corner in corners]
                joins.append(facet_join(number, facet, neighbour.index(), permutation))
    return Gluing((len(corners),) * triangulation.size(), tuple(joins), triangulation.isEmpty())
