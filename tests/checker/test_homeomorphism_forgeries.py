"""For each condition on a proof about two complexes, a certificate that breaks it."""

import copy
import json
import random
from functools import cache
from pathlib import Path

import pytest
from gluing_examples import signature, simplex_boundary

from sage_spherecog import (
    Certificate,
    PackedComplex,
    is_collapsible,
    is_combinatorial_manifold,
    is_pl_ball,
    is_pl_homeomorphic,
    is_pl_sphere,
)
from sage_spherecog._complexes.gluing import Gluing, facet_join

ANNULUS = [[0, 1, 3], [1, 3, 4], [1, 2, 4], [2, 4, 5], [2, 0, 5], [0, 5, 3]]
MOEBIUS = [[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)]
TRIANGLE, SPHERE = [[0, 1, 2]], simplex_boundary(2)
FLAG = [[0, 1, 2], [2, 3]]
S3, L41, L52 = (signature(text, 3) for text in ("bkaagj", "bkaajj", "bkaajn"))
SCRAMBLED_L41 = signature("hLLLQkbcfgefggdfxadgfw", 3)
FOLDS = [Gluing((4,), (facet_join(0, a, 0, p),)) for a, p in [(0, [1, 0, 2, 3]), (2, [0, 1, 3, 2])]]
TWIST = Gluing((4,), (facet_join(0, 0, 0, [1, 2, 0, 3]),))

PAIRS = {
    "moved gluings": (L41, SCRAMBLED_L41),
    "moved complexes": (FLAG, [[0, 1], [1, 2, 4], [1, 3, 4], [2, 3, 4]]),
    "isomorphic gluings": tuple(FOLDS),
    "homologies": (SCRAMBLED_L41, L52),
    "pieces": (ANNULUS, MOEBIUS),
    "just one": (TRIANGLE, FLAG),
    "dimensions": (TRIANGLE, S3),
}


@cache
def _text(name):
    return is_pl_homeomorphic(*PAIRS[name], certificate=True, seed=1)[1].to_json()


def genuine(name):
    return json.loads(_text(name))


def refusal(data, K, L):
    return Certificate.from_json(json.dumps(data)).refusal(K, L)


def about(question, K, **options):
    return json.loads(question(K, certificate=True, seed=1, **options)[1].to_json())


def made_up(answer, rule, parts, **witness):
    proof = {"rule": rule, "parts": parts, **witness}
    return {
        **genuine("pieces"),
        "answer": answer,
        "dimension": parts[0]["dimension"],
        "proof": proof,
    }


@pytest.mark.parametrize("name", PAIRS)
def test_a_genuine_proof_shows_neither_the_other_answer_nor_anything_of_one_complex(name):
    data, (K, L) = genuine(name), PAIRS[name]
    assert refusal(data, K, L) is None and data["version"] == 2
    assert refusal({**data, "answer": not data["answer"]}, K, L)
    assert "one was given" in refusal(data, K, None)
    assert "stated dimension" in refusal({**data, "dimension": 7}, K, L)
    assert "claim" in Certificate.from_json(_text(name)).refusal(K, L, claim="sphere")
    data["proof"]["remark"] = 0
    assert "malformed" in refusal(data, K, L)


def test_the_stored_sample():
    sample = Path(__file__).parents[1] / "samples" / "homeomorphism-2.json"
    assert Certificate.from_json(sample.read_text()).verify(L41, SCRAMBLED_L41)


def test_each_part_is_checked():
    data = genuine("moved gluings")
    assert "for the first complex" in refusal(data, L52, SCRAMBLED_L41)
    assert "for the second complex" in refusal(data, L41, L52)
    data["proof"]["parts"][0] = genuine("pieces")
    assert "a part is about two complexes" in refusal(data, L41, SCRAMBLED_L41)


def test_an_assumption_in_a_part_must_be_granted():
    part = about(is_pl_sphere, S3, assume_manifold=True, algorithm="morse")
    why = Certificate.from_json(json.dumps(made_up(True, "both", [part, part])))
    assert why.trusts == ["assume_manifold"] and "assumes" in why.refusal(S3, S3)
    assert why.verify(S3, S3, assume_manifold=True)


