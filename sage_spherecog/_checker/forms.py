"""The form of each rule's node: all that may be said of a proof without checking it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from .trivial_group import asks_gap
from .witness import Node


class Form(NamedTuple):
    #: The keys of the witness. The checker reads each of them, and refuses a node with any other.
    fields: tuple[str, ...] = ()
    #: The key under which the proof goes on, if it does.
    child: str | None = None
    #: What ``Certificate.method`` calls a proof that starts like this.
    method: str = "elementary"
    #: The first version of the format that has the rule.
    version: int = 1
    #: Gives the program that the checker asks about the node, and believes, if there is one.
    trusts: Callable[[Node], str | None] = lambda node: None


FORMS: Mapping[str, Form] = {
    "impure": Form(("faces",)),
    "ridge": Form(("ridge", "count")),
    "disconnected": Form(("facets",)),
    "no_boundary": Form(),
    "void": Form(version=2),
    "euler": Form(("characteristic",)),
    "bad_link": Form(("face",), child="proof", method="links"),
    "homology": Form(("prime", "degree", "cycle", "cocycle"), method="homology"),
    "action": Form(("degree", "permutations", "edges"), method="fundamental_group"),
    "low_dimension": Form(method="low_dimension"),
    "shelling": Form(("order",), method="shelling"),
    "coning": Form(("order", "apex", "links"), child="result", method="shelling", version=2),
    "complement": Form(("facet",), method="morse", version=2),
    "morse": Form(("vector", "steps"), method="morse"),
    "moves": Form(("moves",), child="result", method="bistellar"),
    "pachner": Form(("start", "legs", "moves"), child="result", method="bistellar"),
    "gluing_moves": Form(("start", "legs"), child="result", method="bistellar", version=2),
    "trivial_group": Form(
        ("steps", "tietze", "generator", "cosets"),
        method="fundamental_group",
        trusts=lambda node: "GAP" if asks_gap(node) else None,
    ),
    "trivial_group_by_gap": Form(
        ("steps", "tietze", "cosets"),
        method="fundamental_group",
        version=2,
        trusts=lambda node: "GAP",
    ),
    "regina": Form(method="regina", trusts=lambda node: "Regina"),
    "vertex_links": Form(method="links"),
    "symmetry": Form(("permutations",), method="links", version=2),
    "few_vertices": Form(
        ("of", "permutations", "products", "exceptions"), method="links", version=2
    ),
    "equals": Form(("facets",)),
    "equals_gluing": Form(("gluing",), version=2),
    "cone": Form(("apex",)),
    "no_free_face": Form(),
    "stuck_surface": Form(("steps",), method="morse"),
    "exhaustive": Form(method="exhaustive"),
    # About two complexes. The parts are a certificate about each.
    "isomorphic": Form(("parts", "map"), method="bistellar", version=2),
    "both": Form(("parts",), method="recognition", version=2),
    "just_one": Form(("parts",), method="recognition", version=2),
    "pieces": Form(("parts",), version=2),
    "dimensions": Form(("parts",), version=2),
    "homologies": Form(("parts", "steps"), method="homology", version=2),
}

#: The claims, each with the first version of the format that has it.
CLAIMS: Mapping[str, int] = {
    "sphere": 1,
    "ball": 1,
    "manifold": 1,
    "manifold_with_boundary": 1,
    "collapsible": 1,
    "simplification": 1,
    "homeomorphism": 2,
}
