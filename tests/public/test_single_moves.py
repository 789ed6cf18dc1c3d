"""One move at a time, against the definitions as Sage's links state them."""

from itertools import combinations
from random import Random

import pytest
from known_complexes import known_complex
from sage.topology import simplicial_complex_catalog as catalog
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import bistellar_move, bistellar_moves, edge_contraction


def closure(facets):
    return {frozenset(s) for f in facets for k in range(len(f) + 1) for s in combinations(f, k)}


def link(faces, face):
    return {other - face for other in faces if face <= other}


def small_complexes():
    random = Random(1)
    drawn = (known_complex(1 + i % 3, random).facets for i in range(30))
    yield from (facets for facets in drawn if len(facets) <= 40)
    for _ in range(20):
        yield [random.sample(range(7), random.randint(1, 4)) for _ in range(9)]


def test_moves_are_those_of_the_definition():
    kinds = set()
    for facets in small_complexes():
        faces = closure(facets)
        new = max(map(max, facets)) + 1
        expected = set()
        for old in faces - {frozenset()}:
            around = link(faces, old)
            other = frozenset().union(*around) or frozenset([new])
            if around == closure([other]) - {other} and other not in faces:
                expected.add((old, other))
                stays = {face for face in faces if not old <= face}
                comes = closure([old - {vertex} | other for vertex in old])
                assert closure(map(tuple, bistellar_move(facets, old).facets())) == stays | comes
            else:
                with pytest.raises(ValueError, match=r"not proper|not the boundary"):
                    bistellar_move(facets, old)
        listed = bistellar_moves(facets)
        assert len(listed) == len(expected)
        assert {(frozenset(old), frozenset(other)) for old, other in listed} == expected
        kinds |= {(len(old), len(other)) for old, other in listed}
    assert kinds >= {(1, 4), (2, 3), (3, 2), (4, 1), (2, 2)}


def test_contractions_are_those_with_the_link_condition():
    outcomes = set()
    for facets in small_complexes():
        faces = closure(facets)
        for edge in (face for face in faces if len(face) == 2):
            a, b = edge
            holds = link(faces, {a}) & link(faces, {b}) == link(faces, edge)
            outcomes.add(holds)
            if holds:
                image = {frozenset(a if v == b else v for v in face) for face in faces}
                assert closure(map(tuple, edge_contraction(facets, [a, b]).facets())) == image
            else:
                with pytest.raises(ValueError, match="link condition"):
                    edge_contraction(facets, [a, b])
    assert outcomes == {True, False}


@pytest.mark.parametrize("d", range(1, 7))
def test_no_edge_of_a_simplex_boundary_contracts(d):
    with pytest.raises(ValueError, match="link condition"):
        catalog.Sphere(d).edge_contraction([0, 1])


def test_labels_need_not_be_comparable_and_the_input_stays():
    facets = [["a", (1, 2)], [(1, 2), 7], [7, frozenset()], [frozenset(), "a"]]
    K = SimplicialComplex(facets, sort_facets={v: i for i, (v, _) in enumerate(facets)})
    assert set(K.edge_contraction([7, (1, 2)]).vertices()) == {"a", 7, frozenset()}
    assert set(K.bistellar_move(["a", (1, 2)]).vertices()) - set(K.vertices()) == {8}
    assert [len(K.bistellar_move(move).vertices()) for move in K.bistellar_moves()] == [
        *[3] * 4,
        *[5] * 4,
    ]
    assert len(K.facets()) == 4


def test_a_new_vertex_equals_no_old_one():
    assert len(bistellar_move([[0, 1.0]], [0, 1.0]).vertices()) == 3


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda K: K.bistellar_move([]), ValueError, "empty face"),
        (lambda K: K.bistellar_move([0, 9]), ValueError, "9 is not a vertex"),
        (lambda K: K.bistellar_move([0, 2]), ValueError, "is not a face"),
        (lambda K: K.bistellar_move([0, 0]), ValueError, "twice"),
        (lambda K: K.bistellar_move(0), TypeError, r"such as \[0\]"),
        (lambda K: K.bistellar_move([0, 1], new_vertex=3), ValueError, "a vertex already"),
        (lambda K: K.bistellar_move([0], new_vertex=9), ValueError, "only a move at a facet"),
        (lambda K: K.edge_contraction([0]), ValueError, "two vertices"),
        (lambda K: K.edge_contraction([0, 2]), ValueError, "is not a face"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call(SimplicialComplex([[0, 1], [1, 2], [2, 3], [0, 3]]))
