"""How much a reading looks like something that a person meant.

Text that is misread almost never gives a pseudomanifold, so that is the evidence for a guess.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import chain
from statistics import median_low
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..._complexes.packed import PackedComplex
from ..._kernels import ridges
from ..._kernels.watch import Watch
from ..._runtime.types import Face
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
    count, width = K._blocks[0].shape
    numbers, _ = ridges.number_ridges(ridges.Buckets(K._blocks[0], len(K._labels), watch), watch)
    degrees = np.bincount(numbers.ravel())
    holder = np.empty(len(degrees), np.int32)
    holder[numbers] = np.arange(count)[:, np.newaxis]
    ends = np.arange(count).repeat(width), holder[numbers.ravel()]
    graph = coo_matrix((np.ones(numbers.size, bool), ends), (count, count))
    if connected_components(graph, directed=False, return_labels=False) > 1:
        return Fit.NONE
    if degrees.max() > 2:
        return Fit.CONNECTED
    return Fit.CLOSED if degrees.min() == 2 else Fit.PSEUDOMANIFOLD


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
