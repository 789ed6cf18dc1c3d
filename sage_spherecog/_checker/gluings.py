"""The first barycentric subdivision of a gluing of simplices.

A face of a simplex is a bit mask of its corners, and a cell of the subdivided simplex is a growing
chain of faces. The joins identify chains. A class of chains is a cell of the subdivided gluing, and
its name is its least member ``(simplex, mask, ..., mask)``.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache

from .._complexes.gluing import Gluing
from .poset import Poset
from .witness import EMPTY, Cell, require

# A simplex with more corners has over 200 million chains.
_MOST_CORNERS = 9


class Subdivided(Poset):
    """The vertices of a cell are the centres of the faces in its chain, the smallest face first."""

    simplex_name_length = 1

    def __init__(self, gluing: Gluing) -> None:
        require(gluing.dimension < _MOST_CORNERS, "the subdivision is too large to check")
        name = _names(gluing)
        super().__init__(
            {
                cell: [
                    name[cell[:i] + cell[i + 1 :]] if len(cell) > 2 else EMPTY
                    for i in range(1, len(cell))
                ]
                for cell in dict.fromkeys(name.values())
            }
        )

    def link(self, cell: Cell) -> Poset:
        link = super().link(cell)
        if len(cell) == 2 and cell[1].bit_count() == 1:
            # The link of a corner is a subdivided gluing too, with a simplex for each corner there.
            link.simplex_name_length = 2
        return link

    def deciding_vertices(self, vertex: Cell) -> Collection[Cell]:
        """Return the corners of the face F with this centre, unless F is glued to itself.

        The link of the centre is then the boundary of F, joined with the link of a full chain of
        faces of F. That chain can start at any corner, and is a cell in the corner's link.
        """
        size = vertex[1].bit_count()
        spokes = [edge for edge in self.cofaces(vertex) if edge[1].bit_count() == 1]
        if size == 1 or len(spokes) != size:
            return [vertex]
        return [vertex, *(self.boundary(edge)[1] for edge in spokes)]


def _names(gluing: Gluing) -> dict[Cell, Cell]:
    """Return, for each chain of each simplex, the least chain that is identified with it."""
    same = defaultdict(list)
    for simplex, other, image in gluing.joins:
        moved = moved_faces(image)
        for chain in _chains(max(moved)):
            here, there = (simplex, *chain), (other, *map(moved.__getitem__, chain))
            same[here].append(there)
            same[there].append(here)
    name: dict[Cell, Cell] = {}
    for simplex, size in enumerate(gluing.sizes):
        for chain in _chains(2**size - 1):
            if (least := (simplex, *chain)) not in name:
                name[least], queue = least, [least]
                for member in queue:
                    for twin in same.pop(member, ()):
                        if twin not in name:
                            name[twin] = least
                            queue.append(twin)
    return name


def moved_faces(image: Sequence[int]) -> dict[int, int]:
    """Return the image of each face whose corners all have one."""
    moved = {0: 0}
    for corner, target in enumerate(image):
        if target >= 0:
            moved |= {face | 1 << corner: to | 1 << target for face, to in moved.items()}
    return moved


@cache
def _chains(whole: int) -> list[tuple[int, ...]]:
    """Return the non-empty growing chains of faces of ``whole``, in lexicographic order."""
    faces = [face for face in range(1, whole + 1) if face & whole == face]
    above = {face: [f for f in faces if f & face == face != f] for face in faces}
    chains: list[tuple[int, ...]] = [(face,) for face in faces]
    for chain in chains:
        chains.extend((*chain, face) for face in above[chain[-1]])
    return sorted(chains)
