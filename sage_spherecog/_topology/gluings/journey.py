"""From a gluing to a proof that it is a sphere, by a descent and then one walk after another."""

import numpy as np

from ..._kernels.watch import Watch
from ..._runtime.types import Proof
from .descent import Descent, moves_node
from .tables import Leg, Table, dimension_of, size_of
from .walk import LARGEST_CANONICAL, Ending, Walk, WalkPool, leg_work

#: Walks, which also play Morse rounds, shrink a gluing of this size as well as the descent does.
_SMALL = 8
#: But after this many legs they are in a trap, which the descent's levellings may get them out of.
_LEGS_TO_TRAP = 24


class Journey:
    """Each walk starts from the simpler gluing in which the one before has ended.

    A large or trapped gluing also has a descent. Whenever that gets below the walks, they start
    afresh.

    ``start`` tells the checker how to find ``table``: its complex has these ``"facets"``, or
    subdivides these ``"simplices"``. The proof holds if that complex is a combinatorial manifold.
    """

    def __init__(self, table: Table, start: str, seed: int, pool: WalkPool) -> None:
        self._start, self._seed, self._pool = start, seed, pool
        self._has_pentachora = dimension_of(table) == 4
        # The links in a census are a little larger, and a single walk proves them.
        is_large = size_of(table) > (_SMALL if self._has_pentachora else LARGEST_CANONICAL)
        self._descent = Descent(table, seed) if is_large else None
        self._way_down: tuple[Leg, ...] = ()
        self._walks = [Walk(table, seed)]
        # What is left for the last walk. A shared walk costs the same whoever has taken it before.
        self._walk_work = 0
        self._work = 0

    def advance(self, work: int, watch: Watch) -> Proof | None:
        """Go on with ``work`` more. Return the proof, once there is one."""
        self._work += work
        while self._work > 0:
            walk, share = self._walks[-1], self._work
            if self._is_descent_idle(walk):
                self._descent = None
            if (descent := self._descent) is not None and not descent.is_finished():
                share = descent.take_leg(watch)
                self._work -= share
                if descent.size < walk.size:
                    table, self._way_down = descent.best
                    self._walks, self._walk_work = [Walk(table, self._seed)], 0
                    continue
                # A Morse round on a large gluing is hardly ever lucky.
                share = share * LARGEST_CANONICAL // max(LARGEST_CANONICAL, descent.size)
            elif descent is None and self._has_pentachora:
                if (alone := _LEGS_TO_TRAP * leg_work(walk.size) - self._walk_work) <= 0:
                    legs = [leg for ended in self._walks[:-1] for leg in ended.legs]
                    self._descent = Descent(walk.start, self._seed, (*self._way_down, *legs))
                    continue
                share = min(share, alone)
            self._work -= share
            if (proof := self._walk(share, watch)) is not None:
                return proof
        return None

    def _is_descent_idle(self, walk: Walk) -> bool:
        """Only pentachora have traps, for which a descent at a small walk's own size is kept."""
        if self._descent is None or walk.size > _SMALL:
            return False
        return self._descent.size > walk.size or not self._has_pentachora

    def _walk(self, work: int, watch: Watch) -> Proof | None:
        self._walk_work += work
        while True:
            walk = self._walks[-1]
            ending = walk.ending_within(self._walk_work // leg_work(walk.size), watch)
            if ending is None:
                return None
            if ending.simpler is None:
                return self._proof(ending)
            self._walk_work -= ending.legs * leg_work(walk.size)
            self._walks.append(self._pool.walk_from(ending.simpler))

    def _proof(self, ending: Ending) -> Proof:
        walks, (vector, steps) = self._walks, ending.outcome
        proof = {
            "rule": "pachner",
            "start": "simplices" if self._way_down else self._start,
            "legs": lambda: [leg.to_data() for walk in walks for leg in walk.legs],
            "moves": np.frombuffer(ending.moves, np.int64),
            "result": {"rule": "morse", "vector": vector, "steps": steps},
        }
        return moves_node(self._start, self._way_down, proof) if self._way_down else proof
