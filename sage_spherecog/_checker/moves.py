"""Bistellar moves and edge contractions, replayed one by one.

A proper bistellar move keeps the PL type of any complex. A contraction with the link condition
keeps that of a closed combinatorial manifold (Nevo 2007), and so takes PL spheres to PL spheres.
"""

from operator import itemgetter
from typing import Any

from .._complexes.witnesses import Moves
from .._kernels.checker.moves import Fault, Moving
from .._kernels.checker.rows import read_moves
from .._runtime.types import IntArray
from .complexes import Complex
from .simplicial import Simplicial, as_simplicial, blocks_of
from .witness import Node, Refusal, as_list, as_rows, cell_in, field, require

_MALFORMED = "a move is neither a flip nor a contraction, on faces that fit the complex"
_REASONS = {
    Fault.REPEATED_VERTEX: "the flip of {} to {} has a vertex twice",
    Fault.WRONG_LINK: "the link of {} is not the boundary of {}",
    Fault.ALREADY_A_FACE: "the flip of {} makes {}, which is already a face",
    Fault.NO_EDGE: "{} is not an edge",
    Fault.LINK_CONDITION: "the edge {} fails the link condition",
}
_BYTES_PER_CORNER, _BYTES_PER_VERTEX = 40, 48


def check_moves(K: Complex, node: Node) -> tuple[Complex, Node]:
    """Return the complex after the moves, and the proof about it."""
    K = as_simplicial(K)
    moves = _read(K, field(node, "moves"))
    span = max(K.span, int(moves.max(initial=0)) + 1)

    def require_room(corners: int) -> None:
        K.require_room(_BYTES_PER_CORNER * corners + _BYTES_PER_VERTEX * span, "the moves")

    if len(moves):
        require_room(0)
        moving = Moving(K.blocks, span, K.watch, require_room)
        fault, position = moving.play(moves)
        require(fault != Fault.MALFORMED, _MALFORMED)
        if fault != Fault.NONE:
            length, vertices = moves[position, 0], cell_in(moves[position, 1:])
            faces = (vertices[:length], vertices[length:]) if length else (vertices[:2],)
            raise Refusal(_REASONS[fault], *(tuple(sorted(face)) for face in faces))
        K = Simplicial.generated_by(blocks_of(moving.facets()), K.watch)
    return K, field(node, "result")


def _read(K: Complex, value: Any) -> IntArray:
    if isinstance(value, Moves):
        return as_rows(value.rows)
    listed, width = as_list(value), K.dimension + 3
    K.require_room(4 * width * len(listed), "the moves")
    moves = read_moves(listed, width)
    if moves is None:
        raise Refusal(_MALFORMED)
    return moves


def has_contraction(node: Node) -> bool:
    moves = field(node, "moves")
    if isinstance(moves, Moves):
        return not as_rows(moves.rows)[:, 0].all()
    try:
        return not {"flip"}.issuperset(map(itemgetter(0), as_list(moves)))
    except (LookupError, TypeError):
        return True


def check_equals(K: Complex, node: Node) -> None:
    """Two complexes are equal if neither gains a facet from the other."""
    K = as_simplicial(K)
    stated = Simplicial.generated_by(blocks_of(as_rows(field(node, "facets"))), K.watch)
    own, other = ([block.shape for block in each.blocks] for each in (K, stated))
    equal = own == other and all(
        len(Simplicial.generated_by(pair, K.watch).blocks[0]) == len(pair[0])
        for pair in zip(K.blocks, stated.blocks, strict=True)
    )
    require(equal, "the moves do not end in the stated complex")
