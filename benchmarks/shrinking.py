"""Shrink the Cappell–Shaneson spheres, beside Regina's ``simplify``. Each has 10 s and one core."""

import itertools
import lzma
import math
import os
import statistics
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from sage_spherecog import PackedComplex, bistellar_simplification

from .measuring import duration, on_each_core, print_table

SECONDS = 10


def cappell_shaneson() -> list[tuple[str, int, str]]:
    """Return the name, the size and the signature of each sphere, the smallest first."""
    path = Path(os.environ["SPHERECOG_DATA"], "hard", "cappell_shaneson.tsv.xz")
    with lzma.open(path, "rt") as file:
        rows = [line.split() for line in file][1:]
    return sorted(((name, int(size), text) for name, _, size, text in rows), key=lambda row: row[1])


def with_regina(text: str, seconds: float) -> tuple[int, float]:
    """Return the size that calls begun within ``seconds`` reach, and when it was first reached."""
    import regina

    triangulation = regina.Triangulation4.fromIsoSig(text)
    start, best = time.perf_counter(), (triangulation.size(), 0.0)
    while time.perf_counter() - start < seconds:
        triangulation.simplify()
        best = min(best, (triangulation.size(), time.perf_counter() - start))
    return best


def with_ours(K: PackedComplex, effort: float, timeout: float) -> tuple[int, float]:
    """Return the size reached and the time, which includes the proof that ``K`` is a manifold."""
    start = time.perf_counter()
    smaller = bistellar_simplification(K, effort=effort, timeout=timeout, seed=0, progress=False)
    return len(smaller._gluing.sizes), time.perf_counter() - start


def time_to_reach(K: PackedComplex, size: int, seconds: float) -> float:
    """Return the time of the first of ever longer runs that ends at ``size`` or below."""
    reached, elapsed = with_ours(K, 0, seconds)
    for step in itertools.count(1):
        if reached <= size or elapsed >= seconds:
            break
        reached, elapsed = with_ours(K, math.inf, min(seconds, 1.2 * elapsed + 0.001 * step))
    return elapsed if reached <= size else math.inf


def race(seconds: float, sphere: tuple[str, int, str]) -> tuple[int, float, int, float]:
    """Return Regina's size and time, our size, and our time to Regina's size."""
    K = PackedComplex.from_signature(sphere[2], 4)
    theirs, their_time = with_regina(sphere[2], seconds)
    return theirs, their_time, with_ours(K, math.inf, seconds)[0], time_to_reach(K, theirs, seconds)


def rows(seconds: float) -> Iterator[list[object]]:
    factors, no_larger, spheres = [], 0, cappell_shaneson()
    results = on_each_core(partial(race, seconds), spheres)
    for (name, size, _), (theirs, their_time, ours, our_time) in zip(spheres, results, strict=True):
        no_larger += ours <= theirs
        # Where Regina gains nothing, there is no time to compare with.
        factors += [their_time / our_time] * (theirs < size and our_time < math.inf)
        times = [duration(their_time), duration(our_time if our_time < math.inf else None)]
        yield [f"`{name}`", f"{size:,}", theirs, ours, *times, f"{their_time / our_time:.0f}"]
    mean = f"{statistics.geometric_mean(factors):.0f}"
    yield ["All; geometric mean", "", "", f"{no_larger} no larger", "", "", mean]


def run(limit: float) -> None:
    header = [
        "Sphere",
        "Pentachora",
        "Regina",
        "Ours",
        "Regina's time",
        "Ours to its size",
        "Ratio",
    ]
    print_table("Shrinking gluings", header, rows(min(SECONDS, limit)))
