"""Say in a sentence what a certificate proves, and why."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

from .._checker.forms import FORMS
from .._checker.witness import Node, Refusal, as_cell, as_integer, as_list, field
from .outline import nodes
from .vertices import show

_LONGEST_FACE = 12
_WITH_LINKS = ("morse", "complement", "trivial_group")
_FACE_NOUNS = {1: "vertex", 2: "edge", 3: "triangle"}


class Names:
    """The names that a reader knows the faces by. A gluing has no ``vertices``."""

    def __init__(self, vertices: Sequence[Hashable] | None, claim: str) -> None:
        self.vertices = vertices
        self.coned = claim in ("ball", "manifold_with_boundary")

    def vertex(self, number: int) -> str:
        if self.vertices is None:
            return str(number)
        if 0 <= number < len(self.vertices):
            return show(self.vertices[number])
        return "apex" if self.coned and number == len(self.vertices) else f"new#{number}"

    def face(self, face: Sequence[int]) -> str:
        if self.vertices is None:
            return str(list(face))
        names = [self.vertex(number) for number in face]
        if len(names) > _LONGEST_FACE:
            names[_LONGEST_FACE - 3 : -2] = ["..."]
        return f"({', '.join(names)})"

    def the(self, face: Sequence[int]) -> str:
        if self.vertices is None and len(face) == 2 and min(face) >= 0:
            corners = tuple(i for i in range(int(face[1]).bit_length()) if face[1] >> i & 1)
            part = f"corner {corners[0]}" if len(corners) == 1 else f"the centre of face {corners}"
            return f"{part} of simplex {face[0]}"
        if self.vertices is None:
            return f"the cell {self.face(face)} of the barycentric subdivision"
        name = self.vertex(face[0]) if len(face) == 1 else self.face(face)
        return f"the {_FACE_NOUNS.get(len(face), 'face')} {name}"

    def joined(self, face: Sequence[int], inner: Sequence[int]) -> list[int]:
        """Return the face whose link is that of ``inner`` in the link of ``face``."""
        return list(inner) if self.vertices is None else sorted({*face, *inner})

    def link(self, face: Sequence[int]) -> str:
        """Name a link in the complex itself, in which a link at the apex lies in the boundary."""
        apex = -1 if self.vertices is None else len(self.vertices)
        if not self.coned or apex not in face:
            return f"the link of {self.the(face)}"
        rest = [number for number in face if number != apex]
        return f"the link of {self.the(rest)} in the boundary" if rest else "the boundary"


def statement(claim: str, dimension: int | None) -> str:
    """Return what the complex is claimed to be."""
    d = "" if dimension is None else f"({dimension})-" if dimension < 0 else f"{dimension}-"
    return {
        "sphere": f"a PL {d}sphere",
        "ball": f"a PL {d}ball",
        "manifold": f"a closed combinatorial {d}manifold",
        "manifold_with_boundary": f"a combinatorial {d}manifold with or without boundary",
        "collapsible": "collapsible",
        "simplification": "PL homeomorphic to the result",
    }[claim]


def sentence(
    claim: str, answer: bool, dimension: int, proof: Node, names: Names, assumed: bool
) -> str:
    what = statement(claim, None if proof.get("rule") == "void" else dimension)
    verdict = what[0].upper() + what[1:] if answer else f"Not {what}"
    try:
        reason = _reason(claim, answer, dimension, proof, names, assumed)
    except (ArithmeticError, LookupError, TypeError, ValueError, RecursionError, Refusal):
        return f"{verdict}, says a damaged certificate"
    return f"{verdict}: {reason}"


def _reason(
    claim: str, answer: bool, dimension: int, proof: Node, names: Names, assumed: bool
) -> str:
    *path, last = nodes(proof)
    if FORMS[last["rule"]].child is not None:
        raise ValueError("the proof breaks off")
    if last["rule"] in ("equals", "equals_gluing"):
        path, last = [], {"rule": "reached", "by": _moves(path[-1]) if path else "no move"}
    opening, subject = "", "it"
    face: list[int] = []
    for before, node in pairwise([{"rule": ""}, *path]):
        if before["rule"] == node["rule"] == "coning":
            continue
        if node["rule"] == "bad_link":
            face = names.joined(face, as_cell(field(node, "face")))
            # Moves do not keep the apex apart from the other vertices.
            subject = f"the link of {names.the(face)}" if opening else names.link(face)
        elif face:
            subject = f"{subject}, after {_moves(node)},"
        else:
            opening = f"{opening.removesuffix(', ')}, then " if opening else "after "
            opening += f"{_moves(node)}, "
    if claim == "ball" and (opening or (subject == "it" and _involves_cone(last, names))):
        opening = f"with a cone on its boundary{' and ' if opening else ', '}{opening}"
    reason = f"{opening}{subject} {_predicate(claim, answer, dimension, last, names)}"
    if last["rule"] == "vertex_links":
        ball = " or ball" if names.coned else ""
        return f"every vertex link is {'assumed to be ' * assumed}a PL sphere{ball}"
    if assumed:
        return f"{reason}, and it is assumed to be a combinatorial manifold"
    if answer and claim != "collapsible" and last["rule"].startswith(_WITH_LINKS):
        return f"{reason}, and every vertex link is a PL sphere"
    return reason


def _involves_cone(node: Node, names: Names) -> bool:
    if node["rule"] == "ridge":
        return names.vertices is not None and len(names.vertices) in as_cell(field(node, "ridge"))
    return node["rule"] not in ("impure", "no_boundary", "disconnected")


def _moves(node: Node) -> str:
    """Do not count them, since that would write out a list that may have millions of entries."""
    if node["rule"] == "coning":
        return "replacing shelled balls by cones"
    if node["rule"] == "moves":
        return "bistellar moves or edge contractions"
    return "Pachner moves" if node["rule"] == "pachner" else "Pachner moves and edge collapses"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _predicate(claim: str, answer: bool, dimension: int, node: Node, names: Names) -> str:
    """Nothing but numbers and the names of faces is taken from the node, so it adds no words."""

    def value(key: str) -> int:
        return as_integer(field(node, key))

    def faces(key: str) -> list[str]:
        return [names.face(as_cell(face)) for face in as_list(field(node, key))]

    match node["rule"]:
        case "impure":
            first, second = faces("faces")
            return f"is not pure, having the maximal faces {first} and {second}"
        case "ridge" if not as_cell(field(node, "ridge")):
            return f"consists of {counted(value('count'), 'point')}"
        case "ridge":
            count = "only one facet" if value("count") == 1 else counted(value("count"), "facet")
            return f"has the ridge {names.face(as_cell(field(node, 'ridge')))} in {count}"
        case "disconnected":
            first, second = faces("facets")
            return f"has facets {first} and {second} that are not connected through ridges"
        case "euler":
            return f"has Euler characteristic {value('characteristic')}"
        case "homology":
            reduced = "reduced " * (value("degree") == 0)
            return (
                f"has non-zero {reduced}homology mod {value('prime')} in degree {value('degree')}"
            )
        case "action":
            return f"has a non-trivial {value('degree')}-fold cover"
        case "low_dimension":
            return _LOW_DIMENSIONS[min(dimension, 2)]
        case "morse" if claim == "collapsible":
            return "collapses to a vertex"
        case "morse":
            vector = tuple(map(as_integer, as_list(field(node, "vector"))))
            property_r = " (enough by Property R)" * (sum(vector) > 2)
            return f"has the discrete Morse vector {vector}{property_r}"
        case "complement":
            return f"collapses outside the facet {names.face(as_cell(field(node, 'facet')))}"
        case "regina":
            return f"is {'not ' * (not answer)}the 3-sphere by Regina's exact algorithm"
        case "cone":
            return f"is a cone with apex {names.vertex(value('apex'))}"
        case "reached":
            return f"is reached by {node['by']}"
    return _FIXED[node["rule"]]


_LOW_DIMENSIONS = {
    -1: "has only the empty face",
    0: "consists of 2 points",
    1: "is a single cycle",
    2: "is a closed connected surface with Euler characteristic 2",
}

_FIXED = {
    "no_boundary": "has no boundary",
    "void": "is a triangulation without any simplex",
    "shelling": "is a shellable closed pseudomanifold",
    "trivial_group": "is a simply connected homology sphere",
    "trivial_group_by_gap": "is a simply connected homology sphere",
    "vertex_links": "has good links",
    "no_free_face": "has no free face and is not a point",
    "stuck_surface": "gets stuck, and up to dimension 2 the order of collapses does not matter",
    "exhaustive": "gets stuck in every order of collapses",
}
