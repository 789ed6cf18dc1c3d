"""The checker's replay of moves on gluings, against Regina and against forgeries."""

import json
import random
from collections import Counter
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from gluing_examples import delta, in_regina, random_gluing, signature, simplex_boundary

from sage_spherecog import Certificate, PackedComplex, is_combinatorial_manifold, is_pl_sphere
from sage_spherecog._checker import claims, pachner
from sage_spherecog._checker.gluings import Subdivided
from sage_spherecog._checker.witness import Refusal
from sage_spherecog._complexes.cells import subdivide
from sage_spherecog._complexes.gluing import Gluing, facet_join
from sage_spherecog._complexes.signature import decode
from sage_spherecog._kernels.checker.gluing import Improper
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.progress import Bar
from sage_spherecog._search.cell_subject import GluingSubject
from sage_spherecog._search.inquiry import Inquiry
from sage_spherecog._search.schedule import Search

OPEN_CASE = "eLAQcabcdcdd5aaaIb3a5aZbtb"
HARDEST = "eAMPcaabcddd+aoa+aAa8aQara"
NOT_A_SPHERE = "gLALQQbacddfeeff0bba2aobrbtbba2ambba"


FLIP, FLATTEN, COLLAPSE = range(3)


def code(kind, simplex, mask):
    return ~(64 * simplex + mask) if kind == COLLAPSE else 64 * simplex + 32 * kind + mask


def moved(gluing, *moves):
    moving = Subdivided(gluing, Watch()).unsubdivided()
    moving.play(np.array(moves, np.int64), True)
    return moving


@cache
def face_number(dimension, mask):
    regina = pytest.importorskip("regina")
    corners = sorted(range(dimension + 1), key=lambda corner: not mask >> corner & 1)
    order = getattr(regina, f"Perm{dimension + 1}")(corners)
    return getattr(regina, f"Face{dimension}_{mask.bit_count() - 1}").faceNumber(order)


def regina_face(T, simplex, mask):
    k = mask.bit_count() - 1
    own = T.simplex(simplex)
    return own if k == T.dimension else own.face(k, face_number(T.dimension, mask))


def moved_by_regina(T, kind, simplex, mask):
    if kind == FLATTEN:
        return T.with20(regina_face(T, simplex, 2 ** (T.dimension + 1) - 1 ^ mask))
    return (T.withPachner if kind == FLIP else T.withCollapseEdge)(regina_face(T, simplex, mask))


@pytest.mark.parametrize(
    ("text", "dimension"), [("bkaajj", 3), ("bkaagj", 3), (OPEN_CASE, 4), (NOT_A_SPHERE, 4)]
)
def test_the_checker_allows_the_moves_that_regina_allows(text, dimension):
    rng, gluing, whole = random.Random(1), decode(text, dimension), 2 ** (dimension + 1) - 1
    T, seen = in_regina(gluing), Counter()
    homology, edges = T.homology(), [m for m in range(whole) if m.bit_count() == 2]
    while seen[COLLAPSE, True] < 60:
        kind, simplex = rng.randrange(3), rng.randrange(T.size())
        mask = rng.choice(edges) if kind == COLLAPSE else rng.randint(1, whole - kind)
        if kind == FLIP and T.countVertices() < 3:
            mask = whole
        elif kind == FLIP and T.size() > 14 and 2 * mask.bit_count() > dimension + 2:
            continue
        try:
            moving = moved(gluing, code(kind, simplex, mask))
        except Improper:
            moving = None
        after = moving and in_regina(gluing := pachner._as_gluing(moving))
        seen[kind, moving is not None] += 1
        if kind == FLATTEN and mask.bit_count() == 1:
            # Regina has no move that flattens at a single facet.
            assert not moving or (after.isValid() and after.homology() == homology)
        else:
            expected = moved_by_regina(T, kind, simplex, mask)
            assert (expected is None) == (moving is None), (T.isoSig(), kind, simplex, mask)
            assert not moving or expected.isIsomorphicTo(after)
        if moving:
            T = after
            assert moving.f_vector() == T.fVector()
    assert min(seen.values()) >= 5 and len(seen) == 6


def test_twisted_faces_are_those_that_regina_finds():
    rng, seen = random.Random(2), set()
    for _ in range(300):
        gluing = random_gluing(rng, rng.choice([3, 4]), 2)
        T = in_regina(gluing)
        faces = [face for k in range(1, T.dimension - 1) for face in T.faces(k)]
        seen.add(twisted := any(face.hasBadIdentification() for face in faces))
        if twisted:
            with pytest.raises(Improper, match="glued to itself"):
                moved(gluing)
        else:
            assert moved(gluing).f_vector() == T.fVector()
    assert seen == {True, False}


def test_the_euler_characteristic_of_a_gluing_is_that_of_its_subdivision():
    """Both sides count the gluing's own faces where they may, which a twisted face forbids."""
    rng, seen = random.Random(3), set()
    for _ in range(60):
        gluing = random_gluing(rng, rng.choice([3, 4]), 2)
        counts = subdivide(gluing, Watch()).f_vector
        expected = sum((-1) ** k * count for k, count in enumerate(counts))
        subject = GluingSubject(
            gluing, Inquiry(PackedComplex(gluing), Watch(), Search, 1, Bar(False))
        )
        assert Subdivided(gluing, Watch()).euler_characteristic() == expected
        assert subject.known_euler() == expected
        seen.add(subject.pairing is None)
    assert seen == {True, False}


