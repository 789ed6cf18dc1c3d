"""Walks from many gluings at once, which meet if those are of one PL type.

A *place* is a small gluing in canonical form, and a *region* holds the smallest places that are
known to be of one type. A *stroll* sets out from a random one of them, and notes the places that it
passes. Each new place remembers just the stroll that found it, which can be taken again. So the
places form a tree for each input, and where two trees touch, the ways from their roots are a proof.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..._kernels.descent import wander
from ..._kernels.pairing import Pairing
from ..._kernels.watch import Watch
from ..._runtime.options import derive
from .levelling import Levelling
from .tables import Leg, Table, dimension_of, size_of

# Each stroll draws one of each. The hard classes of the census are left soonest by walks that keep
# two vertices, and that spend as long at each size up to about eight simplices above the least.
_RATES = (1200, 2500, 2500, 4000, 4000, 6500)
_EXCESSES = (6, 8, 8, 10, 10, 14)
#: A region keeps the places up to this many simplices above its smallest.
_SLACK = 2
_SHORTEST_PERIOD, _PERIOD_PER_SIMPLEX, _FEWEST_SAMPLES = 500, 40, 8
_WORK_PER_TRIAL = 8
#: Most long strolls through pentachora begin with a levelling. A short one would not get far.
_FEWEST_TRIALS_TO_LEVEL = 60_000


class Stroll(NamedTuple):
    """A walk from a place, perhaps after a levelling, with the arguments of the kernel."""

    start: "Place"
    levelling: Levelling | None
    seed: int
    vertices: int
    rate: int
    ceiling: int
    period: int
    samples: int
    largest: int

    @property
    def work(self) -> int:
        """An estimate of its cost."""
        own = _WORK_PER_TRIAL * self.period * self.samples
        return own + (self.levelling.work if self.levelling else 0)

    def take(self, watch: Watch) -> list["Place"]:
        """Return the places on the way."""
        start = self.start
        met = wander(self._set_out(watch)[0], *self[2:], self.samples, watch)[0]
        return [Place(table, start.origin, self, at, start.depth + at + 1) for table, at in met]

    def legs_to(self, sample: int, watch: Watch) -> list[Leg]:
        """Take it again, and return the way to one of its samples."""
        table, legs = self._set_out(watch)
        return [*legs, Leg(*wander(table, *self[2:-1], 0, sample, watch)[1:])]

    def _set_out(self, watch: Watch) -> tuple[Table, list[Leg]]:
        if self.levelling is None:
            return self.start.table, []
        table, leg = self.levelling.take(self.start.table, watch)
        return table, [leg]


class Place(NamedTuple):
    """A gluing in canonical form, and how it was reached."""

    table: Table
    #: The number of the input at the root of its tree.
    origin: int
    #: The stroll that passes it, or at a root the legs from the input.
    way: Stroll | list[Leg]
    sample: int = 0
    #: The number of samples on the whole way from the root.
    depth: int = 0

    @classmethod
    def root(cls, origin: int, table: Table, legs: tuple[Leg, ...], watch: Watch) -> "Place":
        """Return the place of the gluing to which ``legs`` have led."""
        canonical, first = Pairing(table, watch).renumbered(True)
        return cls(canonical, origin, [*legs, Leg(b"", first)])

    def legs(self, watch: Watch) -> list[Leg]:
        """Return the way from the input, by taking its strolls again."""
        place, legs = self, []
        while isinstance(way := place.way, Stroll):
            legs += reversed(way.legs_to(place.sample, watch))
            place = way.start
        return way + legs[::-1]


@dataclass(slots=True)
class Region:
    """The smallest places of one class, by their size."""

    places: dict[int, list[Place]] = field(default_factory=dict)

    @property
    def least_size(self) -> int:
        """The number of simplices of the smallest place."""
        return min(self.places)

    def add(self, *places: Place) -> None:
        """Take in some places, and forget those that are then too large."""
        for place in places:
            self.places.setdefault(size_of(place.table), []).append(place)
        for size in [size for size in self.places if size > self.least_size + _SLACK]:
            del self.places[size]

    def absorb(self, other: "Region") -> None:
        """Take in the places of a class that has turned out to be the same."""
        for size, places in other.places.items():
            self.places.setdefault(size, []).extend(places)
        self.add()

    def plan(self, seed: int, trials: int, watch: Watch) -> Stroll:
        """Return a stroll of about so many trials."""
        dice = [derive(seed, i) for i in range(7)]
        least, sizes = self.least_size, sorted(self.places)
        places = self.places[sizes[dice[0] % len(sizes)]]
        # Of two, the one with the shorter proof.
        start = min((places[die % len(places)] for die in dice[1:3]), key=lambda place: place.depth)
        # With a large Euler characteristic, the smallest gluings have many vertices.
        usual, own = dimension_of(start.table) - 2, Pairing(start.table, watch).vertices
        vertices = (usual, usual, usual, max(usual, own), max(usual, own), own + 1)[dice[3] % 6]
        period = max(_SHORTEST_PERIOD, _PERIOD_PER_SIMPLEX * least)
        levelling = None
        if usual == 2 and trials >= _FEWEST_TRIALS_TO_LEVEL and dice[6] % 4:
            levelling, trials = Levelling(dice[6] >> 2, trials), trials // 8
        return Stroll(
            start,
            levelling,
            seed,
            vertices,
            rate=_RATES[dice[4] % len(_RATES)],
            ceiling=least + least // 6 + _EXCESSES[dice[5] % len(_EXCESSES)],
            period=period,
            samples=max(_FEWEST_SAMPLES, trials // period),
            largest=least + _SLACK,
        )
