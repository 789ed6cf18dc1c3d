"""What only the fundamental group, or Regina, decides."""

import csv
import json
from pathlib import Path

import handmade as h
import pytest
from group_examples import POINCARE, knotted_sphere, pinched_sphere
from known_complexes import lens_space, product
from proving import WITHOUT_REGINA, proved
from sage.features import FeatureNotPresentError, FeatureTestResult
from sage.misc.unknown import Unknown

from sage_spherecog import Certificate, PackedComplex, examples, is_pl_sphere, read_complex
from sage_spherecog._runtime import sidecar
from sage_spherecog._search.steps import fundamental_group
from sage_spherecog._topology.groups import shortest, tietze
from sage_spherecog.features import regina_feature

needs_regina = pytest.mark.skipif(not regina_feature.is_present(), reason="needs Regina")

with (Path(__file__).parents[2] / "benchmarks" / "homology_spheres.tsv").open() as table:
    SIGNATURES = {row["name"]: row["signature"] for row in csv.DictReader(table, delimiter="\t")}


def subdivided_twice(name):
    triangulation = pytest.importorskip("regina").Triangulation3.fromIsoSig(SIGNATURES[name])
    triangulation.subdivide()
    triangulation.subdivide()
    return [[t.vertex(i).index() for i in range(4)] for t in triangulation.tetrahedra()]


def assert_refuted_by_an_action(K):
    answer, why = is_pl_sphere(K, certificate=True, algorithm=WITHOUT_REGINA, seed=0)
    assert (answer, why.trusts, why.refusal(K)) == (False, [], None)
    assert "cover" in str(why)


@pytest.fixture
def without_regina(monkeypatch):
    monkeypatch.setattr(
        regina_feature, "_cache_is_present", FeatureTestResult(regina_feature, False)
    )


@pytest.fixture
def without_tietze_moves(monkeypatch):
    monkeypatch.setattr(
        shortest, "simplify", lambda group, _, watch: tietze.simplify(group, 0, watch)
    )


@pytest.mark.parametrize("suspensions", range(3))
def test_the_poincare_sphere_is_refuted_in_this_process(monkeypatch, suspensions):
    monkeypatch.delattr(sidecar, "call")
    K = POINCARE
    for _ in range(suspensions):
        K = h.suspension(K)
    assert_refuted_by_an_action(K)


@pytest.mark.parametrize("name", ["Sigma(2,3,7)", "Sigma(4,5,7)", "K6a2(1/1)", "K9n5(-1/1)"])
def test_homology_spheres(name):
    assert_refuted_by_an_action(subdivided_twice(name))


@pytest.mark.parametrize("name", list(SIGNATURES)[:12])
def test_homology_spheres_as_gluings(name):
    K = PackedComplex.from_signature(SIGNATURES[name], 3)
    assert proved(is_pl_sphere, K, algorithm="fundamental_group") is False


@pytest.mark.parametrize(
    "algorithm", ["fundamental_group", pytest.param("regina", marks=needs_regina)]
)
@pytest.mark.parametrize(
    ("signature", "expected"),
    [("bkaagj", True), ("bkaajj", False), ("bkaahh", False), (SIGNATURES["Sigma(2,3,7)"], False)],
)
def test_gluings(algorithm, signature, expected):
    K = PackedComplex.from_signature(signature, 3)
    assert proved(is_pl_sphere, K, algorithm=algorithm) is expected


def test_a_suspended_homology_sphere():
    assert_refuted_by_an_action(h.suspension(subdivided_twice("Sigma(2,3,7)")))


def test_a_homology_4_sphere(data):
    path = data / "hard" / "binary_icosahedral_4_manifold.txt.xz"
    assert_refuted_by_an_action(read_complex(path, packed=True))


@pytest.mark.parametrize("dimension", [3, 5, 6])
def test_a_trivial_group_proves_a_sphere_without_gap(monkeypatch, dimension):
    monkeypatch.delattr(sidecar, "call")
    K = examples.random_sphere(dimension, 12, seed=0, packed=True)
    answer, why = is_pl_sphere(K, certificate=True, algorithm="fundamental_group")
    assert (answer, why.trusts, why.refusal(K)) == (True, [], None)


def test_but_not_in_dimension_4():
    answer, why = is_pl_sphere(h.cross_polytope(4), certificate=True, algorithm="fundamental_group")
    assert answer is Unknown
    assert why.report()["homeomorphic_to_sphere"]


def test_nor_with_the_wrong_homology():
    K = product(h.simplex_boundary(2), h.simplex_boundary(3))
    answer, why = is_pl_sphere(K, certificate=True, algorithm="fundamental_group")
    assert answer is Unknown
    assert why.report()["simply_connected"] and not why.report().get("homeomorphic_to_sphere")