def refusal_of_moves(gluing, *moves, assumed=True, first=(0, [0, 1, 2, 3]), end=None):
    legs = [{"moves": list(moves), "first": list(first)}]
    result = {"rule": "equals_gluing", "gluing": (end or gluing).to_data()}
    proof = {"rule": "gluing_moves", "start": "simplices", "legs": legs, "result": result}
    with pytest.raises(Refusal) as refused:
        claims.check(Subdivided(gluing, Watch()), "simplification", True, proof, [], assumed)
    return str(refused.value)


DOUBLE = Gluing((4, 4), tuple(facet_join(0, facet, 1, range(4)) for facet in range(4)))


@pytest.mark.parametrize(
    ("text", "simplex", "edge", "cycles"),
    [
        ("gLLAQQabeeefffdffafaGbaaaalaJbJbfaka", 0, 3, (0,)),
        ("gALwQQaabcdefeffyaGaGagaqbmadb2aba2a", 3, 18, (1,)),
        ("gLLAQQaceeffefdfcakaaaaaaaaaaaaacaka", 1, 9, (2,)),
        # A cycle of tetrahedra brings cycles of their faces with it.
        ("gALAAQaabddedfffIboabayayapabaaaaaoa", 2, 5, (1, 2, 3)),
    ],
)
def test_an_edge_collapse_crushes_no_cycle(text, simplex, edge, cycles):
    gluing = decode(text, 4)
    assert _faults_of_collapse(in_regina(gluing), simplex, edge) == cycles
    assert "crush a cycle" in refusal_of_moves(gluing, code(COLLAPSE, simplex, edge))


def test_the_other_conditions_of_an_edge_collapse():
    has_it_twice = decode("gAMLMQaabcdeffffyacayaWaaa+aaaEaEaEa", 4)
    assert "twice" in refusal_of_moves(has_it_twice, code(COLLAPSE, 0, 17))
    assert "no edge" in refusal_of_moves(DOUBLE, code(COLLAPSE, 0, 7))
    assert "does not exist" in refusal_of_moves(DOUBLE, code(COLLAPSE, 2, 3))
    assert "does not exist" in refusal_of_moves(DOUBLE, code(COLLAPSE, 0, 35))


def _faults_of_collapse(T, simplex, mask):
    """Return the dimensions in which the faces that become one form a cycle, by Regina's faces."""
    members = [(at.simplex().index(), at.vertices()) for at in regina_face(T, simplex, mask)]
    faults = []
    for k in range(T.dimension):
        pairs, parts = {}, {}
        for index, p in members:
            for others in combinations(range(2, T.dimension + 1), k):
                rest = sum(1 << p[i] for i in others)
                ends = [regina_face(T, index, rest | 1 << p[i]).index() for i in (0, 1)]
                pairs[regina_face(T, index, rest | 1 << p[0] | 1 << p[1]).index()] = ends
        for a, b in pairs.values():
            if b in parts.setdefault(a, {a}):
                faults.append(k)
                break
            joined = parts[a] | parts.get(b, {b})
            parts.update(dict.fromkeys(joined, joined))
    return tuple(faults)


def test_moves_need_a_manifold_and_their_true_end():
    assert "stated gluing" in refusal_of_moves(DOUBLE, end=decode("bkaajj", 3))
    assert "orders no corners" in refusal_of_moves(DOUBLE, first=(0, [0, 1, 2, 2]))
    assert "glued to itself" in refusal_of_moves(decode("bkaahh", 3))
    assert "not glued in pairs" in refusal_of_moves(Gluing((4,), ()))
    figure_eight = decode("cPcbbbiht", 3)
    end = pachner._as_gluing(moved(figure_eight).renumbered(0, range(4)))
    assert "is not a sphere" in refusal_of_moves(figure_eight, assumed=False, end=end)


@pytest.fixture
def stored():
    """A certificate with a leg and some moves after it, as it was once written."""
    return json.loads(
        (Path(__file__).parents[1] / "samples" / "gluing-certificate-1.json").read_text()
    )


def refusal(stored, text=None):
    why = Certificate.from_json(json.dumps(stored["certificate"]))
    return why.refusal(signature(text or stored["signature"], 4))


