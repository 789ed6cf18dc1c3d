"""One Morse round on the complexes that were at, or beyond, the limit of the paper's machine."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

from sage_spherecog import examples, random_discrete_morse

from .measuring import duration, forget_peak, isolated, memory, print_table

GIANTS: dict[str, Callable[[], Any]] = {
    "The 25-simplex": lambda: [range(26)],
    "The fifth subdivision of ∂Δ⁴": lambda: examples.barycentric_subdivision(
        list(combinations(range(5), 4)), 5, packed=True
    ),
}


def _round(build: Callable[[], Any]) -> list[str]:
    forget_peak()
    start = time.perf_counter()
    vector = random_discrete_morse(build(), seed=0).vector()
    elapsed = time.perf_counter() - start
    return [duration(elapsed), f"{memory('VmHWM') / 1e9:.1f} GB", f"{sum(vector):,}"]


def _rows(limit: float) -> Iterator[list[str]]:
    for name, build in GIANTS.items():
        yield [name, *(isolated(partial(_round, build), limit) or [duration(None), "", ""])]


def run(limit: float) -> None:
    """Print the time and the peak memory of the whole process, construction included."""
    header = ["Complex", "Time", "Peak memory", "Critical cells"]
    print_table("One Morse round on a giant", header, _rows(limit))
