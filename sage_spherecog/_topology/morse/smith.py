"""The rank and the torsion of an integer matrix: the kernel cancels units, Sage does the rest."""

import functools
import math
import threading
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._kernels import elimination
from ..._kernels.watch import Watch
from ..._runtime import limits, sidecar
from ..._runtime.types import IntArray
from .boundary import Sparse

_BYTES_PER_LINE = 80
_BYTES_PER_ENTRY = 56
# Sage's Smith form of a matrix with this many entries is over before a deadline could matter.
_ENTRIES_DONE_AT_ONCE = 400
# The work of one arithmetic step in Sage's Smith form, which uses long integers.
_WORK_PER_OPERATION = 50

Rows: TypeAlias = tuple[tuple[int, ...], ...]
Result = TypeVar("Result")


class OutOfWork(Exception):
    """The budget does not suffice."""


class SmithForm(NamedTuple):
    """The number of non-zero invariant factors, and those other than 1, ascending."""

    rank: int
    torsion: tuple[int, ...] = ()


class Cancellation(NamedTuple):
    """What the kernel ``elimination`` makes of a matrix."""

    pivots: IntArray
    rest: NDArray[np.int64]
    row_log: IntArray
    column_log: IntArray


def cancel_units(matrix: Sparse, work: float, watch: Watch, logging: bool = False) -> Cancellation:
    """Cancel the entries 1 and -1; with ``logging``, keep the way back."""
    lines = _BYTES_PER_LINE * (matrix.height + matrix.width)
    # Asking how much memory there is takes longer than a small matrix, so the room grows in steps.
    capacity = max(4 * len(matrix.entries), 1024)
    while True:
        limits.require(lines + _BYTES_PER_ENTRY * capacity, "reducing a boundary matrix")
        try:
            result = elimination.cancel_units(*matrix, work, capacity, logging, watch)
        except elimination.OutOfRoom:
            capacity *= 4
            continue
        if result is None:
            raise OutOfWork
        return Cancellation(*result)


def smith_form(matrix: Sparse, characteristic: int | None, work: float, watch: Watch) -> SmithForm:
    """Return the Smith form over a field of this characteristic, or (``None``) the integers."""
    if not len(matrix.entries):
        return SmithForm(0)
    pivots, rest, *_ = cancel_units(matrix, work, watch)
    forms = [_dense_form(block, characteristic, work, watch) for block in _blocks(rest)]
    torsion = tuple(sorted(order for form in forms for order in form.torsion))
    if any(larger % smaller for smaller, larger in pairwise(torsion)):
        _require_room(len(torsion), len(torsion))
        torsion = _dense_form(np.diag(np.array(torsion, object)), None, work, watch).torsion
    return SmithForm(len(pivots) + sum(form.rank for form in forms), torsion)


def dense(entries: NDArray[np.int64], rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[Any]:
    """Return the matrix on these ascending ``rows`` and ``columns``, which hold all ``entries``."""
    _require_room(len(rows), len(columns))
    matrix = np.zeros((len(rows), len(columns)), np.int64)
    matrix[rows.searchsorted(entries[:, 0]), columns.searchsorted(entries[:, 1])] = entries[:, 2]
    return matrix


def call_sage(function: Callable[..., Result], *arguments: Any, size: int, watch: Watch) -> Result:
    """Return ``function(*arguments)``, which hands matrices of ``size`` entries to Sage."""
    watch.check()
    may_overrun = size > _ENTRIES_DONE_AT_ONCE and watch.remaining() < math.inf
    # PARI, which Sage calls, crashes on any thread but the main one.
    if not may_overrun and threading.current_thread() is threading.main_thread():
        return function(*arguments)
    result: Result = sidecar.call(
        f"{function.__module__}:{function.__name__}", *arguments, watch=watch
    )
    return result


def _require_room(height: int, width: int) -> None:
    limits.require(height * width * (100 + 4 * min(height, width)), "a Smith normal form")


def _blocks(entries: NDArray[np.int64]) -> Iterator[NDArray[Any]]:
    """Yield matrices whose direct sum has these entries. A connected sum can leave thousands."""
    if not len(entries):
        return
    rows, columns = np.unique(entries[:, 0]), np.unique(entries[:, 1])
    if len(rows) * len(columns) <= _ENTRIES_DONE_AT_ONCE:
        yield dense(entries, rows, columns)
        return
    from scipy.sparse import coo_matrix, csgraph

    # The rows and the columns are the nodes of a graph, and the entries its edges.
    first_column = rows[-1] + 1
    ends, nodes = (entries[:, 0], first_column + entries[:, 1]), first_column + columns[-1] + 1
    graph = coo_matrix((np.ones(len(entries), bool), ends), (nodes, nodes))
    block = csgraph.connected_components(graph, directed=False)[1][entries[:, 0]]
    order = block.argsort(kind="stable")
    for part in np.split(entries[order], np.flatnonzero(np.diff(block[order])) + 1):
        yield dense(part, np.unique(part[:, 0]), np.unique(part[:, 1]))


def _dense_form(
    matrix: NDArray[Any], characteristic: int | None, work: float, watch: Watch
) -> SmithForm:
    if _WORK_PER_OPERATION * matrix.size * min(matrix.shape) > work:
        raise OutOfWork
    # Sage is slow to make a group of large rank, so the cokernel gets the shorter side.
    rows = tuple(map(tuple, (matrix.T if len(matrix) > matrix.shape[1] else matrix).tolist()))
    function = _remembered_form if matrix.size <= _ENTRIES_DONE_AT_ONCE else _form_by_sage
    return call_sage(function, rows, characteristic, size=matrix.size, watch=watch)


@functools.lru_cache(maxsize=1024)
def _remembered_form(rows: Rows, characteristic: int | None) -> SmithForm:
    """Sage takes longer for the matrix (2) than the kernels for a small complex."""
    return _form_by_sage(rows, characteristic)


def _form_by_sage(rows: Rows, characteristic: int | None) -> SmithForm:
    from sage.homology.chain_complex import ChainComplex
    from sage.matrix.constructor import matrix
    from sage.rings.integer_ring import ZZ

    chains = ChainComplex({1: matrix(ZZ, rows)}, degree=-1, check=False)
    cokernel = chains.homology(0, base_ring=prime_ring(characteristic))
    if characteristic is not None:
        return SmithForm(len(rows) - int(cokernel.dimension()))
    orders = [abs(int(order)) for order in cokernel.invariants()]
    return SmithForm(len(rows) - orders.count(0), tuple(n for n in orders if n > 1))


def prime_ring(characteristic: int | None) -> Any:
    """Return Sage's prime field of this characteristic, or (``None``) its integers."""
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.integer_ring import ZZ

    if characteristic is None:
        return ZZ
    return GF(characteristic) if characteristic else ZZ.fraction_field()
