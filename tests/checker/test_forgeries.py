"""For each condition that the checker tests, a certificate that breaks it and is refused for it."""

import handmade as h
import pytest
from genuine_proofs import (
    CROSS3,
    GENUINE,
    HEPTAGON,
    LOW,
    OCTAHEDRON,
    S2,
    S3,
    S4,
    SEAM,
    SUSPENDED_TORUS,
    TETRAHEDRON,
    TWO_CIRCLES,
    Case,
    bad_link,
    euler,
    moves,
    ridge,
)

import sage_spherecog
from sage_spherecog._checker import collapsing

G = GENUINE
LINKS = {"rule": "vertex_links"}
STEPS = G["morse"].proof["steps"]
TWO_PATHS = [[0, 1], [2, 3]]
DISC = [[0, 1, 2], [1, 2, 3]]
CROSS8 = h.cross_polytope(8)
# A torus and a sphere that share no vertex, which together have a sphere's Euler characteristic.
TORUS_AND_SPHERE = h.TORUS + h.simplex_boundary(2, first=7)
BIPYRAMID = h.digits("012 013 023 124 134 234")
# With w = 6, a = 7, b = 8 and the octahedron split into an annulus A and two triangles D, this
# is w*S + a*A + b*D + ab*dA. Contracting ab gives a 3-sphere, yet the link of ab is two circles.
CAPS = [[0, 2, 4], [1, 3, 5]]
REPAIRABLE = (
    [[*t, 6] for t in OCTAHEDRON]
    + [[*t, 8 if t in CAPS else 7] for t in OCTAHEDRON]
    + [[*(v for v in t if v != omitted), 7, 8] for t in CAPS for omitted in t]
)
REPAIR = [["contract", 7, 8]]
REPAIRED = [[*t, apex] for t in OCTAHEDRON for apex in (6, 7)]
CONE_ON_TORUS = h.join(h.TORUS, [[0]])
# Two 2-spheres with an edge in common, which lies in an even number of triangles.
BOOK = S2 + h.simplex_boundary(2, first=2)


def sphere(facets, answer, proof, links=()):
    return Case(facets, "sphere", answer, proof, list(links))


def not_collapsible(facets, rule, **witness):
    return Case(facets, "collapsible", False, {"rule": rule, **witness})


def flipped(facets, *sequence):
    return sphere(facets, False, moves(list(sequence), euler(0)))


def second_is_last(order):
    return [order[0], order[-1], *order[1:-1]]


def with_critical(facets, *faces):
    return h.morse(facets, h.morse_steps(facets, faces))


