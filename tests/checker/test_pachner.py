"""Moves on gluings: the walk, and the checker's replay, against Regina and against forgeries."""

import json
import math
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from gluing_examples import delta, in_regina, proved, random_gluing, signature, simplex_boundary

from sage_spherecog import Certificate, is_pl_ball, is_pl_sphere
from sage_spherecog._checker import pachner
from sage_spherecog._checker.gluings import Subdivided
from sage_spherecog._checker.witness import Refusal
from sage_spherecog._complexes.gluing import Gluing, as_gluing, facet_join
from sage_spherecog._complexes.signature import decode
from sage_spherecog._kernels.excursion import travel
from sage_spherecog._kernels.pairing import Pairing
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.sage import Unknown
from sage_spherecog._topology.gluings import walk
from sage_spherecog._topology.gluings.tables import table_of_gluing

# Joswig, Lofano, Lutz and Tsuruga leave both open. Burke, Burton and Spreer settle the first.
OPEN_CASE = "eLAQcabcdcdd5aaaIb3a5aZbtb"
STILL_OPEN = "eAMPcaabcddd+aoa+aAa8aQara"
NOT_A_SPHERE = "gLALQQbacddfeeff0bba2aobrbtbba2ambba"


def moving(gluing):
    return pachner._Moving(pachner._own_simplices(Subdivided(gluing)))


def gluing_of(state):
    number = {simplex: i for i, simplex in enumerate(sorted(state.glued))}
    joins = [
        facet_join(number[simplex], facet, number[other], p)
        for simplex, row in state.glued.items()
        for facet, (other, p) in enumerate(row)
        if (simplex, facet) < (other, p[facet])
    ]
    return Gluing((len(state.corners),) * len(number), tuple(joins))


def regina_face(T, simplex, mask):
    regina = pytest.importorskip("regina")
    corners = sorted(range(T.dimension + 1), key=lambda corner: not mask >> corner & 1)
    k = mask.bit_count() - 1
    if k == T.dimension:
        return T.simplex(simplex)
    order = getattr(regina, f"Perm{T.dimension + 1}")(corners)
    return T.simplex(simplex).face(k, getattr(regina, f"Face{T.dimension}_{k}").faceNumber(order))


@pytest.mark.parametrize(
    ("text", "dimension"), [("bkaajj", 3), ("bkaagj", 3), (OPEN_CASE, 4), (NOT_A_SPHERE, 4)]
)
def test_the_checker_allows_the_moves_that_regina_allows(text, dimension):
    rng, state = random.Random(1), moving(decode(text, dimension))
    T = in_regina(gluing_of(state))
    homology, made = T.homology(), set()
    for _ in range(1200):
        names = sorted(state.glued)
        place, mask, flatten = rng.randrange(len(names)), rng.randint(1, state.whole), rng.random()
        flatten = flatten < 0.5 and mask != state.whole
        if not flatten and len(names) > 10 and 2 * mask.bit_count() > dimension + 2:
            continue
        try:
            state.play((64 * names[place] + 32 * flatten + mask,))
        except Refusal:
            allowed = False
        else:
            allowed = True
            made.add((flatten, mask.bit_count()))
        after = in_regina(gluing_of(state)) if allowed else None
        if flatten and mask.bit_count() == 1:
            # Regina has no move that flattens at a single facet.
            if allowed:
                assert after.isValid() and after.isClosed() and after.homology() == homology
        else:
            face = regina_face(T, place, state.whole ^ mask if flatten else mask)
            expected = T.with20(face) if flatten else T.withPachner(face)
            assert (expected is not None) == allowed, (T.isoSig(), place, mask, flatten)
            assert not allowed or expected.isIsomorphicTo(after)
        T = after or T
    assert len(made) >= dimension + 2


def test_twisted_faces_are_those_that_regina_finds():
    rng, seen = random.Random(2), set()
    for _ in range(300):
        gluing = random_gluing(rng, rng.choice([3, 4]), 2)
        T = in_regina(gluing)
        twisted = any(
            f.hasBadIdentification() for k in range(1, T.dimension - 1) for f in T.faces(k)
        )
        assert Pairing(table_of_gluing(gluing), Watch()).has_twisted_face() == twisted
        seen.add(twisted)
    assert seen == {True, False}
    with pytest.raises(Refusal, match="glued to itself"):
        moving(decode("bkaahh", 3)).require_no_twisted_face()


def test_the_walk_survives_gluings_that_are_no_manifolds():
    rng = random.Random(3)
    for seed in range(100):
        table = table_of_gluing(random_gluing(rng, rng.choice([3, 4]), rng.choice([2, 4, 6])))
        reached, (moves, *_) = travel(table, seed, 3, 1, 18, 32, True, Watch())
        assert reached is None or len(reached) % 20 == 0 < len(reached)
        assert travel(table, seed, 3, 1, 18, 32, True, Watch())[1][0] == moves


