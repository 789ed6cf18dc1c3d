"""From a claim to its rules, and the links that the rules need."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from .._complexes.witnesses import ShelledLinks
from . import elementary, pachner, shelling
from .complexes import Complex
from .forms import FORMS
from .gluings import Subdivided
from .rules import LINK_RULES, RULES, Goal
from .witness import EMPTY, Cell, Node, Refusal, as_cell, as_list, field, require

Entry = TypeVar("Entry")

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


def check(
    K: Complex, claim: str, answer: bool, proof: Any, links: Any, assumed: bool, ncpus: int = 1
) -> None:
    """Raise a :class:`Refusal` unless the proof shows that ``answer`` is right for ``K``.

    ``links`` lists faces, each with a proof that its link is a PL sphere. With ``assumed``, the
    link of each vertex of ``K`` is taken to be one (or a PL ball, where a boundary is allowed).
    """
    require((claim, answer) in GOALS, "no such claim can be proved")
    if isinstance(K, Subdivided):
        is_void_sphere = K.gluing.is_void and (claim, answer) == ("sphere", True)
        require(not is_void_sphere, "a triangulation without simplices is no sphere")
        if (rest := pachner.reduce(K, claim, answer, proof, links, assumed)) is True:
            return
        if rest is not None:
            (K, proof), links, assumed = rest, [], answer
    if claim in ("ball", "manifold_with_boundary") and K.is_pure():
        # K is a PL ball exactly when a cone on its boundary makes it a PL sphere (Newman). The
        # same goes for its vertex links, which that cone closes up in the same way.
        boundary = K.boundary_ridges()
        K = K.coned(boundary) if len(boundary) else K
    if claim == "ball" and answer:
        require(K.apex is not None, "the complex is not pure, or has no boundary")
    K.ncpus = ncpus
    _Checker(K, links, assumed).prove(GOALS[claim, answer], EMPTY, K, proof)


def _read(node: Any, rules: Mapping[str, Entry], purpose: str) -> tuple[Entry, Node]:
    """Return the node's rule, and the node with each of its values at hand."""
    name = field(node, "rule")
    if not isinstance(name, str) or name not in rules:
        raise Refusal(f"there is no rule {name!r:.40} that proves {purpose!r}")
    for key in node.keys() - {"rule", FORMS[name].child, *FORMS[name].fields}:
        raise Refusal(f"the proof is malformed: the rule {name!r} has no {key!r:.40}")
    return rules[name], {key: field(node, key) for key in node}


class _Checker:
    """A complex, and the faces whose links have been shown to be PL spheres so far."""

    def __init__(self, whole: Complex, links: Any, assumed: bool) -> None:
        self.whole = whole
        self.assumed = assumed
        self.proved: set[Cell] = set()
        for entry in as_list(links):
            whole.watch.check()
            self.proved.update(self._prove_entry(entry))

    def prove(self, goal: Goal, face: Cell, link: Complex, node: Node) -> None:
        """Follow a proof about ``link``, the link of ``face``, from rule to rule."""
        K, needs_manifold = link, False
        while True:
            K.watch.check()
            rule, node = _read(node, RULES[goal], goal.name.lower().replace("_", " "))
            if goal is Goal.SPHERE and not rule.shows_pseudomanifold:
                elementary.require_pseudomanifold(K)
            needs_manifold = needs_manifold or rule.needs_manifold(node)
            following = rule.check(K, node)
            if following is None:
                break
            K, goal = following[0], rule.then or goal
            if rule.new_root:
                K.ncpus = self.whole.ncpus
                _Checker(K, field(node, "links"), False).prove(goal, EMPTY, *following)
                break
            node = following[1]
        # Moves take manifolds to manifolds, so it is enough to have started with one.
        if needs_manifold:
            self._require_manifold(goal, face, link)

    def _prove_entry(self, entry: Any) -> Iterable[Cell]:
        """Check an entry of the table of links, and return the faces that it is about."""
        if isinstance(entry, ShelledLinks):
            return shelling.check_shelled_links(self.whole, entry)
        if isinstance(entry, dict) and "rule" in entry:
            rule, node = _read(entry, LINK_RULES, "links")
            return list(rule(self.whole, node, self._is_known))
        face, node = as_cell(field(entry, "face")), field(entry, "proof")
        if face not in self.proved:
            link = self.whole.link(self.whole.read(face))
            try:
                self.prove(Goal.SPHERE, face, link, node)
            except Refusal as refusal:
                reason = refusal.reason
                if not refusal.cells:
                    reason = reason.replace("{", "{{").replace("}", "}}")
                raise Refusal("in the link of {}, " + reason, face, *refusal.cells) from None
        return [face]

    def _require_manifold(self, goal: Goal, face: Cell, link: Complex) -> None:
        """Require that the link of each vertex of ``link``, which is pure, is a PL sphere."""
        if goal is Goal.SAME_PL_TYPE:
            elementary.require_closed(link)
        if link.dimension < 0 or (self.assumed and self.whole.apex is None):
            return
        if link.dimension <= 3:
            doubtful, reason = elementary.singular_vertices(link), "is not a sphere"
        else:
            doubtful, reason = link.vertex_indices(), "is not proved to be a PL sphere"
        for index in doubtful.tolist():
            link.watch.check()
            larger = self.whole.joined(face, link.vertex(index))
            is_exempt = goal is Goal.MANIFOLD and larger == self.whole.apex
            require(is_exempt or self._is_known(larger), "the link of {} " + reason, larger)

    def _is_known(self, face: Cell) -> bool:
        """The link of a face is a link inside the link of each of its vertices."""
        if face in self.proved or (self.assumed and self.whole.has_own_vertex(face)):
            return True
        deciding = map(self.whole.deciding_vertices, self.whole.vertices_of(face))
        return not all(map(self.proved.isdisjoint, deciding))