FORGERIES = [
    # The data
    ("'order' is missing", sphere(S3, True, {"rule": "shelling"})),
    ("a list was expected", G["shelling"].but(order={})),
    ("a list of length 2", G["impure"].but(faces=[[0, 1]])),
    ("an integer was expected", G["euler"].but(characteristic=0.0)),
    ("a face must be a list of integers", G["ridge"].but(ridge=[0, True, 2])),
    ("is not a face", G["ridge"].but(ridge=[2, 1, 0], count=0)),
    ("is not a face", G["ridge"].but(ridge=[0, 0, 1])),
    ("is not a face", G["ridge"].but(ridge=[0, 1, 2**70])),
    ("each less than 2^31", G["shelling"].but(order=[[2**32, 2, 4, 6], *CROSS3[1:]])),
    ("a face must be a list of integers", G["shelling"].but(order=[[False, 2, 4, 6], *CROSS3[1:]])),
    ("the rule 'vertex_links' has no 'result'", G["manifold"].but(result=euler(0))),
    # Which rule proves what
    ("no rule 'trust me'", G["shelling"].but(rule="trust me")),
    ("no rule 'shelling' that proves 'not sphere'", G["shelling"].but(answer=False)),
    ("no rule 'euler' that proves 'sphere'", G["euler"].but(answer=True)),
    ("no rule 'euler' that proves 'not manifold'", G["euler"].but(claim="manifold")),
    ("no rule 'disconnected'", G["disconnected"].but(claim="manifold")),
    ("no rule 'no_boundary'", G["closed"].but(claim="sphere")),
    ("no rule 'no_boundary'", Case(DISC, "ball", False, bad_link([0], {"rule": "no_boundary"}))),
    ("no rule 'vertex_links'", G["manifold"].but(claim="sphere")),
    ("no rule 'equals'", G["simplification"].but(claim="sphere")),
    ("no rule 'ridge'", G["ridge"].but(claim="collapsible")),
    # What every True needs
    ("not pure", sphere([[0, 1], [1, 2], [0, 2], [3]], True, LOW)),
    ("does not lie in exactly two", sphere(TETRAHEDRON, True, h.shelling(TETRAHEDRON))),
    ("does not lie in exactly two", sphere([[0], [1], [2]], True, LOW)),
    ("not connected through ridges", sphere(TORUS_AND_SPHERE, True, LOW)),
    ("dimension is more than 2", sphere(SUSPENDED_TORUS, True, LOW)),
    ("Euler characteristic is not 2", sphere(h.PROJECTIVE_PLANE, True, LOW)),
    # Elementary failures
    ("is not maximal", sphere(S2, False, {"rule": "impure", "faces": [[0, 1, 2], [0, 1]]})),
    ("same dimension", sphere(S2, False, {"rule": "impure", "faces": S2[:2]})),
    ("miscounted", sphere(S2, False, ridge([0, 1], 3))),
    ("lies in exactly two", sphere(S2, False, ridge([0, 1], 2))),
    ("does not have dimension 1", sphere(S2, False, ridge([0], 3))),
    ("is not a face", sphere(OCTAHEDRON, False, ridge([0, 1], 0))),
    ("are connected", sphere(S2, False, {"rule": "disconnected", "facets": S2[:2]})),
    ("not have dimension 2", sphere(S2, False, {"rule": "disconnected", "facets": [S2[0], [3]]})),
    ("not the stated one", sphere(S2, False, euler(0))),
    ("that of a sphere", sphere(S2, False, euler(2))),
    ("that of a sphere", sphere(S3, False, euler(0))),
    ("that of a sphere", sphere([[]], False, euler(0))),
    # Bad links
    ("is not a face", sphere(OCTAHEDRON, False, bad_link([0, 1], ridge([], 0)))),
    ("link of the empty face", G["euler"].but(proof=bad_link([], euler(0)))),
    ("not the stated one", G["bad link"].but(face=[0])),
    ("no vertex of the complex", Case(h.TORUS, "manifold", False, bad_link([], euler(0)))),
    (
        "no vertex of the complex",
        Case(TWO_PATHS, "manifold_with_boundary", False, bad_link([4], ridge([], 4))),
    ),
    ("lies in no vertex link", Case(TWO_PATHS, "manifold_with_boundary", False, ridge([4], 4))),
    ("lies in no vertex link", G["three points"].but(claim="manifold")),
    ("miscounted", G["ridge"].but(claim="manifold_with_boundary")),
    # Shellings
    ("every facet exactly once", G["shelling"].but(order=CROSS3[:-1])),
    ("every facet exactly once", G["shelling"].but(order=[*CROSS3[:-1], CROSS3[0]])),
    ("every facet exactly once", G["shelling"].but(order=[*CROSS3, CROSS3[0]])),
    ("union of ridges", G["shelling"].but(order=second_is_last(CROSS3))),
    ("union of ridges", G["high shelling"].but(order=second_is_last(CROSS8))),
    ("union of ridges", sphere(h.TORUS, True, h.shelling(h.TORUS))),
    ("not pure", sphere([*S2, [4]], True, h.shelling(S2))),
    ("nothing to shell", sphere([[]], True, h.shelling([[]]))),
    ("does not lie in exactly two", sphere(BOOK, True, h.shelling(BOOK))),
    ("not connected through ridges", sphere(TWO_CIRCLES, True, h.shelling(TWO_CIRCLES))),
    # Morse functions
    ("one face or two", G["morse"].but(steps=[[], *STEPS])),
    ("removed twice", G["morse"].but(steps=[STEPS[0], *STEPS])),
    ("removed twice", G["morse"].but(steps=[*STEPS, [STEPS[1][0]]])),
    ("() is not a face that can be removed", G["morse"].but(steps=[*STEPS, [[]]])),
    ("() is not a face", G["morse"].but(steps=[*STEPS[:-1], [[], *STEPS[-1]]])),
    ("is not a free face of", G["morse"].but(steps=[STEPS[1], STEPS[0], *STEPS[2:]])),
    ("never remove (4)", G["morse"].but(steps=STEPS[:-1])),
    ("never remove (0, 1, 2, 3)", Case(TETRAHEDRON, "collapsible", True, h.morse(S2))),
    ("is not a face", G["morse"].but(steps=[[[0, 1, 2, 3, 4]], *STEPS])),
    ("is not a face", G["morse"].but(steps=[[[5], [0, 5]], *STEPS])),
    ("does not have dimension 2", G["morse"].but(steps=[[[0, 1], S3[0]], *STEPS[1:]])),
    (
        "not in the boundary",
        Case(
            [[0, 1], [1, 2], [0, 2], [3]],
            "collapsible",
            True,
            h.morse([[0, 1]], [[[3], [0, 2]], [[2], [1, 2]], [[1], [0, 1]], [[0]]]),
        ),
    ),
    ("not the stated one", sphere(h.TORUS, True, {**h.morse(h.TORUS), "vector": [1, 0, 1]})),
    ("proves no sphere", sphere(h.TORUS, True, h.morse(h.TORUS))),
    ("proves no sphere", G["morse"].but(proof=with_critical(S3, *S3[:2]))),
    ("more than a vertex", Case(S2, "collapsible", True, h.morse(S2))),
    # Links
    ("link of (5) is not proved", G["morse and links"].but(links=h.shelled_links(S4, range(5)))),
    ("link of (7) is not a sphere", Case(h.join(h.TORUS, [[0], [1]]), "manifold", True, LINKS)),
    ("not pure", Case([*S2, [4, 5], [5, 6], [4, 6]], "manifold", True, LINKS)),
    ("is not a sphere", G["bordered"].but(claim="manifold")),
    ("link of (3) is not a sphere", Case(S2 + h.simplex_boundary(2, 3), "manifold", True, LINKS)),
    ("link of (7) is not a sphere", Case(CONE_ON_TORUS, "manifold_with_boundary", True, LINKS)),
    ("is not a face", G["shelling"].but(links=[{"face": [0, 1], "proof": LOW}])),
    (
        "in the link of (0), the shelling",
        G["morse and links"].but(links=[{"face": [0], "proof": h.shelling(h.link(S4, [1]))}]),
    ),
    # Moves
    ("neither a flip nor", flipped(S2, ["pinch", 0, 1])),
    ("a vertex twice", flipped(S2, ["flip", [0, 1], [4, 4]])),
    ("a vertex twice", flipped(S2, ["flip", [0, 1, 2], [0]])),
    ("neither a flip nor", flipped(S2, ["flip", [0, 1, 2], [-1]])),
    ("neither a flip nor", flipped(S2, ["flip", [0, 1, 2], [4, 5]])),
    ("neither a flip nor", flipped(S2, ["flip", [], [0, 1, 2, 3]])),
    ("neither a flip nor", flipped(OCTAHEDRON, ["flip", [0, 1], []])),
    ("is not the boundary of", flipped(OCTAHEDRON, ["flip", [0, 2], [1, 3]])),
    ("is not the boundary of", flipped(OCTAHEDRON, ["flip", [0, 1, 2], [6]])),
    ("already a face", flipped(S2, ["flip", [0, 1], [2, 3]])),
    ("already a face", flipped(OCTAHEDRON, ["flip", [0, 2, 4], [1]])),
    ("is not an edge", flipped(OCTAHEDRON, ["contract", 0, 1])),
    ("is not an edge", flipped(OCTAHEDRON, ["contract", 0, 0])),
    ("link condition", flipped(BIPYRAMID, ["contract", 1, 2])),
    ("link condition", flipped(S2, ["contract", 0, 1])),
    ("link condition", flipped(S4, ["contract", 0, 1])),
    ("is not a sphere", sphere(REPAIRABLE, True, moves(REPAIR, h.shelling(REPAIRED)))),
    ("is not a sphere", sphere(REPAIRABLE, True, moves([], moves(REPAIR, h.shelling(REPAIRED))))),
    (
        "is not a sphere",
        Case(
            REPAIRABLE,
            "simplification",
            True,
            moves(REPAIR, {"rule": "equals", "facets": REPAIRED}),
        ),
    ),
    ("is not proved", G["contraction"].but(links=[])),
    ("stated complex", G["simplification"].but(result={"rule": "equals", "facets": S4[1:]})),
    # Homology
    ("less than 2", G["homology"].but(prime=0)),
    ("degree is negative", G["homology"].but(degree=-1, cycle=[[[], 1]], cocycle=[[[], 1]])),
    (
        "in its own dimension",
        G["homology"].but(facets=h.polygon(7), cycle=HEPTAGON, cocycle=[[[0, 1], 1]]),
    ),
    ("does not have dimension 1", G["homology"].but(cycle=[*HEPTAGON, [[0], 3]])),
    ("is not a face", G["homology"].but(cocycle=[[[0, 7], 1]])),
    ("boundary of the cycle", G["homology"].but(cycle=HEPTAGON[1:])),
    ("coboundary of the cocycle", G["homology"].but(cocycle=[[[0, 6], 1]])),
    ("zero on the cycle", G["homology"].but(cocycle=[[edge, 3] for edge in SEAM])),
    (
        "boundary of the cycle",
        G["homology"].but(degree=0, cycle=[[[0], 1]], cocycle=[[[v], 1] for v in range(7)]),
    ),
    # Actions
    ("less than 2", G["action"].but(facets=h.polygon(7), edges=[[[0, 6], 0]])),
    ("has no permutation", G["action"].but(permutations=[], degree=10**12)),
    ("not a permutation", G["action"].but(permutations=[[0, 0, 0]])),
    ("not a permutation", G["action"].but(degree=10**12)),
    ("two permutations", G["action"].but(edges=[[edge, 0] for edge in SEAM * 2])),
    ("has no permutation", G["action"].but(edges=[[edge, -1] for edge in SEAM])),
    ("is not a face", G["action"].but(edges=[[edge[::-1], 0] for edge in SEAM])),
    ("do not cancel", G["action"].but(edges=[[edge, 0] for edge in SEAM[1:]])),
    ("acts trivially", G["action"].but(permutations=[[0, 1, 2]])),
    ("acts trivially", G["action"].but(facets=S2, edges=[[[0, v], 0] for v in (1, 2, 3)])),
    # Balls
    ("has no boundary", G["octahedron"].but(claim="ball")),
    ("exactly one facet", G["closed"].but(facets=DISC)),
    ("Euler characteristic is not 2", Case(h.MOEBIUS_STRIP, "ball", True, LOW)),
    ("that of a sphere", Case(DISC, "ball", False, euler(2))),
    ("is not a face", Case(TETRAHEDRON, "ball", False, bad_link([5], euler(0)))),
    # Collapsibility
    ("not lie in every facet", G["cone"].but(facets=S2)),
    ("that of a point", not_collapsible(DISC, "euler", characteristic=1)),
    ("is a point", not_collapsible([[0]], "no_free_face")),
    ("is free", not_collapsible(DISC, "no_free_face")),
    ("is free", not_collapsible([*S2, [0, 4]], "no_free_face")),
    ("above dimension 2", not_collapsible(S3, "stuck_surface", steps=[])),
    ("not stuck", not_collapsible(DISC, "stuck_surface", steps=[])),
    ("not a free face", not_collapsible(DISC, "stuck_surface", steps=[[[1, 2], [0, 1, 2]]])),
    ("removed before a cell", not_collapsible(DISC, "stuck_surface", steps=[[[0], [0, 1]]])),
    ("no collapse", not_collapsible(DISC, "stuck_surface", steps=[[face] for face in DISC])),
    ("not in the boundary", not_collapsible(DISC, "stuck_surface", steps=[[[1, 3], [0, 1, 2]]])),
    ("end in a point", not_collapsible([[0, 1]], "stuck_surface", steps=[[[1], [0, 1]]])),
    ("collapses to a point", not_collapsible([[0, 1, 2, 3], [1, 2, 3, 4]], "exhaustive")),
]


