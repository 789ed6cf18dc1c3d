"""The rules on tables of bits: their kernel against the definitions, and forgeries."""

from itertools import combinations
from random import Random

import handmade as h
import numpy as np
import pytest
from known_complexes import product

from sage_spherecog import is_collapsible
from sage_spherecog._checker.few_vertices_table import euler_by_table
from sage_spherecog._kernels.checker.few_vertices import Tour, is_matched
from sage_spherecog._kernels.complements import Sweeper
from sage_spherecog._kernels.watch import Watch

CROSS = h.cross_polytope(4)
# The edges of the triangle 789 have a torus as their link.
SINGULAR = h.join(h.TORUS, h.polygon(3))
SOLID = product(h.simplex_boundary(2), [[0, 1, 2]])


def faces_of(facets):
    return {frozenset(c) for f in facets for k in range(len(f) + 1) for c in combinations(f, k)}


def matches_up(facets, vertices):
    left = faces_of([set(facet) & vertices for facet in facets])
    for v in sorted(vertices):
        left = {face for face in left if face ^ {v} not in left}
    return not left


def mask(face):
    return sum(1 << v for v in face)


def masks(facets):
    return np.array(list(map(mask, facets)), np.uint32)


def random_pure_complex(random, count, width):
    vertices = [*random.sample(range(31), count - 1), 31]
    return [sorted(random.sample(vertices, width)) for _ in range(random.randint(1, 14))]


def test_the_matching_is_that_of_the_definition_and_gives_a_collapse():
    outcomes = []
    for random in map(Random, range(150)):
        facets = random_pure_complex(random, random.randint(7, 11), random.randint(3, 7))
        vertices = set().union(*facets)
        outcomes.append(is_matched(masks(facets), mask(vertices)))
        assert outcomes[-1] == matches_up(facets, vertices)
        assert not outcomes[-1] or is_collapsible(facets, seed=0) is True
    assert 20 < sum(outcomes) < 130


@pytest.mark.parametrize("seed", range(20))
def test_search_and_checker_visit_every_face(seed):
    random = Random(seed)
    facets = random_pure_complex(random, 9, 5)
    vertices = set().union(*facets)
    failures = {
        mask(face)
        for face in faces_of(facets)
        if 0 < len(face) < 5
        and not any(
            matches_up(h.link(facets, face), vertices - set(f)) for f in facets if face <= set(f)
        )
    }
    length, rows, allowed = random.randint(0, 6), masks(facets), mask(vertices)
    sweeper = Sweeper(rows, np.empty((32, 0), np.uint32), allowed, Watch())
    found = [face for head in range(1 << length) for face in sweeper.sweep(head, length)[0]]
    assert sorted(found) == sorted(failures)
    for omitted in [0, *random.sample(sorted(failures), 8)]:
        tour = Tour(rows, [[]] * 32, allowed, list(failures - {omitted}), Watch())
        assert (
            sum(tour.open_face(head, (1 << length) - 1) for head in range(1 << length)) == omitted
        )


@pytest.mark.parametrize("seed", range(6))
def test_faces_that_share_a_table_are_all_looked_at(seed):
    """In this join the facets of the cross-polytope are the faces whose link is no sphere."""
    image = [*range(7), *Random(seed).sample(range(7, 17), 10)]
    facets = [[image[v] for v in facet] for facet in h.join(h.TORUS, CROSS)]
    bad, rows, allowed = {mask(facet[3:]) for facet in facets}, masks(facets), 2**17 - 1
    sweeper = Sweeper(rows, np.empty((17, 0), np.uint32), allowed, Watch())
    failures = set(sweeper.sweep(0, 0)[0])
    assert bad <= failures
    for omitted in [0, *bad]:
        tour = Tour(rows, [[]] * 17, allowed, list(failures - {omitted}), Watch())
        assert tour.open_face(0, 127) == omitted


@pytest.mark.parametrize("seed", range(5))
def test_euler_characteristic(seed):
    random = Random(seed)
    count = 19 + seed
    blocks = [
        np.array([sorted(random.sample(range(count), width)) for _ in range(size)], np.int32)
        for width, size in [(7, 300), (3, 40)]
    ]
    # A cone with many subsets makes the table pay, and by itself has characteristic 1.
    blocks.insert(0, np.arange(count - 2, dtype=np.int32)[np.newaxis])
    outside = {
        f for f in faces_of(blocks[1].tolist() + blocks[2].tolist()) if f and max(f) >= count - 2
    }
    expected = 1 - sum((-1) ** len(face) for face in outside)
    assert euler_by_table(blocks, np.arange(count, dtype=np.int32), Watch()) == expected


