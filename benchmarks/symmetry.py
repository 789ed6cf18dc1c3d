"""What ``symmetry=`` gains on the Coxeter complexes of the symmetric groups, on one core."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations
from typing import Any

import numpy as np

import sage_spherecog as ours

from .measuring import duration, isolated, print_table, seconds

RUNS = 3


def coxeter_complex(n: int) -> tuple[ours.PackedComplex, list[dict[int, int]]]:
    """Return the chains of proper subsets of n points, as masks, and two generators of S_n."""
    orders = np.array(list(permutations(range(n))), np.int32)
    chains = np.cumsum(1 << orders[:, :-1], axis=1)
    generators = [
        {s: sum(1 << image[i] for i in range(n) if s >> i & 1) for s in range(1, 2**n - 1)}
        for image in ([1, 0, *range(2, n)], [*range(1, n), 0])
    ]
    return ours.PackedComplex(chains), generators


def _measure(K: ours.PackedComplex, symmetry: Any) -> float:
    def prove(K: ours.PackedComplex, seed: int) -> None:
        assert ours.is_combinatorial_manifold(K, symmetry=symmetry, seed=seed, ncpus=1) is True

    return seconds(lambda run: K, prove, RUNS)


def _rows(limit: float) -> Iterator[list[object]]:
    for n in (7, 8, 9):
        K, generators = coxeter_complex(n)
        plain, helped = (isolated(partial(_measure, K, g), limit) for g in (None, generators))
        gain = f"{plain / helped:.1f}×" if plain and helped else ""
        sizes = f"{len(K._blocks[0]):,}", len(K.vertices()), n - 1
        yield [K.dimension(), *sizes, duration(plain), duration(helped), gain]


def run(limit: float) -> None:
    """Print the times of the checked answer."""
    header = ["Dimension", "Facets", "Vertices", "Orbits", "Without", "With `symmetry=`", "Gain"]
    print_table("`is_combinatorial_manifold` on Coxeter complexes", header, _rows(limit))
