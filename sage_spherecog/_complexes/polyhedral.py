"""Triangulate cubical and polyhedral complexes, fans and polytopes, without new vertices.

The checker sees the same triangulation as the search, so this is plain Python and has no choices.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import permutations
from typing import Any

from .._runtime import limits
from .._runtime.types import Face

Cell = frozenset[int]

_BYTES_PER_VERTEX = 40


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


def _ridges(cell: Cell, neighbours: set[Cell]) -> list[Cell]:
    """Return the facets of ``cell``: its maximal intersections with the other facets round it."""
    maximal: list[Cell] = []
    for part in sorted({cell & other for other in neighbours} - {cell}, key=len, reverse=True):
        if not any(part < larger for larger in maximal):
            maximal.append(part)
    return maximal


def _pull(cells: list[Cell], width: int) -> list[tuple[int, ...]]:
    """Triangulate the facets of a polytope into simplices of ``width`` vertices.

    Each face is coned from its first vertex over those of its facets that miss that vertex. That
    depends on the face alone, so neighbours agree.
    """
    stars: defaultdict[int, list[Cell]] = defaultdict(list)
    for facet in cells:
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

    return sorted(simplex for facet in cells for simplex in pull(facet, width))


def _solid(facets: list[Cell], dimension: int) -> list[tuple[int, ...]]:
    """Triangulate a polytope of positive dimension, and not only its boundary."""
    apex = min(map(min, facets))
    far = [facet for facet in facets if apex not in facet]
    return [(apex, *base) for base in _pull(facets, dimension) if any(map(set(base).issubset, far))]


def _boundary(P: Any, facets_of: Callable[[Any], list[Cell]]) -> list[Face]:
    dimension = int(P.dim())
    if dimension < 0:
        raise ValueError("the polyhedron is empty, so it has no boundary")
    return [*_pull(facets_of(P), dimension)] if dimension else [()]


def _refuse_unbounded(P: Any) -> None:
    if not P.is_compact():
        raise ValueError("the polyhedron is unbounded; only a polytope's boundary is a complex")


def _facets_of_polyhedron(P: Any) -> list[Cell]:
    _refuse_unbounded(P)
    columns = P.incidence_matrix().columns()
    return [frozenset(columns[row.index()].nonzero_positions()) for row in P.inequalities()]


def _facets_of_combinatorial_polyhedron(P: Any) -> list[Cell]:
    _refuse_unbounded(P)
    return [frozenset(map(int, facet)) for facet in P.facets(names=False)]


def _facets_of_lattice_polytope(P: Any) -> list[Cell]:
    return [frozenset(map(int, facet.ambient_vertex_indices())) for facet in P.facets()]


def _fan(fan: Any) -> list[Face]:
    """Return what the cones cut out of a sphere round the origin, on the indices of the rays."""

    def rays(cone: Any) -> Cell:
        return frozenset(map(int, cone.ambient_ray_indices()))

    simplices: list[Face] = []
    for cone in fan.generating_cones():
        if cone.is_simplicial():
            simplices.append(tuple(rays(cone)))
        else:
            simplices += _solid(list(map(rays, cone.facets())), int(cone.dim()) - 1)
    return simplices


def _polyhedral_complex(K: Any) -> list[Face]:
    """Return the simplices, with tuples of coordinates as vertices."""
    cells = list(K.maximal_cell_iterator())
    if not all(cell.is_compact() for cell in cells):
        raise ValueError("the polyhedral complex has an unbounded cell, which has no triangulation")
    if not all(cell.base_ring().is_exact() for cell in cells):
        raise ValueError(
            "rounding may part the cells of a polyhedral complex; use exact coordinates"
        )
    points = sorted({tuple(vertex) for cell in cells for vertex in cell.vertices()})
    number = {point: index for index, point in enumerate(points)}
    simplices: list[tuple[int, ...]] = []
    for cell in cells:
        corners = [number[tuple(vertex)] for vertex in cell.vertices()]
        if len(corners) == cell.dim() + 1:
            simplices.append(tuple(corners))
        else:
            facets = [frozenset(corners[i] for i in side) for side in _facets_of_polyhedron(cell)]
            simplices += _solid(facets, int(cell.dim()))
    labels = [tuple(int(x) if x == int(x) else x for x in point) for point in points]
    return [tuple(labels[vertex] for vertex in simplex) for simplex in simplices]


#: By the name of Sage's class. A polytope stands for its boundary, on the indices of its vertices.
TRIANGULATIONS: dict[str, Callable[[Any], list[Face]]] = {
    "CubicalComplex": _staircases,
    "Polyhedron_base": partial(_boundary, facets_of=_facets_of_polyhedron),
    "CombinatorialPolyhedron": partial(_boundary, facets_of=_facets_of_combinatorial_polyhedron),
    "LatticePolytopeClass": partial(_boundary, facets_of=_facets_of_lattice_polytope),
    "RationalPolyhedralFan": _fan,
    "PolyhedralComplex": _polyhedral_complex,
}
