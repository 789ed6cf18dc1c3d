"""Purity, ridges, connectedness and the Euler characteristic; spheres up to dimension 2."""

from .complexes import Complex
from .witness import Node, Refusal, as_integer, as_list, field, require


def require_closed(K: Complex) -> None:
    """Require a pure complex in which every ridge lies in exactly two facets."""
    require(K.is_pure(), "the complex is not pure")
    for ridge, facets in K.ridges.items():
        if len(facets) != 2:
            raise Refusal("the ridge {} does not lie in exactly two facets", ridge)


def require_pseudomanifold(K: Complex) -> None:
    require_closed(K)
    connected = len(K.strong_component(K.facets[0])) == len(K.facets)
    require(connected, "the facets are not connected through ridges")


def check_low_dimension(K: Complex, node: Node) -> None:
    """``K``, a closed pseudomanifold, is a sphere of dimension at most 2.

    Up to dimension 1 there is nothing more to ask. In dimension 2 it is a connected surface
    with some vertices identified, which lowers the Euler characteristic; so only S^2 reaches 2.
    """
    require(K.dimension <= 2, "the dimension is more than 2")
    if K.dimension == 2:
        characteristic = len(K.cells(0)) - len(K.ridges) + len(K.facets)
        require(characteristic == 2, "the Euler characteristic is not 2")


def check_impure(K: Complex, node: Node) -> None:
    first, second = map(K.read, as_list(field(node, "faces"), 2))
    for face in (first, second):
        require(not K.cofaces(face), "the face {} is not maximal", face)
    require(K.dimension_of(first) != K.dimension_of(second), "the faces have the same dimension")


def check_ridge(K: Complex, node: Node) -> None:
    ridge = K.read(field(node, "ridge"), K.dimension - 1)
    count = len(K.cofaces(ridge))
    require(count == as_integer(field(node, "count")), "the facets at {} are miscounted", ridge)
    require(count != 2, "the ridge {} lies in exactly two facets", ridge)


def check_disconnected(K: Complex, node: Node) -> None:
    first, second = (K.read(facet, K.dimension) for facet in as_list(field(node, "facets"), 2))
    apart = second not in K.strong_component(first)
    require(apart, "the facets {} and {} are connected through ridges", first, second)


def check_no_boundary(K: Complex, node: Node) -> None:
    require(K.apex is None and not K.boundary_ridges(), "some ridge lies in exactly one facet")


def check_euler_of_sphere(K: Complex, node: Node) -> None:
    sphere = 0 if K.dimension % 2 else 2
    require(_characteristic(K, node) != sphere, "the Euler characteristic is that of a sphere")


def check_euler_of_point(K: Complex, node: Node) -> None:
    require(_characteristic(K, node) != 1, "the Euler characteristic is that of a point")


def _characteristic(K: Complex, node: Node) -> int:
    stated = as_integer(field(node, "characteristic"))
    require(stated == K.euler_characteristic(), "the Euler characteristic is not the stated one")
    return stated
