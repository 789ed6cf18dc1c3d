"""Gluings of simplices as input. Expected values come from topology or from Regina."""

import json
import lzma
import pickle
import random

import pytest
from gluing_examples import delta, in_regina, proved, random_gluing, signature, simplex_boundary
from sage.topology.delta_complex import DeltaComplex

from sage_spherecog import (
    Certificate,
    PackedComplex,
    TooLargeError,
    is_combinatorial_manifold,
    is_pl_ball,
    is_pl_sphere,
)
from sage_spherecog._checker.gluings import Subdivided
from sage_spherecog._complexes.cells import subdivide
from sage_spherecog._complexes.gluing import Gluing, as_gluing, facet_join
from sage_spherecog._complexes.signature import decode
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.sage import SimplicialComplex


def answers(K):
    """Say whether it is a sphere, a ball, a closed manifold, a manifold with boundary."""
    return (
        proved(is_pl_sphere, K),
        proved(is_pl_ball, K),
        proved(is_combinatorial_manifold, K),
        proved(is_combinatorial_manifold, K, boundary=True),
    )


SPHERE = (True, False, True, True)
BALL = (False, True, False, True)
CLOSED = (False, False, True, True)
BOUNDED = (False, False, False, True)
SINGULAR = (False, False, False, False)


def census(data, name):
    with lzma.open(data / "census" / name, "rt") as file:
        return file.read().split()


def test_the_one_tetrahedron_gluings():
    assert answers(signature("bkaagj", 3)) == SPHERE
    assert answers(signature("bkaajj", 3)) == CLOSED  # L(4, 1)
    # Its vertex links are spheres, but an edge is glued to itself in reverse.
    assert answers(signature("bkaahh", 3)) == SINGULAR


@pytest.mark.parametrize("dimension", range(5))
def test_simplices_and_their_boundaries(dimension):
    assert answers(delta(simplex_boundary(dimension))) == SPHERE
    point = (False, True, True, True)
    assert answers(delta([tuple(range(dimension + 1))])) == (BALL if dimension else point)


def test_links_of_links_in_dimension_five():
    double = Gluing((6, 6), tuple(facet_join(0, f, 1, range(6)) for f in range(6)))
    assert proved(is_pl_sphere, double) is True


def test_surfaces_and_graphs():
    from sage.topology.delta_complex import DeltaComplexExamples

    examples = DeltaComplexExamples()
    for surface in (examples.Torus(), examples.KleinBottle(), examples.RealProjectivePlane()):
        assert answers(surface) == CLOSED
    assert answers(examples.Sphere(2)) == answers(examples.Sphere(1)) == SPHERE
    assert answers(delta([(0, 1), (0, 2), (0, 3)])) == SINGULAR
    assert answers(delta([(0, 1), (2, 3)])) == BOUNDED
    assert answers(delta([(0,), (1,), (2,)])) == CLOSED
    assert answers(DeltaComplex()) == SPHERE
    assert answers(signature("a", 3)) == CLOSED
    dunce_hat = DeltaComplex([[()], [(0, 0)], [(0, 0, 0)]])
    assert answers(dunce_hat) == SINGULAR


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_pinches_are_kept(dimension):
    assert answers(delta(simplex_boundary(dimension), same={1: 0})) == SINGULAR
    assert answers(delta([tuple(range(dimension + 1))], same={1: 0})) == SINGULAR
    wedge = simplex_boundary(dimension) + simplex_boundary(dimension, dimension + 1)
    assert proved(is_combinatorial_manifold, delta(wedge)) is False


def test_impure_and_disconnected():
    assert answers(delta([*simplex_boundary(3), (0, 9)])) == SINGULAR
    assert answers(delta([*simplex_boundary(3), (9,)])) == SINGULAR
    assert answers(delta(simplex_boundary(3) + simplex_boundary(3, 10))) == CLOSED


def test_the_boundary_is_never_assumed_to_be_a_sphere():
    ball = delta([(0, 1, 2, 3, 4)])
    assert proved(is_pl_ball, ball, assume_manifold=True) is True
    solid_torus = signature("bGaj", 3)
    assert answers(solid_torus) == BOUNDED
    assert proved(is_pl_ball, solid_torus, assume_manifold=True) is False
    why = is_pl_sphere(signature("bkaagj", 3), assume_manifold=True, certificate=True)[1]
    assert why.trusts == ["assume_manifold"]


def test_manifolds_agree_with_regina():
    rng = random.Random(1)
    seen = set()
    for _ in range(150):
        dimension, closed = rng.choice([3, 3, 4]), rng.random() < 0.5
        T = in_regina(random_gluing(rng, dimension, rng.choice([1, 2]), closed))
        manifold = T.isValid() and not T.isIdeal()
        seen.add((dimension, manifold))
        assert is_combinatorial_manifold(T, boundary=True, seed=1) is manifold, T.isoSig()
        if dimension == 3:
            assert proved(is_pl_sphere, T) is T.isSphere(), T.isoSig()
            assert proved(is_pl_ball, T) is T.isBall(), T.isoSig()
    assert len(seen) == 4


