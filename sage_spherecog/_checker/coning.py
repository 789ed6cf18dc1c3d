"""Replace a shelled ball by the cone on its boundary.

Some, not all, facets of a closed pseudomanifold that have a shelling form a PL ball (Danaraj and
Klee 1974). So does the cone on its boundary, and the identity of that boundary extends to a PL
homeomorphism between the two. If the ball meets the other facets only in its boundary, the exchange
therefore keeps the PL type.
"""

import numpy as np

from . import shelling
from .complexes import Complex
from .elementary import require_pseudomanifold
from .simplicial import Simplicial, as_simplicial
from .witness import Node, Refusal, as_integer, field, require


def check_coning(K: Complex, node: Node) -> tuple[Complex, Node]:
    """Return the complex with the cone in the place of the ball, and the proof about it."""
    K = as_simplicial(K)
    require_pseudomanifold(K)
    require(K.dimension >= 1, "there is no ball to cone off below dimension 1")
    facets, apex = K.blocks[0], as_integer(field(node, "apex"))
    require(int(facets.max()) < apex < 2**31 - 1, "the apex must come after all other vertices")
    order = shelling.read_order(K, field(node, "order"))
    in_ball = np.zeros(len(facets), np.bool_)
    in_ball[order] = True
    rest = np.flatnonzero(~in_ball).astype(np.int32)
    require(len(rest) + len(order) == len(facets), "the shelling lists a facet twice")
    require(len(order) and len(rest), "the ball must have some of the facets, and not all")

    # When a facet F joins the ball, the faces that leave the boundary are those that contain
    # F - R(F), where R(F) is its restriction. If one lies in a further facet, so does F - R(F).
    interior = ~shelling.restrictions(K, order)
    sequence = shelling.sequence_of(K)
    unmarked = np.zeros((len(rest), K.dimension + 1), np.bool_)
    sequence.mark(np.concatenate([rest, order]), np.concatenate([unmarked, interior]))
    if (place := sequence.covered(len(rest), len(rest)) - len(rest)) >= 0:
        face = tuple(facets[order[place]][interior[place]].tolist())
        raise Refusal("the face {} is inside the ball, but also lies in a further facet", face)

    rows, columns = np.nonzero(in_ball[K.partners()[rest] // (K.dimension + 1)])
    cone = facets[rest[rows]]
    cone[np.arange(len(rows)), columns] = apex
    return Simplicial.generated_by([facets[rest], cone], K.watch), field(node, "result")
