"""Moves on a gluing of simplices, and a Morse function on its own cells.

A closed combinatorial manifold has no pinch, so it is what its simplices make when they are glued
facet to facet. The kernel ``gluing`` replays the moves on that, and each keeps its PL type. A
simplex keeps its number until the end of a leg, where all are numbered afresh.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._complexes.gluing import Gluing
from .._kernels.checker.gluing import Improper, Moving
from .._runtime import limits
from . import morse
from .complexes import Complex
from .forms import FORMS
from .gluings import BYTES_PER_SIMPLEX, Subdivided, closed_gluing
from .witness import Node, Refusal, as_cell, as_integer, as_list, field, require

_BYTES_PER_MOVE = 250
_MOVES_AT_A_TIME = 2**14

#: The claims, answers and rules for which ``reduce`` needs no subdivision.
_REDUCIBLE = [
    ("sphere", True, "pachner"),
    ("sphere", True, "gluing_moves"),
    ("sphere", False, "gluing_moves"),
    ("simplification", True, "gluing_moves"),
    ("manifold", True, "vertex_links"),
]


def check_pachner(K: Complex, node: Node) -> None:
    """``K``, a closed combinatorial manifold of dimension 3 or 4, is a PL sphere."""
    with _refusing():
        _require_sphere(_start(K, node), node)


def check_gluing_moves(K: Complex, node: Node) -> tuple[Complex, Node]:
    """Return the gluing after the moves, which is of the type of ``K`` if that is a manifold."""
    with _refusing():
        end = _after_legs(_start(K, node), node, collapses=True)
    return Subdivided(_as_gluing(end), K.watch), field(node, "result")


def check_equals_gluing(K: Complex, node: Node) -> None:
    is_stated = isinstance(K, Subdivided) and K.gluing == stated_gluing(node)
    require(is_stated, "the moves do not end in the stated gluing")


def stated_gluing(node: Node) -> Gluing:
    try:
        return Gluing.from_data(field(node, "gluing"))
    except ValueError:
        raise Refusal("the proof is malformed: a gluing was expected") from None


def reduce(
    K: Subdivided, claim: str, answer: bool, proof: Any, links: Any, assumed: bool
) -> Literal[True] | tuple[Subdivided, Node] | None:
    """Check as much of a proof as speaks of the gluing's own simplices, without subdividing them.

    Return ``True`` if that is all of it, and ``None`` if the proof is of another kind. Else return
    the gluing that its moves reach, which for the answer True is a manifold, and the rest.
    """
    rule = field(proof, "rule")
    is_about_links = proof == {"rule": "vertex_links"}
    if (claim, answer, rule) not in _REDUCIBLE or not (is_about_links or _is_own(proof)):
        return None
    try:
        moving = K.unsubdivided()
    except Improper:
        return None
    with _refusing():
        needs_no_links = (assumed or not answer) and not as_list(links)
        if moving is None or not (needs_no_links or _has_good_links(moving, links)):
            return None
        if is_about_links:
            return True
        moving, proof = _follow(moving, proof)
        if (claim, answer) == ("sphere", True) and _is_own(proof):
            _require_sphere(moving, proof)
            return True
    return Subdivided(_as_gluing(moving), K.watch), proof


def _is_own(node: Any) -> bool:
    """Say whether ``node`` is well formed, and moves the simplices of a gluing."""
    rule = field(node, "rule")
    return (
        rule in ("pachner", "gluing_moves")
        and node.keys() == {"rule", "result", *FORMS[rule].fields}
        and field(node, "start") == "simplices"
    )


def _follow(moving: Moving, node: Node) -> tuple[Moving, Node]:
    while field(node, "rule") == "gluing_moves" and _is_own(node):
        moving, node = _after_legs(moving, node, collapses=True), field(node, "result")
    return moving, node


def _has_good_links(moving: Moving, links: Any) -> bool:
    """Say whether moves in the link of each vertex, as listed in ``links``, show a manifold.

    No face is twisted, so the link of the centre of a face is its boundary, joined with a link in
    the link of a corner. The links in a gluing of tetrahedra are connected surfaces, and its Euler
    characteristic, the sum of their 1 - χ/2, is 0 only if all are spheres.
    """
    entries = as_list(links)
    if moving.corners == 4:
        vertices, edges, triangles, tetrahedra = moving.f_vector()
        return not entries and vertices - edges + triangles - tetrahedra == 0
    waiting = moving.vertex_links()
    if len(entries) != len(waiting):
        return False
    for entry in entries:
        is_corner = isinstance(entry, dict) and "face" in entry
        link = waiting.pop(as_cell(entry["face"]), None) if is_corner else None
        if link is None or not _has_good_links(link, []):
            return False
        link, node = _follow(link, field(entry, "proof"))
        if not _is_own(node):
            return False
        _require_sphere(link, node)
    return True


def _require_sphere(moving: Moving, node: Node) -> None:
    """The cells of the last gluing give handles, and where a cell has a face once, two cancel.

    So the Morse rule holds for the gluing's own cells.
    """
    last = _after_legs(moving, node, collapses=False)
    _play(last, field(node, "moves"), collapses=False)
    result = field(node, "result")
    is_morse = field(result, "rule") == "morse" and result.keys() == {"rule", "vector", "steps"}
    require(is_morse, "moves on a gluing must end in a Morse function")
    vector = last.morse_vector(as_list(field(result, "steps")))
    require(
        tuple(vector) == as_cell(field(result, "vector")), "the Morse vector is not the stated one"
    )
    morse.require_sphere_vector(vector)


def _after_legs(moving: Moving, node: Node, collapses: bool) -> Moving:
    for leg in as_list(field(node, "legs")):
        _play(moving, field(leg, "moves"), collapses)
        first, corners = as_list(field(leg, "first"), 2)
        require(0 <= as_integer(first) < 2**31, "a new numbering starts from no simplex")
        moving = moving.renumbered(first, as_cell(corners))
    return moving


def _play(moving: Moving, moves: Any, collapses: bool) -> None:
    try:
        is_read = isinstance(moves, np.ndarray) and moves.ndim == 1 and moves.dtype == np.int64
        codes = moves if is_read else np.array(as_cell(moves), np.int64)
    except OverflowError:
        raise Refusal("the proof names a face that does not exist") from None
    for done in range(0, len(codes), _MOVES_AT_A_TIME):
        limits.require(BYTES_PER_SIMPLEX * len(moving) + _BYTES_PER_MOVE * done, "the moves")
        moving.play(codes[done : done + _MOVES_AT_A_TIME], collapses)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except Improper as cause:
        raise Refusal(str(cause)) from None


def _as_gluing(moving: Moving) -> Gluing:
    return Gluing((moving.corners,) * len(moving), moving.joins())


def _start(K: Complex, node: Node) -> Moving:
    require(K.dimension in (3, 4), "moves on gluings are for the dimensions 3 and 4")
    start = field(node, "start")
    require(start in ("facets", "simplices"), "the moves start from no known gluing")
    moving = None
    if start == "simplices" and isinstance(K, Subdivided):
        moving = K.unsubdivided()
    if moving is None:
        require(K.is_pure() and K.partners().min() >= 0, "the facets are not glued in pairs")
        count, joins = _facets(K) if start == "facets" else _own_simplices(K)
        moving = closed_gluing(count, joins, K.watch)
    if moving is None:
        raise Refusal("the facets are not glued in pairs")
    return moving


def _facets(K: Complex) -> tuple[int, NDArray[Any]]:
    """Return the facets, in the order of their names, glued in the order of their vertices."""
    size = K.dimension + 1
    number, partners = np.lexsort(K.names(K.dimension).T[::-1]).argsort(), K.partners().ravel()
    here = np.flatnonzero(partners > np.arange(len(partners)))
    facets, opposite = np.divmod(np.column_stack([here, partners[here]]), size)
    image = np.arange(size) - (np.arange(size) > opposite[:, :1])
    image += image >= opposite[:, 1:]
    image[np.arange(size) == opposite[:, :1]] = -1
    return len(number), np.hstack([number[facets], image])


def _own_simplices(K: Complex) -> tuple[int, NDArray[Any]]:
    """Return the simplices that were subdivided. A facet of ``K`` is an order of one's corners."""
    length, names = K.simplex_name_length, K.names(K.dimension)
    require(length, "the complex is not the subdivision of a gluing")
    simplices, simplex = np.unique(names[:, :length], axis=0, return_inverse=True)
    added = np.diff(names[:, length:], prepend=names[:, 1:length].sum(axis=1, keepdims=True))
    order, simplex = added.argsort().argsort(), simplex.ravel()
    # The ridge without the simplex's centre lies in the facet opposite the last corner.
    here = np.flatnonzero((np.diff(order[:, :-1]) > 0).all(axis=1))
    there = K.partners()[here, -1] // (K.dimension + 1)
    image = np.full((len(here), K.dimension + 1), -1)
    np.put_along_axis(image, order[here, :-1], order[there, :-1], axis=1)
    is_first = 8 * simplex[here] + order[here, -1] <= 8 * simplex[there] + order[there, -1]
    return len(simplices), np.column_stack([simplex[here], simplex[there], image])[is_first]
