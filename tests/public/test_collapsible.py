"""Collapsibility: each kind of answer, with its certificate."""

import functools
import itertools
import math
import random

import pytest
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalog
from sage.topology.delta_complex import delta_complexes
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import (
    Certificate,
    PackedComplex,
    examples,
    is_collapsible,
    read_complex,
    set_memory_limit,
)
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.morse.exhaustive import collapse_to_point
from sage_spherecog._topology.morse.matching import Matching


def facets(K):
    return [list(facet) for facet in K.facets()]


def decide(K, **options):
    """Return the answer and its rule, once the stored certificate has been verified."""
    answer, why = is_collapsible(K, certificate=True, seed=0, **options)
    assert Certificate.from_json(why.to_json()).refusal(K) is None
    return answer, why._proof["rule"]


def dunce_hat():
    return sorted(map(sorted, facets(catalog.DunceHat())))


def punctured(K):
    return sorted(map(sorted, facets(K)))[1:]


def as_gluing(faces):
    return SimplicialComplex(faces).delta_complex()


def with_tetrahedron(K):
    """A tetrahedron at a vertex gives ``K`` free faces, and a dimension above 2."""
    return [*facets(K), [K.vertices()[0], "a", "b", "c"]]


@pytest.mark.parametrize(
    ("make", "answer", "rule"),
    [
        (lambda: [], False, "euler"),
        (lambda: [["v"]], True, "cone"),
        (lambda: [range(61)], True, "cone"),
        (lambda: catalog.Torus().cone(), True, "cone"),
        (lambda: [[0, 1], [1, 2], [2, 3]], True, "morse"),
        (catalog.RudinBall, True, "morse"),
        (lambda: [[0], [1]], False, "euler"),
        (lambda: [[0, 1], [1, 2], [0, 2], [3]], False, "no_free_face"),
        (lambda: [[0, 1], [1, 2], [0, 2], [3, 4]], False, "stuck_surface"),
        (catalog.DunceHat, False, "no_free_face"),
        (lambda: examples.saw_blade(4), False, "no_free_face"),
        (lambda: [*dunce_hat(), [*dunce_hat()[0][:2], "flap"]], False, "stuck_surface"),
        (lambda: with_tetrahedron(catalog.DunceHat().suspension()), False, "exhaustive"),
        (lambda: [*dunce_hat(), [*dunce_hat()[0], "x"], [1, "a", "b", "c"]], False, "exhaustive"),
        (lambda: with_tetrahedron(catalog.RealProjectivePlane()), False, "homology"),
        (lambda: [[0, 1], [1, 2], [0, 2], [3, 4, 5, 6]], False, "homology"),
        (lambda: punctured(catalog.RealProjectiveSpace(3)), False, "homology"),
        (lambda: punctured(catalog.PoincareHomologyThreeSphere()), False, "action"),
        (lambda: delta_complexes.Simplex(3), True, "morse"),
        (delta_complexes.RealProjectivePlane, False, "no_free_face"),
        (lambda: as_gluing(punctured(catalog.RealProjectiveSpace(3))), False, "homology"),
        (lambda: as_gluing(punctured(catalog.PoincareHomologyThreeSphere())), False, "action"),
    ],
)
def test_each_kind_of_answer(make, answer, rule):
    assert decide(make()) == (answer, rule)


@functools.cache
def by_definition(faces):
    """Try every elementary collapse, in every dimension."""
    for face in faces:
        cofaces = [other for other in faces if face < other]
        if len(cofaces) == 1 and by_definition(faces - {face, *cofaces}):
            return True
    return len(faces) == 1


def test_small_complexes_against_the_definition():
    rng, answers = random.Random(0), set()
    for _ in range(150):
        K = [rng.sample(range(5), rng.choice([1, 2, 3, 3, 3, 4])) for _ in range(rng.randint(1, 4))]
        subsets = (itertools.combinations(facet, n) for facet in K for n in range(1, 5))
        expected = by_definition(frozenset(map(frozenset, itertools.chain(*subsets))))
        assert decide(K)[0] is expected
        found = collapse_to_point(faces_of(PackedComplex(K), Watch()), math.inf, Watch())
        assert (found is not None) is expected
        answers.add(expected)
    assert answers == {True, False}


def test_the_exhaustive_search_proves_what_the_rounds_miss(monkeypatch):
    def unlucky(faces, *arguments):
        return Matching(faces, (1, 1, 1, 0), [])

    for name in "collapse", "best_matching":
        monkeypatch.setattr(f"sage_spherecog._search.steps.collapse.{name}", unlucky)
    monkeypatch.setattr("sage_spherecog._search.steps.homology.Acyclicity.attempt", lambda *_: None)
    assert decide([[i, i + 1, i + 2, i + 3] for i in range(6)]) == (True, "morse")


def test_a_stuck_collapse_proves_nothing():
    # Contractible, with too many tetrahedra to try every order.
    K = [*dunce_hat(), *([1, (i, 0), (i, 1), (i, 2)] for i in range(30))]
    answer, why = is_collapsible(K, certificate=True, effort=0.05, seed=0)
    assert answer is Unknown and why.report()["morse_vector"] == (1, 1, 1, 0)
    answer, why = is_collapsible(K, certificate=True, effort=math.inf, timeout=0.2)
    assert answer is Unknown and why.report()["timed_out"] and "time ran out" in repr(why)


def test_too_many_faces():
    set_memory_limit(10**7)
    try:
        answer, why = is_collapsible([range(40), range(39, 80), [79, 80]], certificate=True)
    finally:
        set_memory_limit(None)
    assert answer is Unknown and "Skipped" in repr(why)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        # Benedetti and Lutz 2014.
        ("B_3_9_18", True),
        ("rudin", True),
        ("dunce_hat_in_3_ball", True),
        ("trefoil_arc", True),
        ("dunce_hat", False),
    ],
)
def test_library(data, name, answer):
    assert decide(read_complex(data / "library" / name, packed=True))[0] is answer
