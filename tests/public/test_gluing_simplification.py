"""Signatures, and gluings that get smaller. Expected values come from Regina or the literature."""

import lzma
import math
import pickle
import random

import pytest
from gluing_examples import delta, in_regina, proved, random_gluing, signature, simplex_boundary

from sage_spherecog import Certificate, PackedComplex, bistellar_simplification, is_pl_sphere
from sage_spherecog._cli.main import main
from sage_spherecog._complexes.gluing import Gluing, as_gluing
from sage_spherecog._search import cell_subject
from sage_spherecog._search.steps.pachner import Pachner
from sage_spherecog._topology.gluings.journey import Journey

SCRAMBLED_LENS = "hLLLQkbcfgefggdfxadgfw"  # two 1-4 moves on L(4, 1)


@pytest.fixture
def cappell_shaneson(data):
    with lzma.open(data / "hard" / "cappell_shaneson.tsv.xz", "rt") as file:
        return {row[0]: row[3] for row in map(str.split, file)}


def simplified(K, **options):
    smaller, how = bistellar_simplification(K, certificate=True, seed=1, **options)
    granted = options.get("assume_manifold", False)
    assert Certificate.from_json(how.to_json()).refusal(K, assume_manifold=granted) is None
    assert "damaged" not in repr(how)
    return smaller


def test_signatures_are_those_of_regina():
    rng = random.Random(1)
    for size in [*range(1, 7)] * 40 + [62, 63, 64, 70]:
        gluing = random_gluing(rng, rng.choice([2, 3, 4, 5]), size, rng.random() < 0.5)
        assert PackedComplex(gluing).signature() == in_regina(gluing).isoSig()


def test_a_signature_of_high_dimension_is_read_back():
    gluing = random_gluing(random.Random(1), 11, 3)
    text = PackedComplex(gluing).signature()
    assert signature(text, 11).signature() == text
    assert len(signature(text, 11)._gluing.joins) == len(gluing.joins)


def test_the_signature_of_a_delta_complex():
    regina = pytest.importorskip("regina")
    sphere = simplex_boundary(3)
    assert PackedComplex(delta(sphere)).signature() == regina.Example3.simplicialSphere().isoSig()
    for spoilt in (delta(sphere, {4: 0}), delta([*sphere, (4, 5)]), delta([*sphere, (1, 2, 3, 7)])):
        with pytest.raises(ValueError, match="has no signature"):
            PackedComplex(spoilt).signature()
    with pytest.raises(TypeError, match="only a gluing"):
        PackedComplex(sphere).signature()


def test_a_triangulation_without_simplices_is_no_sphere():
    regina = pytest.importorskip("regina")
    empties = [signature("a", 3), signature("aa", 4), regina.Triangulation2()]
    _, of_the_empty_face = is_pl_sphere(Gluing((), ()), certificate=True)
    for K in (*empties, pickle.loads(pickle.dumps(empties[0]))):
        assert proved(is_pl_sphere, K) is False
        assert PackedComplex(K).signature() == "a"
        assert "no sphere" in of_the_empty_face.refusal(K)
    _, why = is_pl_sphere(empties[0], certificate=True)
    assert of_the_empty_face.answer is True and not why.verify(Gluing((), ()))


def test_known_minima_are_reached():
    regina = pytest.importorskip("regina")
    # Matveev's census has the Poincaré sphere with five tetrahedra.
    for T, size in [(regina.Example3.poincare(), 5), (regina.Example4.cp2(), 4)]:
        homology = T.homology()
        T.subdivide()
        smaller = in_regina(simplified(T)._gluing)
        assert smaller.size() == size and smaller.homology() == homology


def test_other_forms_of_input():
    assert simplified(signature(SCRAMBLED_LENS, 3)).signature() == "bkaajj"
    assert simplified(signature(SCRAMBLED_LENS * 2, 3)).signature() == "bkaajj" * 2
    assert simplified(signature(SCRAMBLED_LENS, 3), assume_manifold=True).signature() == "bkaajj"
    assert len(simplified(delta(simplex_boundary(4)))._gluing.sizes) == 2


