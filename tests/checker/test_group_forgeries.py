"""For each condition of the rules trivial_group and regina, a certificate that breaks just that."""

import random
import re
from signal import SIGKILL

import handmade as h
import pytest
from genuine_proofs import Case
from group_examples import POINCARE, pinched_sphere
from known_complexes import lens_space, product
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_spherecog import PackedComplex, set_memory_limit
from sage_spherecog._checker import presentations
from sage_spherecog._checker.morse_homology import diagonal
from sage_spherecog._checker.trivial_group import _index_by_gap
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime import sidecar
from sage_spherecog._topology.groups.presentation import read_presentation
from sage_spherecog._topology.groups.rooting import rooted
from sage_spherecog._topology.groups.tietze import simplify
from sage_spherecog._topology.morse.matching import STRATEGIES, collapse
from sage_spherecog.features import regina_feature


def trivial_group(facets, steps, tietze=(), generator=1, cosets=1000):
    proof = {"steps": steps, "tietze": list(tietze), "generator": generator, "cosets": cosets}
    return Case(facets, "sphere", True, {"rule": "trivial_group", **proof})


def best_attempt(facets):
    """Claim a sphere, with true Morse steps and true Tietze moves, whatever they lead to."""
    faces = faces_of(PackedComplex(facets), Watch())
    matching = rooted(collapse(faces, STRATEGIES[0], 0, Watch()), Watch())
    simplified = simplify(read_presentation(matching, Watch()), 10**6, Watch())
    steps = matching.named_steps(lambda k, cells: faces.vertices(k, cells).tolist())
    return trivial_group(facets, steps, simplified.named_moves(), [*simplified.survivors, 0][0])


def left_to_gap(case, **changes):
    """Make the same claim by the rule in which GAP makes Tietze moves of its own."""
    proof = {key: case.proof[key] for key in ("steps", "tietze", "cosets")}
    return Case(case.facets, "sphere", True, {**proof, "rule": "trivial_group_by_gap", **changes})


def regina(facets, answer):
    return Case(facets, "sphere", answer, {"rule": "regina"})


def refusal(case):
    return case.certificate().refusal(case.facets)


S3 = h.simplex_boundary(3)
# All the triangles are critical, and so are the six edges that miss the vertex 0. The generators
# are 12, 13, 14, 23, 24, 34, and the relators are those six, then 123, 124, 134, 234.
WASTEFUL = [
    *([facet] for facet in S3),
    *([face] for face in h.digits("012 013 014 023 024 034 123 124 134 234")),
    *([face] for face in h.digits("12 13 14 23 24 34")),
    *([[v], [0, v]] for v in range(1, 5)),
    [[0]],
]
ELIMINATIONS = [["eliminate", k + 1, k] for k in range(6)]
BY_MOVES = trivial_group(S3, WASTEFUL, ELIMINATIONS, generator=0, cosets=0)
BY_GAP = trivial_group(S3, WASTEFUL)
DETOUR = [
    ["slide", 1, -2],
    ["multiply", 0, 1, 6, -1, 2],
    ["multiply", 0, 0, 1, 1, 0],
]

FORGED = {
    "dimension 4": (best_attempt(h.simplex_boundary(4)), "nothing in this dimension"),
    "dimension 2": (best_attempt(h.simplex_boundary(2)), "nothing in this dimension"),
    "a ball": (best_attempt([[0, 1, 2, 3]]), "exactly two facets"),
    "steps missing": (BY_MOVES.but(steps=WASTEFUL[1:]), "never remove"),
    "steps of another complex": (BY_MOVES.but(facets=h.cross_polytope(3)), "never remove"),
    "Betti numbers": (best_attempt(product(h.simplex_boundary(2), S3)), "Betti"),
    "torsion": (best_attempt(h.suspension(h.suspension(lens_space(3, 1).facets))), "torsion"),
    "bad link": (best_attempt(h.suspension(h.suspension(POINCARE))), "is not proved"),
    "group of order 120": (best_attempt(POINCARE), "GAP does not find"),
    "generators left": (BY_MOVES.but(tietze=ELIMINATIONS[:-1]), "not one of those left"),
    "generator gone": (BY_GAP.but(tietze=ELIMINATIONS[:1]), "not one of those left"),
    "no cosets": (BY_GAP.but(cosets=0), "out of range"),
    "endless cosets": (BY_GAP.but(cosets=10**30), "out of range"),
    "absent generator": (BY_GAP.but(tietze=[["eliminate", 2, 0]]), "not once"),
    "eliminated twice": (BY_GAP.but(tietze=[ELIMINATIONS[0], ["eliminate", 1, 6]]), "not once"),
    "generator twice": (
        BY_GAP.but(tietze=[["multiply", 6, 0, 0, 1, 0], ["eliminate", 1, 6]]),
        "not once",
    ),
    "relator squared": (BY_GAP.but(tietze=[["multiply", 0, 0, 0, 1, 0]]), "by itself"),
    "relator by two names": (BY_GAP.but(tietze=[["multiply", 9, 0, -1, 1, 0]]), "does not exist"),
    "no such relator": (BY_GAP.but(tietze=[["eliminate", 1, 10]]), "does not exist"),
    "slide over itself": (BY_GAP.but(tietze=[["slide", 2, -2]]), "two different"),
    "slide over a stranger": (BY_GAP.but(tietze=[["slide", 2, 7]]), "two different"),
    "unknown move": (BY_GAP.but(tietze=[["delete", 1, 1]]), "malformed"),
    "short move": (BY_GAP.but(tietze=[["slide", 1]]), "malformed"),
    "empty move": (BY_GAP.but(tietze=[[]]), "malformed"),
    "move that is no list": (BY_GAP.but(tietze=[7]), "malformed"),
    "text for GAP": (BY_GAP.but(cosets="Exec(1)"), "malformed"),
    "as a refutation": (BY_MOVES.but(answer=False), "no rule"),
    "regina in dimension 4": (regina(h.simplex_boundary(4), True), "for dimension 3"),
    "regina refuting in dimension 2": (regina(h.simplex_boundary(2), False), "for dimension 3"),
    "regina on a ball": (regina([[0, 1, 2, 3]], False), "exactly two facets"),
}

