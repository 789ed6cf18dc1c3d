"""The time to check a proof, beside the time to find it, on one core."""

import os
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sage_spherecog import Certificate, PackedComplex, examples, is_pl_sphere, read_complex
from sage_spherecog._complexes.witnesses import Moves
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.moves.position import Position

from . import spheres
from .measuring import duration, isolated, print_table, timed
from .ratios import SIZES

RUNS = 5
LONG_PROOF = 2_000_000


def _accepted_in(why: Certificate, K: Any) -> float:
    seconds, refusal = timed(partial(why.refusal, K))
    assert refusal is None, refusal
    return seconds


def _measure(facets: Any, algorithm: str | None) -> list[float]:
    """Return the median times of the search, of the default check, and of ``verify``."""

    def search(seed: int) -> tuple[PackedComplex, Certificate]:
        K = PackedComplex(facets)
        options = {"algorithm": algorithm, "seed": seed, "ncpus": 1, "effort": 100}
        return K, is_pl_sphere(K, certificate=True, check=False, **options)[1]

    times = []
    for seed in range(RUNS):
        searched, (K, why) = timed(partial(search, seed))
        times.append((searched, _accepted_in(why, K), _accepted_in(why, facets)))
    return list(map(statistics.median, zip(*times, strict=True)))


def _cases() -> Iterator[tuple[str, Any, str | None]]:
    for algorithm, sizes in (("shelling", SIZES), ("morse", SIZES), ("bistellar", SIZES[:2])):
        for size in sizes:
            yield f"{spheres.name(size)}, {algorithm}", spheres.array(size), algorithm
    if "SPHERECOG_DATA" in os.environ:
        path = Path(os.environ["SPHERECOG_DATA"], "hard", "scrambled_3_sphere.txt.xz")
        scrambled = read_complex(path, packed=True)
    else:  # one by the same recipe, that of Joswig, Lofano, Lutz and Tsuruga
        scrambled = examples.scrambled_sphere(seed=1, packed=True)
    yield "`scrambled_3_sphere`", np.random.default_rng(0).permutation(scrambled._blocks[0]), None


def _rows(limit: float) -> Iterator[list[str]]:
    ratios = []
    for name, facets, algorithm in _cases():
        times = isolated(partial(_measure, facets, algorithm), limit)
        if times is None:
            yield [name, duration(None), "", "", "", ""]
            continue
        ratios.append([checked / times[0] for checked in times[1:]])
        yield [name, *map(duration, times), *(f"{ratio:.2f}" for ratio in ratios[-1])]
    for name, summary in (("Geometric mean", statistics.geometric_mean), ("Worst", max)):
        yield [
            name,
            "",
            "",
            "",
            *(f"{summary(column):.2f}" for column in zip(*ratios, strict=True)),
        ]


def _long_proof(size: spheres.Size) -> list[str]:
    """Check a random walk, and its way back, as a proof that ends in a shelling."""
    K, span = PackedComplex(spheres.facets(size)), size[0] + 2
    start = Position.start(K._blocks[0], size[1], size[1])
    annealer, weights = start.annealer(1, Watch()), np.zeros(size[0] + 1)
    while annealer.length < LONG_PROOF // 2:
        # Moves that keep the vertices, in the one direction or the other, so that the size stays.
        weights[:] = 0
        weights[1 if len(annealer.facets()) <= start.size else size[0] - 1] = 1
        annealer.heat(weights, 500)
    there = annealer.journal()[: LONG_PROOF // 2]
    back = np.empty_like(there)
    back[:, 0], back[:, 1:] = span - there[::-1, 0], there[::-1, :0:-1]
    shelling = is_pl_sphere(K, certificate=True, algorithm="shelling", seed=0)[1]._proof
    proof = {"rule": "moves", "moves": Moves(np.concatenate([there, back])), "result": shelling}
    why = Certificate._new(
        claim="sphere", answer=True, dimension=size[0], vertices=K._labels, proof=proof
    )
    stored = Certificate.from_json(why.to_json())
    return [spheres.name(size), *(duration(_accepted_in(each, K)) for each in (why, stored))]


def run(limit: float) -> None:
    """Print the table of checks beside searches, and the time for a long proof."""
    header = ["Proof", "Search", "Default check", "`verify`", "Check / search", "`verify` / search"]
    print_table("Checking beside searching, from an array", header, _rows(limit))
    print_table(
        f"Checking {LONG_PROOF:,} moves",
        ["Sphere", "As found", "After `from_json`"],
        (isolated(partial(_long_proof, size), limit) or [duration(None)] for size in SIZES[:2]),
    )
