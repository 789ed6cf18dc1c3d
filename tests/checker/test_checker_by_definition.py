"""The checker's shortcuts agree with the definitions, worked out on all the faces."""

import json
from itertools import combinations
from random import Random

import handmade as h
import pytest
from genuine_proofs import euler, moves
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from known_complexes import compact, known_complex

from sage_spherecog import Certificate, examples, is_pl_sphere
from sage_spherecog._checker import elementary
from sage_spherecog._checker.simplicial import Simplicial, blocks_of
from sage_spherecog._checker.witness import Refusal, as_rows
from sage_spherecog._kernels.watch import Watch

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


def first_bad_facet(order):
    """Return the first facet whose new faces are not those that contain one of them."""
    seen = set()
    for facet in order:
        new = all_faces([facet]) - seen
        if not new or frozenset.intersection(*new) not in new:
            return facet
        seen |= new
    return None


@pytest.mark.parametrize("size", [(3, 300), (4, 40), (6, 13), (8, 12)])
def test_long_shellings_with_one_facet_out_of_place(size):
    """The lists at a vertex have several blocks here, and the table of open ridges grows."""
    random, facets = Random(0), examples.random_sphere(*size, seed=0, packed=True).facets()
    found = is_pl_sphere(facets, certificate=True, algorithm="shelling", seed=0)[1]
    fields, outcomes = json.loads(found.to_json()), set()
    for turn in range(12):
        order = list(fields["proof"]["order"])
        place = random.randrange(len(order))
        order.insert(random.randrange(place + 1) if turn else place, order.pop(place))
        why = Certificate.from_json(json.dumps({**fields, "proof": h.shelling(order)}))
        outcomes.add(accepted := why.verify(facets))
        assert accepted == (first_bad_facet(order) is None)
    assert outcomes == {True, False}


def test_a_pinch_is_found_wherever_a_shelling_meets_it():
    """Every ridge stays in two facets, so only the restriction of one facet shows the pinch."""
    facets = examples.random_sphere(3, 150, seed=0, packed=True).facets()
    found = is_pl_sphere(facets, certificate=True, algorithm="shelling", seed=0)[1]
    order, random, tried = json.loads(found.to_json())["proof"]["order"], Random(0), 0
    while tried < 30:
        kept, lost = random.sample(range(150), 2)
        near, far = ({v for f in order if end in f for v in f} for end in (kept, lost))
        if near.isdisjoint(far):
            pinched = compact([[kept if v == lost else v for v in facet] for facet in order])
            assert first_bad_facet(pinched) is not None
            assert not h.certificate(pinched, "sphere", True, h.shelling(pinched)).verify(pinched)
            tried += 1


@seeded
@given(complexes(6, 4, 10), st.randoms(use_true_random=True))
def test_flips(facets, random):
    faces = all_faces(facets)
    for old in sorted(faces - {frozenset()}, key=sorted):
        around = link(faces, old)
        new = frozenset().union(*around) or frozenset([random.randrange(8)])
        proper = not old & new and new not in faces and around == all_faces([new]) - {new}
        after = {f for f in faces if not old <= f}
        after |= all_faces([(old | new) - {v} for v in old])
        result = {"rule": "equals", "facets": list(map(sorted, after))}
        proof = moves([["flip", sorted(old), sorted(new)]], result)
        assert h.certificate(facets, "simplification", True, proof).verify(facets) == proper


@settings(seeded, max_examples=100)
@given(st.integers(0, 3), st.randoms(use_true_random=True))
def test_all_small_links_at_once(dimension, random):
    K = Simplicial.generated_by(
        blocks_of(as_rows(known_complex(dimension, random).facets)), Watch()
    )
    assume(K.is_pure())
    singular = []
    for vertex in range(K.span):
        try:
            elementary.require_pseudomanifold(K.link((vertex,)))
            elementary.check_low_dimension(K.link((vertex,)), {})
        except Refusal:
            singular.append(vertex)
    assert elementary.singular_vertices(K).tolist() == singular
