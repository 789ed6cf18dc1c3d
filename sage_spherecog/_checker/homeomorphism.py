"""Whether two complexes are PL homeomorphic, given an accepted certificate about each."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._complexes.gluing import Gluing, Join
from .._kernels.checker import incidence
from . import morse, moves, pachner
from .complexes import Complex
from .forms import FORMS
from .gluings import Subdivided
from .morse_homology import integer_homology
from .simplicial import Simplicial, blocks_of
from .witness import Node, Refusal, as_cell, as_integer, as_list, as_rows, field, require

#: A complex has each of these properties if one of its PL type has.
_INVARIANT = ("sphere", "ball", "manifold", "manifold_with_boundary")


class Side(NamedTuple):
    """A complex, and what has been accepted of it. With the answer ``None`` that is nothing."""

    complex: Complex
    claim: str
    answer: bool | None
    proof: Any


def check(answer: bool, node: Node, first: Side, second: Side) -> None:
    """Raise a :class:`Refusal` unless ``node`` shows that ``answer`` is right for the two."""
    name = field(node, "rule")
    if not isinstance(name, str) or name not in _RULES[answer]:
        raise Refusal(f"there is no rule {name!r:.40} that proves this answer about two complexes")
    is_formed = node.keys() == {"rule", *FORMS[name].fields}
    require(is_formed, f"the proof is malformed: these are not the fields of the rule {name!r}")
    is_same = first.complex.dimension == second.complex.dimension
    require(is_same != (name == "dimensions"), f"the dimensions {'agree' if is_same else 'differ'}")
    _RULES[answer][name](node, first, second)


def _end(side: Side) -> Complex:
    """Return the complex that the side's moves have been seen to reach."""
    if side.answer is None:
        return side.complex
    require(side.claim == "simplification", "a part of the proof is no simplification")
    node, watch = side.proof, side.complex.watch
    while FORMS[node["rule"]].child:
        node = field(node, "result")
    if node["rule"] == "equals_gluing":
        return Subdivided(pachner.stated_gluing(node), watch)
    return Simplicial.generated_by(blocks_of(as_rows(field(node, "facets"))), watch)


def _check_isomorphic(node: Node, first: Side, second: Side) -> None:
    K, L, stated = _end(first), _end(second), field(node, "map")
    if isinstance(K, Subdivided) and isinstance(L, Subdivided):
        is_image = (
            K.gluing == L.gluing if stated is None else _maps_onto(K.gluing, stated, L.gluing)
        )
        require(is_image, "the moves do not end in isomorphic gluings")
        return
    if not (isinstance(K, Simplicial) and isinstance(L, Simplicial)):
        raise Refusal("the moves end in a gluing and in a simplicial complex")
    pairs = as_rows([as_list(pair, 2) for pair in as_list(stated)]).reshape(-1, 2)
    vertices, images = pairs[pairs[:, 0].argsort()].T
    is_bijection = np.array_equal(vertices, K.vertex_indices()) and np.array_equal(
        np.sort(images), L.vertex_indices()
    )
    require(is_bijection, "the map is no bijection of the vertices")
    rows = [row for block in K.blocks for row in images[vertices.searchsorted(block)].tolist()]
    try:
        moves.check_equals(L, {"facets": rows})
    except Refusal:
        raise Refusal("the map does not take the facets to the facets") from None


def _maps_onto(K: Gluing, stated: Any, L: Gluing) -> bool:
    """``stated`` has for each simplex its image, and those of its corners."""
    images = [as_list(entry, 2) for entry in as_list(stated, len(K.sizes))]
    simplices, orders = [as_integer(t) for t, _ in images], [as_cell(p) for _, p in images]
    require(sorted(simplices) == list(range(len(L.sizes))), "the map is no bijection of simplices")
    for size, simplex, order in zip(K.sizes, simplices, orders, strict=True):
        is_order = size == L.sizes[simplex] and sorted(order) == list(range(size))
        require(is_order, "the map is no bijection of corners")
    moved = {
        _either_way(simplices[s], simplices[t], [(orders[s][i], orders[t][j]) for i, j in pairs])
        for s, t, pairs in map(_corner_pairs, K.joins)
    }
    return moved == {_either_way(*_corner_pairs(join)) for join in L.joins}


