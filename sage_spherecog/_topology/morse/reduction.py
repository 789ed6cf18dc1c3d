"""A small chain complex with the homology of a large one, and the way back to the large one."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._kernels import elimination, flow
from ..._kernels.watch import Watch
from .boundary import Sparse, boundary_matrix, morse_matrix
from .matching import Matching
from .smith import Cancellation, cancel_units

#: Non-zero coefficients, by cell.
Chain: TypeAlias = dict[int, int]

_NO_ENTRIES = np.empty((0, 3), np.int64)


class Reduction:
    """What collapses, and then pivots that are units, leave of the degrees ``low`` to ``high``.

    A cycle extends over the cells that were cancelled against smaller ones, and a cocycle over
    those that were cancelled against larger ones. So the two keep their pairing.
    """

    def __init__(self, matching: Matching, low: int, high: int, watch: Watch) -> None:
        self._matching, self._watch = matching, watch
        levels = range(min(high + 1, matching.faces.dimension), max(low, 1) - 1, -1)
        degrees = range(max(low - 1, 0), levels.start + 1)
        matrices = {}
        for k in levels:
            if (matrix := morse_matrix(matching, k, watch)) is None:
                break
            matrices[k] = matrix
        # Where a flow is too long, the pairs of these levels are left to the pivots.
        self._flowing = levels if len(matrices) == len(levels) else range(0)
        #: The cells that the rows and columns stand for.
        self._cells = {k: matching.critical(k) for k in degrees}
        if not self._flowing:
            for k in levels:
                paired = matching.pairs(k)
                self._cells[k] = np.union1d(self._cells[k], paired[:, 0])
                self._cells[k - 1] = np.union1d(self._cells[k - 1], paired[:, 1])
            cells = self._cells
            matrices = {k: boundary_matrix(matching, k, cells[k], cells[k - 1]) for k in levels}

        self._kept = {k: np.ones(len(self._cells[k]), bool) for k in degrees}
        self._cancelled: dict[int, Cancellation] = {}
        for k, (entries, height, width) in matrices.items():
            if len(entries):
                matrix = Sparse(entries[self._kept[k][entries[:, 0]]], height, width)
                self._cancelled[k] = cancelled = cancel_units(matrix, math.inf, watch, logging=True)
                self._kept[k][cancelled.pivots[:, 0]] = False
                self._kept[k - 1][cancelled.pivots[:, 1]] = False

    def basis(self, k: int) -> NDArray[np.intp]:
        """Return the numbers by which the k-cells that are left go in the small complex."""
        return self._kept[k].nonzero()[0]

    def boundary(self, k: int) -> NDArray[np.int64]:
        """Return the small complex's k-th boundary, as rows ``(cell, face, coefficient)``."""
        if k not in self._cancelled:
            return _NO_ENTRIES
        rest = self._cancelled[k].rest
        return rest[self._kept[k - 1][rest[:, 1]]] if len(rest) else rest

    def cycle(self, k: int, chain: Chain, modulus: int = 0) -> Chain:
        """Turn a k-cycle of the small complex into one of the large complex."""
        if k in self._cancelled:
            log = self._cancelled[k].row_log
            chain = elimination.extend(log, chain, len(self._cells[k]), modulus, self._watch)
        chain = self._on_cells(k, chain)
        if k in self._flowing:
            return flow.lift_chain(*self._matching.level(k), chain, modulus, self._watch)[0]
        return chain

    def cocycle(self, k: int, cochain: Chain, modulus: int = 0) -> Chain:
        """Turn a k-cocycle of the small complex into one of the large complex."""
        if k + 1 in self._cancelled:
            log = self._cancelled[k + 1].column_log
            cochain = elimination.extend(log, cochain, len(self._cells[k]), modulus, self._watch)
        cochain = self._on_cells(k, cochain)
        if k + 1 in self._flowing:
            return flow.lift_cochain(*self._matching.level(k + 1), cochain, modulus, self._watch)
        return cochain

    def _on_cells(self, k: int, chain: Chain) -> Chain:
        return dict(zip(self._cells[k][list(chain)].tolist(), chain.values(), strict=True))
