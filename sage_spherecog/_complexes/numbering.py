"""Number the integers that occur in an array 0, 1, 2, ..., in their order."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels import packing
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray

# Labels that span at most this many values per entry are numbered through a table, not by sorting.
_DENSE_SPAN = 4
# NumPy cannot be interrupted, so it sorts this many entries at a time.
_ENTRIES_PER_SORT = 2**20


class Numbered(NamedTuple):
    """An array in which the entry ``v`` stands for ``labels[number[v]]``."""

    rows: IntArray
    number: IntArray
    labels: Sequence[int]


def as_rows(array: NDArray[Any]) -> IntArray:
    """Return the array as the kernels take it."""
    return np.ascontiguousarray(array, dtype=np.int32)


def number_used(
    blocks: list[IntArray], span: int, watch: Watch
) -> tuple[NDArray[np.intp], IntArray]:
    """Return the values below ``span`` that occur, and a table that numbers them in order."""
    used = np.zeros(span, np.uint8)
    for block in blocks:
        packing.mark_vertices(block, used, watch)
    return np.flatnonzero(used), np.cumsum(used, dtype=np.int32) - np.int32(1)


def number_array(array: NDArray[Any], watch: Watch) -> Numbered:
    """Number the entries of a non-empty array of any integer type."""
    low, high = int(array.min()), int(array.max())
    if high - low >= min(_DENSE_SPAN * array.size, limits.MAX_INDEX):
        return _number_by_sorting(array, watch)
    # Both casts wrap round in the same way, so the difference is right for every integer type.
    rows = as_rows(array)
    if low:
        rows = rows - np.array(low & 0xFFFFFFFF, np.uint32).view(np.int32)
    used, number = number_used([rows], high - low + 1, watch)
    if len(used) == high - low + 1:
        return Numbered(rows, number, range(low, high + 1))
    return Numbered(rows, number, [low + offset for offset in used.tolist()])


def _number_by_sorting(array: NDArray[Any], watch: Watch) -> Numbered:
    def slices() -> Iterator[slice]:
        step = 1 + _ENTRIES_PER_SORT // array.shape[1]
        for start in range(0, len(array), step):
            watch.check()
            yield slice(start, start + step)

    values = np.empty(0, array.dtype)
    for part in slices():
        values = np.sort(np.concatenate([values, array[part].ravel()]))
        values = values[np.concatenate([[True], values[1:] != values[:-1]])]
    rows = np.empty(array.shape, np.int32)
    for part in slices():
        rows[part] = np.searchsorted(values, array[part])
    return Numbered(rows, np.arange(len(values), dtype=np.int32), values.tolist())
