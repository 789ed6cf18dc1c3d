"""Decide five complexes, and print the answer, the reason and the time for each."""

import textwrap
import time
from collections.abc import Iterator
from typing import Any

from sage_spherecog import examples, is_pl_sphere


def complexes() -> Iterator[tuple[str, Any]]:
    from sage.topology import simplicial_complex_catalog as catalogue

    poincare = catalogue.PoincareHomologyThreeSphere()
    yield "A random 3-sphere", examples.random_sphere(3, 100_000, seed=0, packed=True)
    yield "A random 6-sphere", examples.random_sphere(6, 100, seed=0, packed=True)
    yield "The Poincaré sphere", poincare
    yield "Its double suspension, which is homeomorphic to the 5-sphere", poincare.suspension(2)
    yield "The K3 surface", catalogue.K3Surface()


def main() -> None:
    for title, K in complexes():
        print(f"{title}: {len(K.vertices()):,} vertices, {len(K.facets()):,} facets", flush=True)
        start = time.perf_counter()
        answer, reason = is_pl_sphere(K, certificate=True, seed=0)
        seconds = time.perf_counter() - start
        print(f"  answer  {answer}")
        print(textwrap.fill(f"  reason  {reason}", 100, subsequent_indent=" " * 10))
        print(f"  time    {seconds:.3f} s\n", flush=True)


if __name__ == "__main__":
    main()
