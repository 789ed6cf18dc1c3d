"""A leg that evens out the degrees of the edges, which gets a 4-manifold out of many traps."""

from typing import NamedTuple

from ..._kernels.levelling import level
from ..._kernels.watch import Watch
from .tables import Leg, Table, size_of

# Each leg draws one of each. They were tuned on the classes that other moves leave in the census.
_TOLERANCES = (100, 150, 230, 300)
_EXCESSES = (16, 24, 24, 32)
_WORK_PER_TRIAL = 10


class Levelling(NamedTuple):
    """So many biased ``trials`` on a gluing of pentachora, and half as many to cool it."""

    seed: int
    trials: int

    @property
    def work(self) -> int:
        """An estimate of its cost."""
        return _WORK_PER_TRIAL * self.trials

    def take(self, table: Table, watch: Watch, canonical_up_to: int = 0) -> tuple[Table, Leg]:
        """Return where it leads from ``table``, and the way."""
        seed, trials = self
        tolerance = _TOLERANCES[seed % len(_TOLERANCES)]
        excess = _EXCESSES[(seed >> 8) % len(_EXCESSES)] + size_of(table) // 6
        end, moves, first, _ = level(
            table, seed, tolerance, excess, trials, trials // 2, canonical_up_to, watch
        )
        return end, Leg(moves, first)