def _corner_pairs(join: Join) -> tuple[int, int, list[tuple[int, int]]]:
    return join[0], join[1], [(i, j) for i, j in enumerate(join[2]) if j >= 0]


def _either_way(s: int, t: int, pairs: list[tuple[int, int]]) -> tuple[Any, ...]:
    """A join identifies the same points as its inverse."""
    return min((s, t, *sorted(pairs)), (t, s, *sorted((j, i) for i, j in pairs)))


def _check_both(node: Node, first: Side, second: Side) -> None:
    """All PL spheres of one dimension are PL homeomorphic, and so are all PL balls."""
    are_alike = first.claim == second.claim in ("sphere", "ball") and first.answer and second.answer
    require(are_alike, "the two are not both proved spheres, or both balls")


def _check_just_one(node: Node, first: Side, second: Side) -> None:
    """In dimension -1 all are empty, though an empty triangulation is called no sphere."""
    differ = first.claim == second.claim and {first.answer, second.answer} == {True, False}
    is_invariant = first.claim in _INVARIANT and first.complex.dimension >= 0
    require(differ and is_invariant, "the two are not proved to differ in an invariant")


def _check_homologies(node: Node, first: Side, second: Side) -> None:
    ends, functions = (_end(first), _end(second)), as_list(field(node, "steps"), 2)
    ours, theirs = (
        integer_homology(K, morse.replay(K, steps() if callable(steps) else steps))
        for K, steps in zip(ends, functions, strict=True)
    )
    require(ours != theirs, "the homology groups agree")


def _check_same_pieces(node: Node, first: Side, second: Side) -> None:
    """The classification of compact surfaces, and of curves."""
    require(first.complex.dimension <= 2, "the components decide only up to dimension 2")
    require(_pieces(first) == _pieces(second), "the components are not alike")


def _check_other_pieces(node: Node, first: Side, second: Side) -> None:
    require(_pieces(first) != _pieces(second), "the components are alike")


def _pieces(side: Side) -> Counter[tuple[int, bool, int]]:
    """Count a manifold's components by Euler characteristic, orientability and boundaries."""
    is_manifold = side.claim in ("manifold", "manifold_with_boundary") and side.answer
    require(is_manifold, "a complex is not proved to be a manifold")
    K, d = side.complex, side.complex.dimension
    if d < 1:
        return Counter([(1, True, 0)] * K.count(0))
    # A manifold has no pinch, so each cell lies in facets of one strong component.
    owners, euler = {d: K.strong_components()}, Counter[int]()
    for k in range(d, -1, -1):
        for owner, count in zip(*np.unique(owners[k], return_counts=True), strict=True):
            euler[int(owner)] += (-1) ** k * int(count)
        if k:
            owners[k - 1] = np.zeros(K.count(k - 1), np.int32)
            owners[k - 1][K.table(k)] = owners[k][:, np.newaxis]

    # Oriented facets that induce opposite orientations on a ridge get the same side of it.
    ridges, slots = K.table(d), np.arange(K.table(d).size).reshape(-1, d + 1)
    sides = 2 * ridges + (np.arange(d + 1) + (K.partners() > slots)) % 2
    cover = np.concatenate([sides, sides ^ 1]).astype(np.int32)
    sheets = incidence.components(cover, 2 * K.count(d - 1), K.watch).reshape(2, -1)
    one_sided = set(owners[d][sheets[0] == sheets[1]].tolist())

    rim = K.boundary_ridges()
    if d > 1 and len(rim):
        rim = rim[np.unique(incidence.components(K.table(d - 1)[rim], K.count(d - 2), K.watch))]
    rims = Counter(owners[d - 1][rim].tolist())
    return Counter((euler[owner], owner not in one_sided, rims[owner]) for owner in euler)


_RULES: Mapping[bool, Mapping[str, Callable[[Node, Side, Side], None]]] = {
    True: {"isomorphic": _check_isomorphic, "both": _check_both, "pieces": _check_same_pieces},
    False: {
        "dimensions": lambda node, first, second: None,
        "just_one": _check_just_one,
        "homologies": _check_homologies,
        "pieces": _check_other_pieces,
    },
}
