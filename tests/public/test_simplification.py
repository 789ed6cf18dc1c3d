"""``bistellar_simplification`` and ``scrambled_sphere``, as users call them."""

import pickle
from itertools import combinations
from random import Random

import pytest
from known_complexes import known_complex
from sage.topology import delta_complex
from sage.topology import simplicial_complex_catalog as catalog
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import Certificate, PackedComplex, bistellar_simplification, examples
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.moves.annealing import Annealing
from sage_spherecog._topology.moves.position import Position
from sage_spherecog._topology.moves.rounds import Rounds


def simplified(K, **options):
    """Return the result and its certificate, once that has been through JSON and the checker."""
    small, how = bistellar_simplification(K, certificate=True, **{"seed": 0, **options})
    assumed = options.get("assume_manifold", False)
    assert Certificate.from_json(how.to_json()).refusal(K, assume_manifold=assumed) is None
    return small, how


def subdivided(K):
    return examples.barycentric_subdivision(K, packed=True)


def kinds(how):
    return {move[0] for move in how.moves()}


@pytest.mark.parametrize(
    ("make", "f_vector"),
    [
        (catalog.Torus, [1, 7, 21, 14]),  # Heawood's bound
        (catalog.RealProjectivePlane, [1, 6, 15, 10]),
        (catalog.KleinBottle, [1, 8, 24, 16]),  # Franklin 1934
        (lambda: catalog.RealProjectiveSpace(3), [1, 11, 51, 80, 40]),  # Walkup 1970
        (catalog.ComplexProjectivePlane, [1, 9, 36, 84, 90, 36]),  # Kühnel and Banchoff 1983
    ],
)
def test_known_minimal_triangulations(make, f_vector):
    assert simplified(subdivided(make()))[0].f_vector() == f_vector


