"""Moves on a gluing of simplices, replayed one by one, and a Morse function on the result.

The caller has checked that the complex is a closed combinatorial manifold. So it has no pinch, and
is what its simplices make when they are glued facet to facet. Both kinds of move keep its PL type.

A face of a simplex is a bit mask of corners. A move has the code ``64 * simplex + mask``, plus 32
if it flattens. A simplex keeps its number until the end of a leg, where all are numbered afresh.
"""

from functools import cache, lru_cache
from itertools import pairwise, permutations
from typing import Any, TypeAlias

from . import morse
from .complexes import Complex
from .gluings import moved_faces
from .poset import Poset
from .witness import EMPTY, Cell, Node, as_cell, as_integer, as_list, field, require

Permutation: TypeAlias = tuple[int, ...]
#: For each facet of each simplex, the neighbour and the map from our corners to its corners.
Table: TypeAlias = tuple[tuple[tuple[int, Permutation], ...], ...]

_MASK, _FLATTEN = 31, 32
_INSIDE = [tuple(i for i in range(5) if face >> i & 1) for face in range(_MASK + 1)]
_MOVED = {p: moved_faces(p) for size in (4, 5) for p in permutations(range(size))}


def check_pachner(K: Complex, node: Node) -> None:
    """``K``, a closed combinatorial manifold of dimension 3 or 4, is a PL sphere.

    The cells of the last gluing give handles. Where a cell has a face just once, their two handles
    cancel, so the Morse rule holds for the gluing's own cells.
    """
    require(K.dimension in (3, 4), "moves on gluings are for the dimensions 3 and 4")
    start = field(node, "start")
    require(start in ("facets", "simplices"), "the moves start from no known gluing")
    table = _facets(K) if start == "facets" else _own_simplices(K)
    _Moving(table).require_no_twisted_face()
    for leg in as_list(field(node, "legs")):
        first, corners = as_list(field(leg, "first"), 2)
        table = _after_leg(table, as_cell(field(leg, "moves")), as_integer(first), as_cell(corners))
    last = _Moving(table)
    last.play(as_cell(field(node, "moves")))
    result = field(node, "result")
    require(field(result, "rule") == "morse", "moves on a gluing must end in a Morse function")
    cells = last.cells()
    morse.check_morse_sphere(cells, result)
    for step in as_list(field(result, "steps")):
        free, cell = as_cell(step[0]), as_cell(step[-1])
        require(cells.boundary(cell).count(free) <= 1, "{} is twice a face of {}", free, cell)


# Gluings that simplify to the same one share the rest of their proofs.
@lru_cache(maxsize=2048)
def _after_leg(table: Table, moves: tuple[int, ...], first: int, corners: Permutation) -> Table:
    moving = _Moving(table)
    moving.play(moves)
    exists = first in moving.glued and tuple(sorted(corners)) == moving.corners
    require(exists, "a new numbering starts from no simplex")
    return moving.renumbered(first, corners)


def _facets(K: Complex) -> Table:
    """Return the facets, in the order of their names, glued in the order of their vertices."""
    number = {facet: i for i, facet in enumerate(sorted(K.facets))}
    size = K.dimension + 1

    def across(facet: Cell, i: int) -> tuple[int, Permutation]:
        ridge = K.boundary(facet)[i]
        (other,) = set(K.ridges[ridge]) - {facet}
        j = K.boundary(other).index(ridge)
        return number[other], _after(_ending_in(j, size), _inverse(_ending_in(i, size)))

    return tuple(tuple(across(facet, i) for i in range(size)) for facet in number)


