"""Prove hard 4-spheres: those of Cappell and Shaneson in 60 s each, and an Akbulut–Kirby one."""

import math
import os
import time
from functools import partial
from pathlib import Path
from typing import Any

from sage_spherecog import PackedComplex, is_pl_sphere, read_complex

from .measuring import duration, on_each_core, print_table
from .shrinking import cappell_shaneson

SECONDS, SEEDS = 60, 10


def outcome(K: Any, **options: Any) -> list[object]:
    """Return what is proved and checked on one core, and in what time."""
    start = time.perf_counter()
    answer, why = is_pl_sphere(K, certificate=True, ncpus=1, progress=False, **options)
    assert answer is not False
    is_topological = why.report().get("homeomorphic_to_sphere")
    shown = "True" if answer is True else "homeomorphic to S⁴" if is_topological else "Unknown"
    return [shown, duration(time.perf_counter() - start)]


def _row_of_sphere(seconds: float, sphere: tuple[str, int, str]) -> list[object]:
    name, size, text = sphere
    K = PackedComplex.from_signature(text, 4)
    return [f"`{name}`", f"{size:,}", *outcome(K, effort=math.inf, timeout=seconds, seed=0)]


def _row_of_seed(limit: float, seed: int) -> list[object]:
    path = Path(os.environ["SPHERECOG_DATA"], "hard", "akbulut_kirby_3.txt.xz")
    return [seed, *outcome(read_complex(path, packed=True), seed=seed, timeout=limit)]


def run(limit: float) -> None:
    header = ["Sphere", "Pentachora", "Outcome", "Time"]
    rows = on_each_core(partial(_row_of_sphere, min(SECONDS, limit)), cappell_shaneson())
    print_table("Cappell–Shaneson spheres", header, rows)
    rows = on_each_core(partial(_row_of_seed, limit), range(SEEDS))
    print_table("`akbulut_kirby_3` at the default effort", ["Seed", "Outcome", "Time"], rows)
