"""Spheres that random bistellar moves have made hard for discrete Morse theory."""

from itertools import combinations

import numpy as np

from .._complexes.packed import PackedComplex
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.options import check_integer, derive, resolve_seed
from .._runtime.sage import SimplicialComplex
from .._runtime.types import IntArray
from .._topology.moves.position import Position

# The kernel keeps a journal, so it is replaced after this many moves, or one for each facet.
_MOVES_AT_A_TIME = 50_000


def _heated(facets: IntArray, weights: list[int], count: int, seed: int) -> IntArray:
    """Return ``facets`` after ``count`` random moves, of which none removes a vertex."""
    watch = Watch()
    while count:
        vertex_count = int(facets.max()) + 1
        start = Position.start(facets, vertex_count, vertex_count)
        annealer = start.annealer(derive(seed, count), watch)
        batch = min(count, _MOVES_AT_A_TIME + len(facets))
        annealer.heat(np.array(weights, np.float64), batch)
        facets = np.sort(annealer.facets())
        count = count - batch if annealer.length else 0
    return facets


def scrambled_sphere(
    d: int = 3,
    zero_moves: int = 525,
    one_moves: int = 50_000,
    mixed_moves: int = 1_000_000,
    *,
    seed: int | None = None,
    packed: bool = False,
) -> SimplicialComplex | PackedComplex:
    r"""
    Return the boundary of a simplex after many random bistellar moves.

    It is a PL ``d``-sphere with ``d + 2 + zero_moves`` vertices. The defaults are the recipe of
    [JLLT2022]_ for a 3-sphere of about 50,000 facets on which Morse rounds fail.

    INPUT:

    - ``d`` -- (default: 3) the dimension, at least 2

    - ``zero_moves`` -- (default: 525) how many 0-moves come first; each adds a vertex

    - ``one_moves`` -- (default: 50,000) how many 1-moves follow; for ``d > 2`` each adds an edge

    - ``mixed_moves`` -- (default: a million) how many `k`-moves come last, each with `k` drawn
      from `1, \ldots, d - 1`

    - ``seed`` -- integer (default: drawn from Sage's random state)

    - ``packed`` -- boolean (default: ``False``); whether to return a ``PackedComplex``

    A move is left out when sampling finds no proper one of its kind.

    EXAMPLES::

        sage: from sage_spherecog import examples
        sage: examples.scrambled_sphere(3, 20, 30, 0).f_vector()
        [1, 25, 120, 190, 95]
        sage: K = examples.scrambled_sphere(4, 20, 100, 1000)
        sage: K.bistellar_simplification().f_vector()
        [1, 6, 15, 20, 15, 6]
    """
    d = check_integer(d, "the dimension d", 2)
    zero_moves = check_integer(zero_moves, "zero_moves", 0)
    one_moves = check_integer(one_moves, "one_moves", 0)
    mixed_moves = check_integer(mixed_moves, "mixed_moves", 0)
    seed = resolve_seed(seed)
    most_edges = min(one_moves, zero_moves**2 // 2)
    size = d + 2 + d * zero_moves + (d - 2) * most_edges
    limits.require(100 * size * (d + 1), f"a scrambled {d}-sphere with {size:,} facets")
    if zero_moves:
        # The kernel rests at the boundary of a simplex, so the first 0-move is made here.
        ridges = list(combinations(range(d + 1), d))
        facets = np.array([(*ridge, apex) for ridge in ridges for apex in (d + 1, d + 2)], np.int32)
        stages = [([1], zero_moves - 1), ([0, 1], one_moves), ([0] + [1] * (d - 1), mixed_moves)]
        for stage, (weights, count) in enumerate(stages):
            facets = _heated(facets, weights, count, derive(seed, stage))
    else:
        facets = np.array(list(combinations(range(d + 2), d + 1)), np.int32)
    K = PackedComplex(facets)
    return K if packed else K.simplicial_complex()