def test_the_ends_must_be_isomorphic():
    data = genuine("isomorphic gluings")
    assert "isomorphic gluings" in refusal(data, FOLDS[0], TWIST)
    for forged, reason in [
        (None, "isomorphic gluings"),
        ([[1, [0, 1, 2, 3]]], "bijection of simplices"),
        ([[0, [2, 3, 0, 0]]], "bijection of corners"),
    ]:
        data["proof"]["map"] = forged
        assert reason in refusal(data, *FOLDS)
    data, pair = genuine("moved complexes"), PAIRS["moved complexes"]
    pairs = data["proof"]["map"]
    for forged, reason in [
        (pairs[1:], "no bijection"),
        ([[vertex, pairs[0][1]] for vertex, _ in pairs], "no bijection"),
        (
            [[vertex, pairs[i - 1][1]] for i, (vertex, _) in enumerate(pairs)],
            "facets to the facets",
        ),
    ]:
        data["proof"]["map"] = forged
        assert reason in refusal(data, *pair)
    parts = [about(is_pl_sphere, K) for K in (S3, L41)]
    assert "no simplification" in refusal(made_up(True, "isomorphic", parts, map=None), S3, L41)


def test_both_must_be_spheres_or_balls_of_one_dimension():
    for first, second, reason in [
        ((is_pl_sphere, S3), (is_pl_sphere, L41), "not both"),
        ((is_pl_sphere, SPHERE), (is_pl_ball, TRIANGLE), "not both"),
        ((is_combinatorial_manifold, S3), (is_combinatorial_manifold, L41), "not both"),
        ((is_pl_sphere, S3), (is_pl_sphere, SPHERE), "dimensions differ"),
    ]:
        data = made_up(True, "both", [about(*first), about(*second)])
        assert reason in refusal(data, first[1], second[1])


def test_just_one_must_have_an_invariant_property():
    for first, second in [
        ((is_pl_sphere, L41), (is_pl_sphere, SCRAMBLED_L41)),
        ((is_pl_sphere, SPHERE), (is_pl_ball, SPHERE)),
        ((is_collapsible, TRIANGLE), (is_collapsible, SPHERE)),
        ((is_pl_sphere, PackedComplex([[]])), (is_pl_sphere, signature("a", 3))),
    ]:
        data = made_up(False, "just_one", [about(*first), about(*second)])
        assert "not proved to differ" in refusal(data, first[1], second[1])


def test_invariants_are_computed_again():
    data = genuine("homologies")
    for key in ("parts", "steps"):
        data["proof"][key][0] = data["proof"][key][1]
    assert "groups agree" in refusal(data, L52, L52)
    data["proof"]["steps"][0] = data["proof"]["steps"][0][:-1]
    assert "never remove" in refusal(data, L52, L52)
    data = genuine("pieces")
    data["proof"]["parts"][1] = data["proof"]["parts"][0]
    assert "are alike" in refusal(data, ANNULUS, ANNULUS)
    assert "dimensions agree" in refusal(
        made_up(False, "dimensions", data["proof"]["parts"]), *[ANNULUS] * 2
    )


def test_pieces_decide_only_manifolds_up_to_dimension_two():
    parts = [about(is_combinatorial_manifold, K) for K in (S3, L41)]
    assert "only up to dimension 2" in refusal(made_up(True, "pieces", parts), S3, L41)
    parts = [about(is_combinatorial_manifold, FLAG, boundary=True)] * 2
    assert "not proved to be a manifold" in refusal(made_up(True, "pieces", parts), FLAG, FLAG)


@pytest.mark.parametrize("name", PAIRS)
def test_damage_gives_a_refusal_or_a_value_error(name):
    rng, junk = random.Random(1), [None, -1, 2**70, "x", [], [[]], {}, [0], [[0, 1]], True, 1.5]
    for _ in range(120):
        data = holder = genuine(name)
        key = "proof"
        while isinstance(holder[key], list | dict) and holder[key] and rng.random() < 0.85:
            holder = holder[key]
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = copy.deepcopy(rng.choice(junk))
        try:
            why = Certificate.from_json(json.dumps(data))
        except ValueError:
            continue
        assert isinstance(why.refusal(*PAIRS[name]), str | None)
        assert repr(why) and isinstance(why.trusts, list) and why.method
