"""Time the questions that only the fundamental group settles, without Regina's exact algorithm.

    python benchmarks/homology_spheres.py [--effort E] [--seed S] [--only TEXT] [--regina]

Each homology sphere of ``homology_spheres.tsv`` is subdivided twice, by Regina, and refuted; so is
its suspension. With ``SPHERECOG_DATA`` set, the homology 4-spheres of that folder follow, and
a knotted 5-sphere that shellings and Morse rounds leave open and a trivial group proves. Every
certificate is verified.
``--regina`` adds the time of Regina's ``isSphere`` on the same facets, which can take minutes each.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import regina
from numpy.typing import NDArray

from sage_spherecog import PackedComplex, is_pl_sphere, read_complex

ALL_BUT_REGINA = ["shelling", "homology", "morse", "bistellar", "fundamental_group"]
FOUR_MANIFOLDS = [
    "hard/binary_icosahedral_4_manifold.txt.xz",
    "library/contractible_non_5_ball_boundary",
]
TIMEOUT = 120


def subdivided_twice(signature: str) -> regina.Triangulation3:
    """Return the second barycentric subdivision, which is a simplicial complex."""
    triangulation = regina.Triangulation3.fromIsoSig(signature)
    triangulation.subdivide()
    triangulation.subdivide()
    return triangulation


def facets_of(triangulation: regina.Triangulation3) -> NDArray[Any]:
    """Return the vertices of each tetrahedron."""
    return np.array([[t.vertex(i).index() for i in range(4)] for t in triangulation.tetrahedra()])


def suspension(facets: NDArray[Any]) -> NDArray[Any]:
    """Return the facets of the join with two points."""
    poles = (np.full((len(facets), 1), facets.max() + k) for k in (1, 2))
    return np.vstack([np.hstack([facets, pole]) for pole in poles])


def cases(only: str) -> Iterator[tuple[str, PackedComplex, regina.Triangulation3 | None]]:
    """Yield the complexes whose names contain ``only``, with Regina's form in dimension 3."""
    with Path(__file__).with_suffix(".tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if only in row["name"]:
                triangulation = subdivided_twice(row["signature"])
                facets = facets_of(triangulation)
                yield row["name"], PackedComplex(facets), triangulation
                yield f"{row['name']} suspended", PackedComplex(suspension(facets)), None
    for name in FOUR_MANIFOLDS:
        if only in name and "SPHERECOG_DATA" in os.environ:
            path = Path(os.environ["SPHERECOG_DATA"], name)
            yield path.name.split(".")[0], read_complex(path, packed=True), None


def witness(certificate: Any) -> str:
    """Describe the last rule of a proof."""
    node = json.loads(certificate.to_json())["proof"]
    while inner := node.get("proof") or node.get("result"):
        node = inner
    return f"{node['degree']} sheets" if node["rule"] == "action" else str(node["rule"])


def knotted_5_sphere(data: Path, copies: int = 8) -> PackedComplex:
    """Return the join of a triangle's boundary with a connected sum of triple trefoil spheres."""
    summand = read_complex(data / "library" / "triple_trefoil", packed=True).facets()
    first, *rest = map(tuple, summand)
    facets = [[(0, v) for v in facet] for facet in (first, *rest)]
    for copy in range(1, copies):
        glued = dict(zip(first, facets.pop(), strict=True))
        facets += [[glued.get(v, (copy, v)) for v in facet] for facet in rest]
    return PackedComplex([[*facet, *edge] for facet in facets for edge in ("ab", "bc", "ac")])


def compare_steps(K: PackedComplex, effort: float, seed: int) -> None:
    """Print what shellings and Morse rounds make of a sphere, and what the group does."""
    for algorithm in (["shelling", "morse"], ["fundamental_group"]):
        start = time.perf_counter()
        answer, why = is_pl_sphere(
            K, certificate=True, algorithm=algorithm, effort=effort, seed=seed
        )
        seconds = time.perf_counter() - start
        if answer is False or (answer is True and not why.verify(K)):
            raise SystemExit("the answer for the knotted sphere, or its certificate, is wrong")
        name = f"knotted 5-sphere: {'+'.join(algorithm)}"
        print(f"{name:36}{K.f_vector()[-1]:8}{answer!s:>9}{'':11}{seconds:9.2f}")


def main() -> None:
    """Print a row for each complex, and fail if one was not refuted by the group."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--effort", type=float, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="run the cases whose names contain this")
    parser.add_argument("--regina", action="store_true", help="time Regina's isSphere too")
    options = parser.parse_args()
    print(
        f"{'complex':36}{'facets':>8}{'answer':>9}{'witness':>11}{'seconds':>9}{'CPU':>7}", end=""
    )
    print(f"{'Regina':>9}{'ratio':>8}" * options.regina)
    missed = 0
    for name, K, triangulation in cases(options.only):
        start, cpu = time.perf_counter(), time.process_time()
        answer, why = is_pl_sphere(
            K,
            certificate=True,
            algorithm=ALL_BUT_REGINA,
            effort=options.effort,
            seed=options.seed,
            timeout=TIMEOUT,
        )
        seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
        if answer is True or (answer is False and not why.verify(K)):
            raise SystemExit(f"{name}: the answer or its certificate is wrong")
        # Links may use any step, Regina's among them.
        missed += answer is not False or "Regina" in why.trusts
        row = f"{name:36}{K.f_vector()[-1]:8}{answer!s:>9}"
        row += f"{witness(why) if answer is False else '':>11}{seconds:9.2f}{cpu:7.2f}"
        if options.regina and triangulation is not None:
            start = time.perf_counter()
            triangulation.isSphere()
            peer = time.perf_counter() - start
            row += f"{peer:9.2f}{peer / seconds:8.1f}"
        print(row, flush=True)
    if options.only in "knotted 5-sphere" and "SPHERECOG_DATA" in os.environ:
        K = knotted_5_sphere(Path(os.environ["SPHERECOG_DATA"]))
        compare_steps(K, options.effort, options.seed)
    if missed:
        raise SystemExit(f"{missed} were not refuted by an action")


if __name__ == "__main__":
    main()
