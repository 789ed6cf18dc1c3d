"""A cycle and a cocycle modulo a prime that pair to 1, which proves that a group is not zero.

Eliminate in the boundaries of the (k+1)-cells; then, on the k-cells that were no pivot, in the
coboundaries of the (k-1)-cells. A k-cell that is a pivot in neither extends by back-substitution
to a cocycle and to a cycle, and these share no other cell. Python's integers are used, since
the prime can be of any size and the work is done only when a certificate is looked at.
"""

import functools
import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from typing import Any, TypeAlias

import numpy as np

from ..._runtime import sidecar
from ..._runtime.types import IntArray, Proof
from .homology import Group
from .matching import Matching

#: Non-zero coefficients, by cell.
Chain: TypeAlias = dict[int, int]

_TRIAL_DIVISORS = 2**16


def homology_proof(
    matching: Matching, groups: list[Group], name_cells: Callable[[int, IntArray], list[Any]]
) -> Proof:
    """Return a proof from the first of the reduced integer homology ``groups`` that is not zero."""
    degree, group = next((k, group) for k, group in enumerate(groups) if group != Group(0))
    order = 2 if group.rank else group.torsion[0]
    divisors = range(2, min(math.isqrt(order) + 1, _TRIAL_DIVISORS))
    known = next((n for n in divisors if order % n == 0), None)
    if known is None and order < _TRIAL_DIVISORS**2:
        known = order
    found: list[Any] = []

    def witness(part: int) -> Any:
        if not found:
            prime = known or _prime_factor(order)
            chains = cycle_and_cocycle(matching, degree, prime)
            found.extend([prime, *map(named, chains)])
        return found[part]

    def named(chain: Chain) -> list[list[Any]]:
        cells = sorted(chain)
        names = name_cells(degree, np.array(cells, np.int32))
        return [[name, chain[cell]] for name, cell in zip(names, cells, strict=True)]

    return {
        "rule": "homology",
        "prime": known or functools.partial(witness, 0),
        "degree": degree,
        "cycle": functools.partial(witness, 1),
        "cocycle": functools.partial(witness, 2),
    }


def _prime_factor(number: int) -> int:
    # A certificate may be read on any thread, and PARI works on the main one only.
    return int(sidecar.call(f"{__name__}:{least_prime_by_sage.__name__}", number))


def least_prime_by_sage(number: int) -> int:
    """Return the least prime factor."""
    from sage.rings.integer import Integer

    return int(Integer(number).factor(proof=True)[0][0])


def cycle_and_cocycle(matching: Matching, k: int, prime: int) -> tuple[Chain, Chain]:
    """Return a reduced k-cycle and a k-cocycle that pair to 1. There must be such a pair."""
    # Of the (k+1)-cells, those matched upwards have boundaries that the others span.
    above = matching.steps[k + 1][:, 0].tolist() if k < matching.faces.dimension else []
    boundaries = _eliminate(_boundaries(matching, k + 1, above, prime), prime)
    cells = [cell for cell in range(matching.faces.f_vector[k]) if cell not in boundaries]

    # Likewise, the coboundaries of the (k-1)-cells that are matched downwards add nothing.
    below = matching.steps[k - 1] if k else np.empty((0, 2), np.int32)
    needless = set(below[below[:, 1] >= 0, 0].tolist())
    coboundaries = _eliminate(
        _transpose(cells, _boundaries(matching, k, cells, prime), needless), prime
    )
    shared = next(cell for cell in cells if cell not in coboundaries)
    return _solve(coboundaries, shared, prime), _solve(boundaries, shared, prime)


def _boundaries(matching: Matching, k: int, cells: list[int], prime: int) -> list[Chain]:
    if k == 0 or not cells:
        return [{0: 1} for _ in cells]  # the empty face
    signs = [(-1) ** i % prime for i in range(k + 1)]
    rows = matching.faces.boundary[k][cells].tolist()
    return [dict(zip(faces, signs, strict=True)) for faces in rows]


def _transpose(cells: list[int], rows: Iterable[Chain], omitted: Container[int]) -> list[Chain]:
    columns: dict[int, Chain] = defaultdict(dict)
    for cell, row in zip(cells, rows, strict=True):
        for face, value in row.items():
            if face not in omitted:
                columns[face][cell] = value
    return list(columns.values())


def _eliminate(rows: list[Chain], prime: int) -> dict[int, Chain]:
    """Return an echelon form: in order, each pivot with a row that holds no earlier pivot."""
    holders: dict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for cell in row:
            holders[cell].add(i)
    # A cell in a single row costs nothing. Failing that, short rows and rare cells fill in least.
    lonely = [cell for cell, holding in holders.items() if len(holding) == 1]
    by_length = sorted((len(row), i) for i, row in enumerate(rows))
    echelon = {}
    while lonely or by_length:
        if lonely:
            pivot = lonely.pop()
            if len(holders[pivot]) != 1:
                continue
            (i,) = holders[pivot]
        else:
            length, i = heapq.heappop(by_length)
            if length != len(rows[i]) or not length:
                continue
            pivot = min(rows[i], key=lambda cell: len(holders[cell]))
        echelon[pivot] = row = rows[i]
        rows[i] = {}
        for j in holders[pivot] - {i}:
            other = rows[j]
            factor = other[pivot] * pow(row[pivot], -1, prime)
            for cell, value in row.items():
                other[cell] = (other.get(cell, 0) - factor * value) % prime
                if other[cell]:
                    holders[cell].add(j)
                else:
                    del other[cell]
                    holders[cell].remove(j)
            heapq.heappush(by_length, (len(other), j))
        for cell in row:
            holders[cell].remove(i)
            if len(holders[cell]) == 1:
                lonely.append(cell)
    return echelon


def _solve(echelon: dict[int, Chain], cell: int, prime: int) -> Chain:
    """Return the vector that every row annihilates and that, off the pivots, is just ``cell``."""
    solution = {cell: 1}
    for pivot, row in reversed(echelon.items()):
        total = sum(value * solution[other] for other, value in row.items() if other in solution)
        if total % prime:
            solution[pivot] = -total * pow(row[pivot], -1, prime) % prime
    return solution
