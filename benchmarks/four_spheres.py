"""Prove hard 4-spheres: those of Cappell and Shaneson in 60 s each, and an Akbulut–Kirby one."""

import math
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_spherecog import PackedComplex, is_pl_sphere, read_complex

from .measuring import duration, print_table
from .shrinking import cappell_shaneson

SECONDS, SEEDS = 60, 10


def outcome(K: Any, **options: Any) -> list[object]:
    """Return what is proved and checked, and in what time."""
    start = time.perf_counter()
    answer, why = is_pl_sphere(K, certificate=True, progress=False, **options)
    assert answer is not False
    is_topological = why.report().get("homeomorphic_to_sphere")
    shown = "True" if answer is True else "homeomorphic to S⁴" if is_topological else "Unknown"
    return [shown, duration(time.perf_counter() - start)]


def rows(seconds: float) -> Iterator[list[object]]:
    for name, size, text in cappell_shaneson():
        K = PackedComplex.from_signature(text, 4)
        yield [f"`{name}`", f"{size:,}", *outcome(K, effort=math.inf, timeout=seconds, seed=0)]


def run(limit: float) -> None:
    header = ["Sphere", "Pentachora", "Outcome", "Time"]
    print_table("Cappell–Shaneson spheres", header, rows(min(SECONDS, limit)))
    path = Path(os.environ["SPHERECOG_DATA"], "hard", "akbulut_kirby_3.txt.xz")
    K = read_complex(path, packed=True)
    print_table(
        "`akbulut_kirby_3` at the default effort",
        ["Seed", "Outcome", "Time"],
        ([seed, *outcome(K, seed=seed, timeout=limit)] for seed in range(SEEDS)),
    )
