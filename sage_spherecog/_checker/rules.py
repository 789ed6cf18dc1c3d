"""The table of rules: what each one proves, and what it needs."""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from . import (
    collapsing,
    coning,
    elementary,
    exact,
    few_vertices,
    invariants,
    morse,
    moves,
    pachner,
    shelling,
    symmetry,
    trivial_group,
)
from .complexes import Complex
from .gluings import Subdivided
from .witness import EMPTY, Cell, Node, field, require


class Goal(Enum):
    """What a node is to prove of its complex."""

    SPHERE = auto()
    NOT_SPHERE = auto()
    NOT_BALL = auto()
    MANIFOLD = auto()
    NOT_MANIFOLD = auto()
    COLLAPSIBLE = auto()
    NOT_COLLAPSIBLE = auto()
    SAME_PL_TYPE = auto()


def _never(node: Node) -> bool:
    return False


def _always(node: Node) -> bool:
    return True


class Rule(NamedTuple):
    #: Raises a refusal, or returns ``None`` if that settles the goal, or returns another complex
    #: and the proof about it.
    check: Callable[[Complex, Node], tuple[Complex, Node] | None]
    #: Whether every vertex link must be known to be a PL sphere.
    needs_manifold: Callable[[Node], bool] = _never
    #: The goal for the other complex, if it is a different one.
    then: Goal | None = None
    #: Whether a rule for a sphere shows by itself that the complex is a closed pseudomanifold.
    shows_pseudomanifold: bool = False
    #: Whether the proof about the other complex starts afresh, from the ``links`` in this node.
    new_root: bool = False


def _check_bad_link(K: Complex, node: Node) -> tuple[Complex, Node]:
    """Links in PL spheres are PL spheres. The apex alone says nothing about being a manifold."""
    face = K.read(field(node, "face"))
    require(face != EMPTY, "the link of the empty face is the complex itself")
    return K.link(face), field(node, "proof")


def _check_bad_link_in_manifold(K: Complex, node: Node) -> tuple[Complex, Node]:
    require(K.has_own_vertex(K.read(field(node, "face"))), "the face has no vertex of the complex")
    return _check_bad_link(K, node)


def _check_ridge_in_manifold(K: Complex, node: Node) -> None:
    require(K.has_own_vertex(K.read(field(node, "ridge"))), "the ridge lies in no vertex link")
    elementary.check_ridge(K, node)


def _check_void(K: Complex, node: Node) -> None:
    require(isinstance(K, Subdivided) and K.gluing.is_void, "this is no empty triangulation")


def _check_vertex_links(K: Complex, node: Node) -> None:
    """The links themselves are what this rule needs."""
    require(K.is_pure(), "the complex is not pure")


#: A rule for ``SPHERE`` is given a closed pseudomanifold, unless it shows that by itself.
_SPHERE = {
    "low_dimension": Rule(elementary.check_low_dimension),
    "shelling": Rule(shelling.check_shelling, shows_pseudomanifold=True),
    "coning": Rule(coning.check_coning, shows_pseudomanifold=True, new_root=True),
    "complement": Rule(few_vertices.check_complement, needs_manifold=_always),
    "morse": Rule(morse.check_morse_sphere, needs_manifold=_always),
    "pachner": Rule(pachner.check_pachner, needs_manifold=_always),
    "gluing_moves": Rule(pachner.check_gluing_moves, needs_manifold=_always),
    "moves": Rule(moves.check_moves, needs_manifold=moves.has_contraction),
    "trivial_group": Rule(trivial_group.check_trivial_group, needs_manifold=_always),
    "trivial_group_by_gap": Rule(trivial_group.check_trivial_group_by_gap, needs_manifold=_always),
    "regina": Rule(exact.check_regina_sphere, needs_manifold=_always),
}

#: These need no manifold: were the complex a PL sphere, it would be one.
_NOT_SPHERE = {
    "impure": Rule(elementary.check_impure),
    "ridge": Rule(elementary.check_ridge),
    "disconnected": Rule(elementary.check_disconnected),
    "void": Rule(_check_void),
    "euler": Rule(elementary.check_euler_of_sphere),
    "bad_link": Rule(_check_bad_link, then=Goal.NOT_SPHERE),
    "homology": Rule(invariants.check_homology_of_sphere),
    "action": Rule(invariants.check_action_on_sphere),
    "moves": Rule(moves.check_moves, then=Goal.NOT_SPHERE),
    "gluing_moves": Rule(pachner.check_gluing_moves, then=Goal.NOT_SPHERE),
    "coning": Rule(coning.check_coning, then=Goal.NOT_SPHERE, new_root=True),
    "regina": Rule(exact.check_regina_no_sphere),
}

RULES: Mapping[Goal, Mapping[str, Rule]] = {
    Goal.SPHERE: _SPHERE,
    Goal.NOT_SPHERE: _NOT_SPHERE,
    Goal.NOT_BALL: {"no_boundary": Rule(elementary.check_no_boundary), **_NOT_SPHERE},
    Goal.MANIFOLD: {"vertex_links": Rule(_check_vertex_links, needs_manifold=_always)},
    Goal.NOT_MANIFOLD: {
        "impure": Rule(elementary.check_impure),
        "ridge": Rule(_check_ridge_in_manifold),
        "bad_link": Rule(_check_bad_link_in_manifold, then=Goal.NOT_SPHERE),
    },
    Goal.COLLAPSIBLE: {
        "cone": Rule(collapsing.check_cone),
        "morse": Rule(morse.check_morse_point),
    },
    Goal.NOT_COLLAPSIBLE: {
        "euler": Rule(elementary.check_euler_of_point),
        "homology": Rule(invariants.check_homology),
        "action": Rule(invariants.check_action),
        "no_free_face": Rule(collapsing.check_no_free_face),
        "stuck_surface": Rule(collapsing.check_stuck_surface),
        "exhaustive": Rule(collapsing.check_exhaustive),
    },
    Goal.SAME_PL_TYPE: {
        "moves": Rule(moves.check_moves, needs_manifold=moves.has_contraction),
        "gluing_moves": Rule(pachner.check_gluing_moves, needs_manifold=_always),
        "equals": Rule(moves.check_equals),
        "equals_gluing": Rule(pachner.check_equals_gluing),
    },
}

#: Entries of the table of links that prove many at once. Each is given the complex, and a test for
#: the faces whose links are known to be PL spheres. It returns more such faces.
LINK_RULES: Mapping[str, Callable[[Complex, Node, Callable[[Cell], bool]], Iterable[Cell]]] = {
    "symmetry": symmetry.check_symmetry,
    "few_vertices": few_vertices.check_few_vertices,
}