@pytest.mark.parametrize("name", GENUINE)
def test_a_genuine_proof_is_accepted(name):
    case = GENUINE[name]
    assert case.certificate().refusal(case.facets) is None
    assert case.certificate().verify(case.facets) is True


@pytest.mark.parametrize(("reason", "case"), FORGERIES, ids=[reason for reason, _ in FORGERIES])
def test_a_forgery_is_refused_for_its_fault(reason, case):
    assert reason in case.certificate().refusal(case.facets)
    assert case.certificate().verify(case.facets) is False


@pytest.mark.parametrize(
    ("name", "other", "reason"),
    [
        ("shelling", h.join(h.polygon(3), h.polygon(5)), "every facet exactly once"),
        ("shelling", S3, "with 8 vertices, and this one has 5"),
        ("morse", [[f"v{v}" for v in facet] for facet in S3], "without the vertex v0"),
        ("octahedron", h.polygon(6), "of dimension 2, and this one has dimension 1"),
        ("octahedron", h.PROJECTIVE_PLANE, "Euler characteristic is not 2"),
        ("euler", h.suspension(h.polygon(5)), "not the stated one"),
    ],
)
def test_a_genuine_proof_is_refused_for_another_complex(name, other, reason):
    assert reason in GENUINE[name].certificate().refusal(other)


