"""Coning, tables of bits and symmetries in the search, up to Gaifullin's 16-manifold."""

import json
import os
import signal
import threading
import tracemalloc
from functools import cache
from math import comb
from random import Random

import handmade as h
import high_dimensions as trials
import numpy as np
import pytest
from known_complexes import known_complex, pinched, product, sphere
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import (
    Certificate,
    PackedComplex,
    examples,
    is_combinatorial_manifold,
    is_pl_ball,
    is_pl_sphere,
)
from sage_spherecog._complexes.faces import build_faces, estimate_incidences
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._search.steps import shelling


def stored(question, K, **options):
    """Return the answer and the stored form of its certificate, which the checker has accepted."""
    answer, why = question(K, certificate=True, **{"seed": 0, "check": False, **options})
    text = why.to_json()
    assert Certificate.from_json(text).refusal(K) is None
    return answer, json.loads(text)


def path(proof):
    return [proof["rule"], *(path(proof["result"]) if "result" in proof else [])]


@pytest.mark.parametrize("trial", [trials.coned_off, trials.swept, trials.doubled])
def test_complexes_known_by_construction(trial):
    outcomes = [trial(known_complex(3 + n % 3, Random(n)), Random(n)) for n in range(45)]
    assert outcomes.count(True) >= 5
    assert outcomes.count(False) >= 2


