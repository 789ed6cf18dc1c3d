"""Prove a fundamental group non-trivial, by a permutation for each edge."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._complexes.witnesses import Terms
from ..._kernels.edge_words import extend_action
from ..._kernels.watch import Watch
from ..._runtime.limits import require
from ..._runtime.types import IntArray, Proof
from ..morse.matching import Matching
from .presentation import read_presentation
from .quotients import Action, QuotientSearch
from .rooting import rooted
from .shortest import Candidate
from .tietze import simplify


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
    return action_proof(Candidate(matching, simplified), action, name_edges, watch)


def action_proof(
    candidate: Candidate, action: Action, name_edges: Callable[[IntArray], Any], watch: Watch
) -> Proof:
    """Extend an action of the candidate's presentation to all edges."""
    matching = candidate.matching
    faces, degree = matching.faces, len(action[0])
    require(4 * faces.f_vector[1] * degree, "a permutation for each edge")
    identity = np.arange(degree, dtype=np.uint8)
    images = np.tile(identity, (faces.f_vector[1], 1))
    images[matching.critical(1)] = candidate.pull_back(action)
    if faces.dimension >= 2:
        extend_action(faces.boundary[2], matching.steps[2], images, watch)
    edges = np.flatnonzero((images != identity).any(axis=1)).astype(np.int32)

    # Sorting the permutations as single items is many times quicker than as rows.
    items, chosen = np.unique(images[edges].view(f"V{degree}").ravel(), return_inverse=True)
    return {
        "rule": "action",
        "degree": degree,
        "permutations": items.view(np.uint8).reshape(-1, degree).tolist(),
        "edges": lambda: Terms(name_edges(edges), chosen),
    }
