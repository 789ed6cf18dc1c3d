"""The boundary of a regular neighbourhood of a 2-complex in the 5-sphere.

The boundary of the cyclic 6-polytope has every triangle on its vertices, so it contains the
2-complex. Stellar subdivisions make that a full subcomplex. Then the points halfway between its
vertices and the new ones form the boundary of a regular neighbourhood.
"""

import math
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .._complexes.packed import PackedComplex
from .._runtime import limits

Rows = NDArray[np.int64]

_WIDTH = 6
_NONE = np.iinfo(np.int64).max
# A facet of the cyclic polytope gives about 25 of the manifold, each copied a few times.
_BYTES_PER_CYCLIC_FACET = 8000


def _cyclic_facets(n: int) -> Rows:
    """By Gale's evenness condition, these are three disjoint edges of the ``n``-gon."""
    starts = np.array(list(combinations(range(n - 2), 3)), np.int64) + np.arange(3)
    starts = starts[(starts[:, 0] > 0) | (starts[:, 2] < n - 1)]
    return np.sort(np.hstack([starts, (starts + 1) % n]), axis=1)


def _keys(faces: Rows, n: int) -> Rows:
    """Number the faces of one size on ``n`` vertices, above those of all smaller sizes."""
    size = faces.shape[1]
    return np.asarray(faces @ n ** np.arange(size) + n**size)


def _subdivide_outside(rows: Rows, size: int, kept: Rows, n: int) -> Rows:
    """Subdivide each face with ``size`` old vertices whose key is not in ``kept``.

    The new vertex is the face's key. Every row takes its faces in the order of their keys, so
    the rows agree on their common faces.
    """
    places = np.array(list(combinations(range(_WIDTH), size)))
    finished = []
    while len(rows):
        least, where = np.full(len(rows), _NONE), np.zeros(len(rows), np.intp)
        for index, place in enumerate(places):
            old = np.flatnonzero(rows[:, place[-1]] < n)
            keys = _keys(rows[np.ix_(old, place)], n)
            better = (keys < least[old]) & ~np.isin(keys, kept)
            least[old[better]], where[old[better]] = keys[better], index
        split = least < _NONE
        finished.append(rows[~split])
        rows = np.repeat(rows[split], size, axis=0)
        rows[np.arange(len(rows)), places[where[split]].ravel()] = np.repeat(least[split], size)
        rows.sort(axis=1)
    return np.concatenate(finished)


def _slice(rows: Rows, n: int) -> Rows:
    """Cut between old and new vertices, and triangulate each product of simplices by staircases."""
    old_counts = (rows < n).sum(axis=1)
    pieces = []
    for old in range(1, _WIDTH):
        products = rows[old_counts == old]
        for rises in combinations(range(1, _WIDTH - 1), old - 1):
            row = np.cumsum([step in rises for step in range(_WIDTH - 1)])
            column = old + np.arange(_WIDTH - 1) - row
            pieces.append(products[:, column] * n + products[:, row])
    return np.concatenate(pieces)


def require_room(n: int) -> None:
    what = f"the neighbourhood of a 2-complex on {n:,} vertices"
    limits.require(math.comb(n, 3) * _BYTES_PER_CYCLIC_FACET, what)


def neighbourhood_boundary(faces: list[tuple[int, ...]], n: int) -> PackedComplex:
    """Return the 4-manifold round the 2-complex ``faces`` on all of ``0, ..., n - 1``; n >= 8."""
    require_room(n)
    rows = _cyclic_facets(n)
    for size in (2, 3, 4):  # by size, so that only minimal non-faces are met
        own = [part for face in faces for part in combinations(sorted(face), size)]
        rows = _subdivide_outside(
            rows, size, _keys(np.array(own, np.int64).reshape(-1, size), n), n
        )
    facets = _slice(rows, n)
    return PackedComplex(np.unique(facets, return_inverse=True)[1].reshape(facets.shape))
