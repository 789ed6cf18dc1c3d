"""Greedy shelling. A shellable closed pseudomanifold is a PL sphere (Danaraj and Klee)."""

from ... import _limits
from ..._kernels.shelling import shell
from ..rules import Evidence
from ..subject import Subject

_LEAST_TRIES = 4


def attempt(subject: Subject, work: int, seed: int) -> Evidence | None:
    """Look for a shelling. It needs neither the faces nor the links."""
    facets = subject.facets
    if facets is None:
        return None
    _limits.require(5 * facets.nbytes, "a shelling")
    if "shelling" not in subject.notes:
        subject.notes["shelling"] = True
        work = max(work, _LEAST_TRIES * 2 * facets.size)
    order = shell(facets, subject.neighbours, subject.vertex_count, seed, work, subject.watch)
    if order is None:
        return None
    return Evidence(
        True, {"rule": "shelling", "order": lambda: subject.name_vertices(facets[order]).tolist()}
    )
