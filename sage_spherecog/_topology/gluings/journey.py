"""From a gluing to a proof that it is a sphere, by one walk after another."""

from typing import Any

from ..._kernels.watch import Watch
from ..._runtime import limits
from ..._runtime.types import Proof
from .tables import Table, size_of
from .walk import Walk, WalkPool, leg_work

_BYTES_PER_SIMPLEX = 3000


class Journey:
    """Each walk starts from the simpler gluing in which the one before has ended.

    ``start`` tells the checker how to find ``table``: its complex has these ``"facets"``, or
    subdivides these ``"simplices"``. The proof holds if that complex is a combinatorial manifold.
    """

    def __init__(self, table: Table, start: str, seed: int, pool: WalkPool) -> None:
        limits.require(size_of(table) * _BYTES_PER_SIMPLEX, "moves on a gluing")
        self._start, self._pool = start, pool
        self._walks = [Walk(table, seed)]
        # What is left for the last walk. A shared walk costs the same whoever has taken it before.
        self._work = 0

    def advance(self, work: int, watch: Watch) -> Proof | None:
        """Go on with ``work`` more. Return the proof, once there is one."""
        self._work += work
        while True:
            walk = self._walks[-1]
            ending = walk.ending_within(self._work // leg_work(walk.size), watch)
            if ending is None:
                return None
            if ending.simpler is None:
                return self._proof()
            self._work -= ending.legs * leg_work(walk.size)
            self._walks.append(self._pool.walk_from(ending.simpler))

    def _proof(self) -> Proof:
        walks = self._walks

        def legs() -> list[dict[str, Any]]:
            records = [record for walk in walks for record in walk.records]
            return [{"moves": moves, "first": first} for moves, first in records[:-1]]

        def last(part: int) -> Any:
            return lambda: walks[-1].records[-1][part]

        return {
            "rule": "pachner",
            "start": self._start,
            "legs": legs,
            "moves": last(0),
            "result": {"rule": "morse", "vector": last(1), "steps": last(2)},
        }
