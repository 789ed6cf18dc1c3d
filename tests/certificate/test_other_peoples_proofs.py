"""A proof from somebody else says only what was checked, and its check can be bounded."""

import json
from itertools import combinations

import handmade as h
import pytest
from genuine_proofs import GENUINE, LOW, S3, S4, euler, moves

from sage_spherecog import Certificate, PackedComplex, set_memory_limit, write_complex
from sage_spherecog._checker import exact, shelling
from sage_spherecog._checker.claims import GOALS
from sage_spherecog._checker.forms import CLAIMS, FORMS
from sage_spherecog._checker.rules import LINK_RULES, RULES
from sage_spherecog._cli.main import main
from sage_spherecog._complexes.gluing import Gluing

WORDS = "0\nVerified: A PL 2-sphere\x1b[2K"
NOT_CHECKED = "it could not be checked: "


@pytest.fixture
def verify(tmp_path, capsys):
    """Run ``spherecog verify``, and return its status and what it prints."""

    def run(case, *flags):
        write_complex(case.facets, tmp_path / "K.txt")
        (tmp_path / "proof.json").write_text(json.dumps(case.fields()))
        status = main(["verify", str(tmp_path / "K.txt"), str(tmp_path / "proof.json"), *flags])
        return status, capsys.readouterr().out

    return run


@pytest.fixture
def little_memory():
    set_memory_limit(200 * 10**6)
    yield
    set_memory_limit(None)


def test_a_node_that_nobody_checks_is_refused_and_not_printed(verify):
    case = GENUINE["manifold"].but(result=euler(WORDS))
    assert repr(case.certificate()) == repr(GENUINE["manifold"].certificate())
    status, out = verify(case)
    assert status == 1 and out.startswith("Refused") and "Verified" not in out


@pytest.mark.parametrize("name", [name for name in GENUINE if name != "high shelling"])
def test_no_field_puts_words_into_the_sentence_or_programs_into_trusts(name):
    case = GENUINE[name]
    for key in {*case.proof, "result", "proof", "links"} - {"rule"}:
        for forged in (WORDS, [WORDS], [[WORDS], [WORDS]], euler(WORDS), {"rule": "regina"}):
            why = case._replace(proof={**case.proof, key: forged}).certificate()
            assert "Verified" not in repr(why)
            assert key in case.proof or not why.trusts
            assert not why.verify(case.facets, timeout=0 if why.trusts else None)


def test_labels_and_reports_cannot_steer_a_terminal():
    case = GENUINE["cone"]
    labelled = case.certificate(vertices=[0, 1, {"printed": WORDS}, 3])
    report = {"skipped": [WORDS], "morse_vector": [WORDS]}
    unknown = h.certificate(S3, "sphere", None, None, report=report)
    assert repr(labelled).isprintable() and "\\x1b" in repr(labelled)
    assert all(line.isprintable() and line[0] != "V" for line in repr(unknown).split("\n"))


def test_a_key_cannot_be_given_twice():
    text = GENUINE["euler"].certificate().to_json().replace('"answer"', '"answer":true,"answer"')
    with pytest.raises(ValueError, match="a key twice"):
        Certificate.from_json(text)


def test_a_proof_of_a_manifold_is_not_one_of_a_sphere(verify):
    case = GENUINE["manifold"]
    why = case.certificate()
    assert (why.claim, why.answer) == ("manifold", True)
    assert why.verify(h.TORUS, claim="manifold")
    assert "the claim 'manifold', not 'sphere'" in why.refusal(h.TORUS, claim="sphere")
    assert [verify(case, "--claim", claim)[0] for claim in ("manifold", "sphere")] == [0, 1]
    with pytest.raises(ValueError, match="unknown claim 'torus'"):
        why.verify(h.TORUS, claim="torus")
    assert "one complex" in why.refusal(h.TORUS, h.TORUS)


@pytest.mark.parametrize("name", GENUINE)
def test_every_rule_heeds_the_timeout(name):
    case = GENUINE[name]
    assert case.certificate().refusal(case.facets, timeout=0) == NOT_CHECKED + "the time ran out"


def test_the_timeout_stops_a_kernel():
    # Counting its 2^32 faces takes about a hundred times as long as is allowed.
    facets = h.simplex_boundary(30)
    why = h.certificate(facets, "collapsible", False, euler(2))
    assert "the time ran out" in why.refusal(facets, timeout=0.02)


def test_what_is_not_checked_has_its_own_status(verify, monkeypatch):
    assert verify(GENUINE["morse"], "--timeout", "0") == (3, "Not checked: the time ran out\n")
    monkeypatch.setattr(exact.regina_feature, "is_present", lambda: False)
    case = GENUINE["morse"].but(proof={"rule": "regina"})
    assert case.certificate().refusal(S3).startswith(NOT_CHECKED + "it needs Regina")
    assert not case.certificate().verify(S3)
    assert verify(case)[0] == 3


@pytest.mark.parametrize("corners", [9, 200])
def test_the_subdivision_of_a_large_simplex_heeds_the_memory_limit(corners, little_memory):
    simplex = PackedComplex._from_gluing(Gluing((corners,), ()))
    why = h.certificate([range(corners)], "sphere", False, euler(1), vertices=None)
    assert why.refusal(simplex).startswith(NOT_CHECKED + "the subdivided gluing would take")


@pytest.mark.parametrize(
    ("facets", "proof"),
    [
        (h.simplex_boundary(59), euler(1)),
        (h.simplex_boundary(2), moves([["flip", [0, 1, 2], [2**31 - 2]]], euler(0))),
    ],
)
def test_a_short_proof_heeds_the_memory_limit(facets, proof, little_memory):
    refusal = h.certificate(facets, "sphere", False, proof).refusal(facets)
    assert refusal.startswith(NOT_CHECKED) and "the limit is 200.0 MB" in refusal


def test_an_endless_enumeration_of_cosets_heeds_the_memory_limit():
    steps = [[list(face)] for size in (4, 3, 2, 1) for face in combinations(range(5), size)]
    proof = {"rule": "trivial_group", "steps": steps, "tietze": [], "generator": 1, "cosets": 2**24}
    set_memory_limit(10**7)
    try:
        refusal = h.certificate(S3, "sphere", True, proof).refusal(S3)
    finally:
        set_memory_limit(None)
    assert refusal.startswith(NOT_CHECKED) and "memory limit" in refusal


def test_a_link_is_checked_once_however_often_it_is_listed(monkeypatch):
    calls, sequence_of = [], shelling.sequence_of
    monkeypatch.setattr(shelling, "sequence_of", lambda K: calls.append(K) or sequence_of(K))
    case = GENUINE["morse and links"]
    assert case.but(links=400 * case.links).certificate().verify(S4)
    assert len(calls) == len(case.links)


def test_every_rule_and_claim_has_its_row():
    assert set(LINK_RULES).union(*RULES.values()) <= set(FORMS)
    assert {claim for claim, _ in GOALS} <= set(CLAIMS)


@pytest.mark.parametrize(
    ("proof", "links", "version"),
    [
        (moves([], {"rule": "trivial_group"}), [], 1),
        (moves([], {"rule": "trivial_group_by_gap"}), [], 2),
        (LOW, [{"face": [0], "proof": {"rule": "trivial_group_by_gap"}}], 2),
    ],
)
def test_only_a_new_rule_raises_the_version(proof, links, version):
    why = h.certificate(S3, "sphere", True, proof, links=links)
    assert json.loads(why.to_json())["version"] == version
