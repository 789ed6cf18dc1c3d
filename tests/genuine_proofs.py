"""A genuine proof for each rule, found by hand. Forgeries are small changes to these."""

from typing import NamedTuple

import handmade as h


class Case(NamedTuple):
    facets: list
    claim: str
    answer: bool
    proof: dict
    links: list = []  # noqa: RUF012

    def but(self, **changes):
        """Return the case with other fields, or with other values in the proof."""
        own = {key: changes.pop(key) for key in self._fields if key in changes}
        changed = self._replace(**own)
        return changed._replace(proof={**changed.proof, **changes})

    def fields(self, **changes):
        return h.fields(*self[:4], links=self.links, **changes)

    def certificate(self, **changes):
        return h.certificate(*self[:4], links=self.links, **changes)


def moves(sequence, result):
    return {"rule": "moves", "moves": sequence, "result": result}


def bad_link(face, proof):
    return {"rule": "bad_link", "face": face, "proof": proof}


def euler(characteristic):
    return {"rule": "euler", "characteristic": characteristic}


def ridge(face, count):
    return {"rule": "ridge", "ridge": face, "count": count}


def torus_turns(edge):
    """Count how often an edge of the 7-vertex torus passes from 6 to 0: a cocycle."""
    return -1 if edge[1] - edge[0] > 3 else 0


LOW = {"rule": "low_dimension"}
S2, S3, S4 = (h.simplex_boundary(d) for d in (2, 3, 4))
OCTAHEDRON, CROSS3, CROSS4 = (h.cross_polytope(d) for d in (2, 3, 4))
SUSPENDED_TORUS = h.suspension(h.TORUS)
TWO_CIRCLES = h.polygon(3) + h.simplex_boundary(1, first=3)
TETRAHEDRON = [[0, 1, 2, 3]]
SEAM = [[a, b] for a in range(7) for b in range(a + 1, 7) if torus_turns([a, b])]
HEPTAGON = [[[i, i + 1], 1] for i in range(6)] + [[[0, 6], -1]]

SUBDIVIDED_S4 = [f for f in S4 if f != [0, 1, 2, 3, 4]] + [[*r, 6] for r in S3]

GENUINE = {
    "empty": Case([[]], "sphere", True, LOW),
    "points": Case([[0], [1]], "sphere", True, LOW),
    "octahedron": Case(OCTAHEDRON, "sphere", True, LOW),
    "shelling": Case(CROSS3, "sphere", True, h.shelling(CROSS3)),
    "high shelling": Case(h.cross_polytope(8), "sphere", True, h.shelling(h.cross_polytope(8))),
    "morse": Case(S3, "sphere", True, h.morse(S3)),
    "morse and links": Case(S4, "sphere", True, h.morse(S4), h.shelled_links(S4, range(6))),
    "flips": Case(
        S3,
        "sphere",
        True,
        moves([["flip", [0, 1, 2, 3], [5]], ["flip", [5], [0, 1, 2, 3]]], h.shelling(S3)),
    ),
    "contraction": Case(
        SUBDIVIDED_S4,
        "sphere",
        True,
        moves([["contract", 0, 6]], h.shelling(S4)),
        h.shelled_links(SUBDIVIDED_S4, range(7)),
    ),
    "impure": Case([[0, 1], [2]], "sphere", False, {"rule": "impure", "faces": [[0, 1], [2]]}),
    "ridge": Case(TETRAHEDRON, "sphere", False, ridge([0, 1, 2], 1)),
    "three points": Case([[0], [1], [2]], "sphere", False, ridge([], 3)),
    "disconnected": Case(
        TWO_CIRCLES, "sphere", False, {"rule": "disconnected", "facets": [[0, 1], [3, 4]]}
    ),
    "euler": Case(h.TORUS, "sphere", False, euler(0)),
    "bad link": Case(SUSPENDED_TORUS, "sphere", False, bad_link([7], euler(0))),
    "false after moves": Case(
        h.TORUS, "sphere", False, moves([["flip", [0, 1, 3], [7]]], euler(0))
    ),
    "homology": Case(
        h.TORUS,
        "sphere",
        False,
        {
            "rule": "homology",
            "prime": 3,
            "degree": 1,
            "cycle": HEPTAGON,
            "cocycle": [[edge, 1] for edge in SEAM],
        },
    ),
    "action": Case(
        h.TORUS,
        "sphere",
        False,
        {
            "rule": "action",
            "degree": 3,
            "permutations": [[1, 2, 0]],
            "edges": [[edge, 0] for edge in SEAM],
        },
    ),
    "ball": Case(TETRAHEDRON, "ball", True, h.shelling(S3)),
    "closed": Case(S2, "ball", False, {"rule": "no_boundary"}),
    "strip": Case(h.MOEBIUS_STRIP, "ball", False, euler(1)),
    "manifold": Case(h.TORUS, "manifold", True, {"rule": "vertex_links"}),
    "no manifold": Case(SUSPENDED_TORUS, "manifold", False, bad_link([8], euler(0))),
    "bordered": Case(h.MOEBIUS_STRIP, "manifold_with_boundary", True, {"rule": "vertex_links"}),
    "tripod": Case([[0, 1], [0, 2], [0, 3]], "manifold_with_boundary", False, ridge([0], 3)),
    "cone": Case(TETRAHEDRON, "collapsible", True, {"rule": "cone", "apex": 2}),
    "collapse": Case(TETRAHEDRON, "collapsible", True, h.morse(TETRAHEDRON)),
    "circle": Case(h.polygon(3), "collapsible", False, euler(0)),
    "dunce hat": Case(h.DUNCE_HAT, "collapsible", False, {"rule": "no_free_face"}),
    "stuck": Case(
        [*h.DUNCE_HAT, [0, 1, 8]],
        "collapsible",
        False,
        {"rule": "stuck_surface", "steps": [[[0, 8], [0, 1, 8]]]},
    ),
    "exhaustive": Case([*h.DUNCE_HAT, [0, 2, 4, 8]], "collapsible", False, {"rule": "exhaustive"}),
    "simplification": Case(
        SUBDIVIDED_S4,
        "simplification",
        True,
        moves([["flip", [6], [0, 1, 2, 3, 4]]], {"rule": "equals", "facets": S4}),
    ),
}
