"""Faces as bit masks, and the Euler characteristic from a table of bits."""

import numpy as np
from numpy.typing import NDArray

from .._kernels.checker.few_vertices import even_minus_odd
from .._kernels.watch import Watch
from .._runtime.types import IntArray

MOST_VERTICES = 32
VERTICES_PER_TABLE = 20
# To list a face costs about as much as so many bits of a table.
_BITS_PER_FACE = 16


def masks_of(rows: IntArray, vertices: IntArray) -> NDArray[np.uint32]:
    """Return the rows as masks, in which bit ``i`` stands for ``vertices[i]``. Those ascend."""
    bits = np.zeros(vertices[-1] + 1, np.uint32)
    bits[vertices] = 1 << np.arange(len(vertices), dtype=np.int64)
    masks: NDArray[np.uint32] = bits[rows].sum(axis=1, dtype=np.uint32)
    return masks


def euler_by_table(blocks: list[IntArray], vertices: IntArray, watch: Watch) -> int | None:
    """Return the Euler characteristic, or ``None`` if it is better to list the faces."""
    listed = sum(len(block) << block.shape[1] for block in blocks)
    if not 0 < len(vertices) <= MOST_VERTICES or _BITS_PER_FACE * listed < 1 << len(vertices):
        return None
    facets = np.concatenate([masks_of(block, vertices) for block in blocks])
    low = min(len(vertices), VERTICES_PER_TABLE)
    excess = 0
    # The faces with a given set of the later vertices are its link, restricted to the first ones.
    for later in range(0, 1 << len(vertices), 1 << low):
        star = facets[facets & np.uint32(later) == later]
        if len(star):
            excess += (-1) ** later.bit_count() * even_minus_odd(star, (1 << low) - 1, watch)
    return 1 - excess
