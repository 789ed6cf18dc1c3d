"""A shellable closed pseudomanifold is a PL sphere (Danaraj and Klee 1974).

The restriction of a facet F is the set of vertices v for which F - v lies in an earlier facet. An
order is a shelling exactly when no restriction lies in an earlier facet.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.witnesses import Order, ShelledLinks
from .._kernels.checker.incidence import are_below
from .._kernels.checker.shelling import Sequence
from .._runtime.types import IntArray
from .complexes import Complex
from .elementary import require_pseudomanifold
from .simplicial import Simplicial, as_simplicial
from .witness import Cell, Node, Refusal, as_rows, field, require

_INCOMPLETE = "the shelling does not list every facet exactly once"
_NO_SHELLING = "the facet {} does not meet the earlier ones in a union of ridges"
# The copy of a facet, its marks and its places in the lists; and the open ridges, with room.
_BYTES_PER_CORNER = 16


def check_shelling(K: Complex, node: Node) -> None:
    """An order that passes also shows that ``K`` is a closed pseudomanifold."""
    K = _pure(K)
    order = read_order(K, field(node, "order"))
    require(len(order) == K.count(K.dimension), _INCOMPLETE)
    sequence = sequence_of(K)
    open_ridges, covered = sequence.restrict(order), sequence.covered()
    if open_ridges or covered >= 0:
        # It is refused. The rest only finds the plainest reason.
        require(len(np.unique(order)) == len(order), _INCOMPLETE)
        require_pseudomanifold(K)
        raise Refusal(_NO_SHELLING, K.name(K.dimension, order[covered]))


def restrictions(K: Simplicial, order: IntArray) -> NDArray[np.bool_]:
    """Require that ``order`` shells some of the facets. Return a mask for each restriction."""
    sequence = sequence_of(K)
    sequence.restrict(order)
    if (covered := sequence.covered()) >= 0:
        raise Refusal(_NO_SHELLING, K.name(K.dimension, order[covered]))
    return sequence.marks()


def check_shelled_links(whole: Complex, links: ShelledLinks) -> Iterable[Cell]:
    """Check many shellings of links as ``check_shelling`` would. Return the faces."""
    face = whole.read(links.face) if links.face else ()
    K = _pure(whole.link(face))
    vertices = np.ascontiguousarray(links.vertices, np.int32)
    first, last = (np.ascontiguousarray(ends, np.int64) for ends in (links.first, links.last))
    try:
        orders = _in_own_numbers(K, links.rows, links.orders)
        failed = sequence_of(K).unshelled_link(vertices, first, last, orders)
        degrees = K.degrees[vertices]
    except IndexError:
        raise Refusal("a shelling of a link lists something that is no facet") from None
    require(((last - first == degrees) & (degrees > 0)).all(), "in a link, " + _INCOMPLETE)
    faces = [whole.joined(face, (vertex,)) for vertex in vertices.tolist()]
    if failed >= 0:
        raise Refusal("in the link of {}, the order is no shelling of a sphere", faces[failed])
    return faces


def read_order(K: Simplicial, value: Any) -> IntArray:
    """Return the numbers of the facets that a proof lists."""
    if isinstance(value, Order):
        order = _in_own_numbers(K, value.rows, value.order)
    else:
        order = K.find(K.dimension, as_rows(value))
    require(are_below(order, len(K.blocks[0])), _INCOMPLETE)
    return order


def sequence_of(K: Simplicial) -> Sequence:
    """Return the kernel's work space for orders of the facets of ``K``."""
    K.require_room(_BYTES_PER_CORNER * (K.blocks[0].size + K.span), "a shelling")
    return Sequence(K.blocks[0], K.span, K.watch)


def _pure(K: Complex) -> Simplicial:
    K = as_simplicial(K)
    require(K.is_pure(), "the complex is not pure")
    require(K.dimension >= 0, "there is no vertex, and so nothing to shell")
    return K


def _in_own_numbers(K: Simplicial, rows: NDArray[Any], positions: NDArray[Any]) -> IntArray:
    """Turn positions in ``rows`` into numbers of facets. What comes out is yet to be checked."""
    if rows is not K.blocks[0] and not np.array_equal(rows, K.blocks[0]):
        # Any position past the end becomes the -1 that is put there.
        numbers = np.append(K.find(K.dimension, as_rows(rows)), np.int32(-1))
        positions = numbers.take(np.minimum(positions.astype(np.uint32), len(rows)))
    return np.ascontiguousarray(positions, np.int32)
