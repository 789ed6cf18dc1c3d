"""Triangulate cubical complexes and the boundaries of polytopes, without new vertices.

The checker sees the same triangulation as the search, so this is plain Python and has no choices.
"""

import math
from collections import defaultdict
from itertools import permutations
from typing import Any

from .._runtime import limits
from .._runtime.types import Face

Cell = frozenset[int]

_POLYTOPES = {"Polyhedron_base", "CombinatorialPolyhedron", "LatticePolytopeClass"}
_BYTES_PER_VERTEX = 40


def _class_names(K: object) -> set[str]:
    """Name Sage's classes of ``K``. Importing them to ask ``isinstance`` would take a second."""
    return {cls.__name__ for cls in type(K).__mro__ if cls.__module__.startswith("sage.")}


def is_polyhedral(K: object) -> bool:
    return not _class_names(K).isdisjoint({"CubicalComplex", *_POLYTOPES})


def triangulate(K: Any) -> list[Face]:
    """Return the facets of a triangulation of a cubical complex, or of a polytope's boundary.

    The vertices are the cubes' corners, as tuples, or the indices of ``K.vertices()``.
    """
    return _staircases(K) if "CubicalComplex" in _class_names(K) else _pulled_boundary(K)


def _staircases(K: Any) -> list[Face]:
    """Cut each cube into the monotone paths between its least and its greatest corner."""
    cubes = sorted(cube.tuple() for cube in K.maximal_cells())
    axes = [[i for i, (low, high) in enumerate(cube) if low != high] for cube in cubes]
    entries = sum(math.factorial(len(free) + 1) for free in axes)
    limits.require(entries * _BYTES_PER_VERTEX, "triangulating the cubes")
    corners: dict[Face, Face] = {}
    facets: list[Face] = []
    for cube, free in zip(cubes, axes, strict=True):
        for order in permutations(free) if cube else ():
            point = [int(low) for low, _ in cube]
            path: list[Face] = [tuple(point)]
            for axis in order:
                point[axis] += 1
                path.append(tuple(point))
            facets.append(tuple(corners.setdefault(corner, corner) for corner in path))
    return facets


def _facets_of_polytope(P: Any) -> list[Cell]:
    if "LatticePolytopeClass" in _class_names(P):
        return [frozenset(map(int, facet.ambient_vertex_indices())) for facet in P.facets()]
    if not P.is_compact():
        raise ValueError("the polyhedron is unbounded; only a polytope's boundary is a complex")
    if "CombinatorialPolyhedron" in _class_names(P):
        return [frozenset(map(int, facet)) for facet in P.facets(names=False)]
    columns = P.incidence_matrix().columns()
    return [frozenset(columns[row.index()].nonzero_positions()) for row in P.inequalities()]


def _ridges(cell: Cell, neighbours: set[Cell]) -> list[Cell]:
    """Return the facets of ``cell``: its maximal intersections with the other facets round it."""
    maximal: list[Cell] = []
    for part in sorted({cell & other for other in neighbours} - {cell}, key=len, reverse=True):
        if not any(part < larger for larger in maximal):
            maximal.append(part)
    return maximal


def _pulled_boundary(P: Any) -> list[Face]:
    """Cone each face from its first vertex over those of its facets that miss that vertex."""
    dimension = int(P.dim())
    if dimension < 0:
        raise ValueError("the polyhedron is empty, so it has no boundary")
    if dimension == 0:
        return [()]
    facets = _facets_of_polytope(P)
    stars: defaultdict[int, list[Cell]] = defaultdict(list)
    for facet in facets:
        for vertex in facet:
            stars[vertex].append(facet)
    known: dict[Cell, list[tuple[int, ...]]] = {}

    def pull(cell: Cell, width: int) -> list[tuple[int, ...]]:
        if len(cell) == width:
            return [tuple(sorted(cell))]
        if len(cell) < width or width <= 2:
            raise ValueError("the polytope's incidences are inconsistent; use exact coordinates")
        if cell not in known:
            apex = min(cell)
            sides = _ridges(cell, {facet for vertex in cell for facet in stars[vertex]})
            bases = [pull(side, width - 1) for side in sides if apex not in side]
            room = sum(map(len, bases)) * width * _BYTES_PER_VERTEX
            limits.require(room, "triangulating the polytope")
            known[cell] = [(apex, *simplex) for base in bases for simplex in base]
        return known[cell]

    return sorted(simplex for facet in facets for simplex in pull(facet, dimension))