FORGED |= {
    f"{name}, left to GAP": (left_to_gap(FORGED[name][0]), FORGED[name][1])
    for name in (
        "dimension 4",
        "steps missing",
        "Betti numbers",
        "torsion",
        "bad link",
        "group of order 120",
        "endless cosets",
        "absent generator",
    )
}

FORGED_FOR_REGINA = {
    "no sphere": (regina(POINCARE, True), "not the 3-sphere"),
    "a sphere": (regina(S3, False), "glue up to the 3-sphere"),
    "a pinch": (regina(pinched_sphere(), True), "is not a sphere"),
    "a ball": (Case([[0, 1, 2, 3]], "ball", False, {"rule": "regina"}), "glue up to the 3-sphere"),
}


@pytest.mark.parametrize(
    "case",
    [BY_GAP, BY_GAP.but(tietze=DETOUR), left_to_gap(BY_GAP, cosets=0), left_to_gap(BY_MOVES)],
)
def test_genuine_with_gap(case):
    assert (refusal(case), case.certificate().trusts) == (None, ["GAP"])


def test_genuine_without_gap():
    assert (refusal(BY_MOVES), BY_MOVES.certificate().trusts) == (None, [])


def test_cosets_that_run_out_leave_the_proof_unchecked(monkeypatch):
    assert _index_by_gap(2, [[1] * 2, [2] * 3, [1, 2] * 7], [1, 2], 100, True) is None
    monkeypatch.setattr(sidecar, "call", lambda *_, watch: None)
    reason = refusal(BY_GAP)
    assert "could not be checked" in reason and "4,000 cosets that the proof allows" in reason


def test_the_memory_limit_bounds_the_cosets(monkeypatch):
    jobs = []
    monkeypatch.setattr(sidecar, "call", lambda _, *job, watch: jobs.append(job))
    set_memory_limit(10**7)
    try:
        assert "memory limit" in refusal(BY_GAP.but(cosets=2**24))
    finally:
        set_memory_limit(None)
    [(rank, _, _, bound, _)] = jobs
    assert 16 * rank * bound < 10**7


@pytest.mark.parametrize("name", FORGED)
def test_forged(name):
    case, reason = FORGED[name]
    assert reason in refusal(case)


@pytest.mark.skipif(not regina_feature.is_present(), reason="needs Regina")
@pytest.mark.parametrize("name", FORGED_FOR_REGINA)
def test_forged_for_regina(name):
    case, reason = FORGED_FOR_REGINA[name]
    assert reason in refusal(case)


def test_relators_cannot_be_made_to_fill_the_memory(monkeypatch):
    monkeypatch.setattr(presentations, "MOST_LETTERS", 10**4)
    assert "too long" in refusal(BY_GAP.but(tietze=[["slide", 1, 2], ["slide", 2, 1]] * 100))


@pytest.mark.parametrize(("case", "program"), [(BY_GAP, "GAP"), (regina(S3, True), "Regina")])
def test_a_missing_program_is_named(monkeypatch, case, program):
    def missing(*arguments, **options):
        raise ModuleNotFoundError("not installed")

    monkeypatch.setattr(sidecar, "call", missing)
    assert re.search(f"could not be checked.*{program}.*not installed", refusal(case))
    assert refusal(BY_MOVES) is None


@pytest.mark.parametrize("r", range(3, 13))
def test_the_checker_sees_that_akbulut_kirby_presentations_are_trivial(r):
    relators = [[1, 2, 1, -2, -1, -2], [1] * r + [-2] * (r - 1)]
    assert _index_by_gap(2, relators, [1], 4000, False) == 1


def test_the_rank_and_torsion_are_those_of_the_smith_form():
    stream, outcomes = random.Random(0), set()
    for _ in range(300):
        height, width = stream.randint(1, 5), stream.randint(1, 5)
        entries = [
            [stream.choice([0, 0, 1, -1, 2, 3, -6]) for _ in range(width)] for _ in range(height)
        ]
        divisors = [d for d in matrix(ZZ, entries).elementary_divisors() if d]
        rows = [{j: entry for j, entry in enumerate(row) if entry} for row in entries]
        outcomes.add(any(d != 1 for d in divisors))
        pivots = diagonal(rows, Watch())
        assert matrix.diagonal(ZZ, pivots).elementary_divisors() == divisors
    assert outcomes == {True, False}


@pytest.mark.parametrize(("case", "program"), [(BY_GAP, "GAP"), (regina(S3, True), "Regina")])
def test_a_program_that_is_killed_leaves_the_proof_unchecked(monkeypatch, case, program):
    """So Linux ends a process that has run out of memory."""
    call = sidecar.call
    monkeypatch.setattr(sidecar, "call", lambda *_, **__: call("signal:raise_signal", SIGKILL))
    assert re.search(f"could not be checked.*{program}", refusal(case))
