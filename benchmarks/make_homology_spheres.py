"""Write the table ``homology_spheres.tsv``: homology 3-spheres that are not the 3-sphere.

Run it in an environment of its own, with SnapPy and Regina:

    python benchmarks/make_homology_spheres.py > benchmarks/homology_spheres.tsv

A 1/n surgery on a non-trivial knot has the homology of the 3-sphere, and for n other than 0 is
not the 3-sphere (Gordon and Luecke 1989). Nor is a Brieskorn sphere. The knots are drawn at random
from SnapPy's tables, and none is left out afterwards.
"""

from __future__ import annotations

import math
import random

import regina
import snappy

BRIESKORN = [(2, 3, 5), (2, 3, 7), (2, 3, 11), (2, 5, 7), (3, 4, 5), (4, 5, 7)]
KNOTS_PER_CROSSING_NUMBER = {4: 1, 5: 1, 6: 2, 7: 2, 8: 3, 9: 3, 10: 4, 11: 6, 12: 8}


def brieskorn_sphere(orders: tuple[int, int, int]) -> regina.Triangulation3:
    """Return the Seifert space with these fibres whose Euler number is 1 / (p q r)."""
    product = math.prod(orders)
    space = regina.SFSpace()
    numerator = 0
    for order in orders:
        twist = pow(product // order, -1, order)
        space.insertFibre(order, twist)
        numerator += twist * (product // order)
    space.insertFibre(1, (1 - numerator) // product)
    return space.construct()


def surgery(knot: snappy.Manifold, n: int) -> regina.Triangulation3:
    """Return the result of 1/n surgery on a knot, given by its exterior."""
    knot.dehn_fill((1, n))
    return regina.Triangulation3(knot.filled_triangulation()._to_string())


def print_row(name: str, triangulation: regina.Triangulation3) -> None:
    """Print the signature of a closed manifold with trivial first homology."""
    triangulation.simplify()
    if not (triangulation.isClosed() and triangulation.homology().isTrivial()):
        raise ValueError(f"{name} is no homology sphere")
    print(name, triangulation.isoSig(), sep="\t")


def main() -> None:
    """Print the table."""
    print("name\tsignature")
    for orders in BRIESKORN:
        print_row("Sigma({},{},{})".format(*orders), brieskorn_sphere(orders))
    stream = random.Random(0)
    for crossings, count in KNOTS_PER_CROSSING_NUMBER.items():
        table = snappy.HTLinkExteriors(knots_vs_links="knots", crossings=crossings)
        for index in sorted(stream.sample(range(len(table)), count)):
            knot, n = table[index], stream.choice([-3, -2, -1, 1, 2, 3])
            print_row(f"{knot.name()}({n // abs(n)}/{abs(n)})", surgery(knot, n))


if __name__ == "__main__":
    main()