def get_stuck(monkeypatch, small_ones_at=None):
    """Make the shelling of each large complex stop at nine tenths."""
    shell = shelling.shell

    def stop_early(facets, *arguments):
        order, work = shell(facets, *arguments)
        return order[: len(facets) * 9 // 10] if len(facets) > 1000 else order[:small_ones_at], work

    monkeypatch.setattr(shelling, "shell", stop_early)


@cache
def five_sphere():
    return examples.random_sphere(5, 80, seed=1, packed=True)


def test_a_stuck_shelling_is_coned_off(monkeypatch):
    get_stuck(monkeypatch)
    answer, data = stored(is_pl_sphere, five_sphere(), algorithm="shelling")
    *conings, last = path(data["proof"])
    assert (answer, set(conings), last, data["version"]) == (True, {"coning"}, "shelling", 2)


def test_the_other_steps_get_the_smaller_complex_with_its_own_links(monkeypatch):
    get_stuck(monkeypatch, small_ones_at=1)
    answer, data = stored(is_pl_sphere, five_sphere(), algorithm=["shelling", "morse"])
    assert answer is True
    assert path(data["proof"])[0] == "coning"
    assert path(data["proof"])[-1] == "morse"
    assert not data["links"]


def test_an_unknown_reports_on_the_smaller_complex(monkeypatch):
    get_stuck(monkeypatch, small_ones_at=1)
    options = {"algorithm": ["shelling", "homology"], "effort": 0.01, "seed": 0}
    answer, why = is_pl_sphere(five_sphere(), certificate=True, **options)
    assert answer is Unknown
    assert Certificate.from_json(why.to_json()).report()["homology_sphere"]


def test_a_ball_is_coned_off_with_its_apex(monkeypatch):
    get_stuck(monkeypatch)
    answer, data = stored(is_pl_ball, five_sphere().facets()[1:])
    assert (answer, data["proof"]["rule"]) == (True, "coning")


def test_a_refutation_of_the_smaller_complex_counts():
    facets = product(h.simplex_boundary(2), h.simplex_boundary(3))
    big = [[v + 20 if v > 5 else facets[0][v] for v in f] for f in relabelled_five_sphere()[1:]]
    answer, data = stored(is_pl_sphere, facets[1:] + big)
    assert answer is False
    assert path(data["proof"])[0] == "coning"


def relabelled_five_sphere():
    """The first facet is 0, ..., 5."""
    facets = five_sphere().facets()
    number = {v: i for i, v in enumerate(dict.fromkeys(v for facet in facets for v in facet))}
    return [[number[v] for v in facet] for facet in facets]


@pytest.mark.parametrize("seed", range(4))
def test_a_pinched_sphere_stays_pinched(seed):
    K = pinched(sphere(relabelled_five_sphere()), Random(seed))
    answer, data = stored(is_pl_sphere, K.facets, seed=seed)
    assert answer is False
    assert "bad_link" in path(data["proof"])


def test_the_size_of_the_face_poset_is_estimated():
    for facets in (h.cross_polytope(11), trials.cyclic_sphere(9, 22)):
        rows = PackedComplex(facets)._blocks[0]
        count = h.vertex_count(facets)
        exact = build_faces([rows], count, Watch()).incidences
        assert exact / 1.5 < estimate_incidences(rows, count, Watch()) < 1.5 * exact


def test_a_small_budget_does_not_fill_the_memory():
    """The 3^12 * 15 faces would take 300 MB, several times their lower bound."""
    K = PackedComplex(h.join(h.cross_polytope(11), h.polygon(7)))
    tracemalloc.start()
    answer = is_pl_sphere(K, algorithm="morse", effort=0.1, seed=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answer is Unknown
    assert peak < 5 * 10**7


def test_f_vector_on_few_vertices():
    assert PackedComplex([range(28)]).f_vector() == [comb(28, k) for k in range(29)]
    expected = [2**k * comb(12, k) for k in range(13)]
    assert PackedComplex(h.cross_polytope(11)).f_vector() == expected


def test_a_bad_link_among_few_vertices_is_found():
    """A join with the Poincaré sphere is homeomorphic to a sphere."""
    poincare = [[v - 1 for v in f] for f in catalogue.PoincareHomologyThreeSphere().facets()]
    facets = h.join(poincare, h.simplex_boundary(4))
    assert stored(is_combinatorial_manifold, facets)[0] is False
    assert stored(is_pl_sphere, facets)[0] is False
    turn = {16 + i: 16 + (i + 1) % 6 for i in range(6)}
    answer, data = stored(is_combinatorial_manifold, facets, symmetry=[turn])
    assert (answer, data["proof"]["face"]) == (False, [16, 17, 18, 19, 20])


@pytest.fixture(scope="module")
def group():
    """The group of order 351 from arXiv:2207.08507."""
    first = [tuple(range(1, 14)), tuple(range(14, 27))]
    second = "(1,14,27)(2,4,10)(3,22,13)(5,6,21)(7,25,11)(8,19,18)(9,16,26)(12,20,24)(15,23,17)"
    return PermutationGroup([first, second])


@pytest.fixture(scope="module")
def manifold(data, group):
    """The file has one facet of each orbit, and the group acts freely on the facets."""
    words = (data / "hard" / "like_OP2_27_K1.dat").read_text().split()
    columns = np.nonzero([list(map(int, word)) for word in words if len(word) == 27])[1]
    facets = np.array([g.tuple() for g in group], np.int32)[:, columns].reshape(-1, 17)
    assert len(facets) == 100_386
    return facets


def test_gaifullins_manifold_is_no_sphere(manifold):
    answer, why = is_pl_sphere(manifold, certificate=True, seed=0)
    assert (answer, str(why)) == (False, "Not a PL 16-sphere: it has Euler characteristic 3")


def test_gaifullins_manifold_with_its_group(manifold, group):
    answer, data = stored(is_combinatorial_manifold, manifold, symmetry=group)
    assert answer is True
    assert len(data["links"][-1]["products"]) == 351 - 3


def test_a_link_in_gaifullins_manifold_whatever_the_threads(manifold):
    star = manifold[(manifold <= 5).sum(axis=1) == 5]
    link = star[star > 5].reshape(-1, 12)
    one, two = (stored(is_pl_sphere, link, ncpus=ncpus) for ncpus in (1, 2))
    assert one[0] is True
    assert one == two


def test_a_sweep_and_its_check_can_be_stopped():
    """This sphere has 2^32 faces. The search would shell it, so the sweep is started by hand."""
    facets = h.simplex_boundary(30)
    entry = {"rule": "few_vertices", "of": [], "permutations": [], "products": [], "exceptions": []}
    why = h.certificate(
        facets, "manifold", True, {"rule": "vertex_links"}, links=[entry], version=2
    )
    assert "the time ran out" in why.refusal(facets, timeout=0.1)
    subject = trials.subject_of(facets)
    sweep = trials.FaceSweep(subject, 0, np.zeros(32, np.bool_), None)
    for endless in (lambda: why.verify(facets), lambda: sweep.advance(2**50, False)):
        press = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            press.start()
            endless()
        press.join()


def test_a_sweep_ends_at_the_timeout(manifold):
    answer, why = is_combinatorial_manifold(manifold, certificate=True, timeout=1, effort=1e400)
    assert answer is Unknown
    assert why.report()["timed_out"]
