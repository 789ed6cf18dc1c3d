"""The rank and the torsion of an integer matrix: the kernel cancels what it can, Sage the rest."""

import math
import threading
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels import elimination
from ..._kernels.watch import Watch
from ..._runtime import limits, sidecar
from .boundary import Sparse

_BYTES_PER_LINE = 80
_BYTES_PER_ENTRY = 56
# Sage's Smith form of a matrix with this many entries is over before a deadline could matter.
_ENTRIES_DONE_AT_ONCE = 400
# The work of one arithmetic step in Sage's Smith form, which uses long integers.
_WORK_PER_OPERATION = 50


class OutOfWork(Exception):
    """The budget does not suffice."""


class SmithForm(NamedTuple):
    """The number of non-zero invariant factors, and those other than 1, ascending."""

    rank: int
    torsion: tuple[int, ...] = ()


def smith_form(matrix: Sparse, characteristic: int | None, work: float, watch: Watch) -> SmithForm:
    """Return the Smith form over a field of this characteristic, or (``None``) the integers."""
    if not len(matrix.entries):
        return SmithForm(0)
    units, factors, rest = _diagonalise(matrix, work, watch)
    if len(rest):
        factors += _finish(rest, characteristic, work, watch)
    if characteristic is None:
        return SmithForm(units + len(factors), _invariant_factors(factors))
    return SmithForm(units + sum(not characteristic or n % characteristic > 0 for n in factors))


def _diagonalise(
    matrix: Sparse, work: float, watch: Watch
) -> tuple[int, list[int], NDArray[np.int64]]:
    lines = _BYTES_PER_LINE * (matrix.height + matrix.width)
    # Asking how much memory there is takes longer than a small matrix, so the room grows in steps.
    capacity = max(4 * len(matrix.entries), 1024)
    while True:
        limits.require(lines + _BYTES_PER_ENTRY * capacity, "reducing a boundary matrix")
        result = elimination.diagonalise(*matrix, work, capacity, watch)
        if result is None:
            raise OutOfWork
        if len(result[2]) <= capacity:
            return result
        capacity *= 4


def _finish(
    entries: NDArray[np.int64], characteristic: int | None, work: float, watch: Watch
) -> list[int]:
    """Return the non-zero entries of a diagonal form of the matrix that the kernel left."""
    rows, columns = (np.unique(entries[:, i], return_inverse=True)[1] for i in (0, 1))
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    if min(height, width) == 1:
        return [math.gcd(*entries[:, 2].tolist())]
    if _WORK_PER_OPERATION * height * width * min(height, width) > work:
        raise OutOfWork
    limits.require(height * width * (100 + 4 * min(height, width)), "a Smith normal form")
    dense = np.zeros((height, width), np.int64)
    dense[rows, columns] = entries[:, 2]
    may_overrun = dense.size > _ENTRIES_DONE_AT_ONCE and watch.remaining() < math.inf
    # PARI, which Sage calls, crashes on any thread but the main one.
    if may_overrun or threading.current_thread() is not threading.main_thread():
        name = f"{__name__}:{diagonal_by_sage.__name__}"
        return list(sidecar.call(name, dense.tolist(), characteristic, watch=watch))
    return diagonal_by_sage(dense.tolist(), characteristic)


def diagonal_by_sage(rows: list[list[int]], characteristic: int | None) -> list[int]:
    """Return the non-zero invariant factors of a matrix; over a field they are all 1."""
    from sage.homology.chain_complex import ChainComplex
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.integer_ring import ZZ

    if characteristic is not None:
        return [1] * int(matrix(GF(characteristic) if characteristic else ZZ, rows).rank())
    cokernel = ChainComplex({1: matrix(ZZ, rows)}, degree=-1).homology(0, algorithm="pari")
    orders = [int(order) for order in cokernel.invariants()]
    return [1] * (len(rows) - len(orders)) + [order for order in orders if order]


def _invariant_factors(diagonal: Iterable[int]) -> tuple[int, ...]:
    """Return the orders, each dividing the next, of the same sum of cyclic groups."""
    chain: list[int] = []
    for order in sorted(diagonal):
        if chain and order % chain[-1]:
            for i, other in enumerate(chain):
                chain[i], order = math.gcd(other, order), math.lcm(other, order)
        chain.append(order)
    return tuple(order for order in chain if order > 1)
