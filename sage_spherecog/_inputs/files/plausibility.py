"""How much a reading looks like something that a person meant.

Text that is misread almost never gives a pseudomanifold, so that is the evidence for a guess.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import chain
from statistics import median_low
from typing import NamedTuple

import numpy as np

from ..._complexes.packed import PackedComplex
from ..._complexes.ridges import dual_graph
from ..._kernels import ridges
from ..._kernels.watch import Watch
from ..._runtime.types import Face, IntArray
from .errors import Source
from .vertices import FaceList, Named

_SAMPLE = 21
_MANY_FACES = 10_000


class Fit(IntEnum):
    """Each grade includes those before it."""

    NONE = 0
    #: Pure, of positive dimension, with several facets that are connected through ridges.
    CONNECTED = 1
    #: No ridge lies in more than two facets.
    PSEUDOMANIFOLD = 2
    CLOSED = 3


def fit(source: Source, faces: FaceList) -> Fit:
    watch = source.clock.watch if len(faces) > _MANY_FACES else Watch()
    K = PackedComplex.__new__(PackedComplex)
    K._fill(faces, watch)
    if len(K._blocks) != 1 or min(K._blocks[0].shape) < 2:
        return Fit.NONE
    facets, vertex_count = K._blocks[0], len(K._labels)
    graph = dual_graph(facets, vertex_count, watch)
    neighbours = _round_ridges(facets, vertex_count, watch) if graph.crowded else graph.neighbours
    if ridges.first_unreached(neighbours, watch) is not None:
        return Fit.NONE
    return Fit.CONNECTED if graph.crowded else Fit.PSEUDOMANIFOLD if graph.lonely else Fit.CLOSED


def _round_ridges(facets: IntArray, vertex_count: int, watch: Watch) -> IntArray:
    """Lead from each facet to the next one on the same ridge, and from the last to the first."""
    numbers = ridges.number_ridges(ridges.Buckets(facets, vertex_count, watch), watch)[0].ravel()
    order = np.argsort(numbers)
    firsts = np.flatnonzero(np.diff(numbers[order], prepend=-1))
    following = np.roll(order, -1)
    following[np.roll(firsts, -1) - 1] = order[firsts]
    neighbours = np.empty(len(order), np.int32)
    neighbours[order] = following // facets.shape[1]
    return neighbours.reshape(facets.shape)


def typical_fit(source: Source, complexes: Sequence[FaceList]) -> Fit:
    """Return the grade that most of the first complexes reach."""
    return median_low(fit(source, faces) for faces in complexes[:_SAMPLE])


class Run(NamedTuple):
    """Facets that stand side by side."""

    line: int
    faces: list[Face]
    name: str | None = None
    #: Whether a name, a count or a bracket shows that a complex starts here.
    starts: bool = False


def _are_apart(source: Source, parts: list[list[Face]]) -> bool:
    """Tell several complexes from the lines or paragraphs of one."""
    grade = typical_fit(source, parts) if len(parts) > 1 else Fit.NONE
    if grade in (Fit.NONE, Fit.CLOSED):
        return grade == Fit.CLOSED
    faces = list(chain.from_iterable(parts))
    return len(set(map(frozenset, faces))) < len(faces) or fit(source, faces) == Fit.NONE


def _paragraphs(source: Source, runs: list[Run]) -> Iterator[list[Face]]:
    paragraphs: list[list[list[Face]]] = []
    for index, run in enumerate(runs):
        if not index or run.line > runs[index - 1].line + 1:
            paragraphs.append([])
        paragraphs[-1].append(run.faces)
    joined = [list(chain.from_iterable(lines)) for lines in paragraphs]
    if not _are_apart(source, joined):
        paragraphs = [list(chain.from_iterable(paragraphs))]
    for lines in paragraphs:
        yield from lines if _are_apart(source, lines) else [list(chain.from_iterable(lines))]


def gather(source: Source, runs: list[Run]) -> Iterator[Named]:
    """Join runs into complexes. Unless marked, they end where the facets show that they do."""
    starts = [index for index, run in enumerate(runs) if run.starts or not index]
    for start, end in zip(starts, [*starts[1:], len(runs)], strict=False):
        name, filled = runs[start].name, [run for run in runs[start:end] if run.faces]
        found = list(_paragraphs(source, filled)) if filled else []
        for number, faces in enumerate(found, 1):
            yield name and (f"{name}[{number}]" if found[1:] else name), faces
