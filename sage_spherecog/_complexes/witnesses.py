"""The large witnesses of a proof as arrays, in which the search hands them to the checker.

Each stands for the lists that ``tolist`` gives, which are what a certificate stores. Vertices have
the certificate's numbers. The checker believes these arrays no more than it believes the lists.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from numpy.typing import NDArray

#: The names of some cells, one a row.
Names: TypeAlias = NDArray[Any] | list[list[int]]


@dataclass(eq=False, slots=True)
class Order:
    """The facets ``rows[order]``."""

    rows: NDArray[Any]
    order: NDArray[Any]

    def tolist(self) -> list[list[int]]:
        return _listed(self.rows[self.order])


@dataclass(eq=False, slots=True)
class Steps:
    """The steps ``[free face, coface]`` and ``[critical cell]`` of a Morse function.

    ``names[k]`` names the k-cells. A row of ``levels[k]`` is the position there of a k-cell, and
    that of its free face in ``names[k - 1]`` or -1. The levels are removed from the top down.
    """

    names: Sequence[Names]
    levels: Sequence[NDArray[Any]]

    def tolist(self) -> list[list[list[int]]]:
        names = list(map(_listed, self.names))
        return [
            [names[k][cell]] if free < 0 else [names[k - 1][free], names[k][cell]]
            for k in reversed(range(len(names)))
            for cell, free in self.levels[k].tolist()
        ]


@dataclass(eq=False, slots=True)
class Moves:
    """Rows ``[len(A), *A, *B]`` for flips, and ``[0, kept, dropped, ...]`` for contractions."""

    rows: NDArray[Any]

    def tolist(self) -> list[list[Any]]:
        return [
            ["flip", sorted(row[:length]), sorted(row[length:])]
            if length
            else ["contract", row[0], row[1]]
            for length, *row in self.rows.tolist()
        ]


@dataclass(eq=False, slots=True)
class Terms:
    """The pairs ``[cell, value]``: a chain, or the permutations on edges."""

    cells: Names
    values: NDArray[Any] | list[int]

    def tolist(self) -> list[list[Any]]:
        return list(map(list, zip(_listed(self.cells), _listed(self.values), strict=True)))


@dataclass(eq=False, slots=True)
class ShelledLinks:
    """Many entries of the table of links: one for ``face`` with each of the ``vertices``.

    ``rows`` are the facets of the link of ``face``. The shelling for ``vertices[i]`` is
    ``rows[orders[first[i]:last[i]]]``, without that vertex.
    """

    face: Sequence[int]
    rows: NDArray[Any]
    vertices: NDArray[Any]
    first: NDArray[Any]
    last: NDArray[Any]
    orders: NDArray[Any]

    def entries(self) -> Iterator[dict[str, Any]]:
        for vertex, first, last in zip(self.vertices.tolist(), self.first, self.last, strict=True):
            star = self.rows[self.orders[first:last]]
            proof = {"rule": "shelling", "order": star[star != vertex].reshape(len(star), -1)}
            yield {"face": sorted([*self.face, vertex]), "proof": proof}


def _listed(items: NDArray[Any] | list[Any]) -> list[Any]:
    return items if isinstance(items, list) else list(items.tolist())
