"""Our times beside those of polymake, Regina and Sage, on one core."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import sage_spherecog as ours

from . import peers, spheres
from .measuring import duration, isolated, print_table, seconds
from .spheres import Size

SIZES = [(3, 10_000), (4, 1_000), (5, 300), (6, 100)]
SMALL = [(3, 1_000)]
RUNS = 5


class Race(NamedTuple):
    """One row of the table."""

    ours: str
    prepare: Callable[[Size, int], Any]
    call: Callable[[Any, int], Any]
    peer: str
    peer_time: Callable[[Size, float], float | None]
    sizes: list[Size]
    #: The peer is not stopped before it has taken this many times as long as we have.
    patience: float = 0


def prove_sphere(K: Any, seed: int, **options: Any) -> None:
    """Prove on one core that ``K`` is a sphere."""
    answer, _ = ours.is_pl_sphere(K, certificate=True, seed=seed, ncpus=1, **options)
    assert answer is True


def _simplify(K: Any, seed: int) -> None:
    smallest = ours.bistellar_simplification(K, assume_manifold=True, seed=seed)
    assert len(smallest.vertices()) == smallest.dimension() + 2


def _round(strategy: str, K: Any, seed: int) -> None:
    ours.random_discrete_morse(K, strategy=strategy, seed=seed).vector()


def _homology(K: Any, seed: int, **options: Any) -> None:
    ours.morse_homology(K, **options)


def _races() -> Iterator[Race]:
    fresh = spheres.sage_complex
    baseline = "polymake, one Morse round", partial(peers.polymake, "morse"), SIZES
    yield Race("`is_pl_sphere`", fresh, prove_sphere, *baseline)
    by_morse = partial(prove_sphere, algorithm="morse")
    yield Race('`is_pl_sphere(algorithm="morse")`', fresh, by_morse, *baseline)
    for strategy in ("random-random", "random-lex-first", "random-lex-last"):
        name = f"`random_discrete_morse`, {strategy}"
        yield Race(name, spheres.array, partial(_round, strategy), *baseline)
    moves = "polymake, contractions and moves", partial(peers.polymake, "moves"), SIZES[:2]
    yield Race("`bistellar_simplification`", fresh, _simplify, *moves)
    homology = "polymake, `HOMOLOGY`", partial(peers.polymake, "homology"), SIZES
    yield Race("`morse_homology`", fresh, _homology, *homology)
    yield Race("`morse_homology`", fresh, _homology, "Sage, `homology`", peers.sage_homology, SMALL)
    sage = "Sage, the same", partial(peers.sage_homology, generators=True), SMALL
    with_generators = partial(_homology, generators=True)
    yield Race("`morse_homology(generators=True)`", fresh, with_generators, *sage, patience=1100)
    regina = "Regina, `isSphere`", peers.regina_is_sphere, SMALL
    yield Race("`is_pl_sphere`", fresh, prove_sphere, *regina)


def our_time(race: Race, size: Size, limit: float) -> float | None:
    """Return the median of our times."""
    spheres.facets(size)
    return isolated(lambda: seconds(partial(race.prepare, size), race.call, RUNS), limit)


def _row(race: Race, limit: float) -> list[str]:
    times, ratios = [], []
    for size in race.sizes:
        own = our_time(race, size, limit)
        peer_limit = max(limit, race.patience * (own or 0))
        times.append((own, peer := race.peer_time(size, peer_limit)))
        # A peer that passes its limit counts as having taken just that long.
        ratios.append((peer or peer_limit) / (own or limit))
    at_least = "over " if any(peer is None for _, peer in times) else ""
    return [
        race.ours,
        race.peer,
        ", ".join(duration(own) for own, _ in times),
        ", ".join(duration(peer) for _, peer in times),
        f"{at_least}{statistics.geometric_mean(ratios):,.0f}×",
        f"{min(ratios):,.0f}×",
    ]


def run(limit: float) -> None:
    """Print the table of ratios."""
    print_table(
        f"Beside the peers, at {', '.join(map(spheres.name, SIZES))}; the last three at (3, 1,000)",
        ["Ours", "Peer", "Our times", "Its times", "Mean ratio", "Least"],
        (_row(race, limit) for race in _races()),
    )