def test_labels_cannot_merge_two_vertices():
    # With 0 and 3 read as one vertex, this path would be a circle.
    why = h.certificate(h.polygon(3), "sphere", True, LOW, vertices=[0, 1, 2, 0])
    assert "without the vertex 3" in why.refusal([[0, 1], [1, 2], [2, 3]])


def test_labels_that_print_alike_cannot_merge_two_vertices():
    class End:
        def __repr__(self):
            return "end"

    why = h.certificate(h.polygon(3), "sphere", True, LOW, vertices=[{"printed": "end"}, 1, 2, 3])
    assert "do not tell the vertices apart" in why.refusal([[End(), 1], [1, 2], [2, End()]])


def test_a_link_is_known_only_from_earlier_entries():
    S5 = h.simplex_boundary(5)
    by_morse = {"face": [0], "proof": h.morse(h.link(S5, [0]))}
    others = h.shelled_links(S5, range(1, 7))
    assert Case(S5, "manifold", True, LINKS, [*others, by_morse]).certificate().verify(S5)
    too_early = Case(S5, "manifold", True, LINKS, [by_morse, *others]).certificate()
    assert "in the link of (0), the link of (0, " in too_early.refusal(S5)


def test_the_assumption_must_be_granted_and_declared():
    case = G["morse and links"].but(links=[])
    declared = case.certificate(assumed=True)
    assert declared.trusts == ["assume_manifold"]
    assert declared.verify(S4, assume_manifold=True)
    assert "assume_manifold=True grants" in declared.refusal(S4)
    assert "is not proved" in case.certificate().refusal(S4, assume_manifold=True)


