"""Integer homology, from the Morse complex (Forman 1998)."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from math import gcd, lcm
from typing import TypeAlias

from .._kernels.watch import Watch
from .._runtime.types import IntArray
from .complexes import Complex
from .morse import critical_cells
from .witness import require

#: A row of a sparse matrix. No entry is zero.
Row: TypeAlias = dict[int, int]

_BYTES_PER_ENTRY = 100
_ENTRIES_BETWEEN_CHECKS = 2**17


def require_homology_of_sphere(K: Complex, levels: Sequence[IntArray]) -> None:
    """Refuse unless the homology is the integers in degree 0 and at the top, and else zero."""
    betti, torsion = integer_homology(K, levels)
    require(not any(torsion), "the homology has torsion")
    require(betti == [1, *[0] * (K.dimension - 1), 1], "the Betti numbers are not a sphere's")


def integer_homology(K: Complex, levels: Sequence[IntArray]) -> tuple[list[int], list[list[int]]]:
    """Return the rank and the invariant factors in each degree, given what ``replay`` returned."""
    critical = [critical_cells(level).tolist() for level in levels]
    betti = list(map(len, critical))
    torsion: list[list[int]] = [[] for _ in levels]
    for k in range(1, K.dimension + 1):
        if critical[k] and critical[k - 1]:
            pivots = diagonal(_morse_boundary(K, k, levels[k], critical[k - 1]), K.watch)
            betti[k] -= len(pivots)
            betti[k - 1] -= len(pivots)
            orders = [pivot for pivot in pivots if pivot > 1]
            for i, j in combinations(range(len(orders)), 2):
                orders[i], orders[j] = gcd(orders[i], orders[j]), lcm(orders[i], orders[j])
            torsion[k - 1] = [order for order in orders if order > 1]
    return betti, torsion


def _morse_boundary(K: Complex, k: int, level: IntArray, below: list[int]) -> list[Row]:
    """Follow the boundaries of the critical k-cells through the collapses.

    ``rows[face][cell]`` is the coefficient of ``face`` in what has become of the boundary of
    ``cell``. A collapse replaces its free face by the rest of the boundary of its coface.
    """
    rows, table, written = defaultdict[int, Row](dict), K.table(k), 0
    for cell, free in zip(level[:, 0].tolist(), level[:, 1].tolist(), strict=True):
        if row := ({cell: 1} if free < 0 else rows.pop(free, None)):
            boundary = table[cell].tolist()
            sign = 1 if free < 0 else -((-1) ** boundary.index(free))
            for i, face in enumerate(boundary):
                if face != free:
                    _add(rows[face], sign * (-1) ** i, row)
            K.watch.check()
            if (written := written + k * len(row)) > _ENTRIES_BETWEEN_CHECKS + len(rows):
                written, entries = 0, sum(map(len, rows.values()))
                K.require_room(_BYTES_PER_ENTRY * entries, "the Morse complex")
    return [rows[face] for face in below]


def diagonal(rows: list[Row], watch: Watch) -> list[int]:
    """Diagonalise by Euclid's algorithm. Return the entries that are not zero, without signs."""
    pivots = []
    while rows := [row for row in rows if row]:
        pivot_row = min(rows, key=lambda row: (min(map(abs, row.values())), len(row)))
        column, pivot = min(pivot_row.items(), key=lambda entry: abs(entry[1]))
        others = [row for row in rows if row is not pivot_row and column in row]
        watch.check()
        for row in others:
            watch.check()
            _add(row, -(row[column] // pivot), pivot_row)
        if any(column in row for row in others):
            continue
        # The pivot is alone in its column, so column operations change only its own row.
        remainders = {key: entry % pivot for key, entry in pivot_row.items() if entry % pivot}
        pivot_row.clear()
        if remainders:
            pivot_row.update({**remainders, column: pivot})
        else:
            pivots.append(abs(pivot))
    return pivots


def _add(row: Row, factor: int, other: Row) -> None:
    for key, entry in other.items():
        row[key] = row.get(key, 0) + factor * entry
        if not row[key]:
            del row[key]
