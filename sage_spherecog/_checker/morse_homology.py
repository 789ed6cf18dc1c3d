"""Integer homology, from the Morse complex (Forman 1998)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from .complexes import Complex
from .witness import Cell, require

#: A row of a sparse matrix. No entry is zero.
Row: TypeAlias = dict[Cell, int]


def require_homology_of_sphere(K: Complex, steps: Sequence[tuple[Cell, ...]]) -> None:
    """Refuse unless the homology is the integers in degree 0 and at the top, and else zero."""
    levels: list[list[tuple[Cell, ...]]] = [[] for _ in range(K.dimension + 1)]
    for step in steps:
        levels[K.dimension_of(step[-1])].append(step)
    critical = [[step[0] for step in level if len(step) == 1] for level in levels]
    betti = list(map(len, critical))
    for k in range(1, K.dimension + 1):
        if critical[k] and critical[k - 1]:
            rank = rank_without_torsion(_morse_boundary(K, levels[k], critical[k - 1]))
            betti[k] -= rank
            betti[k - 1] -= rank
    require(betti == [1, *[0] * (K.dimension - 1), 1], "the Betti numbers are not a sphere's")


def _morse_boundary(K: Complex, level: Sequence[tuple[Cell, ...]], below: list[Cell]) -> list[Row]:
    """Follow the boundaries of the critical cells of one dimension through the collapses.

    ``rows[face][cell]`` is the coefficient of ``face`` in what has become of the boundary of
    ``cell``. A collapse replaces its free face by the rest of the boundary of its coface.
    """
    rows = defaultdict[Cell, Row](dict)
    for step in level:
        if len(step) == 1:
            for i, face in enumerate(K.boundary(step[0])):
                _add(rows[face], (-1) ** i, {step[0]: 1})
        elif row := rows.pop(step[0], None):
            boundary = K.boundary(step[1])
            free = boundary.index(step[0])
            for i, face in enumerate(boundary):
                if i != free:
                    _add(rows[face], -((-1) ** (i + free)), row)
    return [rows[face] for face in below]


def rank_without_torsion(rows: list[Row]) -> int:
    """Diagonalise by Euclid's algorithm. Return the rank, or refuse if an entry is no unit."""
    rank = 0
    while rows := [row for row in rows if row]:
        pivot_row = min(rows, key=lambda row: (min(map(abs, row.values())), len(row)))
        column, pivot = min(pivot_row.items(), key=lambda entry: abs(entry[1]))
        others = [row for row in rows if row is not pivot_row and column in row]
        for row in others:
            _add(row, -(row[column] // pivot), pivot_row)
        if any(column in row for row in others):
            continue
        # The pivot is alone in its column, so column operations change only its own row.
        remainders = {key: entry % pivot for key, entry in pivot_row.items() if entry % pivot}
        pivot_row.clear()
        if remainders:
            pivot_row.update({**remainders, column: pivot})
        else:
            require(abs(pivot) == 1, "the homology has torsion")
            rank += 1
    return rank


def _add(row: Row, factor: int, other: Row) -> None:
    for key, entry in other.items():
        row[key] = row.get(key, 0) + factor * entry
        if not row[key]:
            del row[key]
