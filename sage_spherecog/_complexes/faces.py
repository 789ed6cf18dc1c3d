"""The face poset of a complex, as one boundary table for each dimension."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels import ridges
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray

_FLAGS_AT_ONCE = 2**18

# While the facets have at most so many subsets in all, a poor estimate of the faces costs little.
_FEW_SUBSETS = 2**20
_SAMPLED_FACETS = 12


class Faces:
    """A simplicial poset: every cell is a simplex, but two cells may have the same vertices.

    ``boundary[k][c, i]`` is the cell that the k-cell ``c`` leaves when it drops its i-th vertex, so
    it has the sign (-1)^i. The table of the vertices has no columns.
    """

    def __init__(self, boundary: list[IntArray]) -> None:
        self.boundary = boundary
        self.f_vector = tuple(map(len, boundary))
        self.dimension = len(boundary) - 1
        #: The size of all the tables, to which the cost of a pass over the poset is proportional.
        self.incidences = sum(table.size for table in boundary)

    def euler_characteristic(self) -> int:
        """Return the alternating sum of the numbers of non-empty cells."""
        return sum(self.f_vector[::2]) - sum(self.f_vector[1::2])

    def flags(self) -> list[IntArray]:
        """Return the facets of the barycentric subdivision, in blocks by size."""
        blocks = []
        for k, count in enumerate(self.f_vector):
            maximal = np.ones(count, bool)
            if k < self.dimension:
                maximal[self.boundary[k + 1]] = False
            if maximal.any():
                blocks.append(_flags(self, np.flatnonzero(maximal).astype(np.int32), k))
        return blocks

    def vertices(self, k: int, cells: NDArray[Any]) -> IntArray:
        """Return the vertices of some k-cells, one cell a row."""
        rows = np.empty((len(cells), k + 1), np.int32)
        for last in range(k, -1, -1):
            vertex = cells
            for level in range(last, 0, -1):
                vertex = self.boundary[level][vertex, 0]
            rows[:, last] = vertex
            if last:
                cells = self.boundary[last][cells, last]
        return rows


def build_faces(blocks: list[IntArray], vertex_count: int, watch: Watch) -> Faces:
    """Return the face poset whose maximal faces are the rows of ``blocks``, widest block first."""
    if not blocks:
        return Faces([])
    maximal = {block.shape[1]: block for block in blocks}
    rows = blocks[0]
    tables = []
    while rows.shape[1] > 2:
        count, width = rows.shape
        _require_room_below(count, width)
        try:
            table, entries = ridges.number_ridges(ridges.Buckets(rows, vertex_count, watch), watch)
        except OverflowError:
            raise limits.TooLargeError(
                f"there are more faces of dimension {width - 2} than the limit of "
                f"{limits.MAX_INDEX:,}"
            ) from None
        tables.append(table)
        own = maximal.get(width - 1, rows[:0, 1:])
        limits.require_index(len(entries) + len(own), f"faces of dimension {width - 2}")
        limits.require(4 * len(entries) * (width - 1), f"the faces of dimension {width - 2}")
        lower = np.empty((len(entries) + len(own), width - 1), np.int32)
        ridges.write_ridges(rows, entries, lower, watch)
        lower[len(entries) :] = own
        rows = lower
    if rows.shape[1] == 2:
        edges = np.empty_like(rows)
        edges[:, 0], edges[:, 1] = rows[:, 1], rows[:, 0]
        tables.append(edges)
    return Faces([np.empty((vertex_count, 0), np.int32), *reversed(tables)])


def least_incidences(count: int, width: int) -> int:
    """Return a lower bound on the size of the tables for ``count`` faces of ``width`` vertices.

    By the Kruskal–Katona theorem, C(n, width) such faces have at least C(n, k) subfaces of size k.
    """
    if width < 8:
        return count * width
    n = width
    while math.comb(n + 1, width) <= count:
        n += 1
    # With C(n, k) k = n C(n - 1, k - 1), the sum is a power of two but for its few last terms.
    beyond = sum(math.comb(n - 1, k - 1) for k in range(width, n + 1))
    return count * width + n * ((1 << (n - 1)) - beyond)


def estimate_incidences(facets: IntArray, vertex_count: int, watch: Watch) -> int:
    """Return about the size of the tables for these facets, which is also the work to make them.

    Each facet has an equal share in each of its faces. A sample of facets, each with a random chain
    of faces, gives the mean share for each size. No lower bound comes near that in high dimensions.
    """
    count, width = facets.shape
    least = max(count * width**2, least_incidences(count, width))
    if not 8 <= width <= 62 or count << width <= _FEW_SUBSETS:
        return least
    random = np.random.default_rng(0)
    shares = np.zeros(width)
    for facet in facets[random.integers(count, size=_SAMPLED_FACETS)]:
        chain = random.permutation(facet)
        star = facets[np.flatnonzero(facets == chain[0]) // width]
        bits = np.zeros(vertex_count, np.int64)
        bits[chain] = 1 << np.arange(width)
        common = bits[star].sum(axis=1)
        for k in range(width):
            watch.check()
            common = common[common >> k & 1 == 1]
            shares[k] += 1 / (len(common) * _SAMPLED_FACETS)
    sizes = enumerate(shares.tolist(), 1)
    return max(least, int(count * sum(k * math.comb(width, k) * share for k, share in sizes)))


def _require_room_below(count: int, width: int) -> None:
    limits.require(
        4 * least_incidences(count, width) + 32 * count,
        f"all the faces of {count:,} {'simplex' if count == 1 else 'simplices'} of dimension "
        f"{width - 1}",
    )


def _flags(faces: Faces, cells: IntArray, dimension: int) -> IntArray:
    """Return the full chains below ``cells``, with the faces numbered by rising dimension."""
    per_cell = math.factorial(dimension + 1)
    limits.require(8 * len(cells) * per_cell * (dimension + 1), "the barycentric subdivision")
    flags = np.empty((len(cells) * per_cell, dimension + 1), np.int32)
    step = max(1, _FLAGS_AT_ONCE // per_cell)
    for start in range(0, len(cells), step):
        level = cells[start : start + step]
        part = flags[start * per_cell : (start + step) * per_cell]
        for k in range(dimension, -1, -1):
            barycentres = level + sum(faces.f_vector[:k])
            part.reshape(len(level), -1, dimension + 1)[:, :, k] = barycentres[:, np.newaxis]
            level = faces.boundary[k][level].ravel()
    return flags
