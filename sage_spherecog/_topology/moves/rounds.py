"""The kinds of round that annealing is made of. Each drives one kernel."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._kernels.annealing import Annealer
from ..._kernels.watch import Watch

#: A *sweep* proposes this many moves for each facet.
PROPOSALS_PER_FACET = 16

# Testing more edges at a vertex contracts sooner, but leaves a denser complex that flips worse.
_EDGES_TRIED = 3
#: With no more vertices than this, relaxing ends with a test of every edge.
_FEW_VERTICES = 64
_COLD_CHANCE = 0.1


@dataclass(frozen=True)
class Rounds:
    """The rounds in one dimension, with or without edge contractions."""

    dimension: int
    contractions: bool

    def cool(self, annealer: Annealer) -> None:
        """Contract while possible and flip to free more edges, down to a local minimum."""
        while self._contract(annealer, _EDGES_TRIED) + annealer.cool():
            pass

    def relax(self, annealer: Annealer, sweeps: int) -> None:
        """Walk at a temperature so low that only shallow minima are left behind."""
        chances = self._chances(_COLD_CHANCE, 0)
        for sweep in range(sweeps):
            annealer.walk(chances, PROPOSALS_PER_FACET * annealer.size)
            if sweep % 4 == 3:
                self._contract(annealer, _EDGES_TRIED)
        self.cool(annealer)
        if annealer.vertex_count <= _FEW_VERTICES and self._contract(annealer, _FEW_VERTICES):
            self.cool(annealer)

    def stir(
        self, annealer: Annealer, sweeps: int, chance: float, new_vertices: float, ceiling: float
    ) -> None:
        """Walk hot, by the Metropolis rule.

        ``chance`` is that of the mildest move that adds facets. Past a critical temperature the
        complex crumples towards a neighbourly one, so above ``ceiling`` facets it is turned down.
        """
        damping = 1.0
        for sweep in range(sweeps):
            chances = self._chances(damping * chance, damping**2 * new_vertices)
            annealer.walk(chances, PROPOSALS_PER_FACET * annealer.size)
            damping = 0.8 * damping if annealer.size > ceiling else min(1.0, 1.05 * damping)
            if sweep % 16 == 15:
                self._contract(annealer, _EDGES_TRIED)

    def heat_and_cool(
        self, annealer: Annealer, heat: NDArray[np.float64], count: int, work: int, ceiling: float
    ) -> None:
        """Alternate ``count`` moves drawn by the heat vector with cooling [BL2000]_."""
        while annealer.work < work and not annealer.exhausted:
            annealer.heat(heat, count)
            self.cool(annealer)
            if annealer.size > ceiling:
                # A timeout must find the complex in one piece, so it waits for this.
                annealer.rewind(Watch())

    def _contract(self, annealer: Annealer, tries: int) -> int:
        return annealer.contract(tries) if self.contractions else 0

    def _chances(self, chance: float, new_vertices: float) -> NDArray[np.float64]:
        """Return the Boltzmann factors of the k-moves, each of which adds ``d - 2k`` facets."""
        added = np.maximum(self.dimension - 2 * np.arange(self.dimension + 1), 0)
        # Repeated products, unlike powers, round alike on every platform.
        powers = np.cumprod([1.0, *[chance] * self.dimension])
        chances: NDArray[np.float64] = powers[added // (2 - self.dimension % 2)]
        chances[0] = new_vertices
        return chances
