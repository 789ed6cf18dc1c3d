"""Pair the ridges of a pure simplicial complex, which gives its dual graph."""

import operator
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._kernels import ridges
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.threads import spread
from .._runtime.types import IntArray
from .packed import PackedComplex

# Below this many entries, starting threads costs more than it saves.
_ENTRIES_FOR_THREADS = 100_000
_JOBS_PER_THREAD = 4


class DualGraph(NamedTuple):
    """A ridge is given as a facet and the place of the vertex that it lacks."""

    #: The facet across each ridge, or -1 if there is none.
    neighbours: IntArray
    #: A ridge in more than two facets, and one in a single facet, if there are such.
    crowded: tuple[int, int] | None
    lonely: tuple[int, int] | None


def dual_graph(
    facets: IntArray,
    vertex_count: int,
    watch: Watch,
    ncpus: int = 1,
    meanwhile: Callable[[], object] | None = None,
) -> DualGraph:
    """Pair the ridges, in positive dimension. A thread that would be idle calls ``meanwhile``."""
    limits.require(facets.nbytes + 8 * len(facets), "the dual graph")
    neighbours = np.empty_like(facets)
    spans = _vertex_spans(facets, vertex_count, ncpus)
    if len(spans) == 1:
        buckets = ridges.Buckets(facets, vertex_count, watch)
        return DualGraph(neighbours, *ridges.pair_ridges(buckets, *spans[0], neighbours, watch))
    tasks: list[Callable[[], Any]] = [partial(ridges.Buckets, facets, vertex_count, watch)]
    if meanwhile is not None:
        tasks.append(meanwhile)
    buckets = spread(operator.call, tasks, ncpus, watch)[0]
    found = spread(
        lambda span: ridges.pair_ridges(buckets, *span, neighbours, watch), spans, ncpus, watch
    )
    crowded, lonely = zip(*found, strict=True)
    return DualGraph(
        neighbours, next(filter(None, crowded), None), next(filter(None, lonely), None)
    )


def is_closed(packed: PackedComplex, watch: Watch) -> bool:
    """Tell whether this is a pure simplicial complex with each ridge in exactly two facets."""
    if packed._gluing is not None or len(packed._blocks) != 1 or packed.dimension() < 1:
        return False
    graph = dual_graph(packed._blocks[0], len(packed._labels), watch)
    return graph.crowded is None and graph.lonely is None


def _vertex_spans(facets: IntArray, vertex_count: int, ncpus: int) -> list[tuple[int, int]]:
    """Cut the vertices into ranges, each the least vertices of about equally many ridges."""
    if ncpus == 1 or facets.size < _ENTRIES_FOR_THREADS:
        return [(0, vertex_count)]
    sample = np.sort(facets[:: 1 + len(facets) // 1024, 0])
    inner = sample[:: max(1, len(sample) // (_JOBS_PER_THREAD * ncpus))]
    return list(pairwise(sorted({0, *inner.tolist(), vertex_count})))
