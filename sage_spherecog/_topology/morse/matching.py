"""Random acyclic matchings on a face poset: one, the best of many, or the spectrum of many."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._complexes.faces import Faces
from ..._kernels.morse import Collapser
from ..._kernels.watch import Watch
from ..._runtime import limits
from ..._runtime.threads import per_thread, spread
from ..._runtime.types import IntArray

Vector = tuple[int, ...]

STRATEGIES = ("random-random", "random-lex-first", "random-lex-last")
#: The three strategies one after another, round by round.
IN_TURN = "in turn"
_CODES = {name: code for code, name in enumerate((*STRATEGIES, IN_TURN))}

# A thread is handed rounds worth about this much work at a time.
_WORK_PER_JOB = 500_000
# After this much work each, the threads wait for one another, and progress is reported.
_WORK_PER_WAVE = 25_000_000


@dataclass(frozen=True, eq=False)
class Matching:
    """The outcome of one round.

    ``steps[k]`` lists the k-cells in the order of their removal, each beside the free face that
    went with it, or beside -1 if it is critical. The levels were removed from the top down.
    """

    faces: Faces
    vector: Vector
    steps: list[IntArray]
    #: Whether the cells of a subcomplex were spared, and so are in no step.
    is_relative: bool = False

    def critical(self, k: int) -> IntArray:
        """Return the critical k-cells, in the order of their removal."""
        steps = self.steps[k]
        return steps[steps[:, 1] < 0, 0]

    def pairs(self, k: int) -> IntArray:
        """Return the k-cells that went with a free face, each beside that face."""
        steps = self.steps[k]
        return steps[steps[:, 1] >= 0]

    def level(self, k: int) -> tuple[IntArray, IntArray, int]:
        """Return what a flow needs: the k-cells' faces, their steps, and the number of faces."""
        return self.faces.boundary[k], self.steps[k], self.faces.f_vector[k - 1]

    def named_steps(self, name: Callable[[int, IntArray], list[Any]]) -> list[list[Any]]:
        """Return ``[free face, coface]`` or ``[critical cell]`` for each step."""
        named = []
        for k in range(self.faces.dimension, -1, -1):
            cells, free = self.steps[k].T
            free_faces = iter(name(k - 1, free[free >= 0]) if k else ())
            named += [
                [next(free_faces), cell] if paired else [cell]
                for cell, paired in zip(name(k, cells), (free >= 0).tolist(), strict=True)
            ]
        return named


def check_strategy(strategy: object) -> str:
    """Return the name of a strategy that a user has asked for."""
    if not isinstance(strategy, str) or strategy not in STRATEGIES:
        raise ValueError(f"unknown strategy {strategy!r}; choose one of {', '.join(STRATEGIES)}")
    return strategy


def round_work(faces: Faces) -> int:
    """Return the work of one round."""
    return 50 + faces.incidences


def collapse(
    faces: Faces,
    strategy: str,
    seed: int,
    watch: Watch,
    number: int = 0,
    spared: NDArray[np.uint8] | None = None,
) -> Matching:
    """Play one round: the one that ``number`` names among those of ``seed``.

    ``spared`` flags the cells of a subcomplex, among all cells from the vertices up.
    """
    _require_room(faces, strategy, 1)
    collapser = Collapser(faces.boundary, watch)
    vector, steps = collapser.matching(_CODES[strategy], seed, number, spared)
    return Matching(faces, vector, steps, spared is not None)


def best_matching(
    faces: Faces,
    seed: int,
    rounds: int,
    watch: Watch,
    ncpus: int = 1,
    targets: Sequence[Vector] = (),
) -> Matching:
    """Return the first round that hits a target, or else the first with fewest critical cells."""
    best, fewest, played = 0, np.inf, 0
    if rounds > 1:
        for vectors in _play(faces, IN_TURN, seed, rounds, watch, ncpus, targets):
            if tuple(vectors[-1].tolist()) in targets:
                best = played + len(vectors) - 1
                break
            counts = vectors.sum(axis=1)
            if counts.min() < fewest:
                best, fewest = played + int(counts.argmin()), counts.min()
            played += len(vectors)
    return collapse(faces, IN_TURN, seed, watch, best)


def spectrum(
    faces: Faces,
    strategy: str,
    seed: int,
    rounds: int,
    watch: Watch,
    ncpus: int,
    on_progress: Callable[[int], None],
) -> Counter[Vector]:
    """Return how often each Morse vector comes up in ``rounds`` rounds."""
    counts: Counter[Vector] = Counter()
    for vectors in _play(faces, strategy, seed, rounds, watch, ncpus, ()):
        # Most rounds repeat the first, and counting those in Python would hold up the threads.
        usual = (vectors == vectors[0]).all(axis=1)
        counts[tuple(vectors[0].tolist())] += int(usual.sum())
        counts.update(map(tuple, vectors[~usual].tolist()))
        on_progress(len(vectors))
    return counts


def _play(
    faces: Faces,
    strategy: str,
    seed: int,
    rounds: int,
    watch: Watch,
    ncpus: int,
    targets: Sequence[Vector],
) -> Iterator[IntArray]:
    """Yield the vectors of consecutive rounds, in batches that end early only at a target."""
    batch = max(1, _WORK_PER_JOB // round_work(faces))
    firsts = range(0, rounds, batch)
    ncpus = min(ncpus, len(firsts))
    try:
        _require_room(faces, strategy, ncpus)
    except limits.TooLargeError:
        ncpus = 1
        _require_room(faces, strategy, ncpus)
    collapser = per_thread(lambda: Collapser(faces.boundary, watch))

    def play(first: int) -> IntArray:
        with collapser() as own:
            return own.vectors(_CODES[strategy], seed, first, min(batch, rounds - first), targets)

    # Rounds after a hit are wasted, so a search starts with small waves.
    jobs_per_thread = max(2, _WORK_PER_WAVE // (batch * round_work(faces)))
    full_wave = 1 if ncpus == 1 else ncpus * jobs_per_thread
    wave = 1 if targets else full_wave
    while firsts:
        yield from spread(play, firsts[:wave], ncpus, watch)
        firsts, wave = firsts[wave:], min(2 * wave, full_wave)


def _require_room(faces: Faces, strategy: str, copies: int) -> None:
    per_face = 5 if strategy == STRATEGIES[0] else 13
    limits.require(
        copies * (per_face * sum(faces.f_vector) + 16 * max(faces.f_vector, default=0)),
        "a Morse round",
    )
