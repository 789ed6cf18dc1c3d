"""Gaifullin's 16-manifold on 27 vertices, with and without its symmetry group of order 351.

The file is looked for in the folder that ``SPHERECOG_DATA`` names. The run without the group comes
last and takes minutes; it is given up after ten times the limit.
"""

import math
import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sage_spherecog as ours

from .measuring import duration, isolated, memory, print_table

#: The cycles of two permutations that generate the group, from arXiv:2207.08507.
_CYCLES = [
    [tuple(range(1, 14)), tuple(range(14, 27))],
    [
        *[(1, 14, 27), (2, 4, 10), (3, 22, 13), (5, 6, 21), (7, 25, 11)],
        *[(8, 19, 18), (9, 16, 26), (12, 20, 24), (15, 23, 17)],
    ],
]
SYMMETRY = [
    {cycle[i - 1]: v for cycle in cycles for i, v in enumerate(cycle)} for cycles in _CYCLES
]


def manifold(file: Path) -> NDArray[np.int32]:
    """Return the facets, on the vertices 1, ..., 27. The file has one of each orbit."""
    rows = [row for row in file.read_text().split() if len(row) == 27]
    facets = [frozenset(v for v, bit in enumerate(row, 1) if bit == "1") for row in rows]
    seen = set(facets)
    for facet in facets:
        for image in (frozenset(map(images.get, facet, facet)) for images in SYMMETRY):
            if image not in seen:
                seen.add(image)
                facets.append(image)
    return np.array(list(map(sorted, facets)), np.int32)


def link(facets: NDArray[np.int32], face: list[int]) -> NDArray[np.int32]:
    """Return the facets of the link of ``face``."""
    star = facets[np.isin(facets, face).sum(axis=1) == len(face)]
    others: NDArray[np.int32] = star[~np.isin(star, face)]
    return others.reshape(len(star), -1)


def _measure(question: Callable[..., Any], K: NDArray[np.int32]) -> list[str]:
    start = time.perf_counter()
    answer, why = question(K, certificate=True, seed=0, ncpus=2)
    spent = time.perf_counter() - start
    peak, size = memory("VmHWM"), len(why.to_json())
    return [str(answer), duration(spent), f"{peak / 1e6:.0f} MB", f"{size / 1e3:,.1f} kB"]


def _rows(K: NDArray[np.int32], limit: float) -> Iterator[list[str]]:
    is_manifold = ours.is_combinatorial_manifold
    cases: list[tuple[str, Callable[..., Any], NDArray[np.int32], float]] = [
        ("`is_pl_sphere` of a 12-dimensional link", ours.is_pl_sphere, link(K, [1, 2, 3, 4]), 1),
        ("`is_pl_sphere`", ours.is_pl_sphere, K, 1),
        (
            "`is_combinatorial_manifold`, with the group",
            partial(is_manifold, symmetry=SYMMETRY),
            K,
            1,
        ),
        ("The same without it, `effort=oo`", partial(is_manifold, effort=math.inf), K, 10),
    ]
    for name, question, facets, patience in cases:
        found = isolated(partial(_measure, question, facets), patience * limit)
        yield [name, f"{len(facets):,}", *(found or ["", duration(None), "", ""])]


def run(limit: float) -> None:
    """Print the table. Each time includes the check, and the memory is the whole process's."""
    if "SPHERECOG_DATA" not in os.environ:
        print("\nSet SPHERECOG_DATA to the folder of test data, for Gaifullin's manifold.")
        return
    K = manifold(Path(os.environ["SPHERECOG_DATA"], "hard", "like_OP2_27_K1.dat"))
    header = ["Question", "Facets", "Answer", "Time", "Peak memory", "Certificate"]
    print_table("Gaifullin's 16-manifold, on two cores", header, _rows(K, limit))
