"""What a second core gains."""

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

from sage_spherecog import PackedComplex, discrete_morse_spectrum, is_combinatorial_manifold

from . import spheres
from .measuring import duration, print_table, seconds

RUNS = 7


def _manifold(ncpus: int, K: Any, seed: int) -> None:
    assert is_combinatorial_manifold(K, seed=seed, ncpus=ncpus) is True


def _spectrum(ncpus: int, K: Any, seed: int) -> None:
    discrete_morse_spectrum(K, 100, seed=seed, ncpus=ncpus)


def _rows() -> Iterator[list[str]]:
    tasks = [
        (
            "`is_combinatorial_manifold`",
            _manifold,
            [(3, 100_000), (4, 10_000), (5, 1_000), (6, 500)],
        ),
        ("`discrete_morse_spectrum`, 100 rounds", _spectrum, [(3, 10_000), (5, 300)]),
    ]
    for name, task, sizes in tasks:
        for size in sizes:
            K = PackedComplex(spheres.array(size))
            # In turn, so that a change in the machine's speed affects both alike.
            times = [
                [seconds(lambda _, K=K: K, partial(task, n), 1) for n in (1, 2)]
                for _ in range(RUNS)
            ]
            one, two = map(statistics.median, zip(*times, strict=True))
            yield [name, spheres.name(size), duration(one), duration(two), f"{one / two:.2f}×"]


def run(limit: float) -> None:
    """Print the times on one core and on two."""
    print_table("Two cores", ["Task", "Sphere", "One core", "Two cores", "Gain"], _rows())
