"""The subcomplex that is left at a moment when a collapse is stuck."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._complexes.faces import Faces
from ..._complexes.packed import PackedComplex
from .matching import Matching

#: For each dimension, which cells belong to it.
Subcomplex: TypeAlias = list[NDArray[np.bool_]]


def remaining(matching: Matching, after: int) -> Subcomplex:
    """Return what is left when ``after`` critical cells have gone and the next is about to."""
    vector = matching.vector
    if after >= max(1, sum(vector)):
        raise ValueError(f"after must be less than {sum(vector)}, the number of critical faces")
    for k in reversed(range(len(vector))):
        if after < vector[k]:
            cells, free = matching.steps[k].T
            moment = np.flatnonzero(free < 0)[after]
            present = [np.full(n, j < k) for j, n in enumerate(matching.faces.f_vector[: k + 1])]
            present[k][cells[moment:]] = True
            if k:
                present[k - 1][free[:moment][free[:moment] >= 0]] = False
            return present
        after -= vector[k]
    return []


def as_packed(faces: Faces, present: Subcomplex, labels: Sequence[Hashable]) -> PackedComplex:
    """Return a subcomplex of a simplicial complex."""
    blocks = []
    for k, cells in enumerate(present):
        maximal = cells.copy()
        if k + 1 < len(present):
            maximal[faces.boundary[k + 1][present[k + 1]]] = False
        blocks.append(faces.vertices(k, np.flatnonzero(maximal)))
    return PackedComplex._from_rows(blocks, labels)


def as_delta_complex(faces: Faces, present: Subcomplex) -> Any:
    """Return a subcomplex of any simplicial poset."""
    from sage.topology.delta_complex import DeltaComplex

    levels, number = [], np.empty(0, np.intp)
    for table, cells in zip(faces.boundary, present, strict=False):
        levels.append(tuple(map(tuple, number[table[cells]].tolist())))
        number = np.cumsum(cells) - 1
    return DeltaComplex(levels)