@pytest.mark.parametrize("d", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("contractions", [True, False])
@pytest.mark.parametrize("papers_heat", [True, False])
def test_polytopal_spheres_reach_the_simplex_boundary(d, contractions, papers_heat):
    heat = [1] + [10] * (d // 2) if papers_heat else None
    K = examples.random_sphere(d, 16, seed=d, packed=True)
    small, how = simplified(K, contractions=contractions, heat=heat)
    assert len(small.vertices()) == d + 2
    assert ("contract" in kinds(how)) == contractions


@pytest.mark.parametrize("d", [0, 1, 2, 3, 4])
def test_any_complex_keeps_its_type(d):
    random = Random(d)
    for seed in range(15):
        K = known_complex(d, random)
        small, how = simplified(K.facets, effort=0.01, seed=seed)
        assert small.euler_characteristic() == SimplicialComplex(K.facets).euler_characteristic()
        assert K.closed or "contract" not in kinds(how)


@pytest.mark.parametrize("facets", [[], [[]], [[0]], [[0], [1]], [[0, 1, 2]], [[0, 1], [2]]])
def test_complexes_without_moves(facets):
    small, how = simplified(facets, effort=0.01)
    assert small == SimplicialComplex(facets)
    assert how.moves() == []


def test_a_smaller_facet_blocks_the_moves_that_it_makes_improper():
    bipyramid = [(*edge, apex) for edge in combinations(range(3), 2) for apex in (3, 4)]
    assert len(simplified(bipyramid)[0].vertices()) == 4
    assert len(simplified([*bipyramid, (3, 4)])[0].vertices()) == 5


def test_a_ball_keeps_its_boundary_even_if_assumed_a_manifold():
    ball = SimplicialComplex([range(4)]).bistellar_move(range(4)).bistellar_move([0, 1, 2, 4])
    small, how = simplified(ball, assume_manifold=True, effort=0.01)
    assert small == SimplicialComplex([range(4)])
    assert how.trusts == []


def test_edges_are_contracted_only_in_a_proved_or_assumed_manifold():
    K = subdivided(catalog.Torus().suspension())
    assert kinds(simplified(K, effort=0)[1]) <= {"flip"}
    _, how = simplified(K, effort=0, assume_manifold=True)
    assert "contract" in kinds(how)
    assert how.trusts == ["assume_manifold"]
    assert not how.verify(K)


def test_the_listed_moves_lead_to_the_result_in_the_users_vertices():
    K = catalog.Sphere(2).barycentric_subdivision()
    for options in {}, {"contractions": False, "heat": (1, 1)}:
        small, how = simplified(K, **options)
        current = K
        for kind, first, second in how.moves():
            if kind == "contract":
                current = current.edge_contraction([first, second])
            else:
                new_vertex = second[0] if len(second) == 1 else None
                current = current.bistellar_move(first, new_vertex=new_vertex)
        assert PackedComplex(current) == PackedComplex(small)


def test_the_picture_runs_from_the_input_to_the_result():
    K = [*subdivided(catalog.Torus()).facets(), ("a", "b")]
    small, how = simplified(K, heat=(1, 3))
    lines = how.plot()
    assert [line.ydata[0] for line in lines] == PackedComplex(K).f_vector()[1:]
    assert [line.ydata[-1] for line in lines] == small.f_vector()[1:]
    assert lines[0].xdata[-1] == len(how.moves())


def test_a_seed_fixes_the_certificate_and_pickling_keeps_it():
    K = subdivided(catalog.Torus())
    how = simplified(K, seed=3)[1]
    assert how == simplified(K, seed=3)[1] == pickle.loads(pickle.dumps(how))
    assert how != simplified(K, seed=4)[1]


def test_a_timeout_returns_the_smallest_so_far():
    K = subdivided(catalog.Torus())
    assert simplified(K, timeout=0)[0].f_vector() == K.f_vector()
    assert len(simplified(K, timeout=0.5, effort=float("inf"))[0].vertices()) <= 42


def test_a_round_that_is_cut_short_keeps_its_gain(monkeypatch):
    packed, watch = subdivided(catalog.Torus()), Watch()
    search = Annealing(Position.start(packed._blocks[0], 42, 42), 0, watch, salvage=True)

    def interrupted(_, annealer):
        annealer.contract(3)
        watch.cancel()
        watch.check()

    monkeypatch.setattr(Rounds, "cool", interrupted)
    search.take_turn()
    assert search.best.size < 84


def test_a_high_dimension_needs_no_face_lattice():
    facets = [(*ridge, apex) for ridge in combinations(range(81), 80) for apex in (81, 82)]
    small = bistellar_simplification(facets, assume_manifold=True, seed=0)
    assert len(small.vertices()) == 82


@pytest.mark.parametrize(
    ("heat", "error"),
    [
        ((1, 2, 3), ValueError),
        ((0, 0), ValueError),
        ((1, -1), ValueError),
        ((1, float("nan")), ValueError),
        ("12", TypeError),
        (5, TypeError),
    ],
)
def test_a_bad_heat_vector(heat, error):
    with pytest.raises(error, match="heat"):
        catalog.Torus().bistellar_simplification(heat=heat)


def test_a_gluing_is_refused_with_the_way_out():
    with pytest.raises(TypeError, match="simplicial_complex"):
        bistellar_simplification(delta_complex.delta_complexes.Torus())


def test_the_papers_recipe_before_mixing():
    """A 0-move adds (1, 4, 6, 3) to the f-vector, and a 1-move (0, 1, 2, 1)."""
    K = examples.scrambled_sphere(mixed_moves=0, seed=1, packed=True)
    assert K.f_vector()[1:] == [530, 10 + 4 * 525 + 50_000, 10 + 6 * 525 + 100_000, 51_580]


def test_scrambling_with_little_room():
    assert examples.scrambled_sphere(4, 0) == catalog.Sphere(4)
    assert len(examples.scrambled_sphere(3, 1, mixed_moves=100, seed=0).vertices()) == 6
    assert examples.scrambled_sphere(2, 6, 50, 50, seed=0).f_vector() == [1, 10, 24, 16]