def test_the_link_of_the_apex_is_never_assumed():
    ball = [[0, 1, 2, 3, 4]]
    case = Case(ball, "ball", True, h.morse(S4))
    assert "link of (apex)" in case.certificate(assumed=True).refusal(ball, assume_manifold=True)
    proved = case.but(links=h.shelled_links(S4, [5])).certificate(assumed=True)
    assert proved.verify(ball, assume_manifold=True)


def test_contractions_need_a_closed_complex_even_by_assumption():
    equals = {"rule": "equals", "facets": [[0, 1]]}
    case = Case([[0, 1], [1, 2]], "simplification", True, moves([["contract", 1, 2]], equals))
    refusal = case.certificate(assumed=True).refusal(case.facets, assume_manifold=True)
    assert "exactly two facets" in refusal


@pytest.mark.parametrize(
    ("claim", "proof"),
    [
        ("sphere", h.shelling([])),
        ("sphere", moves([], LOW)),
        ("collapsible", {"rule": "cone", "apex": 0}),
    ],
)
def test_rules_for_simplicial_complexes_are_refused_for_a_gluing(claim, proof):
    why = h.certificate(S3, claim, True, proof, vertices=None)
    gluing = sage_spherecog.PackedComplex.from_signature("bkaagj", 3)
    assert "only for simplicial complexes" in why.refusal(gluing)
    assert "gluing" in why.refusal(S3)
    assert "gluing" in G["morse"].certificate().refusal(gluing)


def test_unknown_proves_nothing():
    assert "Unknown" in h.certificate(S2, "sphere", None, None).refusal(S2)


def test_a_long_search_is_given_up(monkeypatch):
    monkeypatch.setattr(collapsing, "MOST_CELLS_SEARCHED", 3)
    refusal = G["exhaustive"].certificate().refusal(G["exhaustive"].facets)
    assert refusal == "it could not be checked: the search is too long to repeat"


@pytest.mark.parametrize(
    "facets", [h.simplex_boundary(59), h.join(h.simplex_boundary(13), h.simplex_boundary(13))]
)
def test_no_face_lattice_is_built(facets):
    assert sphere(facets, True, h.shelling(facets)).certificate().verify(facets)
    assert "that of a sphere" in sphere(facets, False, euler(0)).certificate().refusal(facets)
    one_step = h.morse(facets, [[facets[0]]])
    assert "never remove" in sphere(facets, True, one_step).certificate().refusal(facets)


def test_repeated_and_non_maximal_faces_describe_the_complex_they_generate():
    assert G["disconnected"].certificate().verify([*TWO_CIRCLES, [1, 0], [3], []])
    impure = sphere(S2, False, {"rule": "impure", "faces": [[0, 1, 2], [0, 1]]})
    assert "is not maximal" in impure.certificate().refusal([*S2, [0, 1]])
