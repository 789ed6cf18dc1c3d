"""A shellable closed pseudomanifold is a PL sphere (Danaraj and Klee 1974)."""

from collections import defaultdict
from itertools import combinations

from .complexes import Complex
from .simplicial import as_simplicial
from .witness import Cell, Node, Refusal, as_cell, as_list, field, require

# Up to here a facet has so few faces that trying them all beats intersecting stars.
_FEW_FACES_DIMENSION = 7


def check_shelling(K: Complex, node: Node) -> None:
    """The order is a shelling of ``K``, a closed pseudomanifold.

    The restriction of a facet F is the set of vertices v for which F - v lies in an earlier
    facet. The order is a shelling exactly when no restriction lies in an earlier facet.
    """
    K = as_simplicial(K)
    order = list(map(as_cell, as_list(field(node, "order"))))
    position = {facet: index for index, facet in enumerate(order)}
    complete = len(order) == len(K.facets) and all(facet in position for facet in K.facets)
    require(complete, "the shelling does not list every facet exactly once")

    opposite = defaultdict(list)
    for ridge, (first, second) in K.ridges.items():
        later = first if position[first] > position[second] else second
        opposite[later].append(sum(later) - sum(ridge))
    restrictions = [tuple(sorted(opposite[facet])) for facet in order]

    if K.dimension <= _FEW_FACES_DIMENSION:
        _compare_by_faces(order, restrictions)
    else:
        _compare_by_stars(order, restrictions)


def _compare_by_faces(order: list[Cell], restrictions: list[Cell]) -> None:
    later: dict[Cell, Cell] = {}
    sizes: set[int] = set()
    for facet, restriction in zip(reversed(order), reversed(restrictions), strict=True):
        for size in sizes:
            for face in later.keys() & combinations(facet, size):
                raise _not_a_shelling(later[face])
        later[restriction] = facet
        sizes.add(len(restriction))


def _compare_by_stars(order: list[Cell], restrictions: list[Cell]) -> None:
    # A star is a bit mask of positions in the order.
    stars: dict[int, int] = defaultdict(int)
    for index, (facet, restriction) in enumerate(zip(order, restrictions, strict=True)):
        earlier = (1 << index) - 1
        for vertex in restriction:
            earlier &= stars[vertex]
        if earlier:
            raise _not_a_shelling(facet)
        for vertex in facet:
            stars[vertex] |= 1 << index


def _not_a_shelling(facet: Cell) -> Refusal:
    return Refusal("the facet {} does not meet the earlier ones in a union of ridges", facet)
