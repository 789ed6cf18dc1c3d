"""From a claim to its rules, and the links that the rules need."""

from typing import Any

from . import elementary
from .complexes import Complex
from .rules import RULES, Goal, Rule
from .witness import EMPTY, Cell, Node, Refusal, as_list, field, require

#: For each claim and answer, what is to be proved.
GOALS = {
    ("sphere", True): Goal.SPHERE,
    ("sphere", False): Goal.NOT_SPHERE,
    ("ball", True): Goal.SPHERE,
    ("ball", False): Goal.NOT_BALL,
    ("manifold", True): Goal.MANIFOLD,
    ("manifold", False): Goal.NOT_MANIFOLD,
    ("manifold_with_boundary", True): Goal.MANIFOLD,
    ("manifold_with_boundary", False): Goal.NOT_MANIFOLD,
    ("collapsible", True): Goal.COLLAPSIBLE,
    ("collapsible", False): Goal.NOT_COLLAPSIBLE,
    ("simplification", True): Goal.SAME_PL_TYPE,
}


def check(K: Complex, claim: str, answer: bool, proof: Any, links: Any, assumed: bool) -> None:
    """Raise a :class:`Refusal` unless the proof shows that ``answer`` is right for ``K``.

    ``links`` lists faces, each with a proof that its link is a PL sphere. With ``assumed``, the
    link of each vertex of ``K`` is taken to be one (or a PL ball, where a boundary is allowed).
    """
    require((claim, answer) in GOALS, "no such claim can be proved")
    if claim in ("ball", "manifold_with_boundary") and K.is_pure():
        # K is a PL ball exactly when a cone on its boundary makes it a PL sphere (Newman). The
        # same goes for its vertex links, which that cone closes up in the same way.
        boundary = K.boundary_ridges()
        K = K.coned(boundary) if boundary else K
    if claim == "ball" and answer:
        require(K.apex is not None, "the complex is not pure, or has no boundary")

    checker = _Checker(K, assumed)
    for entry in as_list(links):
        checker.prove_link(K.read(field(entry, "face")), field(entry, "proof"))
    checker.prove(GOALS[claim, answer], EMPTY, K, proof)


def rule_for(goal: Goal, node: Any) -> Rule:
    name = field(node, "rule")
    if not isinstance(name, str) or name not in RULES[goal]:
        wanted = goal.name.lower().replace("_", " ")
        raise Refusal(f"there is no rule {name!r:.40} that proves {wanted!r}")
    return RULES[goal][name]


class _Checker:
    """A complex, and the faces whose links have been shown to be PL spheres so far."""

    def __init__(self, whole: Complex, assumed: bool) -> None:
        self.whole = whole
        self.assumed = assumed
        self.proved: set[Cell] = set()

    def prove(self, goal: Goal, face: Cell, link: Complex, node: Node) -> None:
        """Follow a proof about ``link``, the link of ``face``, from rule to rule."""
        K, needs_manifold = link, False
        while True:
            rule = rule_for(goal, node)
            if goal is Goal.SPHERE:
                elementary.require_pseudomanifold(K)
            needs_manifold = needs_manifold or rule.needs_manifold(node)
            following = rule.check(K, node)
            if following is None:
                break
            (K, node), goal = following, rule.then or goal
        # Moves take manifolds to manifolds, so it is enough to have started with one.
        if needs_manifold:
            self._require_manifold(goal, face, link)

    def prove_link(self, face: Cell, node: Node) -> None:
        try:
            self.prove(Goal.SPHERE, face, self.whole.link(face), node)
        except Refusal as refusal:
            reason = refusal.reason
            if not refusal.cells:
                reason = reason.replace("{", "{{").replace("}", "}}")
            raise Refusal("in the link of {}, " + reason, face, *refusal.cells) from None
        self.proved.add(face)

    def _require_manifold(self, goal: Goal, face: Cell, link: Complex) -> None:
        if goal is Goal.SAME_PL_TYPE:
            elementary.require_closed(link)
        for vertex in sorted(link.cells(0)):
            larger = self.whole.joined(face, vertex)
            if self._is_known(larger) or (goal is Goal.MANIFOLD and larger == self.whole.apex):
                continue
            require(link.dimension <= 3, "the link of {} is not proved to be a PL sphere", larger)
            try:
                self.prove(Goal.SPHERE, larger, link.link(vertex), {"rule": "low_dimension"})
            except Refusal:
                raise Refusal("the link of {} is not a sphere", larger) from None
            self.proved.add(larger)

    def _is_known(self, face: Cell) -> bool:
        """The link of a face is a link inside the link of each of its vertices."""
        if face in self.proved or (self.assumed and self.whole.has_own_vertex(face)):
            return True
        deciding = map(self.whole.deciding_vertices, self.whole.vertices_of(face))
        return not all(map(self.proved.isdisjoint, deciding))
