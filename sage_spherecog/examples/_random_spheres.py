"""Boundaries of random polytopes."""

import math

import numpy as np

from .._complexes.packed import PackedComplex
from .._runtime import limits, sidecar
from .._runtime.options import check_integer, resolve_seed
from .._runtime.sage import SimplicialComplex
from .._runtime.types import IntArray
from ._hull import hull_facets

# Qhull cannot be interrupted. Below this many vertices of facets it needs well under a second.
_QUICK = 150_000
_ATTEMPTS = 5


def _expected_facets(d: int, n: int) -> float:
    """Return the mean number of facets, by Blaschke and Petkantschin's formula.

    The hyperplane through ``d + 1`` points cuts off a cap whose angle has a density proportional
    to ``sin^(d^2 - 1)``, and they span a facet if one of its two sides holds no other point.
    """
    from scipy.special import betainc, logsumexp

    edges = np.geomspace(1e-3 / n, math.pi, 4000)
    angle = (edges[1:] + edges[:-1]) / 2
    weight = np.log(np.diff(edges)) + (d * d - 1) * np.log(np.sin(angle))
    outside = np.log(np.maximum(betainc(d / 2, d / 2, np.cos(angle / 2) ** 2), 1e-300))
    chance = logsumexp(weight + (n - d - 1) * outside) - logsumexp(weight)
    subsets = math.lgamma(n + 1) - math.lgamma(d + 2) - math.lgamma(n - d)
    return 2 * math.exp(min(subsets + chance, 600))


def _random_facets(d: int, n: int, random: np.random.Generator) -> IntArray:
    if d <= 1:  # here only the order of the points matters, and it is uniformly random
        order = random.permutation(n).astype(np.int32)
        return np.column_stack([order, np.roll(order, 1)][: d + 1])
    entries = _expected_facets(d, n) * (d + 1)
    limits.require(entries * (60 + 240 / (d + 1)), f"a random {d}-sphere with {n:,} vertices")
    for _ in range(_ATTEMPTS):
        points = random.standard_normal((n, d + 1))
        points /= np.linalg.norm(points, axis=1, keepdims=True)
        facets: IntArray
        if entries < _QUICK:
            facets = hull_facets(points)
        else:
            facets = sidecar.call(f"{hull_facets.__module__}:hull_facets", points, standalone=True)
        if np.bincount(facets.ravel(), minlength=n).all():  # the joggle can push a point inside
            return facets
    raise ValueError(f"{n:,} points on the {d}-sphere lie too close for floating-point numbers")


def random_sphere(
    d: int, n: int, *, seed: int | None = None, packed: bool = False
) -> SimplicialComplex | PackedComplex:
    r"""
    Return the boundary of the convex hull of ``n`` uniformly random points on the ``d``-sphere.

    It is a PL ``d``-sphere on the vertices ``0, ..., n - 1``.

    INPUT:

    - ``d`` -- the dimension

    - ``n`` -- the number of vertices, at least ``d + 2``

    - ``seed`` -- integer (default: drawn from Sage's random state)

    - ``packed`` -- boolean (default: ``False``); whether to return a ``PackedComplex``

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: examples.random_sphere(2, 100).f_vector()
        [1, 100, 294, 196]
        sage: examples.random_sphere(4, 20, seed=1) == examples.random_sphere(4, 20, seed=1)
        True
    """
    d = check_integer(d, "the dimension d", 0)
    n = check_integer(n, f"the number of vertices of a {d}-sphere", d + 2)
    if d == 0 and n > 2:
        raise ValueError(f"the 0-sphere has 2 vertices, not {n}")
    limits.require_index(n, "vertices")
    limits.require(32 * n * (d + 1), f"a random {d}-sphere with {n:,} vertices")
    K = PackedComplex(_random_facets(d, n, np.random.default_rng(resolve_seed(seed))))
    return K if packed else K.simplicial_complex()
