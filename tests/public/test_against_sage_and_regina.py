"""Differential tests: Sage's homology, and Regina in dimension 3."""

from itertools import combinations
from random import Random

import pytest
from checked import seeded, verified
from hypothesis import assume, given
from hypothesis import strategies as st
from known_complexes import compact, known_complex
from sage.misc.unknown import Unknown
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import is_combinatorial_manifold, is_pl_sphere

RANDOMS = st.integers(0, 2**32).map(Random)
WITHOUT_REGINA = ["shelling", "homology", "morse", "bistellar", "fundamental_group"]


def has_homology_of_sphere(facets):
    K = SimplicialComplex(facets)
    groups = {k: tuple(group.invariants()) for k, group in K.homology().items()}
    return {k: group for k, group in groups.items() if group} == {K.dimension(): (0,)}


def random_cycle(dimension, random):
    """Return a sum mod 2 of boundaries of simplices: every ridge is in evenly many facets."""
    simplices = list(combinations(range(dimension + 5), dimension + 2))
    facets = set()
    for simplex in random.sample(simplices, random.randint(1, 6)):
        facets ^= set(combinations(simplex, dimension + 1))
    return compact(sorted(facets))


@seeded(30)
@given(st.integers(1, 4), RANDOMS)
def test_a_sphere_has_by_sage_the_homology_of_one_and_so_have_its_links(dimension, random):
    facets = random_cycle(dimension, random)
    assume(facets)
    K = SimplicialComplex(facets)
    links = (K.link(face) for k in range(-1, dimension) for face in K.faces()[k])
    # A homology manifold with a sphere's homology and so few vertices is a PL sphere: every
    # link of dimension 3 has at most 8 vertices, and a 4-manifold with 9 is S^4 or CP^2.
    expected = K.is_pure() and all(has_homology_of_sphere(link.facets()) for link in links)
    assert verified(is_pl_sphere, facets, seed=0) is expected


@seeded(20)
@given(st.integers(3, 5), RANDOMS)
def test_the_homology_step_refutes_a_manifold_exactly_when_sage_does(dimension, random):
    drawn = (known_complex(dimension, random) for _ in range(1000))
    K = next(
        K for K in drawn if K.closed and len(K.facets) < 130 and random.random() > K.sphere / 2
    )
    answer = verified(is_pl_sphere, K.facets, algorithm="homology", seed=0)
    assert answer is (Unknown if has_homology_of_sphere(K.facets) else False)


@pytest.fixture(scope="module")
def regina():
    return pytest.importorskip("regina")


def as_facets(regina, triangulation):
    """The second barycentric subdivision of a gluing is a simplicial complex."""
    fine = regina.Triangulation3(triangulation)
    fine.subdivide()
    fine.subdivide()
    return [[t.vertex(i).index() for i in range(4)] for t in fine.tetrahedra()]


def agrees_with_regina(regina, triangulation):
    facets = as_facets(regina, triangulation)
    closed = triangulation.isValid() and triangulation.isClosed()
    assert verified(is_combinatorial_manifold, facets, seed=0) is closed
    answer = verified(is_pl_sphere, facets, algorithm=WITHOUT_REGINA, seed=0)
    assert answer is (closed and triangulation.isSphere())


@seeded(25)
@given(st.integers(1, 3), RANDOMS, st.booleans())
def test_random_gluings_of_tetrahedra(regina, size, random, want_manifold):
    while True:
        triangulation = regina.Triangulation3()
        tetrahedra = [triangulation.newTetrahedron() for _ in range(size)]
        sides = random.sample([(t, i) for t in tetrahedra for i in range(4)], 4 * size)
        for (first, i), (second, j) in zip(sides[::2], sides[1::2], strict=True):
            images = random.sample([k for k in range(4) if k != j], 3)
            images.insert(i, j)
            first.join(i, second, regina.Perm4(*images))
        if not want_manifold or (triangulation.isValid() and triangulation.isClosed()):
            break
    agrees_with_regina(regina, triangulation)


@pytest.mark.parametrize(
    "fibres", [(2, 1, 3, -1, 1, 0), (2, -1, 3, 1, 5, 1), (2, 1, 3, -1, 7, -1), (2, 1, 2, 1, 2, -1)]
)
def test_seifert_fibred_spaces(regina, fibres):
    """They are S^3, two homology spheres, and a quotient of S^3 by the quaternion group."""
    triangulation = regina.Example3.sfsOverSphere(*fibres)
    agrees_with_regina(regina, triangulation)
