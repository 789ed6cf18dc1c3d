"""Simplicial posets given cell by cell. The link of a cell is the interval above it."""

from collections.abc import Collection, Mapping, Sequence

from .complexes import Complex
from .witness import EMPTY, Cell

APEX: Cell = (-1,)


class Poset(Complex):
    """The complex in which ``boundaries[cell][i]`` is the face of ``cell`` without vertex ``i``.

    A vertex has the boundary ``[()]``. The empty cell need not be listed. Cells keep their names
    in links, and the cone over a cell is named by ``-1`` followed by that cell's name.
    """

    def __init__(self, boundaries: Mapping[Cell, Sequence[Cell]]) -> None:
        self._down: dict[Cell, Sequence[Cell]] = {EMPTY: [], **boundaries}
        self._up: dict[Cell, list[Cell]] = {cell: [] for cell in self._down}
        for cell, faces in self._down.items():
            for face in faces:
                self._up[face].append(cell)
        self.facets = [cell for cell, cofaces in self._up.items() if not cofaces]
        self.dimension = max(map(self.dimension_of, self.facets))

    def __contains__(self, cell: Cell) -> bool:
        return cell in self._down

    def dimension_of(self, cell: Cell) -> int:
        return len(self._down[cell]) - 1

    def boundary(self, cell: Cell) -> Sequence[Cell]:
        return self._down[cell]

    def cofaces(self, cell: Cell) -> Collection[Cell]:
        return self._up[cell]

    def vertices_of(self, cell: Cell) -> Collection[Cell]:
        return [face for face in _reach(self._down, [cell]) if self.dimension_of(face) == 0]

    def cells(self, dimension: int) -> Collection[Cell]:
        return [cell for cell, faces in self._down.items() if len(faces) == dimension + 1]

    def euler_characteristic(self) -> int:
        return sum(1 if len(faces) % 2 else -1 for faces in self._down.values() if faces)

    def link(self, cell: Cell) -> "Poset":
        above = _reach(self._up, [cell])
        return Poset(
            {
                coface: [EMPTY if f == cell else f for f in self._down[coface] if f in above]
                for coface in above
                if coface != cell
            }
        )

    def joined(self, cell: Cell, other: Cell) -> Cell:
        return cell if other == EMPTY else other

    def coned(self, ridges: Sequence[Cell]) -> "Poset":
        cones = {
            APEX + cell: [*(APEX + face for face in self._down[cell]), cell]
            for cell in _reach(self._down, ridges)
        }
        result = Poset({**self._down, **cones})
        result.apex = APEX
        return result


def _reach(arrows: Mapping[Cell, Sequence[Cell]], start: Sequence[Cell]) -> dict[Cell, None]:
    """Return the cells to which ``arrows`` lead from ``start``, as an ordered set."""
    reached, queue = dict.fromkeys(start), list(start)
    for cell in queue:
        for other in arrows[cell]:
            if other not in reached:
                reached[other] = None
                queue.append(other)
    return reached
