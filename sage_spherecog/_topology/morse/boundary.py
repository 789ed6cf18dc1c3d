"""Boundary matrices: those of the Morse complex, and those of one level of the collapse.

A row is a k-cell and a column a (k-1)-cell. Cells are numbered in their order of removal.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels import flow
from ..._kernels.elimination import LARGEST_ENTRY
from ..._kernels.watch import Watch
from ..._runtime import limits
from .matching import Matching

_BYTES_PER_ENTRY = 72
_BYTES_PER_PYTHON_ENTRY = 500
# Eliminating in a level's own matrix costs about this much for each entry. A flow that takes
# longer has many critical cells, and would end in a dense matrix.
_FLOW_WORK_PER_ENTRY = 8


class Sparse(NamedTuple):
    """An integer matrix, as the sorted rows ``(row, column, value)`` of its non-zero entries."""

    entries: NDArray[np.int64]
    height: int
    width: int


def morse_matrix(matching: Matching, k: int, watch: Watch) -> Sparse | None:
    """Return the k-th Morse boundary, unless its flow is long or its entries are large."""
    height, width, level = matching.vector[k], matching.vector[k - 1], len(matching.steps[k])
    # All vertices flow to a single critical one, unless some flow into a subcomplex.
    if not height or not width or (k == width == 1 and not matching.is_relative):
        return Sparse(np.empty((0, 3), np.int64), height, width)
    work = _FLOW_WORK_PER_ENTRY * (k + 1) * level if height < level else math.inf
    result = _flow(matching, k, work, watch)
    if result is None or result[1] or np.abs(result[0][:, 2]).max(initial=0) > LARGEST_ENTRY:
        return None
    return Sparse(result[0], height, width)


def exact_morse_matrix(matching: Matching, k: int, watch: Watch) -> dict[tuple[int, int], int]:
    """Return the non-zero entries of the k-th Morse boundary, however large they are."""
    result = _flow(matching, k, math.inf, watch)
    assert result is not None
    entries, overflowed = result
    count = len(entries) + len(overflowed) * matching.vector[k - 1]
    limits.require(_BYTES_PER_PYTHON_ENTRY * count, "the Morse complex as Sage matrices")
    matrix = {(row, column): value for row, column, value in entries.tolist()}
    cells, faces = matching.critical(k).tolist(), matching.critical(k - 1).tolist()
    for row in overflowed:
        below = flow.lift_chain(*matching.level(k), {cells[row]: 1}, 0, watch)[1]
        matrix |= {(row, column): below[face] for column, face in enumerate(faces) if below[face]}
    return matrix


def level_matrix(matching: Matching, k: int) -> Sparse:
    """Return the k-th boundary matrix without the cells that are matched at other levels.

    It is equivalent to the k-th Morse boundary plus a unit for each pair of the level. It is
    larger, but sparse and with entries 1 and -1, where the Morse boundary can be dense and huge.
    """
    faces = np.concatenate([matching.critical(k - 1), matching.pairs(k)[:, 1]])
    return boundary_matrix(matching, k, matching.steps[k][:, 0], faces)


def boundary_matrix(matching: Matching, k: int, cells: NDArray[Any], faces: NDArray[Any]) -> Sparse:
    """Return the k-th boundary with a row for each of ``cells``, and columns ``sorted(faces)``."""
    limits.require(_BYTES_PER_ENTRY * (k + 1) * len(cells), "a boundary matrix")
    kept = np.zeros(matching.faces.f_vector[k - 1], bool)
    kept[faces] = True
    table = matching.faces.boundary[k][cells]
    order = np.argsort(table, axis=1)
    table = np.take_along_axis(table, order, axis=1)
    rows, places = np.nonzero(kept[table])
    columns = (np.cumsum(kept) - 1)[table[rows, places]]
    signs = 1 - 2 * (order[rows, places] & 1)
    return Sparse(np.column_stack([rows, columns, signs]), len(cells), len(faces))


def _flow(
    matching: Matching, k: int, work: float, watch: Watch
) -> tuple[NDArray[np.int64], list[int]] | None:
    boundary, steps, cells_below = matching.level(k)
    return flow.morse_boundary(boundary, steps, matching.steps[k - 1], cells_below, work, watch)
