import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from sage.groups.free_group import FreeGroup
from sage.groups.perm_gps.permgroup_named import CyclicPermutationGroup
from sage.misc.randstate import set_random_seed
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import PackedComplex, TooLargeError, examples
from sage_spherecog.examples._random_spheres import _expected_facets


def ridge_degrees(K):
    facets = [tuple(sorted(facet)) for facet in K.facets()]
    return Counter(Counter(r for f in facets for r in combinations(f, len(f) - 1)).values())


def euler_characteristic(K):
    return sum((-1) ** k * count for k, count in enumerate(K.f_vector()[1:]))


@pytest.mark.parametrize(
    ("d", "n"), [(0, 2), (1, 9), (2, 4), (2, 300), (3, 7000), (5, 40), (9, 13)]
)
def test_random_spheres(d, n):
    K = examples.random_sphere(d, n, seed=5, packed=True)
    assert (K.dimension(), K.vertices()) == (d, tuple(range(n)))
    assert set(ridge_degrees(K)) == {2}
    assert euler_characteristic(K) == 1 + (-1) ** d


def test_random_spheres_follow_the_seed():
    assert examples.random_sphere(3, 30, seed=1) == examples.random_sphere(3, 30, seed=1)
    assert examples.random_sphere(3, 30, seed=1) != examples.random_sphere(3, 30, seed=2)
    set_random_seed(4)
    first = examples.random_sphere(3, 30)
    set_random_seed(4)
    assert first == examples.random_sphere(3, 30) != examples.random_sphere(3, 30)


def test_the_expected_number_of_facets():
    assert _expected_facets(2, 1000) == pytest.approx(2 * 1000 - 4, rel=0.01)  # Euler
    assert _expected_facets(7, 9) == pytest.approx(9, rel=0.01)
    # Meijering's density of Delaunay tetrahedra.
    assert _expected_facets(3, 10**6) == pytest.approx(24 * math.pi**2 / 35 * 10**6, rel=0.01)


@pytest.mark.parametrize(
    "facets", [[[0, 1, 2, 3]], [["a", "b", "c"], ["c", (1, 2)], [7]], [[1], [2]], []]
)
def test_subdivision_agrees_with_sage(facets):
    numbers = {v: i for i, v in enumerate({v for facet in facets for v in facet})}
    K = SimplicialComplex([[numbers[v] for v in facet] for facet in facets])
    expected = K.barycentric_subdivision() if facets else K
    assert examples.barycentric_subdivision(facets).is_isomorphic(expected)
    assert examples.barycentric_subdivision(facets, 0, packed=True) == PackedComplex(facets)


def test_iterated_subdivision():
    K = examples.barycentric_subdivision(combinations(range(5), 4), 3, packed=True)
    assert K.f_vector() == [1, 12600, 81720, 138240, 69120]  # as in the paper


def test_a_gluing_is_simplicial_after_two_subdivisions():
    lens_space = PackedComplex.from_signature("bkaajj", 3)
    K = examples.barycentric_subdivision(lens_space, 2, packed=True)
    assert len(K.facets()) == 24**2
    assert K.morse_homology()[1].invariants() == (4,)
    with pytest.raises(ValueError, match="two subdivisions"):
        examples.barycentric_subdivision(lens_space)


@pytest.mark.parametrize(("k", "vertices"), [(1, 8), (2, 9), (3, 9), (4, 12), (7, 21)])
def test_saw_blades(k, vertices):
    K = examples.saw_blade(k)
    assert len(K.vertices()) == vertices
    degrees = ridge_degrees(K)
    assert set(degrees) == {2, 3}
    assert degrees[3] == max(k, 3)
    assert K.is_acyclic()
    assert K.fundamental_group().order() == 1


def presentations():
    F, (a, b) = FreeGroup(2), FreeGroup(2).gens()
    return [
        (FreeGroup(0), 2, []),
        (FreeGroup(1), 0, [0]),
        (F / [a, b**3], 2, [3]),
        (F / [a * b / a / b], 0, [0, 0]),
        (F / [a * b, F.one()], 2, [0]),
        (CyclicPermutationGroup(2), 2, [2]),
    ]


@pytest.mark.parametrize("case", range(6))
def test_presentation_manifolds(case):
    G, euler, abelian_invariants = presentations()[case]
    M = examples.presentation_manifold(G, packed=True)
    assert M.dimension() == 4
    assert M.is_combinatorial_manifold() is True
    assert euler_characteristic(M) == euler
    assert list(M.morse_homology()[1].invariants()) == abelian_invariants


def test_the_manifold_has_the_whole_group_and_not_only_its_homology():
    a, b = FreeGroup(2).gens()
    M = examples.presentation_manifold(FreeGroup(2) / [a**2, b**3, (a * b) ** 2], packed=True)
    assert M.morse_fundamental_group().order() == 6


def test_akbulut_kirby_spheres():
    M = examples.akbulut_kirby_sphere(3, packed=True)
    assert M.is_combinatorial_manifold() is True
    assert [group.invariants() for group in M.morse_homology().values()] == [()] * 4 + [(0,)]


@pytest.mark.parametrize(
    ("function", "arguments", "error"),
    [
        (examples.random_sphere, (3, 4), ValueError),
        (examples.random_sphere, (0, 3), ValueError),
        (examples.random_sphere, (-1, 3), ValueError),
        (examples.random_sphere, (2.5, 9), TypeError),
        (examples.random_sphere, (3, 10**12), TooLargeError),
        (examples.random_sphere, (30, 200), TooLargeError),
        (examples.barycentric_subdivision, ([[0, 1]], -1), ValueError),
        (examples.barycentric_subdivision, ([[0, 1]], 10**9), TooLargeError),
        (examples.barycentric_subdivision, (np.arange(500).reshape(1, -1),), TooLargeError),
        (examples.saw_blade, (0,), ValueError),
        (examples.saw_blade, (10**15,), TooLargeError),
        (examples.presentation_manifold, ("<a | a^2>",), TypeError),
        (examples.akbulut_kirby_sphere, (0,), ValueError),
        (examples.akbulut_kirby_sphere, (10**12,), TooLargeError),
    ],
)
def test_refusals(function, arguments, error):
    with pytest.raises(error):
        function(*arguments)
