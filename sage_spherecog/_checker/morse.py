"""Discrete Morse functions, given as the collapses and critical cells in order of removal."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._complexes.witnesses import Steps
from .._kernels.checker.incidence import remove_cells
from .._runtime.types import IntArray
from .complexes import Complex
from .witness import Node, Refusal, as_integer, as_list, as_rows, cell_in, field, require

# The handles can only be those of S^4 (Gabai 1987; Laudenbach and Poénaru 1972).
_PROPERTY_R = ([1, 0, 1, 1, 1], [1, 1, 1, 0, 1])


def replay(K: Complex, steps: Any, whole: bool = True) -> list[IntArray]:
    """Take the steps, and require that they remove the ``whole`` complex.

    Return for each k the rows ``(k-cell, its free face or -1)``. The steps of the top dimension
    are taken first, and so on down: any collapse can be put into that order.
    """
    levels: list[IntArray] = []
    cofaces = K.coface_counts(K.dimension)
    numbered = _from_arrays(K, steps) if isinstance(steps, Steps) else _from_lists(K, steps)
    for k, level in numbered:
        below, stuck = remove_cells(K.table(k), K.count(k - 1), level, cofaces, K.watch)
        if stuck >= 0:
            cell, free = level[stuck].tolist()
            raise _fault(K, k, cell, free, cofaces)
        if whole and cofaces.max() >= 0:
            raise Refusal("the Morse steps never remove {}", K.name(k, cofaces.argmax()))
        levels.insert(0, level)
        cofaces = below
    return levels


def critical_cells(level: IntArray) -> IntArray:
    return level[level[:, 1] < 0, 0]


def _from_lists(K: Complex, value: Any) -> Iterator[tuple[int, IntArray]]:
    steps = as_list(value)
    is_read = {list}.issuperset(map(type, steps)) and {1, 2}.issuperset(map(len, steps))
    require(is_read, "a Morse step must name one face or two")
    cells, faces = as_rows([step[-1] for step in steps]), as_rows([step[0] for step in steps])
    is_pair, waiting = np.array(list(map(len, steps))) == 2, np.arange(len(steps))
    for k in range(K.dimension, -1, -1):
        numbers = K.find(k, cells[waiting])
        here, waiting = waiting[numbers >= 0], waiting[numbers < 0]
        level = np.full((len(here), 2), -1, np.int32)
        level[:, 0] = numbers[numbers >= 0]
        level[is_pair[here], 1] = K.numbers(k - 1, faces[here[is_pair[here]]])
        yield k, level
    if len(waiting):
        raise Refusal("{} is not a face that can be removed", cell_in(cells[waiting[0]]))


def _from_arrays(K: Complex, steps: Steps) -> Iterator[tuple[int, IntArray]]:
    d = K.dimension
    require(len(steps.names) == len(steps.levels) == d + 1, "the Morse steps lack a level")
    numbers = K.numbers(d, as_rows(steps.names[d] if d >= 0 else []))
    for k in range(d, -1, -1):
        # The position -1, of no free face, is that of the last entry.
        below = np.append(K.numbers(k - 1, as_rows(steps.names[k - 1] if k else [])), np.int32(-1))
        given, level = steps.levels[k], np.empty((len(steps.levels[k]), 2), np.int32)
        try:
            level[:, 0], level[:, 1] = numbers.take(given[:, 0]), below.take(given[:, 1])
        except IndexError:
            raise Refusal("a Morse step names no face") from None
        yield k, level
        numbers = below


def _fault(K: Complex, k: int, cell: int, free: int, cofaces: IntArray) -> Refusal:
    """Say why the kernel could not take a step."""
    if cell < 0:
        return Refusal("a Morse step names no face")
    name = K.name(k, cell)
    if cofaces[cell] < 0:
        return Refusal("{} is removed twice", name)
    if cofaces[cell] > 0:
        return Refusal("{} is removed before a cell that it lies in", name)
    reasons = ["{} is not in the boundary of {}", "{} is not a free face of {}"]
    times = K.table(k)[cell].tolist().count(free)
    reason = reasons[times] if times < 2 else "{} is twice a face of {}"
    return Refusal(reason, K.name(k - 1, free), name)


def check_morse_sphere(K: Complex, node: Node) -> None:
    """``K``, a closed combinatorial manifold, is a PL sphere (Whitehead 1939, Forman 1998)."""
    require_sphere_vector(_vector(K, node))


def require_sphere_vector(vector: list[int]) -> None:
    spherical = [1, *[0] * (len(vector) - 2), 1]
    require(vector == spherical or vector in _PROPERTY_R, "the Morse vector proves no sphere")


def check_morse_point(K: Complex, node: Node) -> None:
    require(_vector(K, node) == [1, *[0] * K.dimension], "more than a vertex is critical")


def _vector(K: Complex, node: Node) -> list[int]:
    vector = [len(critical_cells(level)) for level in replay(K, field(node, "steps"))]
    stated = list(map(as_integer, as_list(field(node, "vector"))))
    require(vector == stated, "the Morse vector is not the stated one")
    return vector
