"""A cycle and a cocycle modulo a prime that pair to 1, which proves that a group is not zero.

They are found in the small complex of a reduction. Eliminate in the boundaries of the (k+1)-cells;
then, on the k-cells that were no pivot, in the coboundaries of the (k-1)-cells. A k-cell that is a
pivot in neither extends by back-substitution to a cocycle and to a cycle, and these share no other
cell. Python's integers are used, since the prime can be of any size.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from typing import Any

import numpy as np

from ..._complexes.witnesses import Names, Terms
from ..._kernels.watch import Watch
from ..._runtime import sidecar
from ..._runtime.types import IntArray, Proof
from .homology import Group
from .matching import Matching
from .reduction import Chain, Reduction

_TRIAL_DIVISORS = 2**16


def homology_proof(
    matching: Matching, degree: int, group: Group, name_cells: Callable[[int, IntArray], Names]
) -> Proof:
    """Return a proof from the reduced integer homology ``group`` in ``degree``, if not zero."""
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

    def named(chain: Chain) -> Terms:
        cells = sorted(chain)
        names = name_cells(degree, np.array(cells, np.int32))
        return Terms(names, [chain[cell] for cell in cells])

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
    # The certificate may be read after the search's deadline.
    reduction = Reduction(matching, k, k, Watch())
    basis = reduction.basis(k).tolist()
    boundaries = _echelon(reduction.boundary(k + 1).tolist(), (), prime)
    # Below the vertices is the empty face.
    below = reduction.boundary(k)[:, [1, 0, 2]].tolist() if k else [(0, v, 1) for v in basis]
    coboundaries = _echelon(below, boundaries, prime)
    shared = next(cell for cell in basis if cell not in boundaries and cell not in coboundaries)
    return (
        reduction.cycle(k, _solve(coboundaries, shared, prime), prime),
        reduction.cocycle(k, _solve(boundaries, shared, prime), prime),
    )


def _echelon(entries: Iterable[Any], omitted: Container[int], prime: int) -> dict[int, Chain]:
    """Return an echelon form: in order, each pivot with a row that holds no earlier pivot."""
    rows: dict[int, Chain] = defaultdict(dict)
    for row, cell, value in entries:
        if value % prime and cell not in omitted:
            rows[row][cell] = value % prime
    echelon: dict[int, Chain] = {}
    for row in rows.values():
        for pivot, earlier in echelon.items():
            if pivot in row:
                factor = row[pivot] * pow(earlier[pivot], -1, prime)
                for cell, value in earlier.items():
                    row[cell] = (row.get(cell, 0) - factor * value) % prime
                    if not row[cell]:
                        del row[cell]
        if row:
            echelon[min(row)] = row
    return echelon


def _solve(echelon: dict[int, Chain], cell: int, prime: int) -> Chain:
    """Return the vector that every row annihilates and that, off the pivots, is just ``cell``."""
    solution = {cell: 1}
    for pivot, row in reversed(echelon.items()):
        total = sum(value * solution[other] for other, value in row.items() if other in solution)
        if total % prime:
            solution[pivot] = -total * pow(row[pivot], -1, prime) % prime
    return solution
