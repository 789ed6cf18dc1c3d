"""Iterated barycentric subdivisions."""

import math

from .._complexes.packed import PackedComplex, faces_of
from .._inputs.objects import pack
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.options import check_integer
from .._runtime.sage import SimplicialComplex
from .._runtime.types import ComplexLike


def _subdivide(K: PackedComplex) -> PackedComplex:
    faces = faces_of(K, Watch())
    limits.require_index(sum(faces.f_vector), "vertices")
    blocks = faces.flags()
    labels = range(sum(faces.f_vector))
    del faces
    return PackedComplex._from_rows(blocks, labels)


def _require_room(shapes: list[tuple[int, ...]], times: int) -> None:
    """Refuse at once what the last round could not hold: a simplex becomes ``width!`` of them."""
    for count, width in shapes:
        for done in range(1, min(times, 64) + 1):
            count *= math.factorial(min(width, 20))
            limits.require(count * (8 * width + 12), f"barycentric subdivision number {done}")
            limits.require_index(count, "facets")


def barycentric_subdivision(
    K: ComplexLike, times: int = 1, *, packed: bool = False
) -> SimplicialComplex | PackedComplex:
    r"""
    Return ``K`` after ``times`` barycentric subdivisions.

    The vertices are the integers from 0 on. In each round the barycentres are numbered by the
    dimension of their faces, so the old vertices come first. With ``times=0`` the vertices are
    those of ``K``. A gluing of simplices needs ``times`` of at least 2.
    What would not fit in memory is refused before any work is done.

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: examples.barycentric_subdivision([[0, 1]])
        Simplicial complex with vertex set (0, 1, 2) and facets {(0, 2), (1, 2)}
        sage: examples.barycentric_subdivision(simplicial_complexes.Sphere(3), 3, packed=True)
        Packed complex of dimension 3 with 12600 vertices and 69120 facets
    """
    times = check_integer(times, "times", 0)
    result = pack(K)
    if result._gluing is None:
        shapes = [block.shape for block in result._blocks]
    elif times < 2:
        raise ValueError("a gluing needs two subdivisions to become a simplicial complex")
    else:  # its faces are those of the first subdivision already
        times -= 1
        shapes = [(count, width) for width, count in enumerate(result.f_vector())][-1:]
    _require_room(shapes, times)
    for _ in range(times if result.dimension() > 0 else min(times, result.dimension() + 1)):
        result = _subdivide(result)
    return result if packed else result.simplicial_complex()