def _own_simplices(K: Complex) -> Table:
    """Return the simplices that were subdivided. A facet of ``K`` is an order of one's corners."""
    length, size = K.simplex_name_length, K.dimension + 1
    require(length, "the complex is not the subdivision of a gluing")
    order = {}
    for facet in K.facets:
        chain = [sum(facet[1:length]), *facet[length:]]
        added = [face ^ before for before, face in pairwise(chain)]
        order[facet] = tuple(map(sorted(added).index, added))
    flag = {(facet[:length], corners): facet for facet, corners in order.items()}
    number = {name: i for i, name in enumerate(sorted({name for name, _ in flag}))}

    def across(simplex: Cell, i: int) -> tuple[int, Permutation]:
        facet = flag[simplex, _ending_in(i, size)]
        (other,) = set(K.ridges[K.boundary(facet)[-1]]) - {facet}
        return number[other[:length]], _after(order[other], _inverse(order[facet]))

    return tuple(tuple(across(simplex, i) for i in range(size)) for simplex in number)


class _Moving:
    """A gluing that changes."""

    def __init__(self, table: Table) -> None:
        self.glued = {simplex: list(row) for simplex, row in enumerate(table)}
        self.next_number = len(table)
        self.corners = tuple(range(len(table[0])))
        self.whole = 2 ** len(self.corners) - 1
        self.outside = _INSIDE[self.whole :: -1]

    def play(self, moves: tuple[int, ...]) -> None:
        for code in moves:
            simplex, face = code >> 6, code & _MASK
            require(
                simplex in self.glued and 0 < face <= self.whole,
                "a move names a face that does not exist",
            )
            (self.flatten if code & _FLATTEN else self.flip)(simplex, face)

    def flip(self, simplex: int, face: int) -> None:
        """Remove ``face`` by a Pachner move: swap two parts of a larger simplex's boundary.

        That one has the corners of ``simplex`` and one more, w. Its facet without the corner i
        is given the corners of ``simplex``, with w in the place of i. For i outside ``face`` these
        are the neighbours of ``simplex``, which go with it; for i inside, they are the new ones.
        """
        glued = self.glued
        old = {b: glued[simplex][b] for b in self.outside[face]}
        removed = {simplex, *(other for other, _ in old.values())}
        require(len(removed) == len(old) + 1, "a Pachner move has a simplex twice")
        for b, (other, p) in old.items():
            for c, (third, q) in old.items():
                if b < c:
                    found, r = glued[other][p[c]]
                    proper = found == third and _after(r, p) == _swapped(q, b, c)
                    require(proper, "a Pachner move is made at a face with the wrong link")
        new = {a: self.next_number + i for i, a in enumerate(_INSIDE[face])}
        self.next_number += len(new)
        # For each outer facet, the new simplex that inherits it, and the map from its corners.
        heirs = {}
        for a, heir in new.items():
            glued[heir] = [(new.get(c, -1), _swapped(self.corners, a, c)) for c in self.corners]
            heirs[simplex, a] = heir, self.corners
            for b, (other, p) in old.items():
                heirs[other, p[a]] = heir, _swapped(p, a, b)
        for (owner, facet), (heir, to_owner) in heirs.items():
            other, p = glued[owner][facet]
            if other in removed:
                other, to_other = heirs[other, p[facet]]
                p = _after(_inverse(to_other), p)
            self._glue(heir, to_owner.index(facet), other, _after(p, to_owner))
        for gone in removed:
            del glued[gone]

    def flatten(self, simplex: int, shared: int) -> None:
        """Remove two simplices that one permutation glues along the facets in ``shared``.

        They form a pillow. It is flattened along segments, which join each face of ``simplex`` that
        contains ``shared`` to its twin. If the classes of those faces, joined like that, form a
        forest, then the preimage of each point is a tree. A PL map of a closed manifold with
        collapsible preimages keeps the PL type (Cohen 1967).
        """
        row = self.glued[simplex]
        other, p = row[_INSIDE[shared][0]]
        is_pillow = all(row[i] == (other, p) for i in _INSIDE[shared])
        require(is_pillow and other != simplex and shared != self.whole, "there is no such pillow")
        for face in range(self.whole):
            if face & shared == shared:
                self._require_apart(simplex, other, p, shared, face)
        for i in self.outside[shared]:
            (above, up), (below, down) = row[i], self.glued[other][p[i]]
            self._glue(above, up[i], below, _after(down, _after(p, _inverse(up))))
        del self.glued[simplex], self.glued[other]

    def _require_apart(
        self, simplex: int, other: int, p: Permutation, shared: int, face: int
    ) -> None:
        """Require that no path of gluings and of earlier twins joins ``face`` to its twin."""
        twins = {}
        for earlier in range(shared, face):
            if earlier & shared == shared:
                twins[simplex, earlier] = other, _MOVED[p][earlier]
                twins[other, _MOVED[p][earlier]] = simplex, earlier
        reached = self._class((simplex, face), twins)
        require((other, _MOVED[p][face]) not in reached, "a flattening would crush a cycle")

    def _class(self, start: Cell, twins: dict[Any, Any]) -> set[Cell]:
        reached, queue = {start}, [start]
        for member in queue:
            simplex, face = member
            row = self.glued[simplex]
            found = [(row[i][0], _MOVED[row[i][1]][face]) for i in self.outside[face]]
            for same in (*found, twins.get(member, member)):
                if same not in reached:
                    reached.add(same)
                    queue.append(same)
        return reached

    def _glue(self, simplex: int, facet: int, other: int, p: Permutation) -> None:
        self.glued[simplex][facet] = other, p
        self.glued[other][p[facet]] = simplex, _inverse(p)

    def require_no_twisted_face(self) -> None:
        """Require that no face is glued to itself with its corners permuted. Moves keep that."""
        order: dict[Cell, Cell] = {}
        for start in self._faces():
            queue = [] if start in order else [start]
            order.setdefault(start, _INSIDE[start[1]])
            for simplex, face in queue:
                for other, p in map(self.glued[simplex].__getitem__, self.outside[face]):
                    same, image = (other, _MOVED[p][face]), _after(p, order[simplex, face])
                    if same not in order:
                        queue.append(same)
                    require(order.setdefault(same, image) == image, "a face is glued to itself")

    def renumbered(self, first: int, corners: Permutation) -> Table:
        """Number the gluing breadth first. The new corner i of ``first`` was ``corners[i]``."""
        number, to_old, queue = {first: 0}, {first: corners}, [first]
        table = []
        for simplex in queue:
            row = []
            for facet in to_old[simplex]:
                other, p = self.glued[simplex][facet]
                p = _after(p, to_old[simplex])
                if other not in number:
                    number[other], to_old[other] = len(queue), p
                    queue.append(other)
                row.append((number[other], _after(_inverse(to_old[other]), p)))
            table.append(tuple(row))
        require(len(table) == len(self.glued), "the gluing is not connected")
        return tuple(table)

    def cells(self) -> Poset:
        """Return the classes of faces, each named by its least member. A face may be repeated."""
        name: dict[Cell, Cell] = {}
        for face in self._faces():
            if face not in name:
                name.update(dict.fromkeys(self._class(face, {}), face))
        return Poset(
            {
                (simplex, face): [name.get((simplex, face ^ 1 << i), EMPTY) for i in _INSIDE[face]]
                for simplex, face in name.values()
            }
        )

    def _faces(self) -> list[Cell]:
        return [
            (simplex, face) for simplex in sorted(self.glued) for face in range(1, self.whole + 1)
        ]


@cache
def _after(p: Permutation, q: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(p[i] for i in q)


@cache
def _inverse(p: Permutation) -> Permutation:
    return tuple(map(p.index, range(len(p))))


@cache
def _swapped(p: Permutation, a: int, b: int) -> Permutation:
    return tuple(p[a if i == b else b if i == a else i] for i in range(len(p)))


def _ending_in(corner: int, size: int) -> Permutation:
    """Return the other corners in order, and then ``corner``."""
    return (*range(corner), *range(corner + 1, size), corner)
