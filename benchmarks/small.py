"""Complexes of about twenty facets: our time beside the time that Sage takes to construct them."""

import statistics
import time
from collections.abc import Iterator

from sage_spherecog import examples, is_pl_sphere
from sage_spherecog._runtime.sage import SimplicialComplex

from .measuring import duration, print_table

RUNS = 2000


def _pair(facets: list[list[int]]) -> tuple[float, float]:
    start = time.perf_counter()
    K = SimplicialComplex(facets)
    built = time.perf_counter()
    is_pl_sphere(K)
    return built - start, time.perf_counter() - built


def _rows() -> Iterator[list[object]]:
    from sage.topology import simplicial_complex_catalog as catalogue

    twisted = [[(i + j) % 9 for j in range(5) if j != gap] for i in range(9) for gap in (1, 2, 3)]
    complexes = {
        "Barnette's 3-sphere": catalogue.BarnetteSphere(),
        "A random 2-sphere": examples.random_sphere(2, 12, seed=1),
        "A random 4-sphere": examples.random_sphere(4, 9, seed=1),
        "The Klein bottle": catalogue.KleinBottle(),
        "The suspended projective plane": catalogue.RealProjectivePlane().suspension(),
        "The twisted S²-bundle over S¹": SimplicialComplex(twisted),
        "The complex projective plane": catalogue.ComplexProjectivePlane(),
    }
    for name, K in complexes.items():
        facets = [list(facet) for facet in K.facets()]
        # In turn, so that a change in the machine's speed affects both alike.
        built, decided = map(
            statistics.median, zip(*(_pair(facets) for _ in range(RUNS)), strict=True)
        )
        ratio = f"{decided / built:.1f}"
        yield [name, len(facets), is_pl_sphere(K), duration(decided), duration(built), ratio]


def run(limit: float) -> None:
    """Print the table of small complexes."""
    header = ["Complex", "Facets", "Answer", "`is_pl_sphere`", "Sage's constructor", "Ratio"]
    print_table("Small complexes", header, _rows())
