"""The search for a small complex: which rounds to play, from where, and what to keep.

It first cools to a local minimum, and relaxes for as long as that pays. At a plateau, a fixed
number of *lanes* each walk on from round to round, at temperatures drawn at random. Whenever one
gets clearly below the last *milestone*, that becomes the next, and all lanes start again there.

A lane whose moves outgrow its allowance is dropped, and begins again at a recent milestone. So the
length of a certificate, and the memory, do not grow with the time spent.

The course of the search depends on the seed alone: not on the number of threads, and not on the
portions in which it is given its work.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.annealing import Annealer
from .._kernels.watch import OutOfTime, Watch
from .._options import derive
from .._threads import spread
from .position import Position
from .rounds import PROPOSALS_PER_FACET, Rounds

_LANES = 2
#: A milestone has at most this share of the last one's vertices or facets.
_CLEAR_GAIN = 0.97

_LONGEST_TRAIL = 3_000_000
_FIRST_ALLOWANCE = 50_000
_MOVES_PER_ROUND = 1_000_000

_FEWEST_SWEEPS = 16
_MOST_WORK_PER_ROUND = 15_000_000
_WORK_PER_PROPOSAL = 3
_WORK_AROUND_A_ROUND = 30_000
_WORK_WORTH_A_THREAD = 1_000_000

_CHANCES = (0.2, 0.35, 0.5, 0.5, 0.7)
_NEW_VERTICES = (0.0, 0.06, 0.15, 0.3)
_CEILINGS = (1.3, 1.5, 2.0)


class _Phase(Enum):
    COOLING = auto()
    RELAXING = auto()
    PLATEAU = auto()


@dataclass
class _Lane:
    position: Position
    #: The lane is dropped once its position lies more moves than this from the input.
    longest: int


class _Outcome(NamedTuple):
    end: Position
    best: Position
    work: int
    cut_short: bool


class Annealing:
    """A resumable search from ``start``, a pure complex of positive dimension.

    With ``contractions`` it must be a closed pseudomanifold. With a ``heat`` vector, the plateau is
    left by heating and cooling instead of a Metropolis walk. ``observer`` is shown each round of
    the first lane: its start, and the kernel that played it.
    """

    def __init__(
        self,
        start: Position,
        seed: int,
        watch: Watch,
        *,
        contractions: bool = True,
        heat: NDArray[np.float64] | None = None,
        ncpus: int = 1,
        observer: Callable[[Position, Annealer], None] | None = None,
    ) -> None:
        self._seed = seed
        self._watch = watch
        self._heat = heat
        self._ncpus = ncpus
        self._observer = observer
        self._rounds = Rounds(start.facets.shape[1] - 1, contractions)
        self._phase = _Phase.COOLING
        self._milestones = [start]
        self._lanes = [_Lane(start, 0)]
        self._turns = self._failures = self._restarts = 0
        #: The smallest complex met.
        self.best = start
        #: The smallest complex in which one of the latest rounds ended.
        self.latest = start
        #: The work done so far.
        self.work = 0

    def is_finished(self) -> bool:
        """Return whether the boundary of a simplex has been reached."""
        return self.best.is_simplex_boundary()

    def is_at_plateau(self) -> bool:
        """Return whether cooling and relaxing have stopped paying."""
        return self._phase is _Phase.PLATEAU

    def next_work(self) -> int:
        """Return an estimate of the work in the next turn."""
        return len(self._lanes) * (_WORK_AROUND_A_ROUND + self._round_work())

    def take_turn(self, salvage: bool = False) -> None:
        """Play one round in each lane. With ``salvage``, a timeout keeps what the round gained."""
        ncpus = self._ncpus if self._round_work() > _WORK_WORTH_A_THREAD else 1
        outcomes = spread(
            lambda lane: self._play(lane, salvage), range(len(self._lanes)), ncpus, self._watch
        )
        self._turns += 1
        self.work += sum(outcome.work + _WORK_AROUND_A_ROUND for outcome in outcomes)
        self.best = min(self.best, *(outcome.best for outcome in outcomes), key=_rank)
        self.latest = min((outcome.end for outcome in outcomes), key=_rank)
        if self._is_clear_gain(self.best):
            self._milestones = [m for m in self._milestones if m.size <= 2 * self.best.size]
            self._milestones.append(self.best)
            self._failures = self._restarts = 0
            if not (self._phase is _Phase.COOLING and outcomes[0].cut_short):
                self._phase = _Phase.RELAXING if self._heat is None else _Phase.PLATEAU
            self._lanes = [self._new_lane(self.best)]
        elif self._phase is _Phase.COOLING:
            self._phase = _Phase.RELAXING if self._heat is None else _Phase.PLATEAU
            self._lanes = [self._new_lane(self.best)]
        else:
            self._phase = _Phase.PLATEAU
            self._failures += 1
            self._go_on([outcome.end for outcome in outcomes])

    def _is_clear_gain(self, position: Position) -> bool:
        last = self._milestones[-1]
        pairs = zip(position.rank, last.rank, strict=True)
        return any(now <= _CLEAR_GAIN * before for now, before in pairs)

    def _go_on(self, ends: list[Position]) -> None:
        """Move each lane to the end of its round, or back to a milestone."""
        dice = random.Random(derive(self._seed, self._turns))
        for number, end in enumerate(ends):
            self._lanes[number].position = end
            if end.length > self._lanes[number].longest:
                self._restarts += 1
                # The last milestone may lie in a trap that the earlier ones can still avoid.
                earlier = self._milestones if dice.random() < 0.5 else self._milestones[-1:]
                self._lanes[number] = self._new_lane(dice.choice(earlier))
        while len(self._lanes) < _LANES:
            self._lanes.append(self._new_lane(self.best))

    def _new_lane(self, start: Position) -> _Lane:
        """Return a lane whose allowance grows with the restarts, up to half of what is left."""
        allowance = min(
            _FIRST_ALLOWANCE << min(self._restarts, 20), (_LONGEST_TRAIL - start.length) // 2
        )
        return _Lane(start, start.length + max(allowance, _FIRST_ALLOWANCE))

    def _sweep_work(self) -> int:
        return PROPOSALS_PER_FACET * _WORK_PER_PROPOSAL * self._milestones[-1].size + 1000

    def _sweeps(self) -> int:
        wanted = _FEWEST_SWEEPS * (1 + self._failures)
        return max(_FEWEST_SWEEPS, min(wanted, _MOST_WORK_PER_ROUND // self._sweep_work()))

    def _round_work(self) -> int:
        if self._phase is _Phase.COOLING:
            return 4 * self.best.facets.size * self.best.facets.shape[1]
        return self._sweeps() * self._sweep_work()

    def _play(self, lane: int, salvage: bool) -> _Outcome:
        start, seed = self._lanes[lane].position, derive(self._seed, self._turns, lane)
        annealer = start.annealer(seed, self._watch)
        annealer.work_limit = 16 * self._round_work() + _WORK_AROUND_A_ROUND
        annealer.length_limit = _MOVES_PER_ROUND + start.size
        watch, cut_short = self._watch, True
        try:
            self._run(annealer, random.Random(seed))
            cut_short = annealer.exhausted
        except OutOfTime:
            if not salvage:
                raise
        if salvage:
            watch = Watch()
        if self._observer is not None and lane == 0:
            self._observer(start, annealer)
        end = best = start.after(annealer, watch)
        if (annealer.best_vertex_count, annealer.best_size) < min(self.best.rank, end.rank):
            annealer.rewind()
            best = start.after(annealer, watch)
        return _Outcome(end, best, annealer.work, cut_short)

    def _run(self, annealer: Annealer, dice: random.Random) -> None:
        if self._phase is _Phase.COOLING:
            self._rounds.cool(annealer)
            return
        if self._phase is _Phase.RELAXING:
            self._rounds.relax(annealer, self._sweeps())
            return
        size = self._milestones[-1].size
        ceiling = dice.choice(_CEILINGS) * size + 8 * self._rounds.dimension
        if self._heat is None:
            chance, new_vertices = dice.choice(_CHANCES), dice.choice(_NEW_VERTICES)
            self._rounds.stir(annealer, self._sweeps(), chance, new_vertices, ceiling)
        else:
            # The longer the plateau has lasted, the longer the heating may.
            count = 1 + dice.randrange(size * min(self._failures + 1, 64) // 8 + 8)
            self._rounds.heat_and_cool(annealer, self._heat, count, self._round_work(), ceiling)


def _rank(position: Position) -> tuple[int, int]:
    return position.rank
