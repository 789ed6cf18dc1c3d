"""What can be said of a proof without checking it, and without expanding its witnesses.

Only what the checker would follow is followed, so nothing else can speak for an accepted proof.
"""

from collections.abc import Iterator
from typing import Any

from .._checker.claims import GOALS
from .._checker.forms import CLAIMS, FORMS
from .._checker.rules import RULES, Goal
from .._checker.witness import Node, Refusal, as_list, field


def nodes(proof: Any) -> Iterator[Node]:
    """Yield the nodes of a proof, each of which hands over to at most one other."""
    while isinstance(proof, dict) and isinstance(rule := proof.get("rule"), str) and rule in FORMS:
        yield proof
        child = FORMS[rule].child
        proof = field(proof, child) if child and child in proof else None


def _all_nodes(proof: Any, links: Any) -> Iterator[Node]:
    """Yield the nodes of a proof, and those in every table of links."""
    starts = [proof, *_starts(links)]
    for start in starts:
        for node in nodes(start):
            yield node
            if "links" in FORMS[node["rule"]].fields and "links" in node:
                starts += _starts(field(node, "links"))


def _starts(links: Any) -> list[Any]:
    try:
        entries = [entry for entry in as_list(links) if isinstance(entry, dict)]
    except Refusal:
        return []
    return [entry if "rule" in entry else entry.get("proof") for entry in entries]


def method(claim: str, dimension: int | None, proof: Any) -> str:
    for node in nodes(proof):
        # Above dimension 2 the faces are counted only on the way to the homology.
        if node["rule"] == "euler" and claim != "collapsible" and (dimension or 0) > 2:
            return "homology"
        return FORMS[node["rule"]].method
    return "none"


def programs(proof: Any, links: Any) -> list[str]:
    asked = {FORMS[node["rule"]].trusts(node) for node in _all_nodes(proof, links)}
    return sorted(filter(None, asked))


def version(claim: str, proof: Any, links: Any) -> int:
    """Return the first version of the format that has the claim and all the rules."""
    return max([CLAIMS[claim], *(FORMS[node["rule"]].version for node in _all_nodes(proof, links))])


def needs_manifold(claim: str, answer: bool, proof: Any, links: Any) -> bool:
    """Say whether some rule in the proof holds only if the complex itself is a manifold."""
    return _needs_manifold(GOALS[claim, answer], proof) or any(
        "rule" in entry or _needs_manifold(Goal.SPHERE, entry.get("proof"))
        for entry in links
        if isinstance(entry, dict)
    )


def _needs_manifold(goal: Goal, proof: Any) -> bool:
    for node in nodes(proof):
        if (rule := RULES[goal].get(node["rule"])) is None:
            break
        try:
            if rule.needs_manifold(node):
                return True
        except Refusal:
            return True
        if rule.new_root:
            break
        goal = rule.then or goal
    return False
