"""Complexes that fool a careless recogniser."""

from itertools import combinations, product

import pytest
from proving import ALGORITHMS, proved
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import examples, is_combinatorial_manifold, is_pl_ball, is_pl_sphere


def facets_of(K):
    return [list(facet) for facet in K.facets()]


def cross_polytope(n):
    return list(product(*((2 * i, 2 * i + 1) for i in range(n))))


def double_suspension():
    """Homeomorphic to S⁵ by Edwards and Cannon, but not a PL sphere."""
    return catalogue.PoincareHomologyThreeSphere().suspension(2)


def repaired_by_contraction():
    """It contracts along ab to a 3-sphere, yet the link of ab is two circles."""
    octahedron = cross_polytope(3)
    disks = [(0, 2, 4), (1, 3, 5)]
    return [
        *(("w", *triangle) for triangle in octahedron),
        *(("b" if triangle in disks else "a", *triangle) for triangle in octahedron),
        *(("a", "b", *edge) for triangle in disks for edge in combinations(triangle, 2)),
    ]


def pinched(d, times):
    """A stacked d-sphere with its first ``times`` vertices identified with its last."""
    n = 4 * d + 8
    stack = [set(range(i, i + d + 2)) for i in range(n - d - 1)]
    ridges = [frozenset(ridge) for simplex in stack for ridge in combinations(simplex, d + 1)]
    glue = {n - 1 - i: i for i in range(times)}
    return [[glue.get(v, v) for v in ridge] for ridge in ridges if ridges.count(ridge) == 1]


def torsion_only():
    """RP³ has the homology of a sphere over every field of odd characteristic."""
    return catalogue.RealProjectiveSpace(3)


NOT_SPHERES = {
    "double suspension": double_suspension,
    "repaired by a contraction": repaired_by_contraction,
    "pinched at a vertex": lambda: pinched(3, 1),
    "pinched along an edge": lambda: pinched(3, 2),
    "pinched along a triangle": lambda: pinched(4, 3),
    "pinched in dimension 6": lambda: pinched(6, 4),
    "torsion only": torsion_only,
    "suspended torus": lambda: catalogue.Torus().suspension(3),
}


@pytest.mark.parametrize("name", NOT_SPHERES)
def test_is_refuted(name):
    K = NOT_SPHERES[name]()
    for seed in range(3):
        assert proved(is_pl_sphere, K, seed=seed) is False
    assert proved(is_combinatorial_manifold, K) is (name == "torsion only")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", NOT_SPHERES)
def test_fools_no_algorithm(name, algorithm):
    assert proved(is_pl_sphere, NOT_SPHERES[name](), algorithm=algorithm, effort=0.005) is not True


def test_only_a_link_refutes_the_double_suspension():
    _, why = is_pl_sphere(double_suspension(), certificate=True, seed=0)
    assert why.method == "links"


def test_a_presentation_that_does_not_shrink_proves_nothing():
    K = examples.akbulut_kirby_sphere(3, packed=True)
    assert proved(is_pl_sphere, K, effort=0.02) is not False


def test_the_boundary_of_a_ball_is_never_assumed():
    """All its links but one are balls or spheres, and the cone on the boundary is a suspension."""
    cone = catalogue.PoincareHomologyThreeSphere().cone()
    for algorithm in ALGORITHMS:
        answer = proved(is_pl_ball, cone, assume_manifold=True, algorithm=algorithm, effort=0.01)
        assert answer is not True


def test_an_assumption_is_declared():
    K = catalogue.Sphere(5)
    _, why = is_pl_sphere(K, algorithm="morse", assume_manifold=True, certificate=True)
    assert "assume_manifold" in why.trusts
    assert not why.verify(K)
    assert why.verify(K, assume_manifold=True)


def test_repeated_and_non_maximal_faces_describe_what_they_generate():
    facets = facets_of(catalogue.Sphere(3))
    padded = [*facets, facets[0][::-1], facets[1][:2], [facets[2][0]], []]
    assert proved(is_pl_sphere, padded) is True
    assert proved(is_pl_sphere, SimplicialComplex(padded, maximality_check=False)) is True
    assert proved(is_pl_sphere, [[0, 1, 2, 3], [3, 2, 1, 0]]) is False


@pytest.mark.parametrize(
    "facets", [list(combinations(range(61), 60)), cross_polytope(14)], ids=["simplex", "cross"]
)
def test_high_dimensions_need_no_face_lattice(facets, monkeypatch):
    monkeypatch.delattr("sage_spherecog._search.simplicial_subject.build_faces")
    assert proved(is_pl_sphere, facets) is True


def test_links_that_need_links_of_their_own(data):
    """The trefoil on three edges rules out shellings, here and in the links of the apexes."""
    from sage_spherecog import read_complex

    K = read_complex(data / "library" / "triple_trefoil").suspension(2)
    assert proved(is_combinatorial_manifold, K) is True
    assert proved(is_pl_sphere, K) is True


def test_no_effort_leaves_the_elementary_checks():
    assert proved(is_pl_sphere, catalogue.Sphere(3), effort=0) is Unknown
    assert proved(is_pl_sphere, catalogue.Torus(), effort=0) is False


def test_endless_effort_ends_when_no_step_has_anything_to_try():
    assert proved(is_pl_sphere, catalogue.Sphere(3), algorithm="homology", effort=1e400) is Unknown
