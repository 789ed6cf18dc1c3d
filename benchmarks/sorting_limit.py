"""The checked answer beside one sort of the ridges.

Any proof has to pair the ridges. So the limit is taken to be one ``numpy.argsort`` of a random
64-bit key for each pair of a facet and one of its ridges.
"""

import statistics
from functools import partial

import numpy as np

from . import ratios, spheres
from .measuring import duration, forget_peak, isolated, memory, print_table, seconds
from .spheres import Size

SIZES = [(3, 100_000), (4, 10_000), (6, 500), (7, 130)]
SEEDS = 7


def _pair_of_times(size: Size, seed: int) -> tuple[float, float]:
    """One right after the other, so that a change in the machine's speed affects both."""
    facets = spheres.array(size, seed)
    keys = np.random.default_rng(seed).integers(2**63, size=facets.size, dtype=np.uint64)
    return (
        seconds(lambda _: facets, lambda K, _: ratios.prove_sphere(K, seed), 1),
        seconds(lambda _: keys, lambda K, _: np.argsort(K), 1),
    )


def _row(size: Size) -> list[str]:
    facets = spheres.array(size)
    before = forget_peak()
    ratios.prove_sphere(facets, 0)
    peak = memory("VmHWM") - before
    times = [_pair_of_times(size, seed) for seed in range(SEEDS)]
    quotients = [own / sort for own, sort in times]
    return [
        *(duration(statistics.median(column)) for column in zip(*times, strict=True)),
        f"{statistics.median(quotients):.1f}",
        f"{max(quotients):.1f}",
        f"{peak / len(facets):.0f}",
    ]


def run(limit: float) -> None:
    """Print the medians over seeds, on one core and from an array."""
    header = ["Sphere", "Facets", "Checked answer", "`argsort`", "Ratio", "Worst", "Bytes a facet"]
    rows = (
        [spheres.name(size), f"{len(spheres.facets(size)):,}"]
        + (isolated(partial(_row, size), limit) or [duration(None)] * 5)
        for size in SIZES
    )
    print_table("Close to the limit", header, rows)
