"""Time the spheres that only bistellar moves settle, and the check of their certificates.

    python -m benchmarks.hard_spheres [--seeds N] [--timeout SECONDS] [--only TEXT] [--ncpus N]

The effort is unbounded and Regina is not used. With ``SPHERECOG_DATA`` set, the hard spheres of
that folder follow the constructed ones.
"""

import argparse
import json
import os
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from sage_spherecog import examples, is_pl_sphere, read_complex

from .measuring import duration, print_table

ALL_BUT_REGINA = ["shelling", "homology", "morse", "bistellar", "fundamental_group"]
FILES = [
    "library/triple_trefoil",
    "library/triple_trefoil_bsd",
    "library/nc_sphere",
    "hard/scrambled_3_sphere.txt.xz",
    "hard/akbulut_kirby_3.txt.xz",
    "hard/akbulut_kirby_4.txt.xz",
]


def cases() -> Iterator[tuple[str, Callable[[], Any]]]:
    """Yield the name of each sphere, and a function that makes it."""
    for recipe in (3, 525, 50_000), (4, 140, 4_700), (5, 100, 3_200):
        make = partial(examples.scrambled_sphere, *recipe, seed=1, packed=True)
        yield f"scrambled_sphere{recipe}", make
    yield "akbulut_kirby_sphere(3)", partial(examples.akbulut_kirby_sphere, 3, packed=True)
    if folder := os.environ.get("SPHERECOG_DATA"):
        for file in FILES:
            yield file, partial(read_complex, Path(folder, file), packed=True)


def row(name: str, K: Any, arguments: argparse.Namespace) -> list[object]:
    """Search under each seed, and verify the certificate that has the most moves."""
    times, proofs = [], []
    for seed in range(arguments.seeds):
        start = time.perf_counter()
        answer, why = is_pl_sphere(
            K,
            certificate=True,
            algorithm=ALL_BUT_REGINA,
            effort=float("inf"),
            timeout=arguments.timeout,
            seed=seed,
            ncpus=arguments.ncpus,
        )
        times.append(time.perf_counter() - start)
        assert answer is not False
        if answer is True:
            proofs.append((len(json.loads(why.to_json())["proof"].get("moves", ())), seed, why))
    cells = [f"`{name}`", f"{len(K.facets()):,}", f"{len(proofs)} of {len(times)}"]
    cells += [duration(statistics.median(times)), duration(max(times))]
    if not proofs:
        return [*cells, "", ""]
    moves, _, why = max(proofs)
    start = time.perf_counter()
    assert why.verify(K)
    return [*cells, f"{moves:,}", duration(time.perf_counter() - start)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hard_spheres", description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=1800, help="seconds for one search")
    parser.add_argument("--only", default="", help="run the spheres whose name has this text")
    parser.add_argument("--ncpus", type=int, default=2)
    arguments = parser.parse_args()
    print_table(
        "Hard spheres",
        ["Sphere", "Facets", "True", "Median", "Slowest", "Most moves", "Their check"],
        (row(name, make(), arguments) for name, make in cases() if arguments.only in name),
    )


if __name__ == "__main__":
    main()
