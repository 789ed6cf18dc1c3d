"""Bistellar moves and edge contractions, replayed one by one.

A proper bistellar move keeps the PL type of any complex. A contraction with the link condition
keeps that of a closed combinatorial manifold (Nevo 2007), and so takes PL spheres to PL spheres.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias

from .complexes import Complex
from .simplicial import Simplicial, as_simplicial
from .witness import Node, as_cell, as_integer, as_list, field, require

Face: TypeAlias = frozenset[int]


def check_moves(K: Complex, node: Node) -> tuple[Complex, Node]:
    """Return the complex after the moves, and the proof about it."""
    moving = _Moving(map(frozenset, as_simplicial(K).facets))
    for move in as_list(field(node, "moves")):
        kind, first, second = as_list(move, 3)
        if kind == "contract":
            moving.contract(as_integer(first), as_integer(second))
        else:
            require(kind == "flip", "a move is neither a flip nor a contraction")
            moving.flip(_as_face(first), _as_face(second))
    result = Simplicial.generated_by(tuple(sorted(facet)) for facet in moving.facets)
    return result, field(node, "result")


def has_contraction(node: Node) -> bool:
    return any(as_list(move, 3)[0] != "flip" for move in as_list(field(node, "moves")))


def check_equals(K: Complex, node: Node) -> None:
    stated = {tuple(sorted(_as_face(facet))) for facet in as_list(field(node, "facets"))}
    require(stated == set(K.facets), "the moves do not end in the stated complex")


def _as_face(value: Any) -> Face:
    face = frozenset(as_cell(value))
    require(len(face) == len(value), "a face has a vertex twice")
    return face


class _Moving:
    """A simplicial complex that changes: its facets, and those around each vertex."""

    def __init__(self, facets: Iterable[Face]) -> None:
        self.facets: set[Face] = set()
        self.stars: dict[int, set[Face]] = defaultdict(set)
        self._replace([], facets)

    def flip(self, old: Face, new: Face) -> None:
        """Replace ``old * boundary(new)`` by ``boundary(old) * new``."""
        require(old and new and old.isdisjoint(new), "a flip needs two disjoint, non-empty faces")
        both, star, names = old | new, self._star(old), (tuple(sorted(old)), tuple(sorted(new)))
        proper = len(star) == len(new) and star == {both - {vertex} for vertex in new}
        require(proper, "the link of {} is not the boundary of {}", *names)
        require(not self._star(new), "the flip of {} makes {}, which is already a face", *names)
        self._replace(star, [both - {vertex} for vertex in old])

    def contract(self, kept: int, dropped: int) -> None:
        edge, name = frozenset([kept, dropped]), (kept, dropped)
        around = self._star(edge)
        require(len(edge) == 2 and around, "{} is not an edge", name)
        require(self._link_condition(edge, around), "the edge {} fails the link condition", name)
        star = set(self.stars[dropped])
        self._replace(star, [facet - edge | {kept} for facet in star - around])

    def _link_condition(self, edge: Face, around: set[Face]) -> bool:
        """Say whether every face in the links of both ends lies in the link of ``edge``."""
        near, far = sorted(edge, key=lambda vertex: len(self.stars[vertex]))

        def in_link_of_edge(face: Face) -> bool:
            return any(face <= facet for facet in around)

        rim = frozenset(chain.from_iterable(around)) - edge
        outside = set(chain.from_iterable(self.stars[near])) - rim - edge
        if any(not self.stars[far].isdisjoint(self.stars[vertex]) for vertex in outside):
            return False
        # Any other offending face lies in one of these faces of the link of ``near``.
        suspects = list({facet & rim for facet in self.stars[near] - around})
        seen = set(suspects)
        for suspect in suspects:
            if in_link_of_edge(suspect):
                continue
            missing = suspect
            for vertex in suspect:
                if not in_link_of_edge(missing - {vertex}):
                    missing -= {vertex}
            if self._star(missing | {far}):
                return False
            # A face in the link of ``far`` cannot contain ``missing``.
            smaller = {suspect - {vertex} for vertex in missing} - seen
            seen |= smaller
            suspects.extend(smaller)
        return True

    def _star(self, face: Face) -> set[Face]:
        return set.intersection(*sorted((self.stars[vertex] for vertex in face), key=len))

    def _replace(self, old: Iterable[Face], new: Iterable[Face]) -> None:
        for facet in old:
            self.facets.remove(facet)
            for vertex in facet:
                self.stars[vertex].remove(facet)
        for facet in new:
            self.facets.add(facet)
            for vertex in facet:
                self.stars[vertex].add(facet)