def test_isomorphic_gluings_have_one_canonical_form():
    T = in_regina(decode(OPEN_CASE, 4))
    forms = set()
    for _ in range(10):
        T.randomiseLabelling(False)
        forms.add(travel(table_of_gluing(as_gluing(T)), 0, 0, 0, 0, 32, False, Watch())[0])
    other = travel(table_of_gluing(decode(STILL_OPEN, 4)), 0, 0, 0, 0, 32, False, Watch())[0]
    assert len(forms) == 1 and other not in forms


def test_an_open_case_is_proved_without_trust():
    K = signature(OPEN_CASE, 4)
    answer, why = is_pl_sphere(K, effort=math.inf, seed=1, certificate=True)
    assert answer is True and why.trusts == [] and why.verify(K)


def test_a_delta_complex_and_a_cone_can_be_moved():
    assert proved(is_pl_sphere, delta(simplex_boundary(4)), algorithm="bistellar") is True
    assert proved(is_pl_sphere, signature("bkaagj", 3), algorithm="bistellar") is True
    assert proved(is_pl_ball, delta([(0, 1, 2, 3, 4)]), algorithm="bistellar") is True


def test_two_spheres_are_not_one():
    double = [facet_join(s, f, s + 1, range(5)) for s in (0, 2) for f in range(5)]
    assert proved(is_pl_sphere, Gluing((5,) * 4, tuple(double))) is False


def test_the_timeout_ends_an_endless_walk():
    answer, why = is_pl_sphere(
        signature(STILL_OPEN, 4), effort=math.inf, timeout=0.3, seed=1, certificate=True
    )
    assert answer is Unknown and why.report()["timed_out"]


def test_the_pool_changes_no_certificate(data):
    texts = (data / "census" / "unknown.sig").read_text().split()[5::160]

    def certificate(text):
        return is_pl_sphere(signature(text, 4), seed=1, certificate=True)[1].to_json()

    alone = []
    for text in texts:
        walk._pool.clear()
        alone.append(certificate(text))
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(certificate, texts * 2)) == alone * 2
    assert walk._pool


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
    assert refusal(stored, NOT_A_SPHERE) and refusal(stored, STILL_OPEN)


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda c: c["links"].pop(), "not proved to be a PL sphere"),
        (lambda c: c["proof"]["moves"].append(64 * 10**6 + 1), "does not exist"),
        (lambda c: c["proof"]["moves"].insert(0, -1), "does not exist"),
        (lambda c: c["proof"]["moves"].insert(0, 63), "no such pillow"),
        (lambda c: c["proof"]["legs"][0].update(first=[0, [0, 0, 1, 2, 3]]), "from no simplex"),
        (lambda c: c["proof"]["legs"].clear(), ""),
        (lambda c: c["proof"].update(start="facets"), ""),
        (lambda c: c["proof"].update(start=[]), "no known gluing"),
        (lambda c: c["proof"].update(result={"rule": "low_dimension"}), "end in a Morse"),
        (lambda c: c["proof"]["result"]["steps"].pop(0), "do not remove exactly"),
        (lambda c: c.update(answer=False), "no rule"),
    ],
)
def test_forgeries(stored, forge, reason):
    forge(stored["certificate"])
    assert reason in refusal(stored)


def test_a_face_that_a_cell_has_twice_is_not_free():
    # The spine of this gluing holds a dunce hat, whose triangle has the same edge on all sides.
    gluing = decode("bkaagj", 3)
    K, cells, reasons = Subdivided(gluing), moving(gluing).cells(), set()
    for seed in range(20):
        steps = _careless_collapse(cells, random.Random(seed))
        if [cells.dimension_of(tuple(step[0])) for step in steps if len(step) == 1] == [3, 0]:
            result = {"rule": "morse", "vector": [1, 0, 0, 1], "steps": steps}
            node = {"start": "simplices", "legs": [], "moves": [], "result": result}
            with pytest.raises(Refusal) as refused:
                pachner.check_pachner(K, node)
            reasons.add(refused.value.reason)
    assert reasons == {"{} is twice a face of {}"}


def _careless_collapse(cells, rng):
    """Collapse as if an edge were free whenever a single triangle has it, however often."""
    left, steps = {cell for k in range(4) for cell in cells.cells(k)}, []
    while left:
        top = max(map(cells.dimension_of, left))
        free = [
            (face, *above)
            for face in sorted(left)
            if cells.dimension_of(face) == top - 1
            and len(above := left.intersection(cells.cofaces(face))) == 1
            and (top == 2 or cells.boundary(*above).count(face) == 1)
        ]
        step = rng.choice(free or [(c,) for c in sorted(left) if cells.dimension_of(c) == top])
        left -= set(step)
        steps.append(list(map(list, step)))
    return steps