def test_nor_with_a_bad_link():
    K = h.suspension(h.suspension(POINCARE))
    assert proved(is_pl_sphere, K, algorithm="fundamental_group") is False


def test_a_5_sphere_that_needs_the_group(data):
    K = h.join(knotted_sphere(data, 4), h.polygon(3))
    assert proved(is_pl_sphere, K, algorithm=["shelling", "morse"], effort=0.2) is Unknown
    assert proved(is_pl_sphere, K, algorithm="fundamental_group") is True


@pytest.fixture
def gap_at_once(monkeypatch):
    monkeypatch.setattr(fundamental_group, "_WORK_FOR_GAP", 0)
    monkeypatch.setattr(fundamental_group, "_PATIENCE", 0)


def proved_by_gap(K):
    answer, why = is_pl_sphere(K, certificate=True, algorithm="fundamental_group", seed=0)
    stored = Certificate.from_json(why.to_json())
    assert (answer, stored.trusts, stored.refusal(K)) == (True, ["GAP"], None)
    return json.loads(why.to_json())


def test_gap_shortens_what_the_kernel_leaves(data, without_tietze_moves, gap_at_once):
    stored = proved_by_gap(knotted_sphere(data, 1))
    assert (stored["proof"]["rule"], stored["version"]) == ("trivial_group_by_gap", 2)
    assert proved_by_gap(knotted_sphere(data, 1)) == stored


def test_gap_enumerates_the_cosets_of_what_it_cannot_shorten(
    data, without_tietze_moves, gap_at_once, monkeypatch
):
    monkeypatch.setattr(shortest, "is_worth_shortening", lambda _: False)
    proof = proved_by_gap(knotted_sphere(data, 1))["proof"]
    assert proof["rule"] == "trivial_group" and proof["cosets"] > 0


def test_an_action_comes_back_through_the_moves_of_gap(without_tietze_moves, gap_at_once):
    K = PackedComplex.from_signature(SIGNATURES["K9n5(-1/1)"], 3)
    candidates, action_proof = [], fundamental_group.action_proof
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            fundamental_group,
            "action_proof",
            lambda best, *rest: candidates.append(best) or action_proof(best, *rest),
        )
        answer, why = is_pl_sphere(K, certificate=True, algorithm="fundamental_group", seed=0)
    assert (answer, why.trusts, why.refusal(K)) == (False, [], None)
    assert candidates[0].presentation.generators < candidates[0].simplified.presentation.generators


def test_a_crash_of_gap_is_reported(data, without_tietze_moves, monkeypatch):
    def crash(*arguments, **options):
        raise sidecar.SidecarDied("a child process died")

    monkeypatch.setattr(sidecar, "call", crash)
    K = knotted_sphere(data, 1)
    answer, why = is_pl_sphere(K, certificate=True, algorithm="fundamental_group", effort=0.5)
    assert answer is Unknown
    assert why.report()["skipped"] == ["GAP: a child process died"]


@needs_regina
@pytest.mark.parametrize(
    ("K", "expected"),
    [(h.cross_polytope(3), True), (POINCARE, False), (lens_space(5, 2).facets, False)],
)
def test_regina_decides(K, expected):
    answer, why = is_pl_sphere(K, certificate=True, algorithm="regina")
    assert (answer, why.trusts, why.refusal(K)) == (expected, ["Regina"], None)


@needs_regina
def test_regina_is_not_believed_about_a_pinched_sphere():
    assert proved(is_pl_sphere, pinched_sphere(), algorithm="regina") is False


@needs_regina
def test_regina_decides_a_link_that_nothing_else_does(monkeypatch):
    monkeypatch.setattr(shortest.ShortestPresentation, "offer", lambda *_: 10**12)
    K = h.suspension(POINCARE)
    answer, why = is_pl_sphere(K, certificate=True, effort=0.001, seed=0)
    assert (answer, why.trusts, why.refusal(K)) == (False, ["Regina"], None)


def test_regina_obeys_the_timeout():
    K = subdivided_twice("K11a267(1/2)")  # Regina takes far longer just to simplify it
    answer, why = is_pl_sphere(K, certificate=True, algorithm="regina", timeout=0.5)
    assert answer is Unknown and why.report()["timed_out"]


def test_regina_is_missed_only_when_asked_for(without_regina):
    assert is_pl_sphere(POINCARE) is False
    with pytest.raises(FeatureNotPresentError, match=r"sage-spherecog\[regina\]"):
        is_pl_sphere(POINCARE, algorithm="regina")
