"""Complexes on at most 32 vertices, whose faces are bit masks and fit a table of bits."""

import numpy as np
from numpy.typing import NDArray

from .._kernels import face_counts
from .._kernels.watch import Watch
from .._runtime.types import IntArray

MOST_VERTICES = 32


def as_masks(rows: IntArray) -> NDArray[np.uint32]:
    """Return for each row the number whose bits are its vertices."""
    masks = np.zeros(len(rows), np.uint32)
    for column in rows.T:
        masks |= np.uint32(1) << column.astype(np.uint32)
    return masks


def table_work(blocks: list[IntArray], vertex_count: int) -> int | None:
    """Return the work of ``count_faces``, if that is possible and cheaper than listing them."""
    if vertex_count > MOST_VERTICES:
        return None
    work = 2000 + (1 << vertex_count) // 8
    return work if work < sum(len(block) << block.shape[1] for block in blocks) else None


def count_faces(blocks: list[IntArray], vertex_count: int, watch: Watch) -> list[int]:
    """Return the number of faces of each dimension, from 0 up."""
    masks = np.concatenate([as_masks(block) for block in blocks])
    return face_counts.count_faces(masks, vertex_count, watch)[1 : blocks[0].shape[1] + 1]
