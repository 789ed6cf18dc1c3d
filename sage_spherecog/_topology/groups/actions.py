"""Prove a fundamental group non-trivial, by a permutation for each edge."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._kernels.edge_words import extend_action
from ..._kernels.watch import Watch
from ..._runtime.limits import require
from ..._runtime.types import IntArray, Proof
from ..morse.matching import Matching
from .presentation import read_presentation
from .quotients import Action, QuotientSearch
from .rooting import rooted
from .tietze import Simplification, simplify


def find_action(
    matching: Matching, work: int, watch: Watch, name_edges: Callable[[IntArray], Any]
) -> Proof | None:
    """Return an ``"action"`` proof for the connected complex of ``matching``, if one is found.

    ``TooLargeError`` is raised if the relators keep growing.
    """
    matching = rooted(matching, watch)
    simplified = simplify(read_presentation(matching, watch), work // 2, watch)
    action = QuotientSearch().run(simplified.presentation, work - simplified.work, watch)
    if action is None:
        return None
    return action_proof(matching, simplified, action, name_edges, watch)


def action_proof(
    matching: Matching,
    simplified: Simplification,
    action: Action,
    name_edges: Callable[[IntArray], Any],
    watch: Watch,
) -> Proof:
    """Extend an action of the simplified presentation of ``matching`` to all edges."""
    faces, degree = matching.faces, len(action[0])
    require(4 * faces.f_vector[1] * degree, "a permutation for each edge")
    identity = np.arange(degree, dtype=np.uint8)
    images = np.tile(identity, (faces.f_vector[1], 1))
    images[matching.critical(1)] = simplified.pull_back(action)
    if faces.dimension >= 2:
        extend_action(faces.boundary[2], matching.steps[2], images, watch)
    edges = np.flatnonzero((images != identity).any(axis=1)).astype(np.int32)

    def tabulate() -> tuple[list[list[int]], list[int]]:
        index: dict[bytes, int] = {}
        chosen = [index.setdefault(row.tobytes(), len(index)) for row in images[edges]]
        return [list(permutation) for permutation in index], chosen

    def labelled_edges() -> list[list[Any]]:
        return [list(pair) for pair in zip(name_edges(edges), tabulate()[1], strict=True)]

    return {
        "rule": "action",
        "degree": degree,
        "permutations": lambda: tabulate()[0],
        "edges": labelled_edges,
    }
