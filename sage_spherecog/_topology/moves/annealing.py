"""The search for a small complex: which rounds to play, from where, and what to keep.

It first cools to a local minimum, and relaxes for as long as that pays. At a plateau, a fixed
number of *lanes* each stay hot from round to round; after each round a copy is cooled, to see what
has been gained. A complex that is clearly smaller than the last *milestone* becomes the next.

A lane whose moves outgrow its allowance is dropped, and begins again at a recent milestone. So the
length of a certificate, and the memory, do not grow with the time spent.

The course of the search depends on the seed alone: not on the number of threads, and not on the
portions in which it is given its work.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from operator import attrgetter
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._kernels.annealing import Annealer
from ..._kernels.watch import OutOfTime, Watch
from ..._runtime.options import derive
from ..._runtime.threads import spread
from .position import Position
from .rounds import PROPOSALS_PER_FACET, Rounds

_LANES = 2
#: A milestone has at most this share of the last one's vertices or facets.
_CLEAR_GAIN = 0.97
#: After a gain of this share in one turn, the plateau is over.
_BREAKTHROUGH = 0.8

# Numbers of moves, up to dimension 5. Beyond that, each costs more and there are fewer.
_LONGEST_TRAIL = 2_000_000
_FIRST_ALLOWANCE = 200_000
_ALLOWANCE_PER_FACET = 10
_MOVES_PER_ROUND = 1_000_000

_FEWEST_SWEEPS = 16
_MOST_WORK_PER_ROUND = 15_000_000
_WORK_PER_PROPOSAL = 3
_WORK_AROUND_A_ROUND = 30_000
_WORK_PER_RECORDED_MOVE = 12
_WORK_WORTH_A_THREAD = 1_000_000

# Each hot round draws one of each. The way off a plateau is shortest just below the temperature
# at which the complex crumples: in dimension 4, at a chance near 0.7.
_CHANCES = (0.35, 0.5, 0.6, 0.65)
_NEW_VERTICES = (0.0, 0.0, 0.06, 0.2)
_CEILINGS = (1.5, 2.0)

_rank = attrgetter("rank")


class _Phase(Enum):
    COOLING = auto()
    RELAXING = auto()
    PLATEAU = auto()


class _Lane(NamedTuple):
    position: Position
    #: The lane is dropped once its position lies more moves than this from the input.
    longest: int


class _Outcome(NamedTuple):
    #: Where the lane goes on.
    end: Position
    #: The local minimum below that.
    cold: Position
    best: Position
    work: int
    cut_short: bool


class Annealing:
    """A resumable search from ``start``, a pure complex of positive dimension.

    With ``contractions`` it must be a closed pseudomanifold. With a ``heat`` vector, a plateau is
    left by heating and cooling instead of a Metropolis walk. With ``salvage``, a turn that the
    watch stops ends normally, and keeps what it has gained.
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
        salvage: bool = False,
    ) -> None:
        self._seed = seed
        self._watch = watch
        self._heat = heat
        self._ncpus = ncpus
        self._salvage = salvage
        self._rounds = Rounds(start.facets.shape[1] - 1, contractions)
        self._phase = _Phase.COOLING
        self._milestones = [start]
        self._lanes = [_Lane(start, 0)]
        self._turns = self._turns_at_plateau = self._restarts = 0
        #: The smallest complex met.
        self.best = start
        #: The smallest of the local minima of the last turn.
        self.latest = start
        #: The work done so far, and the part of it since the last milestone.
        self.work = self.idle_work = 0

    def is_finished(self) -> bool:
        """Return whether the boundary of a simplex has been reached."""
        return self.best.is_simplex_boundary()

    def is_cooling(self) -> bool:
        """Return whether the first local minimum is still ahead."""
        return self._phase is _Phase.COOLING

    def next_work(self) -> int:
        """Return an estimate of the work in the next turn."""
        return len(self._lanes) * (_WORK_AROUND_A_ROUND + self._round_work())

    def take_turn(self) -> None:
        """Play one round in each lane."""
        ncpus = self._ncpus if self._round_work() > _WORK_WORTH_A_THREAD else 1
        outcomes = spread(self._play, range(len(self._lanes)), ncpus, self._watch)
        work = sum(outcome.work for outcome in outcomes)
        self._turns += 1
        self.work += work
        self.idle_work += work
        self.best = min(self.best, *(outcome.best for outcome in outcomes), key=_rank)
        self.latest = min((outcome.cold for outcome in outcomes), key=_rank)

        last = self._milestones[-1]
        share = min(now / before for now, before in zip(self.best.rank, last.rank, strict=True))
        if share <= _CLEAR_GAIN:
            self._milestones = [m for m in self._milestones if m.size <= 2 * self.best.size]
            self._milestones.append(self.best)
            self.idle_work = 0
        if self._phase is _Phase.PLATEAU and share > _BREAKTHROUGH:
            self._go_on(outcomes)
        elif self._phase is _Phase.COOLING and outcomes[0].cut_short and share <= _CLEAR_GAIN:
            self._begin(_Phase.COOLING)
        elif self._heat is None and (self._phase is _Phase.COOLING or share <= _CLEAR_GAIN):
            self._begin(_Phase.RELAXING)
        else:
            self._begin(_Phase.PLATEAU)

    def _begin(self, phase: _Phase) -> None:
        self._phase = phase
        self._turns_at_plateau = self._restarts = 0
        self._lanes = [self._new_lane(self.best)] * (_LANES if phase is _Phase.PLATEAU else 1)

    def _go_on(self, outcomes: list[_Outcome]) -> None:
        """Move each lane to the end of its round, or back to a milestone."""
        self._turns_at_plateau += 1
        dice = Random(derive(self._seed, self._turns))
        for number, outcome in enumerate(outcomes):
            longest = self._lanes[number].longest
            if outcome.best is self._milestones[-1]:
                longest = self._new_lane(outcome.best).longest
            if outcome.end.length <= longest:
                self._lanes[number] = _Lane(outcome.end, longest)
            else:
                self._restarts += 1
                # The last milestone may lie in a trap that the earlier ones can still avoid.
                recent = self._milestones if dice.random() < 0.5 else self._milestones[-1:]
                self._lanes[number] = self._new_lane(dice.choice(recent))

    def _new_lane(self, start: Position) -> _Lane:
        """Return a lane whose allowance grows with the restarts, up to half of what is left."""
        cost = max(1, start.facets.shape[1] ** 2 // 36)
        least = _FIRST_ALLOWANCE // cost + _ALLOWANCE_PER_FACET * start.size
        allowance = min(least * (1 + self._restarts), (_LONGEST_TRAIL // cost - start.length) // 2)
        return _Lane(start, start.length + max(allowance, least))

    def _sweep_work(self) -> int:
        return PROPOSALS_PER_FACET * _WORK_PER_PROPOSAL * self._milestones[-1].size + 1000

    def _sweeps(self) -> int:
        wanted = _FEWEST_SWEEPS * (1 + self._turns_at_plateau)
        return max(_FEWEST_SWEEPS, min(wanted, _MOST_WORK_PER_ROUND // self._sweep_work()))

    def _round_work(self) -> int:
        if self._phase is _Phase.COOLING:
            return 6 * self.best.facets.size * (self._rounds.dimension + 1)
        return self._sweeps() * self._sweep_work()

    def _play(self, lane: int) -> _Outcome:
        rounds, sweeps = self._rounds, self._sweeps()
        start, dice = self._lanes[lane].position, Random(derive(self._seed, self._turns, lane))
        if self._phase is _Phase.COOLING:
            return self._run(start, dice, rounds.cool)
        if self._phase is _Phase.RELAXING:
            return self._run(start, dice, partial(rounds.relax, sweeps=sweeps))
        size = self._milestones[-1].size
        ceiling = dice.choice(_CEILINGS) * size + 8 * rounds.dimension
        if self._heat is not None:
            # The longer the plateau has lasted, the longer the heating may.
            count = 1 + dice.randrange(size * min(1 + self._turns_at_plateau, 64) // 8 + 8)
            cycles = partial(rounds.heat_and_cool, heat=self._heat, count=count, ceiling=ceiling)
            return self._run(start, dice, partial(cycles, work=self._round_work()))
        heat = (dice.choice(_CHANCES), dice.choice(_NEW_VERTICES), ceiling)
        hot = self._run(start, dice, lambda annealer: rounds.stir(annealer, sweeps, *heat))
        if hot.cut_short and not self._watch.remaining():
            return hot
        cold = self._run(hot.end, dice, partial(rounds.relax, sweeps=sweeps // 8 + 4))
        best = min(hot.best, cold.best, key=_rank)
        return _Outcome(hot.end, cold.end, best, hot.work + cold.work, False)

    def _run(self, start: Position, dice: Random, play: Callable[[Annealer], None]) -> _Outcome:
        """Let ``play`` drive a kernel from ``start``."""
        annealer = start.annealer(dice.getrandbits(64), self._watch)
        annealer.work_limit = 16 * self._round_work() + _WORK_AROUND_A_ROUND
        annealer.length_limit = _MOVES_PER_ROUND + start.size
        try:
            play(annealer)
            cut_short = annealer.exhausted
        except OutOfTime:
            if not self._salvage:
                raise
            cut_short = True
        watch = Watch() if self._salvage else self._watch
        overhead = _WORK_AROUND_A_ROUND + _WORK_PER_RECORDED_MOVE * annealer.length
        end = best = start.after(annealer, watch)
        if (annealer.best_vertex_count, annealer.best_size) < min(self.best.rank, end.rank):
            annealer.rewind(watch)
            best = start.after(annealer, watch)
        return _Outcome(end, end, best, annealer.work + overhead, cut_short)
