"""Purity, ridges, connectedness and the Euler characteristic; spheres up to dimension 2."""

import numpy as np

from .._kernels.checker import incidence
from .._runtime.types import IntArray
from .complexes import Complex
from .witness import Node, Refusal, as_integer, as_list, as_rows, field, require


def require_closed(K: Complex) -> None:
    """Require a pure complex in which every ridge lies in exactly two facets."""
    require(K.is_pure(), "the complex is not pure")
    if K.dimension >= 0 and np.count_nonzero(wrong := K.coface_counts(K.dimension - 1) != 2):
        ridge = K.name(K.dimension - 1, wrong.argmax())
        raise Refusal("the ridge {} does not lie in exactly two facets", ridge)


def require_pseudomanifold(K: Complex) -> None:
    require_closed(K)
    connected = K.dimension < 0 or not np.count_nonzero(K.strong_components())
    require(connected, "the facets are not connected through ridges")


def check_low_dimension(K: Complex, node: Node) -> None:
    """``K``, a closed pseudomanifold, is a sphere of dimension at most 2.

    Up to dimension 1 there is nothing more to ask. In dimension 2 it is a connected surface
    with some vertices identified, which lowers the Euler characteristic; so only S^2 reaches 2.
    """
    require(K.dimension <= 2, "the dimension is more than 2")
    require(K.dimension < 2 or K.euler_characteristic() == 2, "the Euler characteristic is not 2")


def singular_vertices(K: Complex) -> IntArray:
    """Return the indices of the vertices whose links are no spheres by ``check_low_dimension``.

    ``K`` is pure, of dimension 0 to 3. All its links are looked at together.
    """
    d = K.dimension
    ridges, facets = K.table(d), K.vertex_rows(d)
    K.require_room(4 * facets.nbytes, "the links")
    singular = incidence.irregular_links(ridges, K.count(d - 1), facets, K.span, K.watch)
    if d == 3:
        # A closed surface with f triangles has 3f / 2 edges.
        vertices = incidence.occurrences(K.vertex_rows(1), K.span)
        triangles = incidence.occurrences(facets, K.span)
        singular |= (vertices - triangles // 2 != 2) & (triangles > 0)
    return np.flatnonzero(singular).astype(np.int32)


def check_impure(K: Complex, node: Node) -> None:
    first, second = map(K.read, as_list(field(node, "faces"), 2))
    for face in (first, second):
        require(K.link(face).dimension < 0, "the face {} is not maximal", face)
    require(K.dimension_of(first) != K.dimension_of(second), "the faces have the same dimension")


def check_ridge(K: Complex, node: Node) -> None:
    ridge = K.read(field(node, "ridge"), K.dimension - 1)
    count = K.link(ridge).count(0)
    require(count == as_integer(field(node, "count")), "the facets at {} are miscounted", ridge)
    require(count != 2, "the ridge {} lies in exactly two facets", ridge)


def check_disconnected(K: Complex, node: Node) -> None:
    facets = K.numbers(K.dimension, as_rows(as_list(field(node, "facets"), 2)))
    first, second = K.strong_components()[facets]
    names = (K.name(K.dimension, facet) for facet in facets)
    require(first != second, "the facets {} and {} are connected through ridges", *names)


def check_no_boundary(K: Complex, node: Node) -> None:
    closed = K.apex is None and not len(K.boundary_ridges())
    require(closed, "some ridge lies in exactly one facet")


def check_euler_of_sphere(K: Complex, node: Node) -> None:
    _require_characteristic(K, node, 0 if K.dimension % 2 else 2, "sphere")


def check_euler_of_point(K: Complex, node: Node) -> None:
    _require_characteristic(K, node, 1, "point")


def _require_characteristic(K: Complex, node: Node, unlike: int, shape: str) -> None:
    stated = as_integer(field(node, "characteristic"))
    require(stated != unlike, f"the Euler characteristic is that of a {shape}")
    require(stated == K.euler_characteristic(), "the Euler characteristic is not the stated one")
