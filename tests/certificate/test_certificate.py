"""What a certificate says, and how it is stored."""

import copy
import json
import pickle
from fractions import Fraction
from pathlib import Path

import handmade as h
import numpy as np
import pytest
from genuine_proofs import GENUINE, LOW, S3, S4, SUSPENDED_TORUS, bad_link, euler, moves
from sage.misc.persist import load, save
from sage.misc.unknown import Unknown
from sage.rings.integer import Integer
from sage.sets.set import Set
from sage.topology.simplicial_complex import Simplex

from sage_spherecog import Certificate

SAMPLES = Path(__file__).parents[1] / "samples"


def labelled(case, labels):
    """Return the complex on these labels, and its certificate as the search would wrap it."""
    why = Certificate._new(
        claim=case.claim,
        answer=case.answer,
        dimension=max(map(len, case.facets)) - 1,
        vertices=labels,
        proof=case.proof,
        links=case.links,
    )
    return [[labels[v] for v in facet] for facet in case.facets], why


def roots():
    from sage.combinat.root_system.root_system import RootSystem

    return list(RootSystem(["A", 3]).root_lattice().almost_positive_roots())[:8]


LABELS = {
    "integers": lambda: [-1, 2**70, Integer(3), np.int64(4), np.uint8(5), 0, 6, 7],
    "strings": lambda: ["a", "", "1", "é∂", '"', "{}", "\n", "__import__('os')"],
    "tuples": lambda: [(), (1,), (1, 2), (2, 1), ("1",), ((1,),), (Integer(7), "x"), 1],
    "sets": lambda: [
        *(frozenset(), frozenset("abc"), frozenset([1, "1"]), frozenset([frozenset([1])])),
        *(Set([1, 2]), Simplex([2, 1]), Simplex(["b", 0]), (1, 2)),
    ],
    "others": lambda: [None, 0.5, Fraction(1, 3), Integer(2) / 7, b"x", 1j, range(3), "None"],
    "roots": roots,
}


@pytest.mark.parametrize("kind", LABELS)
def test_any_labels_survive_json_and_pickling(kind):
    facets, why = labelled(GENUINE["shelling"], LABELS[kind]())
    text = why.to_json()
    for stored in (Certificate.from_json(text), pickle.loads(pickle.dumps(why)), copy.copy(why)):
        assert stored.verify(facets)
        assert stored.to_json() == text
        assert stored == why and hash(stored) == hash(why)
    assert why.verify(facets)


def test_json_keeps_integers_strings_tuples_and_sets():
    labels = [Integer(-5), "5", (1, ("a",)), frozenset([10, 9, "x"]), Simplex([3, 1])]
    _, why = labelled(GENUINE["morse"], labels)
    stored = [-5, "5", [1, ["a"]], {"set": [9, 10, "x"]}, {"simplex": [1, 3]}]
    assert json.loads(why.to_json())["vertices"] == stored
    assert Certificate.from_json(why.to_json())._vertices == labels


def test_labels_that_print_alike_work_except_in_json():
    facets, why = labelled(GENUINE["morse"], [object() for _ in range(5)])
    assert why.verify(facets)
    facets_again, why_again = pickle.loads(pickle.dumps((facets, why)))
    assert why_again.verify(facets_again)
    with pytest.raises(ValueError, match="relabel the complex"):
        why.to_json()


def test_save_and_load(tmp_path):
    facets, why = labelled(GENUINE["morse and links"], list("abcdef"))
    save(why, str(tmp_path / "first"))
    why.save(str(tmp_path / "second"))
    for name in ("first.sobj", "second.sobj"):
        assert load(str(tmp_path / name)).verify(facets)


@pytest.mark.parametrize(("version", "count"), [(1, 21), (2, 4)])
def test_samples_of_each_version_are_read_verified_and_written_again(version, count):
    lines = (SAMPLES / f"certificates-v{version}.jsonl").read_text(encoding="utf-8").splitlines()
    assert len(lines) >= 2 * count
    for facets, text in zip(lines[::2], lines[1::2], strict=True):
        why = Certificate.from_json(text)
        assert why.refusal(json.loads(facets)) is None
        assert why.to_json() == text and json.loads(text)["version"] == version


