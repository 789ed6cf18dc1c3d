"""What can be said of a proof without checking it, and without expanding its witnesses."""

from collections.abc import Iterable, Iterator
from typing import Any

from .._checker.claims import GOALS
from .._checker.rules import RULES, TRUSTS, Goal
from .._checker.witness import Node, Refusal
from .stored import plain

_METHODS = {
    "low_dimension": "low_dimension",
    "bad_link": "links",
    "vertex_links": "links",
    "shelling": "shelling",
    "morse": "morse",
    "stuck_surface": "morse",
    "exhaustive": "exhaustive",
    "homology": "homology",
    "action": "fundamental_group",
    "trivial_group": "fundamental_group",
    "moves": "bistellar",
    "pachner": "bistellar",
    "regina": "regina",
}


def nodes(proof: Any) -> Iterator[Node]:
    """Yield the nodes of a proof, each of which hands over to at most one other."""
    while isinstance(proof, dict) and isinstance(proof.get("rule"), str):
        yield proof
        proof = proof.get("proof" if proof["rule"] == "bad_link" else "result")


def method(claim: str, dimension: int | None, proof: Any) -> str:
    for node in nodes(proof):
        # Above dimension 2 the faces are counted only on the way to the homology.
        if node["rule"] == "euler" and claim != "collapsible" and (dimension or 0) > 2:
            return "homology"
        return _METHODS.get(node["rule"], "elementary")
    return "none"


def programs(proof: Any, links: Iterable[Any]) -> list[str]:
    rules = {node["rule"] for start in (proof, *_proofs(links)) for node in nodes(start)}
    return sorted({TRUSTS[rule] for rule in rules if rule in TRUSTS})


def needs_manifold(claim: str, answer: bool, proof: Any, links: Iterable[Any]) -> bool:
    """Say whether some rule in the proof holds only for manifolds."""
    return _needs_manifold(GOALS[claim, answer], proof) or any(
        _needs_manifold(Goal.SPHERE, start) for start in _proofs(links)
    )


def _needs_manifold(goal: Goal, proof: Any) -> bool:
    for node in nodes(proof):
        rule = RULES[goal].get(node["rule"])
        try:
            if rule and rule.needs_manifold({"moves": plain(node.get("moves"))}):
                return True
        except Refusal:
            return True
    return False


def _proofs(links: Iterable[Any]) -> Iterator[Any]:
    return (entry.get("proof") for entry in links if isinstance(entry, dict))
