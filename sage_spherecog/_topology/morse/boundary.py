"""Boundary matrices: those of the Morse complex, and those of one level of the collapse.

A row is a k-cell and a column a (k-1)-cell. Cells are numbered in their order of removal.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels import flow
from ..._kernels.watch import Watch
from ..._runtime import limits
from .matching import Matching

_BYTES_PER_ENTRY = 72
_BYTES_PER_PYTHON_ENTRY = 500


class Sparse(NamedTuple):
    """An integer matrix, as the sorted rows ``(row, column, value)`` of its non-zero entries."""

    entries: NDArray[np.int64]
    height: int
    width: int


def morse_matrix(matching: Matching, k: int, work: float, watch: Watch) -> Sparse | None:
    """Return the k-th Morse boundary, unless it takes more than ``work`` or than 64 bits."""
    result = _flow(matching, k, work, watch)
    if result is None or result[1]:
        return None
    return Sparse(result[0], matching.vector[k], matching.vector[k - 1])


def exact_morse_matrix(matching: Matching, k: int, watch: Watch) -> dict[tuple[int, int], int]:
    """Return the non-zero entries of the k-th Morse boundary, however large they are."""
    result = _flow(matching, k, math.inf, watch)
    assert result is not None
    entries, overflowed = result
    count = len(entries) + len(overflowed) * matching.vector[k - 1]
    limits.require(_BYTES_PER_PYTHON_ENTRY * count, "the Morse complex as Sage matrices")
    matrix = {(row, column): value for row, column, value in entries.tolist()}
    if overflowed:
        matrix.update(_flow_without_bound(matching, k, overflowed, watch))
    return matrix


def level_matrix(matching: Matching, k: int) -> Sparse:
    """Return the k-th boundary matrix without the cells that are matched at other levels.

    It is equivalent to the k-th Morse boundary plus a unit for each pair of the level. It is
    larger, but sparse and with entries 1 and -1, where the Morse boundary can be dense and huge.
    """
    steps, below = matching.steps[k], matching.steps[k - 1]
    limits.require(_BYTES_PER_ENTRY * (k + 1) * len(steps), "a boundary matrix")
    kept = np.ones(matching.faces.f_vector[k - 1], bool)
    kept[below[below[:, 1] >= 0, 0]] = False
    faces = matching.faces.boundary[k][steps[:, 0]]
    order = np.argsort(faces, axis=1)
    faces = np.take_along_axis(faces, order, axis=1)
    rows, places = np.nonzero(kept[faces])
    columns = (np.cumsum(kept) - 1)[faces[rows, places]]
    signs = 1 - 2 * (order[rows, places] & 1)
    return Sparse(np.column_stack([rows, columns, signs]), len(steps), int(kept.sum()))


def _flow(
    matching: Matching, k: int, work: float, watch: Watch
) -> tuple[NDArray[np.int64], list[int]] | None:
    steps, cells_below = matching.steps, matching.faces.f_vector[k - 1]
    return flow.morse_boundary(
        matching.faces.boundary[k], steps[k], steps[k - 1], cells_below, work, watch
    )


def _flow_without_bound(
    matching: Matching, k: int, rows: list[int], watch: Watch
) -> dict[tuple[int, int], int]:
    """Do what the kernel does, in Python's integers and for all the ``rows`` at once."""
    steps, boundary = matching.steps[k], matching.faces.boundary[k]
    columns = {cell: j for j, cell in enumerate(matching.critical(k - 1).tolist())}
    places = {cell: i for i, cell in enumerate(matching.critical(k)[rows].tolist())}
    wanted = {*columns, *steps[:, 1].tolist()}
    # For each (k-1)-cell, its coefficients in the boundaries of the rows.
    chains: dict[int, NDArray[np.object_]] = {}
    for cell, free in steps.tolist():
        watch.check()
        if free in chains:
            factors = chains.pop(free)
        elif cell in places:
            factors = np.zeros(len(rows), object)
            factors[places[cell]] = 1
        else:
            continue
        faces = boundary[cell].tolist()
        parity = 0 if free < 0 else faces.index(free) + 1
        for i, face in enumerate(faces):
            if face != free and face in wanted:
                chain = chains.get(face, 0)
                chains[face] = chain - factors if (i + parity) % 2 else chain + factors
    return {
        (row, columns[face]): value
        for face, chain in chains.items()
        for row, value in zip(rows, chain.tolist(), strict=True)
        if value
    }
