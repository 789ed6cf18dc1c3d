"""Sage's catalogue of complexes. The answers follow from what each complex is known to be."""

import pytest
from proving import ALGORITHMS, proved
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue
from sage.topology.simplicial_complex import SimplicialComplex

import sage_spherecog
from sage_spherecog import is_combinatorial_manifold, is_pl_ball, is_pl_sphere

SPHERE, BALL, CLOSED, BOUNDED, SINGULAR = "sphere", "ball", "closed", "bounded", "singular"

KINDS = [
    *((("Sphere", d), SPHERE) for d in range(7)),
    *((("Simplex", d), BALL) for d in range(1, 6)),
    (("BarnetteSphere",), SPHERE),
    (("BrucknerGrunbaumSphere",), SPHERE),
    (("RudinBall",), BALL),
    (("ZieglerBall",), BALL),
    (("Torus",), CLOSED),
    (("KleinBottle",), CLOSED),
    (("SurfaceOfGenus", 0), SPHERE),
    (("SurfaceOfGenus", 3), CLOSED),
    *((("RealProjectiveSpace", d), CLOSED) for d in (2, 3, 4)),
    (("RealProjectiveSpace", 1), SPHERE),
    (("ComplexProjectivePlane",), CLOSED),
    (("PoincareHomologyThreeSphere",), CLOSED),
    (("K3Surface",), CLOSED),
    (("MooreSpace", 3), SINGULAR),
    (("DunceHat",), SINGULAR),
    (("NotIConnectedGraphs", 4, 2), SINGULAR),
    (("MatchingComplex", 5), SINGULAR),  # The Petersen graph.
    (("ChessboardComplex", 2, 3), SPHERE),  # A hexagon.
    (("ChessboardComplex", 3, 4), CLOSED),  # A torus.
    (("ChessboardComplex", 4, 5), SINGULAR),  # Its vertex links are that torus.
    (("ChessboardComplex", 3, 3), SINGULAR),
]
each_complex = pytest.mark.parametrize(("recipe", "kind"), KINDS, ids=str)


def build(recipe):
    name, *arguments = recipe
    return getattr(catalogue, name)(*arguments)


@each_complex
def test_answers(recipe, kind):
    K = build(recipe)
    assert proved(is_pl_sphere, K) is (kind == SPHERE)
    assert proved(is_pl_ball, K) is (kind == BALL)
    assert proved(is_combinatorial_manifold, K) is (kind in (SPHERE, CLOSED))
    assert proved(is_combinatorial_manifold, K, boundary=True) is (kind != SINGULAR)


@each_complex
def test_no_algorithm_is_wrong_on_its_own(recipe, kind):
    K = build(recipe)
    for algorithm in ALGORITHMS:
        for question, expected in ((is_pl_sphere, kind == SPHERE), (is_pl_ball, kind == BALL)):
            answer = proved(question, K, algorithm=algorithm, effort=0.002)
            assert answer is expected or answer is Unknown


@pytest.mark.parametrize("algorithm", sorted(set(ALGORITHMS) - {"homology"}))
def test_each_algorithm_proves_a_sphere(algorithm):
    K = catalogue.BarnetteSphere()
    answer, why = K.is_pl_sphere(algorithm=algorithm, certificate=True)
    assert answer is True
    assert why.method == algorithm
    assert why.verify(K)


@pytest.mark.parametrize(
    ("facets", "sphere", "ball", "closed", "bounded"),
    [
        ([], True, False, True, True),
        ([[]], True, False, True, True),
        ([[0]], False, True, True, True),
        ([[0], [1]], True, False, True, True),
        ([[0], [1], [2]], False, False, True, True),
        ([[0, 1], [1, 2]], False, True, False, True),
        ([[0, 1], [2, 3]], False, False, False, True),
        ([[0, 1], [0, 2], [0, 3]], False, False, False, False),
        ([[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5]], False, False, True, True),
        ([[0, 1], [1, 2], [0, 2], [3]], False, False, False, False),
        ([[0, 1, 2], [0, 3, 4]], False, False, False, False),
        ([[0, 1, 2, 3], [0, 1, 4, 5]], False, False, False, False),
        ([[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)], False, False, False, True),
    ],
)
def test_smallest_cases(facets, sphere, ball, closed, bounded):
    assert proved(is_pl_sphere, facets) is sphere
    assert proved(is_pl_ball, facets) is ball
    assert proved(is_combinatorial_manifold, facets) is closed
    assert proved(is_combinatorial_manifold, facets, boundary=True) is bounded


def test_cluster_complexes_are_spheres():
    from sage.combinat.cluster_complex import ClusterComplex

    assert proved(is_pl_sphere, ClusterComplex(["A", 4])) is True
    assert ClusterComplex(["B", 3]).is_pl_sphere() is True


def test_subword_complexes_are_spheres_or_balls():
    """Knutson and Miller: a sphere if the Demazure product of the word is w, else a ball."""
    from sage.combinat.root_system.coxeter_group import CoxeterGroup
    from sage.combinat.subword_complex import SubwordComplex

    W = CoxeterGroup(["A", 2])
    word = [1, 2, 1, 2, 1, 2, 1]
    assert proved(is_pl_sphere, SubwordComplex(word, W.from_reduced_word([1, 2, 1]))) is True
    assert proved(is_pl_ball, SubwordComplex(word, W.from_reduced_word([1, 2]))) is True


def test_methods_are_the_functions_and_replace_nothing():
    assert SimplicialComplex.is_pl_sphere is is_pl_sphere

    class Taken:
        is_pl_ball = None

    sage_spherecog._add_methods(Taken)
    assert (Taken.is_pl_sphere, Taken.is_pl_ball) == (is_pl_sphere, None)
