"""Complexes for the tests of the fundamental group and of Regina, as lists of facets."""

import handmade as h
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import PackedComplex, examples, read_complex

POINCARE = PackedComplex(catalogue.PoincareHomologyThreeSphere().facets())._blocks[0].tolist()


def pinched_sphere():
    """Return a 3-sphere with two distant vertices identified."""
    sphere = examples.barycentric_subdivision(h.cross_polytope(3), packed=True)._blocks[0].tolist()
    near = [{w for facet in sphere if v in facet for w in facet} for v in range(80)]
    far = next(v for v in range(80) if near[0].isdisjoint(near[v]))
    return [[0 if v == far else v - (v > far) for v in facet] for facet in sphere]


def knotted_sphere(data, copies):
    """Return a connected sum of 3-spheres that each have a triple trefoil on three edges."""
    summand = read_complex(data / "library" / "triple_trefoil", packed=True)._blocks[0].tolist()
    facets = list(summand)
    for _ in range(copies - 1):
        glued = dict(zip(summand[0], facets.pop(), strict=True))
        others = sorted({v for facet in summand for v in facet} - glued.keys())
        glued |= {v: k for k, v in enumerate(others, h.vertex_count(facets))}
        facets += [[glued[v] for v in facet] for facet in summand[1:]]
    return facets
