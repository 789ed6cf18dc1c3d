"""The search for a small gluing of a manifold: heat it, cool it, and keep what is no larger.

A *leg* is one such round, and ends in a fresh numbering. Legs that fail are forgotten, so a proof
holds only a small part of the moves that were tried.
"""

from collections.abc import Sequence

from ..._kernels.descent import heat_and_cool
from ..._kernels.watch import Watch
from ..._runtime import limits
from ..._runtime.options import derive
from ..._runtime.types import Proof
from .levelling import Levelling
from .tables import BYTES_PER_SIMPLEX, LARGEST, Leg, Table, dimension_of, gluing_of_table, size_of

# Each leg draws one of each: how many vertices to add and then to lose; by which part to grow.
_VERTICES = ((0, LARGEST), (0, LARGEST), (1, LARGEST), (1, 1), (2, 2), (1, 0), (0, 0), (2, 1))
_EXCESSES = (12, 6, 6, 3)
#: A leg has from this many trials for each simplex, up to many times that on a long plateau.
_FEWEST_SWEEPS = 100
_MOST_DOUBLINGS = 6
_MOST_TRIALS = 2**24
#: After so many legs without a gain, half of those on pentachora are a levelling, which is longer.
_IDLE_LEGS_TO_LEVEL, _LEVELLING_FACTOR = 4, 8
#: Legs that keep the size are dropped once they hold this many moves, and 100 for each simplex.
_LONGEST_DRIFT = 200_000


def moves_node(start: str, legs: Sequence[Leg], result: Proof) -> Proof:
    """Return the proof that goes by ``legs`` to a gluing, of which ``result`` speaks."""
    data = [leg.to_data() for leg in legs]
    return {"rule": "gluing_moves", "start": start, "legs": data, "result": result}


def way_down(start: str, end: Table, legs: Sequence[Leg]) -> Proof:
    """Return the proof that ``legs`` lead to ``end``."""
    result = {"rule": "equals_gluing", "gluing": lambda: gluing_of_table(end).to_data()}
    return moves_node(start, legs, result)


class Descent:
    """A resumable search from ``start``. The moves keep the PL type if that is a manifold."""

    def __init__(self, start: Table, seed: int, way_there: tuple[Leg, ...] = ()) -> None:
        limits.require(size_of(start) * BYTES_PER_SIMPLEX, "moves on a gluing")
        self._seed, self._taken = seed, 0
        #: The smallest gluing met, and the way to it. One value, so that Ctrl-C cannot part them.
        self.best: tuple[Table, tuple[Leg, ...]] = start, way_there
        # Where further legs have led without changing the size, and how many moves those hold.
        self._drift: tuple[Table, list[Leg], int] = start, [], 0
        #: The legs and the work since the last gain.
        self.idle_legs = self.idle_work = 0

    @property
    def size(self) -> int:
        """The number of simplices of the smallest gluing met."""
        return size_of(self.best[0])

    def is_finished(self) -> bool:
        """Say whether no closed gluing is smaller: pentachora come in even numbers."""
        return self.size <= dimension_of(self.best[0]) - 2

    def take_leg(self, watch: Watch) -> int:
        """Take a leg, and return its work. The first one only cools."""
        (table, legs, length), size = self._drift, self.size
        dice = derive(self._seed, self._taken)
        new, lost = _VERTICES[dice % len(_VERTICES)] if self._taken else (0, LARGEST)
        excess = 2 + size // _EXCESSES[(dice >> 8) % len(_EXCESSES)] + (dice >> 16) % 8
        doublings = (dice >> 24) % (2 + min(self.idle_legs.bit_length(), _MOST_DOUBLINGS - 1))
        trials = min(size * _FEWEST_SWEEPS << doublings, _MOST_TRIALS) if self._taken else 0
        way, work = [], 0
        if dimension_of(table) == 4 and self.idle_legs >= _IDLE_LEGS_TO_LEVEL and dice >> 32 & 1:
            levelling = Levelling(dice >> 33, min(_LEVELLING_FACTOR * trials, _MOST_TRIALS))
            table, leg = levelling.take(table, watch)
            way, work, new, lost, trials = [leg], levelling.work, 0, LARGEST, trials // 8
        end, moves, first, cooling = heat_and_cool(table, dice, new, excess, trials, lost, 0, watch)
        way, work = [*way, Leg(moves, first)], work + cooling
        self._taken += 1
        self.idle_legs += 1
        self.idle_work += work
        if size_of(end) < size:
            self.best = end, (*self.best[1], *legs, *way)
            self._drift = end, [], 0
            self.idle_legs = self.idle_work = 0
        elif length > _LONGEST_DRIFT + 100 * size:
            self._drift = self.best[0], [], 0
        elif size_of(end) == size:
            legs += way
            self._drift = end, legs, length + sum(len(leg.moves) for leg in way) // 8
        return work