def test_a_saved_sample_of_version_1_is_loaded():
    assert load(str(SAMPLES / "certificate-v1.sobj")).verify(S3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_text_as_an_editor_saves_it(encoding):
    case = GENUINE["morse"]
    text = json.dumps(case.fields(), indent=2).replace("\n", "\r\n")
    assert Certificate.from_json(text.encode(encoding)).verify(S3)
    assert Certificate.from_json("\ufeff" + text).verify(S3)


def test_witnesses_are_expanded_only_when_needed():
    calls = []

    def order():
        calls.append("order")
        return np.array(S3, dtype=np.int32)

    _, why = labelled(GENUINE["morse"].but(proof={"rule": "shelling", "order": order}), range(5))
    assert (why.answer, why.method, why.trusts) == (True, "shelling", [])
    assert "shellable" in repr(why) and not calls
    assert why.verify(S3) and calls


def test_trusts_come_from_the_whole_tree():
    links = [{"face": [0], "proof": moves([], {"rule": "regina"})}]
    by_gap = {"rule": "trivial_group", "cosets": 1000}
    why = h.certificate(S4, "sphere", False, bad_link([0], by_gap), links=links)
    assert why.trusts == ["GAP", "Regina"]


@pytest.mark.parametrize(
    ("name", "uses"),
    [("shelling", False), ("flips", False), ("homology", False), ("contraction", True)],
)
def test_an_assumption_that_no_rule_needs_is_not_trusted(name, uses):
    why = GENUINE[name].certificate(assumed=True)
    assert why.trusts == ["assume_manifold"] * uses
    assert why.verify(GENUINE[name].facets) is not uses


@pytest.mark.parametrize(
    ("name", "method", "sentence"),
    [
        ("empty", "low_dimension", "A PL (-1)-sphere: it has only the empty face"),
        ("three points", "elementary", "Not a PL 0-sphere: it consists of 3 points"),
        ("ridge", "elementary", "Not a PL 3-sphere: it has the ridge (a, b, c) in only one facet"),
        ("bad link", "links", "the link of the vertex h has Euler characteristic 0"),
        ("morse", "morse", "vector (1, 0, 0, 1), and every vertex link is a PL sphere"),
        ("flips", "bistellar", "or edge contractions, it is a shellable closed pseudomanifold"),
        ("action", "fundamental_group", "Not a PL 2-sphere: it has a non-trivial 3-fold cover"),
        ("homology", "homology", "it has non-zero homology mod 3 in degree 1"),
        ("strip", "elementary", "with a cone on its boundary, it has Euler characteristic 1"),
        ("bordered", "links", "every vertex link is a PL sphere or ball"),
        ("cone", "elementary", "Collapsible: it is a cone with apex c"),
        ("simplification", "bistellar", "reached by bistellar moves or edge contractions"),
    ],
)
def test_method_and_sentence(name, method, sentence):
    case = GENUINE[name]
    _, why = labelled(case, "abcdefghi"[: h.vertex_count(case.facets)])
    assert why.method == method
    assert repr(why).endswith(sentence)


def test_every_genuine_proof_has_a_sentence():
    assert not [name for name, case in GENUINE.items() if "damaged" in repr(case.certificate())]


def test_a_link_in_a_link_is_named_as_one_face():
    facets = h.suspension(SUSPENDED_TORUS)
    why = h.certificate(facets, "sphere", False, bad_link([9], bad_link([7], euler(0))))
    assert why.verify(facets)
    assert repr(why).endswith("the link of the edge (7, 9) has Euler characteristic 0")


def test_the_link_of_the_apex_is_called_the_boundary():
    facets = h.join(h.TORUS, [[0]])
    why = h.certificate(facets, "ball", False, bad_link([8], euler(0)))
    assert why.verify(facets)
    assert repr(why) == "Not a PL 3-ball: the boundary has Euler characteristic 0"


def unknown(dimension, labels, **report):
    return Certificate._new(
        claim="sphere", answer=None, dimension=dimension, vertices=labels, report=report
    )


def test_the_report_on_a_homotopy_4_sphere():
    why = unknown(
        4,
        "abcdef",
        manifold=True,
        homology_sphere=True,
        simply_connected=True,
        homeomorphic_to_sphere=True,
        morse_vector=np.array([1, 2, 4, 2, 1]),
        effort=1,
    )
    assert (why.answer, why.method, why.trusts) == (Unknown, "none", [])
    assert repr(why).splitlines() == [
        "Unknown whether this is a PL 4-sphere: homeomorphic to S⁴, PL type open",
        "  It is a combinatorial manifold, a homology sphere and simply connected.",
        "  The best Morse vector is (1, 2, 4, 2, 1).",
        "  Try effort=10, or another seed.",
    ]
    assert Certificate.from_json(why.to_json()).report() == why.report()


def test_the_report_on_an_open_link():
    inner = {"presentation": {"generators": 2, "relators": [[1, 1, -2, -2, -2]]}}
    why = unknown(5, "abcdefg", open_link={"face": [0, 2], "report": inner}, timed_out=True)
    assert "It is open whether the link of the edge (a, c) is a PL sphere:" in repr(why)
    assert "< a, b | a^2*b^-3 >" in repr(why)
    assert why.report()["open_link"] == {"face": ("a", "c"), "report": inner}
    assert why.report()["next"][0] == "a longer timeout"


def test_new_vertices_in_the_report_differ_from_the_users():
    why = unknown(1, ["new#3", 5, 4], smallest_facets=lambda: [[0, 1], [1, 3], [0, 3]])
    assert len({v for facet in why.report()["smallest_facets"] for v in facet}) == 3


def test_an_infinite_effort_is_stored_as_strict_json():
    text = unknown(4, range(6), effort=float("inf"), timed_out=True).to_json()
    json.loads(text, parse_constant=pytest.fail)


def test_bad_arguments():
    why = h.certificate(h.polygon(3), "sphere", True, LOW)
    with pytest.raises(TypeError, match="certificate=True"):
        Certificate()
    with pytest.raises(TypeError, match="flat list"):
        why.verify([0, 1, 2])
    with pytest.raises(TypeError, match="assume_manifold"):
        why.verify(h.polygon(3), assume_manifold="no")
    with pytest.raises(ValueError, match="vertex twice"):
        why.verify([[0, 1], [1, 2], [2, 0, 0]])


def test_a_report_from_before_the_complex_was_read():
    why = Certificate.from_json(unknown(None, (), timed_out=True).to_json())
    assert repr(why).startswith("Unknown whether this is a PL sphere\n  The time ran out.")