def test_a_timeout_gives_what_there_is(cappell_shaneson):
    K = signature(cappell_shaneson["cs_1_-3_0_1_4_f2"], 4)
    assert simplified(K, timeout=0) == K
    assert len(simplified(K, effort=math.inf, timeout=0.5)._gluing.sizes) <= 1854


def test_the_seed_fixes_the_result(cappell_shaneson):
    K = signature(cappell_shaneson["cs_1_-1_0_1_2_f2"], 4)
    assert simplified(K, effort=0.2) == simplified(K, effort=0.2)


@pytest.mark.parametrize(
    ("K", "cause"),
    [
        (signature("bkaahh", 3), "glued to itself"),
        (signature("cPcbbbiht", 3), "link of"),
        (Gluing((5,), ()), "not glued in pairs"),
        (delta(simplex_boundary(3), {4: 0}), "link of"),
        (delta([*simplex_boundary(3), (4, 5)]), "not pure"),
    ],
)
def test_only_closed_manifolds_are_simplified(K, cause):
    with pytest.raises(ValueError, match=f"only if it is a closed manifold.*{cause}"):
        bistellar_simplification(K)


def test_options_and_dimensions_that_do_not_apply():
    with pytest.raises(ValueError, match="not gluings"):
        bistellar_simplification(signature("bkaajj", 3), contractions=False)
    with pytest.raises(TypeError, match="dimensions 3 and 4"):
        bistellar_simplification(delta(simplex_boundary(2)))


def test_a_large_gluing_is_shrunk_before_it_is_subdivided(cappell_shaneson, monkeypatch):
    regina = pytest.importorskip("regina")
    subdivide = cell_subject.subdivide

    def only_small(gluing, watch):
        assert len(gluing.sizes) < 100
        return subdivide(gluing, watch)

    monkeypatch.setattr(cell_subject, "subdivide", only_small)
    assert proved(is_pl_sphere, signature(cappell_shaneson["cs_1_-7_0_1_8_f1"], 4)) is True
    for T in (regina.Example4.cp2(), regina.Example3.poincare(), regina.Example4.s3xs1()):
        T.subdivide()
        assert proved(is_pl_sphere, as_gluing(T)) is False


def test_a_fresh_start_gives_a_proof_about_the_input(cappell_shaneson, monkeypatch):
    # ShortWalk inherits this, so only fresh starts are left to find moves.
    monkeypatch.setattr(Pachner, "attempt", lambda *arguments: None)
    K = signature(cappell_shaneson["cs_1_1_0_1_0_f1"], 4)
    assert proved(is_pl_sphere, K, algorithm="bistellar") is True


def test_an_endless_walk_does_not_starve_fresh_starts(cappell_shaneson, monkeypatch):
    turns = []
    monkeypatch.setattr(Journey, "advance", _recording(Journey.advance, turns))
    K = signature(cappell_shaneson["cs_1_-1_0_1_2_f2"], 4)
    is_pl_sphere(K, effort=math.inf, timeout=2, seed=0)
    assert max(turns) < 2**31


def _recording(advance, turns):
    return lambda journey, work, watch: turns.append(work) or advance(journey, work, watch)


def test_a_large_gluing_with_a_bad_link():
    regina = pytest.importorskip("regina")
    cusped, suspension = regina.Example3.figureEight(), regina.Example3.lens(5, 1)
    for T in (cusped, regina.Example4.doubleCone(suspension)):
        T.subdivide()
        assert proved(is_pl_sphere, T) is False


def test_a_simplicial_complex_goes_on_as_a_gluing(data):
    from sage_spherecog import read_complex

    K = read_complex(data / "library" / "triple_trefoil_bsd")
    assert proved(is_pl_sphere, K, algorithm="bistellar") is True


def test_the_command_writes_a_signature(tmp_path, capsys):
    output, proof = tmp_path / "small.sig", tmp_path / "proof.json"
    given = [SCRAMBLED_LENS, "--dimension", "3"]
    assert main(["simplify", *given]) == 0
    assert capsys.readouterr().out == "bkaajj\n"
    assert main(["simplify", *given, "-o", str(output), "--certificate", str(proof)]) == 0
    assert output.read_text() == "bkaajj\n"
    assert main(["verify", given[0], str(proof), *given[1:]]) == 0
    assert main(["simplify", "cPcbbbiht", "--dimension", "3"]) == 2
