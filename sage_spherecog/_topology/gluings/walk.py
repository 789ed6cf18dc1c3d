"""A random walk through the gluings of a manifold, in search of a proof that it is a sphere.

A walk is made of legs, each a few hundred moves long. A leg ends in a small gluing in canonical
form, so the walk can tell where it has been before, and a proof takes the shortest way through the
places visited. A long walk keeps only the places: a leg's moves can be made again from its seed.

A walk ends in a proof or in a simpler gluing. The walk from there is seeded by that gluing alone,
so all inputs that simplify to it share it, and whoever keeps a pool need not take it twice.
"""

import zlib
from collections import OrderedDict
from functools import cached_property
from typing import Any, NamedTuple

from ..._kernels.excursion import travel
from ..._kernels.watch import Watch
from ..._runtime.options import derive
from .tables import Leg, Table, size_of

_HOT_SAMPLES, _COLD_SAMPLES = 20, 5
_WORK_PER_MOVE = 200
LARGEST_CANONICAL = 32
# After this many legs a walk starts again, which bounds its memory and the length of its proof.
_LONGEST_TRAIL = 50_000
_MOST_POOLED_WALKS = 1024
_LEGS_ALONE = 200
#: Most walks end within so many legs, whose moves are kept to save making them again.
_KEPT_LEGS = 4
_MOST_POOLED_PLACES = 4 * _LONGEST_TRAIL


def leg_work(size: int) -> int:
    """Return the work of one leg from a gluing of ``size`` simplices."""
    return (_HOT_SAMPLES + _COLD_SAMPLES) * max(20, size) * _WORK_PER_MOVE


class Ending(NamedTuple):
    """How a walk has ended."""

    #: The number of legs that it took.
    legs: int
    #: The start and the number of each leg on the shortest way, but for the last.
    route: list[tuple[Table, int]]
    #: Where the last leg leads, or ``None`` if it has found a sphere.
    simpler: Table | None
    #: Its moves, and its new numbering or the Morse vector and steps.
    moves: bytes
    outcome: Any


class Walk:
    """The walk from one gluing. It may be interrupted at any time."""

    def __init__(self, start: Table, seed: int, shared: bool = False) -> None:
        self.start, self._seed, self._shared = start, seed, shared
        self.size = size_of(start)
        # The number of a leg, and the places from which it and the later ones set out.
        self._trail = 0, [start]
        self._ending: Ending | None = None
        self._first_legs: dict[int, Leg] = {}

    def ending_within(self, legs: int, watch: Watch) -> Ending | None:
        """Return the ending, if it takes at most ``legs`` legs. It is the same for every caller."""
        while self._ending is None:
            first, places = self._trail
            if (number := first + len(places) - 1) >= legs:
                return None
            reached, moves, outcome = self._travel(places[-1], number, watch)
            if reached is None or self._is_progress(reached, number):
                route = _shortest_way(places, first) if len(places) > 1 else []
                self._ending = Ending(number + 1, route, reached, moves, outcome)
                self._trail = number + 1, [self.start]
            elif len(places) == _LONGEST_TRAIL:
                self._trail = number + 1, [self.start]
            else:
                if number < _KEPT_LEGS:
                    self._first_legs[number] = Leg(moves, outcome)
                places.append(reached)
        return self._ending if self._ending.legs <= legs else None

    @cached_property
    def legs(self) -> list[Leg]:
        """The legs on the shortest way to the simpler gluing, or to the start of the last leg."""
        ending = self._ending
        assert ending is not None
        legs = [
            self._first_legs.get(number) or Leg(*self._travel(place, number, Watch())[1:])
            for place, number in ending.route
        ]
        return legs if ending.simpler is None else [*legs, Leg(ending.moves, ending.outcome)]

    def _is_progress(self, reached: Table, number: int) -> bool:
        """Among gluings of one size, walks drain towards the least table, where they meet."""
        if len(reached) != len(self.start) or self.size > LARGEST_CANONICAL:
            return len(reached) < len(self.start)
        return reached < self.start if self._shared else number >= _LEGS_ALONE

    def _travel(self, place: Table, number: int, watch: Watch) -> tuple[Table | None, bytes, Any]:
        seed, ceiling = derive(self._seed, number), max(18, 12 + self.size + self.size // 8)
        return travel(place, seed, _HOT_SAMPLES, _COLD_SAMPLES, ceiling, LARGEST_CANONICAL, watch)


class WalkPool:
    """The walks that depend on their start alone. It belongs to one question or one census."""

    def __init__(self) -> None:
        self._walks: OrderedDict[Table, Walk] = OrderedDict()

    def walk_from(self, start: Table) -> Walk:
        """Return the walk from ``start``, as far as it has got."""
        walk, pool = Walk(start, zlib.crc32(start), shared=True), self._walks
        if walk.size > LARGEST_CANONICAL:
            return walk
        walk = pool.setdefault(start, walk)
        pool.move_to_end(start)
        places = sum(len(pooled._trail[1]) for pooled in pool.values())
        while len(pool) > _MOST_POOLED_WALKS or places > _MOST_POOLED_PLACES:
            places -= len(pool.popitem(last=False)[1]._trail[1])
        return walk


def _shortest_way(places: list[Table], first: int) -> list[tuple[Table, int]]:
    """Return the fewest legs that lead from the first place to the last."""
    departures: dict[Table, list[int]] = {}
    for i, place in enumerate(places[:-1]):
        departures.setdefault(place, []).append(i)
    arrival, queue = {places[0]: -1}, [places[0]]
    for place in queue:
        for i in departures.get(place, ()):
            if places[i + 1] not in arrival:
                arrival[places[i + 1]] = i
                queue.append(places[i + 1])
    way, i = [], arrival[places[-1]]
    while i >= 0:
        way.append((places[i], first + i))
        i = arrival[places[i]]
    return way[::-1]
