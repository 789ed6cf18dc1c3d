"""The checks that always run: purity, ridges, connectedness, and the dimensions up to 2."""

import operator
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _limits
from .._kernels import ridges
from .._threads import spread
from .._types import IntArray
from .rules import Evidence

if TYPE_CHECKING:
    from .subject import Subject

# Below this many entries, starting threads costs more than it saves.
_ENTRIES_FOR_THREADS = 100_000
_JOBS_PER_THREAD = 4


def impurity(blocks: list[IntArray]) -> Evidence | None:
    """Return two facets of different sizes, if there are any."""
    if len(blocks) < 2:
        return None
    return Evidence(False, {"rule": "impure", "faces": [b[0].tolist() for b in blocks[:2]]})


def examine(subject: "Subject") -> Evidence | None:
    """Look at the ridges, then at connectedness, then decide the low dimensions."""
    if (evidence := bad_ridge(subject)) is not None:
        return evidence
    if subject.dimension > 0:
        apart = ridges.first_unreached(subject.neighbours, subject.watch)
        if apart is not None:
            facets = subject.name_vertices(subject.facets[[0, apart]]).tolist()
            return Evidence(False, {"rule": "disconnected", "facets": facets})
    if subject.dimension > 2:
        return None
    # Undoing a pinch raises the characteristic of a connected surface, which is at most 2.
    if subject.dimension == 2 and (euler := subject.vertex_count - subject.size // 2) != 2:
        return Evidence(False, {"rule": "euler", "characteristic": euler})
    return Evidence(True, {"rule": "low_dimension"})


def bad_ridge(subject: "Subject", boundary: bool = False, stars: bool = False) -> Evidence | None:
    """Fill in ``subject.neighbours``, or find a ridge that is not in two facets.

    With ``boundary``, a ridge may lie in one facet, and the neighbour across it is -1. With
    ``stars``, the caller will need those next, and a thread that would be idle finds them.
    """
    facets = subject.facets
    if subject.dimension == 0:
        if subject.size > 2 or (subject.size == 1 and not boundary):
            return Evidence(False, {"rule": "ridge", "ridge": [], "count": subject.size})
        subject.neighbours = np.array([[1], [0]] if subject.size == 2 else [[-1]], np.int32)
        return None
    _limits.require(facets.nbytes + 8 * subject.size, "the dual graph")
    subject.neighbours = np.empty_like(facets)
    spans = _vertex_spans(subject)
    tasks: list[Callable[[], Any]] = [
        partial(ridges.Buckets, facets, subject.vertex_count, subject.watch)
    ]
    if stars and len(spans) > 1:
        tasks.append(subject.stars)
    buckets = spread(operator.call, tasks, subject.ncpus, subject.watch)[0]
    found = spread(
        lambda span: ridges.pair_ridges(buckets, *span, subject.neighbours, subject.watch),
        spans,
        subject.ncpus,
        subject.watch,
    )
    for crowded, _ in found:
        if crowded is not None:
            ridge = np.delete(facets[crowded[0]], crowded[1])
            holders = facets
            for vertex in ridge:
                subject.watch.check()
                holders = holders[np.flatnonzero(holders == vertex) // facets.shape[1]]
            return _ridge_evidence(subject, ridge.tolist(), len(holders))
    for _, lonely in found:
        if lonely is not None and not boundary:
            ridge_vertices = facets[lonely[0]].tolist()
            del ridge_vertices[lonely[1]]
            return _ridge_evidence(subject, ridge_vertices, 1)
    return None


def cone_on_boundary(subject: "Subject") -> IntArray:
    """Return the facets of a cone, with the apex ``vertex_count``, on the ridges in one facet."""
    rows, columns = np.nonzero(subject.neighbours < 0)
    width = subject.dimension + 1
    _limits.require(9 * len(rows) * width + subject.facets.nbytes, "the cone on the boundary")
    cone = np.full((len(rows), width), subject.vertex_count, np.int32)
    kept = np.arange(width) != columns[:, np.newaxis]
    cone[:, :-1] = subject.facets[rows][kept].reshape(len(rows), width - 1)
    return cone


def _ridge_evidence(subject: "Subject", ridge: list[int], count: int) -> Evidence:
    names = ridge if subject.names is None else subject.names[ridge].tolist()
    return Evidence(False, {"rule": "ridge", "ridge": names, "count": count})


def _vertex_spans(subject: "Subject") -> list[tuple[int, int]]:
    """Cut the vertices into ranges, each the least vertices of about equally many ridges."""
    if subject.ncpus == 1 or subject.facets.size < _ENTRIES_FOR_THREADS:
        return [(0, subject.vertex_count)]
    sample = np.sort(subject.facets[:: 1 + subject.size // 1024, 0])
    inner = sample[:: max(1, len(sample) // (_JOBS_PER_THREAD * subject.ncpus))]
    cuts = sorted({0, *inner.tolist(), subject.vertex_count})
    return list(pairwise(cuts))
