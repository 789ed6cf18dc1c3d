"""Damage gives a ``ValueError`` or a refusal, never another exception and never a false claim."""

import contextlib
import json
from random import Random

import pytest
from genuine_proofs import GENUINE

from sage_spherecog import Certificate, PackedComplex, is_pl_sphere

CASES = {name: case for name, case in GENUINE.items() if len(case.facets) < 100}
JUNK = [None, True, False, 0, -1, 2, 7, 10**30, 0.5, float("nan"), "", "{0}", "flip", [], {}]
JUNK += [[[]], [0], [0, 0], [[0], [1]], [None], {"rule": "moves"}, {"rule": []}, {"set": [[]]}]
REPORT = {
    "open_link": {"face": [0], "report": {"morse_vector": [1, 1, 1, 1]}},
    "presentation": {"generators": 2, "relators": [[1, -2, -2]]},
    "smallest_facets": [[0, 9]],
    "skipped": ["no room"],
    "algorithms": ["morse"],
    "effort": 1,
}


def places(data):
    keys = range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ()
    for key in keys:
        yield data, key
        # A long list would take all the damage.
        if not isinstance(key, int) or key < 3:
            yield from places(data[key])


def damaged(fields, random):
    data = json.loads(json.dumps(fields))
    container, key = random.choice(list(places(data)))
    if random.random() < 0.2:
        del container[key]
    else:
        container[key] = random.choice(JUNK)
    return json.dumps(data)


def use(text, facets):
    """Do all that a user can with a certificate, and return it if it is accepted."""
    try:
        why = Certificate.from_json(text)
    except ValueError:
        return None
    assert isinstance(repr(why), str) and isinstance(why.method, str)
    assert set(why.trusts) <= {"GAP", "Regina", "assume_manifold"}
    with contextlib.suppress(ValueError):
        why.report()
        why.to_json()
    return why if why.verify(facets, assume_manifold=True) else None


@pytest.mark.parametrize("name", CASES)
def test_damaged_data(name):
    case, random = CASES[name], Random(name)
    for _ in range(150):
        why = use(damaged(case.fields(assumed=random.random() < 0.2), random), case.facets)
        assert why is None or why.answer is case.answer


@pytest.mark.parametrize(
    ("signature", "algorithm"),
    [
        ("bkaagj", "morse"),
        ("bkaagj", "bistellar"),
        ("bkaagj", "fundamental_group"),
        ("bkaajj", "homology"),
        ("bkaajj", "fundamental_group"),
    ],
)
def test_damaged_proofs_about_gluings(signature, algorithm):
    gluing, random = PackedComplex.from_signature(signature, 3), Random(algorithm)
    answer, genuine = is_pl_sphere(gluing, certificate=True, algorithm=algorithm, seed=0)
    assert genuine.verify(gluing)
    fields = json.loads(genuine.to_json())
    for _ in range(200):
        why = use(damaged(fields, random), gluing)
        assert why is None or why.answer is answer


def test_damaged_report():
    fields, random = GENUINE["morse"].fields(report=REPORT), Random(0)
    fields.update(answer=None, proof=None)
    for _ in range(1500):
        assert use(damaged(fields, random), GENUINE["morse"].facets) is None


def test_damaged_text():
    case, random = GENUINE["flips"], Random(0)
    text = case.certificate().to_json()
    for end in range(len(text)):
        with pytest.raises(ValueError, match="not a certificate"):
            Certificate.from_json(text[:end])
        why = use(text[:end] + random.choice('019-[]{}",:\0é') + text[end + 1 :], case.facets)
        assert why is None or why.answer is True


@pytest.mark.parametrize("depth", [300, 900, 3000, 100_000])
@pytest.mark.parametrize("key", ["vertices", "proof", "report"])
def test_deep_nesting(key, depth):
    case = GENUINE["octahedron"]
    nested = {
        "vertices": "[" * depth + "]" * depth,
        "proof": '{"rule":"moves","moves":[],"result":' * depth + "0" + "}" * depth,
        "report": '{"open_link":{"face":[0],"report":' * depth + "{}" + "}}" * depth,
    }
    fields = {**case.fields(), key: "HERE"}
    if key == "report":
        fields.update(answer=None, proof=None)
    assert use(json.dumps(fields).replace('"HERE"', nested[key]), case.facets) is None


def test_a_newer_version_is_refused_as_that():
    with pytest.raises(ValueError, match="version 99, which is newer"):
        Certificate.from_json('{"format": "sage-spherecog certificate", "version": 99}')


def test_only_text_is_read():
    with pytest.raises(TypeError, match="JSON text"):
        Certificate.from_json(GENUINE["euler"].fields())