def test_the_kernel_and_the_checker_subdivide_alike():
    import numpy as np

    rng = random.Random(2)
    gluings = [random_gluing(rng, d, n, n % 2) for d in (1, 2, 3, 4) for n in (1, 2, 3)]
    for gluing in [*gluings, as_gluing(delta([(0, 1, 2, 3), (3, 4), (5,)], same={1: 0}))]:
        cells, poset = subdivide(gluing, Watch()), Subdivided(gluing, Watch())
        for k, count in enumerate(cells.f_vector):
            names = cells.name(k, np.arange(count))
            theirs = poset.find(k, np.array(names, np.int32))
            assert sorted(theirs.tolist()) == list(range(poset.count(k)))
            for cell, faces in zip(theirs, cells.boundary[k] if k else (), strict=False):
                their_faces = [list(poset.name(k - 1, face)) for face in poset.table(k)[cell]]
                assert cells.name(k - 1, faces) == their_faces


def test_signatures_agree_with_regina():
    rng = random.Random(3)
    for dimension in range(2, 6):
        for size in (1, 2, 3, 70 if dimension < 4 else 4):
            for closed in (True, False):
                T = in_regina(random_gluing(rng, dimension, size, closed))
                if size == 3:
                    T.simplex(0).lock()
                    T.simplex(1).lockFacet(dimension)
                text = T.isoSig()
                assert decode(text, dimension) == as_gluing(type(T).fromIsoSig(text))


@pytest.mark.parametrize("text", ["", "bkaag", "bkaagj!", "bkaag-", "b", "ckaagj", "é", "-c----"])
def test_bad_signatures(text):
    with pytest.raises(ValueError, match="is not an isomorphism signature of dimension 3"):
        signature(text, 3)


def test_damaged_signatures_give_an_error_or_a_gluing():
    rng = random.Random(4)
    alphabet = "abcdefgLQMPA+-0."
    for _ in range(3000):
        text = list("eAMPcaabcddd+aoa+awb8aRbpb")
        text[rng.randrange(len(text))] = rng.choice(alphabet) * rng.randrange(3)
        try:
            gluing = decode("".join(text), 4)
        except ValueError:
            continue
        assert Gluing.from_data(json.loads(json.dumps(gluing.to_data()))) == gluing


def test_bad_input():
    with pytest.raises(ValueError, match="dimension 2 to 15"):
        signature("bkaagj", 1)
    with pytest.raises(TypeError, match="string"):
        signature(7, 3)
    twisted = DeltaComplex([[(), ()], [(0, 1)], [(0, 0, 0)]], check_validity=False)
    with pytest.raises(ValueError, match="do not meet in a common face"):
        is_pl_sphere(twisted)
    for join in ([0, 1, [-1, 0]], [0, 0, [0, 1]], [0, 0, [-1, 2]], [0, 0, [-1, -1]], [0, 0]):
        with pytest.raises(ValueError, match="join"):
            Gluing.from_data({"sizes": [2], "joins": [join]})
    with pytest.raises(TooLargeError):
        PackedComplex(Gluing((14,), ())).f_vector()


def test_the_packed_form():
    K = signature("bkaagj", 3)
    assert pickle.loads(pickle.dumps(K)) == PackedComplex(K) == K != signature("bkaajj", 3)
    assert PackedComplex([[0]]) != K and PackedComplex([[0]]) != K
    assert len(K.vertices()) == K.f_vector()[1]
    second = K.simplicial_complex()
    assert isinstance(second, SimplicialComplex) and len(second.facets()) == 24 * 24
    assert is_pl_sphere(second) is True
    assert is_combinatorial_manifold(signature("bkaahh", 3).simplicial_complex()) is False
    with pytest.raises(TypeError, match="simplicial_complex"):
        K.facets()


def test_a_certificate_holds_for_its_own_input_only():
    sphere = signature("bkaagj", 3)
    why = is_pl_sphere(sphere, certificate=True)[1]
    for other in (signature("bkaajj", 3), signature("bkaahh", 3), simplex_boundary(3)):
        assert not why.verify(other)
    assert not is_pl_sphere(simplex_boundary(3), certificate=True)[1].verify(sphere)


def test_a_missing_link_is_noticed():
    K = delta(simplex_boundary(4))
    stored = json.loads(is_pl_sphere(K, certificate=True)[1].to_json())
    del stored["links"][0]
    assert "not proved" in Certificate.from_json(json.dumps(stored)).refusal(K)


def test_a_sample_of_the_census(data):
    rng = random.Random(5)
    for name, label in (("spheres.sig.xz", True), ("not_spheres.sig.xz", False)):
        sample = rng.sample(census(data, name), 200)
        assert all(is_pl_sphere(signature(text, 4), seed=1) is label for text in sample)
        assert all(proved(is_pl_sphere, signature(text, 4)) is label for text in sample[:3])
    # Listed as a sphere, but its first homology group is Z.
    assert proved(is_pl_sphere, signature("gLALQQbacddfeeff0bba2aobrbtbba2ambba", 4)) is False