def test_the_stored_sample_holds_for_its_own_gluing_only(stored):
    assert refusal(stored) is None
    assert refusal(stored, NOT_A_SPHERE) and refusal(stored, HARDEST)


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda c: c["links"].pop(), "not proved to be a PL sphere"),
        (lambda c: c["proof"]["moves"].append(64 * 10**6 + 1), "does not exist"),
        (lambda c: c["proof"]["moves"].insert(0, -4), "no edge collapses"),
        (lambda c: c["proof"]["moves"].insert(0, 63), "no such pillow"),
        (lambda c: c["proof"]["moves"].insert(0, 2**70), "does not exist"),
        (lambda c: c["links"].append(c["links"].pop(0) | {"face": c["links"][0]["face"]}), "link"),
        (lambda c: c["links"][0]["proof"]["result"]["steps"].pop(), "exactly"),
        (lambda c: c["proof"]["result"]["steps"].append([[0, 1]]), ""),
        (lambda c: c["proof"]["result"]["steps"].reverse(), "before a coface"),
        (lambda c: c["proof"]["result"].update(vector=[1, 0, 2, 0, 1]), "not the stated"),
        (lambda c: c["proof"]["result"].update(remark=0), "end in a Morse"),
        (lambda c: c["proof"]["legs"][0].update(first=[-1, [0, 1, 2, 3, 4]]), "no simplex"),
        (lambda c: c["proof"]["legs"].clear(), ""),
        (lambda c: c["proof"].update(start="facets"), ""),
        (lambda c: c["proof"].update(start=[]), "no known gluing"),
        (lambda c: c["proof"].update(result={"rule": "low_dimension"}), "end in a Morse"),
        (lambda c: c["proof"]["result"]["steps"].pop(0), "not free"),
        (lambda c: c.update(answer=False), "no rule"),
    ],
)
def test_forgeries(stored, forge, reason):
    forge(stored["certificate"])
    assert reason in refusal(stored)


def _steps(T, rng, twice_is_free):
    """Collapse by Regina's faces, if asked also an edge that one triangle has several times."""
    d, names = T.dimension, {}
    for simplex in range(T.size()):
        for mask in range(1, 2 ** (d + 1)):
            names.setdefault(
                (mask.bit_count(), regina_face(T, simplex, mask).index()), [simplex, mask]
            )
    left = {
        (k, i): [
            (k - 1, regina_face(T, simplex, mask ^ 1 << c).index())
            for c in range(d + 1)
            if mask >> c & 1 and k > 1
        ]
        for (k, i), (simplex, mask) in names.items()
    }
    while left:
        top = [cell for cell in sorted(left) if cell[0] == max(left)[0]]
        times = Counter(
            face
            for cell in top
            for face in (set(left[cell]) if twice_is_free and cell[0] == 3 else left[cell])
        )
        free = [(face, cell) for cell in top for face in left[cell] if times[face] == 1]
        step = rng.choice(free or [(cell,) for cell in top])
        for cell in step:
            del left[cell]
        yield [names[cell] for cell in step]


def _refusals_of_collapses(text, twice_is_free):
    gluing = decode(text, 3)
    for seed in range(20):
        steps = list(_steps(in_regina(gluing), random.Random(seed), twice_is_free))
        sizes = [step[0][1].bit_count() for step in steps if len(step) == 1]
        result = {"rule": "morse", "vector": [sizes.count(k + 1) for k in range(4)], "steps": steps}
        node = {"start": "simplices", "legs": [], "moves": [], "result": result}
        with pytest.raises(Refusal) as refused:
            pachner.check_pachner(Subdivided(gluing, Watch()), node)
        yield str(refused.value)


def test_a_face_that_a_cell_has_twice_is_not_free():
    # The spine of this gluing holds a dunce hat, whose triangle has the same edge on all sides.
    assert "a face is not free when it is collapsed" in _refusals_of_collapses("bkaagj", True)


def test_a_morse_function_on_a_lens_space_proves_no_sphere():
    assert set(_refusals_of_collapses("bkaajj", False)) == {"the Morse vector proves no sphere"}


def test_the_shortcut_agrees_with_the_subdivision(monkeypatch):
    """Proofs that ``reduce`` accepts are accepted without it, and it needs no subdivision."""
    cases = [(is_pl_sphere, "cPkbbbbaaaaaaaa", 4), (is_combinatorial_manifold, NOT_A_SPHERE, 4)]
    cases += [(is_combinatorial_manifold, HARDEST, 4), (is_combinatorial_manifold, "bkaajj", 3)]
    inputs = [signature(text, dimension) for _, text, dimension in cases]
    proofs = [
        case[0](K, certificate=True, seed=1)[1] for case, K in zip(cases, inputs, strict=True)
    ]
    with monkeypatch.context() as patch:
        patch.setattr(Subdivided, "_levels", property(lambda K: pytest.fail("it was subdivided")))
        assert all(map(Certificate.verify, proofs, inputs))
    monkeypatch.setattr(pachner, "reduce", lambda *arguments: None)
    assert all(map(Certificate.verify, proofs, inputs))


def test_a_proof_of_links_holds_for_no_gluing_with_a_cusp():
    _, why = is_combinatorial_manifold(signature("bkaajj", 3), certificate=True)
    assert "is not a sphere" in why.refusal(signature("cPcbbbiht", 3))


def test_a_pinch_is_not_undone():
    sphere = simplex_boundary(3)
    _, why = is_pl_sphere(delta(sphere), algorithm="bistellar", certificate=True, seed=1)
    assert why.verify(delta(sphere)) and not why.verify(delta(sphere, {4: 0}))