def entry(of=(), exceptions=(), permutations=(), products=()):
    lists = {"of": of, "exceptions": exceptions, "permutations": permutations, "products": products}
    return {"rule": "few_vertices", **{key: list(value) for key, value in lists.items()}}


def refusal(facets, *links, claim="manifold", proof=None):
    proof = proof or {"rule": "vertex_links"}
    return h.certificate(facets, claim, True, proof, links=links, version=2).refusal(facets)


def complement(facet):
    return {"rule": "complement", "facet": facet}


def test_genuine_proofs():
    assert refusal(CROSS, entry()) is None
    assert refusal(CROSS, entry(), claim="sphere", proof=complement(CROSS[0])) is None
    edge = {"face": [0, 2], "proof": h.shelling(h.link(CROSS, [0, 2]))}
    assert refusal(CROSS, edge, entry(exceptions=[[0, 2]])) is None


def test_an_entry_proves_only_the_links_around_its_face():
    larger = h.cross_polytope(5)
    vertex = {"face": [0], "proof": complement(larger[0][1:])}
    assert "(0, 2) is not proved" in refusal(larger, vertex)
    assert "(0) is not proved" in refusal(larger, entry(of=[0]))
    assert "(1) is not proved" in refusal(larger, entry(of=[0]), vertex)


def test_forged_complement():
    def sphere(facets, facet, *links):
        return refusal(facets, *links, claim="sphere", proof=complement(facet))

    assert "not matched up" in sphere(h.TORUS, h.TORUS[0])
    assert "is not a face" in sphere(CROSS, [0, 1, 2, 3, 4], entry())
    assert "does not have dimension 4" in sphere(CROSS, [0, 2, 4, 6], entry())
    # Outside a facet a suspension is a cone, whatever was suspended.
    suspended = h.suspension(h.suspension(h.TORUS))
    assert "not proved" in sphere(suspended, suspended[0])


@pytest.mark.parametrize(
    ("facets", "forged", "reason"),
    [
        (SINGULAR, entry(), "no facet in the link of"),
        (SINGULAR, entry(exceptions=[[7, 8], [7, 9], [8, 9]]), "(7, 8) is not proved"),
        (SINGULAR, entry(permutations=[list(range(10))[::-1]]), "does not map the facet"),
        (SINGULAR, entry(permutations=[[*range(7), 8, 9, 7]], products=[[0, 0]]), "of (7, 8) has"),
        (CROSS, entry(exceptions=[[0, 1]]), "is not a face"),
        (CROSS, entry(of=[0, 1]), "is not a face"),
        (CROSS, entry(of=[0], permutations=[list(range(10))]), "only the whole complex"),
        (CROSS, entry(permutations=[list(range(10))], products=[[0, 1]]), "unknown factor"),
        (CROSS, entry(permutations=[list(range(10))], products=[[0, -1]]), "unknown factor"),
        (CROSS[:-1], entry(), "no facet in the link of"),
        ([*CROSS, [0, 1]], entry(), "not pure"),
        (h.polygon(23), entry(), "does not suit a table of bits"),
        (h.simplex_boundary(31), entry(), "does not suit a table of bits"),
    ],
)
def test_forged_entry(facets, forged, reason):
    assert reason in refusal(facets, forged)


def test_only_the_apex_may_be_an_unproved_exception():
    """S^2 x D^2 is bounded by S^2 x S^1."""
    apex = h.vertex_count(SOLID)
    excepted = entry(exceptions=[[apex]])
    assert refusal(SOLID, excepted, claim="manifold_with_boundary") is None
    assert "no facet in the link of" in refusal(SOLID, entry(), claim="manifold_with_boundary")
    simplex = [list(range(5))]
    ball = {"claim": "ball", "proof": complement(simplex[0])}
    assert refusal(simplex, entry(), **ball) is None
    assert "(apex) is not proved" in refusal(simplex, entry(exceptions=[[5]]), **ball)
