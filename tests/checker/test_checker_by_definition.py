"""The checker's shortcuts agree with the definitions, worked out on all the faces."""

from itertools import combinations

import handmade as h
from genuine_proofs import euler, moves
from hypothesis import given, settings
from hypothesis import strategies as st
from known_complexes import compact, known_complex

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


def complexes(vertices, largest, count):
    face = st.lists(st.integers(0, vertices - 1), min_size=1, max_size=largest, unique=True)
    return st.lists(face, min_size=1, max_size=count).map(compact)


def all_faces(facets):
    return {frozenset(c) for f in facets for k in range(len(f) + 1) for c in combinations(f, k)}


def link(faces, face):
    return {other - face for other in faces if face <= other}


@seeded
@given(complexes(12, 11, 6))
def test_euler_characteristic(facets):
    value = sum((-1) ** (len(face) - 1) for face in all_faces(facets) if face)
    why = h.certificate(facets, "collapsible", False, euler(value))
    assert why.refusal(facets) in (None, "the Euler characteristic is that of a point")
    assert why.verify(facets) == (value != 1)


@seeded
@given(complexes(7, 5, 12))
def test_link_condition(facets):
    faces = all_faces(facets)
    for edge in (face for face in faces if len(face) == 2):
        a, b = edge
        holds = link(faces, {a}) & link(faces, {b}) == link(faces, edge)
        proof = moves([["contract", a, b]], {"rule": "none"})
        refusal = h.certificate(facets, "sphere", False, proof).refusal(facets)
        assert ("no rule" if holds else "link condition") in refusal


@seeded
@given(st.integers(1, 3), st.randoms(use_true_random=True))
def test_shelling(dimension, random):
    K = known_complex(dimension, random)
    if not K.sphere:
        K = K.with_facets(h.cross_polytope(dimension))
    # Growing through ridges gives shellings and orders that just fail to be one.
    order, rest = [], [set(facet) for facet in K.facets]
    while rest:
        near = [f for f in rest if any(len(f & g) == dimension for g in order)] or rest
        order.append(random.choice(near))
        rest.remove(order[-1])
    is_shelling = all(
        any(f & g <= f & other and len(f & other) == dimension for other in order[:i])
        for i, f in enumerate(order)
        for g in order[:i]
    )
    why = h.certificate(K.facets, "sphere", True, h.shelling([sorted(f) for f in order]))
    assert why.verify(K.facets) == is_shelling


def collapses_to_a_point(faces, failed):
    if len(faces) == 1 or faces in failed:
        return len(faces) == 1
    failed.add(faces)
    for face in faces:
        above = [other for other in faces if face < other]
        if len(above) == 1 and collapses_to_a_point(faces - {face, *above}, failed):
            return True
    return False


@settings(seeded, max_examples=60)
@given(complexes(5, 4, 4))
def test_exhaustive_search(facets):
    collapsible = collapses_to_a_point(frozenset(all_faces(facets) - {frozenset()}), set())
    why = h.certificate(facets, "collapsible", False, {"rule": "exhaustive"})
    assert why.verify(facets) != collapsible
