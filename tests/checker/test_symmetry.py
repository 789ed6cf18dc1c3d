"""The entry that passes from a link to those in its orbit."""

import handmade as h
import pytest

CROSS = h.cross_polytope(4)
# Through all the axes, and then through them again with the opposite signs.
TURN = [2, 3, 4, 5, 6, 7, 8, 9, 1, 0]


def refusal(facets, links, claim="manifold"):
    why = h.certificate(facets, claim, True, {"rule": "vertex_links"}, links=links, version=2)
    return why.refusal(facets)


def symmetry(*permutations):
    return {"rule": "symmetry", "permutations": list(permutations)}


def test_one_link_serves_its_orbit_and_no_more():
    first = h.shelled_links(CROSS, [0])
    assert refusal(CROSS, [*first, symmetry(TURN)]) is None
    assert "(2) is not proved" in refusal(CROSS, [*first, symmetry([1, 0, *range(2, 10)])])
    assert "(0) is not proved" in refusal(CROSS, [symmetry(TURN)])
    assert "(1) is not proved" in refusal(CROSS, [symmetry(TURN), *first])


@pytest.mark.parametrize(
    ("images", "reason"),
    [
        ([*range(1, 10), 0], "does not map the facet"),
        ([0, 0, *range(2, 10)], "not a permutation"),
        ([*TURN[:-1], -10], "not a permutation"),
        (TURN[:-1], "not a permutation"),
        ([*TURN, 10], "not a permutation"),
        ("turn", "malformed"),
    ],
)
def test_forged_permutation(images, reason):
    assert reason in refusal(CROSS, [*h.shelled_links(CROSS, [0]), symmetry(TURN, images)])


def test_all_maximal_faces_count():
    links = [*h.shelled_links(CROSS, [2]), symmetry(TURN)]
    assert "not pure" in refusal([*CROSS, [0, 1]], links[1:])


def test_the_apex_stays_where_it_is():
    simplex = [list(range(5))]
    links = [symmetry([1, 2, 3, 4, 5, 0])]
    assert "not a permutation" in refusal(simplex, links, "manifold_with_boundary")
