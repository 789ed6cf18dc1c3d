"""Try every order of collapses.

Collapses can be reordered by falling dimension, so the search goes down level by level. Whether
the k-cells can all go does not depend on the order, since a free face stays free until its coface
goes. Which (k-1)-cells they leave does, but that matters only above dimension 2: below, what is
left is a graph, and a graph collapses exactly when it is contractible.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from ..._complexes.faces import Faces
from ..._kernels.watch import Watch
from .smith import OutOfWork

#: Pairs of a cell and the free face that goes with it, in order.
Collapses: TypeAlias = list[tuple[int, int]]

_WORK_PER_CELL = 10
#: A longer search could not be repeated by the checker.
MOST_WORK = _WORK_PER_CELL * 3 * 10**7


def collapse_to_point(faces: Faces, work: float, watch: Watch) -> list[Collapses] | None:
    """Return steps, as a ``Matching`` has them, that leave one vertex; ``None`` if there are none.

    ``OutOfWork`` is raised if the search is cut short.
    """
    return _Search(faces, min(work, MOST_WORK), watch).below(faces.dimension, [])


class _Search:
    def __init__(self, faces: Faces, work: float, watch: Watch) -> None:
        self.f_vector, self.work, self.watch = faces.f_vector, work, watch
        # No branch makes the checker look at more cells than this.
        self.work_per_branch = _WORK_PER_CELL * 2 * sum(faces.f_vector)
        # Every k-cell of the top level takes a branch, so a search that cannot end does not start.
        if self.work_per_branch * faces.f_vector[-1] > work:
            raise OutOfWork
        self.boundary = [table.tolist() for table in faces.boundary]

    def below(self, k: int, above: Collapses) -> list[Collapses] | None:
        """Finish the collapse from level ``k`` down, after the collapses ``above``."""
        cells = frozenset(range(self.f_vector[k])).difference(free for _, free in above)
        if k == 0:
            return [[(min(cells), -1)]] if len(cells) == 1 else None
        greedy = self._greedy(k, cells)
        if len(greedy) < len(cells):
            return None
        for collapses in [greedy] if k <= 2 else self._every_way(k, cells):
            self._pay_for_branch()
            if (rest := self.below(k - 1, collapses)) is not None:
                return [*rest, collapses]
        return None

    def _greedy(self, k: int, cells: Iterable[int]) -> Collapses:
        cofaces = self._cofaces(k, cells)
        collapses, queue = [], [face for face, left in cofaces.items() if len(left) == 1]
        for face in queue:
            if cofaces[face]:
                (cell,) = cofaces[face]
                collapses.append((cell, face))
                for other in self.boundary[k][cell]:
                    cofaces[other].remove(cell)
                    if len(cofaces[other]) == 1:
                        queue.append(other)
        return collapses

    def _every_way(self, k: int, cells: frozenset[int]) -> Iterator[Collapses]:
        """Yield collapses of all the ``cells``, once for each set of free faces that they use."""
        # A state is the cells that are left, and the faces that are gone, as the bits of a number.
        seen = set()
        stack: list[tuple[frozenset[int], int, Collapses]] = [(cells, 0, [])]
        while stack:
            left, gone, collapses = stack.pop()
            if not left:
                yield collapses
            for face, cofaces in self._cofaces(k, left).items():
                if len(cofaces) == 1:
                    self._pay_for_branch()
                    state = left - cofaces, gone | 1 << face
                    if state not in seen:
                        seen.add(state)
                        stack.append((*state, [*collapses, (min(cofaces), face)]))

    def _cofaces(self, k: int, cells: Iterable[int]) -> dict[int, set[int]]:
        cofaces = defaultdict(set)
        for cell in sorted(cells):
            for face in self.boundary[k][cell]:
                cofaces[face].add(cell)
        return cofaces

    def _pay_for_branch(self) -> None:
        self.watch.check()
        self.work -= self.work_per_branch
        if self.work < 0:
            raise OutOfWork
