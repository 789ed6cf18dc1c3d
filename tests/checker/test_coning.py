"""The rule that replaces a shelled ball by a cone, and a forgery for each of its conditions."""

import json
from random import Random

import handmade as h
import pytest
from known_complexes import pinched, sphere

from sage_spherecog import PackedComplex, is_pl_sphere

CROSS = h.cross_polytope(4)
# The first 16 facets are the star of vertex 0, so their cone is that star with a new name.
RENAMED = [[*facet[1:], 10] for facet in CROSS[:16]] + CROSS[16:]
MORSE = h.morse(RENAMED)
LINKS = h.shelled_links(RENAMED, range(1, 11))


def coning(order, result, apex=10, links=()):
    return {"rule": "coning", "order": order, "apex": apex, "links": list(links), "result": result}


def refusal(facets, proof, answer=True, **changes):
    why = h.certificate(facets, "sphere", answer, proof, version=2, **changes)
    return why.refusal(facets, assume_manifold=True)


def test_genuine_proofs():
    assert refusal(CROSS, coning(CROSS[:16], h.shelling(RENAMED))) is None
    assert refusal(CROSS, coning(CROSS[:16], MORSE, links=LINKS)) is None
    euler = {"rule": "euler", "characteristic": 0}
    assert refusal(h.TORUS, coning(h.TORUS[:2], euler), False) is None
    assert "that of a sphere" in refusal(
        CROSS, coning(CROSS[:5], euler | {"characteristic": 2}), False
    )


@pytest.mark.parametrize(
    ("order", "apex", "reason"),
    [
        ([], 10, "some of the facets, and not all"),
        (CROSS, 10, "some of the facets, and not all"),
        (CROSS[:16] + CROSS[:1], 10, "a facet twice"),
        ([CROSS[0], CROSS[3]], 10, "does not meet the earlier ones"),
        ([[0, 1, 2, 3, 4]], 10, "does not list"),
        (CROSS[:16], 9, "the apex must come after"),
        (CROSS[:16], 2**40, "the apex must come after"),
    ],
)
def test_forged_ball(order, apex, reason):
    assert reason in refusal(CROSS, coning(order, h.shelling(RENAMED), apex))


def test_the_complex_must_be_a_closed_pseudomanifold():
    proof = coning(CROSS[:16], h.shelling(RENAMED))
    assert "exactly two facets" in refusal(CROSS[:-1], proof)
    assert "not connected" in refusal(CROSS + h.simplex_boundary(4, first=10), proof)
    assert "below dimension 1" in refusal([[0], [1]], coning([[0]], h.shelling([[1], [10]])))


def test_the_result_needs_links_of_its_own():
    proof = coning(CROSS[:16], MORSE)
    assert "not proved" in refusal(CROSS, proof, links=h.shelled_links(CROSS, range(10)))
    assert "not proved" in refusal(CROSS, proof, assumed=True)
    assert "not proved" in refusal(CROSS, coning(CROSS[:16], MORSE, links=LINKS[:-1]))


@pytest.mark.parametrize("dimension", [2, 3, 5])
def test_a_pinch_is_not_undone(dimension):
    """One of the two stars at the pinch is a shellable ball, whose cone would make a sphere."""
    facets = pinched(sphere(h.simplex_boundary(dimension)), Random(0)).facets
    ball, apex = facets[-dimension - 1 :], h.vertex_count(facets)
    (vertex,) = set(ball[0]).intersection(*ball)
    undone = facets[: -len(ball)] + [sorted({*facet, apex} - {vertex}) for facet in ball]
    answer, why = is_pl_sphere(undone, certificate=True, algorithm="shelling", seed=0)
    assert answer is True
    result = json.loads(why.to_json())["proof"]
    expected = f"the face ({vertex}) is inside the ball, but also lies in a further facet"
    assert refusal(facets, coning(ball, result, apex)) == expected


def test_a_gluing_is_refused():
    proof = coning([], h.shelling([]))
    why = h.certificate(h.simplex_boundary(3), "sphere", True, proof, vertices=None, version=2)
    assert "only for simplicial" in why.refusal(PackedComplex.from_signature("bkaagj", 3))
