"""Rules for complexes on at most 32 vertices, whose faces are bit masks.

The *complement* of a facet is the full subcomplex on the other vertices. Regular neighbourhoods of
the two make up the whole complex. So a combinatorial manifold in which the complement of some facet
collapses is the union of two balls, and a PL sphere (Whitehead 1939; used so by Gaifullin 2022).

The collapse is not stored. For each vertex in turn, all faces still unmatched that differ in just
that vertex are matched. That is an acyclic matching, so if it leaves nothing, it gives a collapse.
"""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from .._kernels.checker import few_vertices as kernel
from .._runtime import limits
from .._runtime.threads import per_thread, spread
from .._runtime.types import IntArray
from .complexes import Complex
from .few_vertices_table import MOST_VERTICES, VERTICES_PER_TABLE, masks_of
from .simplicial import Simplicial, as_simplicial
from .symmetry import automorphisms
from .witness import EMPTY, Cell, Node, Refusal, as_integer, as_list, field, require

# The faces are shared among threads by which of the first few vertices they have.
_HEAD_VERTICES = 8


def check_complement(K: Complex, node: Node) -> None:
    """The complement of the facet collapses."""
    K = as_simplicial(K)
    vertices, facets = _as_masks(K)
    facet = K.read(field(node, "facet"), K.dimension)
    outside = _mask(vertices, set(vertices).difference(facet))
    require(kernel.is_matched(facets, outside), "the complement of {} is not matched up", facet)


def check_few_vertices(
    whole: Complex, node: Node, is_known: Callable[[Cell], bool]
) -> Iterable[Cell]:
    """Show that the link of a face is a combinatorial manifold. Return what that proves.

    The link of each non-empty face in it must be known to be a PL sphere, or have a facet with a
    matched complement. Then all are PL spheres, by induction from the facets down.
    """
    base = whole.read(field(node, "of"))
    K = as_simplicial(whole.link(base))
    vertices, facets = _as_masks(K)
    exceptions = [K.read(face) for face in as_list(field(node, "exceptions"))]
    wanted = {whole.joined(base, (v,)): v for v in vertices}
    for face in (whole.joined(base, exception) for exception in exceptions):
        if face == whole.apex:
            # Its link is the boundary, which need not be a sphere. No other link leans on it.
            wanted.pop(face, None)
        else:
            require(is_known(face), "the link of {} is not proved to be a PL sphere", face)

    permutations = _with_products(automorphisms(K, field(node, "permutations")), node)
    require(base == EMPTY or not len(permutations), "symmetries serve only the whole complex")
    images = [[_mask(vertices, [image]) for image in permutations[:, v].tolist()] for v in vertices]
    unknown = _mask(vertices, [v for v in vertices if not is_known(whole.joined(base, (v,)))])
    skipped = [_mask(vertices, exception) for exception in exceptions]
    lend = per_thread(lambda: kernel.Tour(facets, images, unknown, skipped, K.watch))
    heads = range(1 << min(_HEAD_VERTICES, len(vertices)))

    def look(head: int) -> None:
        with lend() as tour:
            mask = tour.open_face(head, heads[-1])
        if mask:
            face = whole.joined(base, tuple(v for i, v in enumerate(vertices) if mask >> i & 1))
            raise Refusal("no facet in the link of {} has a complement that is matched up", face)

    spread(look, heads, whole.ncpus, K.watch)
    return wanted


def _as_masks(K: Simplicial) -> tuple[list[int], NDArray[np.uint32]]:
    """Return the vertices, and the facets with a bit for each of them."""
    require(K.is_pure(), "the complex is not pure")
    vertices = K.vertex_indices()
    most = min(MOST_VERTICES, K.dimension + 1 + VERTICES_PER_TABLE)
    require(0 < len(vertices) <= most, "the number of vertices does not suit a table of bits")
    return vertices.tolist(), masks_of(K.blocks[0], vertices)


def _mask(vertices: list[int], face: Iterable[int]) -> int:
    return sum(1 << vertices.index(vertex) for vertex in face)


def _with_products(permutations: IntArray, node: Node) -> IntArray:
    """Each pair ``[i, j]`` appends permutation ``i`` after permutation ``j`` to the list."""
    rows = list(permutations)
    pairs = as_list(field(node, "products"))
    limits.require(len(pairs) * (200 + 64 * permutations.shape[1]), "the symmetries")
    for pair in pairs:
        i, j = map(as_integer, as_list(pair, 2))
        require(min(i, j) >= 0 and max(i, j) < len(rows), "a product has an unknown factor")
        rows.append(rows[i][rows[j]])
    return np.array(rows, np.int32).reshape(len(rows), permutations.shape[1])
