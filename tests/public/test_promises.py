"""What a release offered keeps working, and what users stored with it still opens."""

import json
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pytest
from release_samples import FRACTIONS, MIXED, as_complex, flags, objects, public_names
from sage.misc.persist import load
from sage.misc.unknown import Unknown
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import (
    Certificate,
    PackedComplex,
    TooLargeError,
    bistellar_move,
    is_pl_sphere,
    random_discrete_morse,
)
from sage_spherecog._checker.forms import FORMS
from sage_spherecog._cli.main import build_parser
from sage_spherecog.features import regina_feature

SAMPLES = Path(__file__).parents[1] / "samples"
RELEASE = SAMPLES / "release_1"
INTERFACE = json.loads((RELEASE / "interface.json").read_text())
# Which of these a SageObject has depends on the version of Sage.
SAGES_OWN = {
    "category",
    "dump",
    "dumps",
    "get_custom_name",
    "parent",
    "rename",
    "reset_name",
    "save",
}
LATER_PROOFS = SAMPLES / "rules-v2.jsonl"
PROOFS = [
    json.loads(line)
    for file in (RELEASE / "certificates.jsonl", LATER_PROOFS)
    for line in file.read_text().splitlines()
]


def test_every_name_and_parameter_stays():
    today = public_names()
    for name, then in INTERFACE["names"].items():
        if name.rpartition(".")[2] in SAGES_OWN:
            continue
        assert name in today
        for place, parameter in enumerate(then or ()):
            assert parameter in today[name], name
            assert parameter[1] != "POSITIONAL_OR_KEYWORD" or today[name][place] == parameter, name
        added = [p for p in today[name] or () if then is not None and p not in then]
        assert all("_empty" not in default or "VAR" in kind for _, kind, default in added), name


def test_every_flag_stays():
    today = flags(build_parser())
    assert today.keys() >= INTERFACE["flags"].keys()
    # It ends the command, so its default means nothing.
    assert [flag for flag, then in INTERFACE["flags"].items() if today[flag] != then] == [
        " --version"
    ]


@pytest.mark.parametrize("row", PROOFS)
def test_stored_certificates_verify(row):
    why = Certificate.from_json(json.dumps(row["certificate"]))
    if "Regina" in why.trusts and not regina_feature.is_present():
        pytest.skip("needs Regina")
    complexes = [as_complex(row[key]) for key in ("complex", "second") if key in row]
    assert why.refusal(*complexes) is None
    assert json.loads(why.to_json()) == row["certificate"]


def test_each_rule_of_version_1_has_a_stored_certificate():
    text = (RELEASE / "certificates.jsonl").read_text()
    text += (SAMPLES / "certificates-v1.jsonl").read_text().replace("\\", "").replace(" ", "")
    rules = (
        "impure ridge disconnected no_boundary euler bad_link homology action low_dimension "
        "shelling morse moves trivial_group regina pachner vertex_links equals cone no_free_face "
        "stuck_surface exhaustive"
    )
    assert [rule for rule in rules.split() if f'"rule":"{rule}"' not in text] == []


def test_each_later_rule_has_a_stored_certificate():
    text = (SAMPLES / "certificates-v2.jsonl").read_text() + LATER_PROOFS.read_text()
    rules = [rule for rule, form in FORMS.items() if form.version > 1]
    assert [rule for rule in rules if f'"rule":"{rule}"' not in text] == []


@pytest.mark.parametrize("sample", [RELEASE / "objects.sobj", SAMPLES / "objects-v2.sobj", None])
def test_saved_objects_open_whole(sample):
    if sample and sample.parent == RELEASE and np.__version__.startswith("1."):
        pytest.skip("NumPy 1 cannot load the arrays that NumPy 2 has saved")
    saved = load(str(sample)) if sample else pickle.loads(pickle.dumps(objects()))
    torus, lens = catalogue.Torus(), PackedComplex.from_signature("bkaajj", 3)
    assert saved["facets"] == PackedComplex(MIXED) and saved["facets"].f_vector() == [1, 4, 3]
    assert saved["gluing"] == lens and is_pl_sphere(saved["gluing"]) is False
    matching = saved["matching"]
    assert matching.vector() == (1, 2, 1)
    faces = [*matching.critical_faces(), *(face for pair in matching.pairs() for face in pair)]
    assert sorted(faces) == sorted(tuple(f) for f in torus.face_iterator() if f.dimension() >= 0)
    assert matching.chain_complex().betti() == {0: 1, 1: 2, 2: 1}
    assert dict(saved["spectrum"]) == {(1, 2, 1): 50}
    assert saved["certificate"].verify(FRACTIONS) and saved["certificate from json"].verify(
        FRACTIONS
    )
    assert saved["certificate of a gluing"].verify(lens)
    assert saved["unknown"].answer is Unknown and saved["unknown"].report()["homology_sphere"]
    assert saved["simplification"].verify(torus.barycentric_subdivision())
    assert bistellar_move([[0, 1], [1, 2]], saved["moves"][0]).vertices() == (0, 2)
    assert isinstance(saved["error"], TooLargeError) and str(saved["error"]) == "too large"


def test_new_pickles_name_no_module_of_the_package():
    # Once Dask is imported, it pickles all exceptions in its own way.
    saved = {name: thing for name, thing in objects().items() if name != "error"}
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(saved, 2))}
    assert {w for w in words if "sage_spherecog" in str(w)} == {"sage_spherecog _load"}
    assert not any("numpy" in str(word) for word in words)


def test_the_matching_of_a_gluing_is_saved_with_its_names():
    matching = random_discrete_morse(PackedComplex.from_signature("bkaajj", 3), seed=0)
    assert pickle.loads(pickle.dumps(matching)).pairs() == matching.pairs()


def test_a_newer_pickle_says_so():
    newer = pickle.dumps(PackedComplex([[0]]), 0).replace(b"\nI2\n", b"\nI99\n", 1)
    with pytest.raises(ValueError, match="upgrade"):
        pickle.loads(newer)
