"""Homology from the Morse complex, against Sage, published tables and theorems."""

import csv
import itertools
import random
import re

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.topology import simplicial_complex_catalog as catalog
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import (
    Certificate,
    PackedComplex,
    is_collapsible,
    is_pl_sphere,
    morse_homology,
    random_discrete_morse,
    read_complex,
)
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.morse import boundary, homology
from sage_spherecog._topology.morse.matching import STRATEGIES, collapse
from sage_spherecog._topology.morse.witness import homology_proof


def random_complex(rng):
    """Often impure, disconnected or empty."""
    n = rng.randint(1, 9)
    return [rng.sample(range(n), rng.randint(1, min(n, 4))) for _ in range(rng.randint(0, 16))]


def telescope(bits):
    """A 2-complex with H_1 = Z/n, where n has the binary digits 1, ``bits``.

    Each circle is a triangle, and a disk says that it is twice the one before, plus the first if
    its digit is 1. The last circle is filled.
    """

    def circle(i):
        return ["base", (i, 0), (i, 1)]

    def disk(name, walk):
        for j, (a, b) in enumerate(zip(walk, walk[1:] + walk[:1], strict=True)):
            inner, following = (name, "ring", j), (name, "ring", (j + 1) % len(walk))
            yield from ([a, b, inner], [b, inner, following], [inner, following, (name, "centre")])

    facets = list(disk("last", circle(len(bits))))
    for i, bit in enumerate(bits):
        backwards = ["base", (i + 1, 1), (i + 1, 0)]
        facets += disk(i, circle(i) * 2 + circle(0) * int(bit) + backwards)
    return facets


def moore_space(order):
    return telescope(bin(order)[3:])


@pytest.fixture(params=["flow", "elimination"])
def either_matrix(request, monkeypatch):
    """Use the Morse boundary, or the matrix that takes its place when the flow is too long."""
    if request.param == "elimination":
        monkeypatch.setattr(homology, "_FLOW_WORK_PER_ENTRY", 0)


def test_random_complexes_agree_with_sage(either_matrix):
    rng = random.Random(1)
    for _ in range(60):
        K = SimplicialComplex(random_complex(rng))
        options = {"base_ring": rng.choice([ZZ, ZZ, QQ, GF(2)]), "reduced": rng.random() < 0.5}
        ours, theirs = K.morse_homology(**options), K.homology(**options)
        assert ours == theirs and repr(ours) == repr(theirs)


@pytest.mark.parametrize("ring", [ZZ, QQ, GF(2), GF(3), GF(9, "a")], ids=str)
def test_torsion_agrees_with_sage(ring):
    parts = catalog.KleinBottle(), catalog.MooreSpace(3), catalog.MooreSpace(4).suspension()
    K = parts[0].wedge(parts[1]).disjoint_union(parts[2])
    for reduced in True, False:
        expected = K.homology(base_ring=ring, reduced=reduced)
        assert K.morse_homology(base_ring=ring, reduced=reduced) == expected


@pytest.mark.parametrize("facets", [[], [[]], [[0]], [[0], [1]]])
@pytest.mark.parametrize("reduced", [True, False])
def test_smallest_complexes(facets, reduced):
    expected = SimplicialComplex(facets).homology(reduced=reduced)
    assert morse_homology(facets, reduced=reduced) == expected


@pytest.mark.parametrize("ring", [ZZ.quotient(ZZ(4)), ZZ["x"], "ZZ", 2], ids=str)
def test_other_rings_are_refused(ring):
    with pytest.raises(ValueError, match="ZZ or a field"):
        morse_homology([[0, 1]], base_ring=ring)


def test_chessboard_complex_has_three_torsion(either_matrix):
    # Björner, Lovász, Vrećica and Živaljević 1994.
    rooks = [list(enumerate(columns)) for columns in itertools.permutations(range(5))]
    assert morse_homology(rooks)[2].invariants() == (3,)


@pytest.mark.parametrize("order", [35, 2**89 - 1, 1000003 * (2**61 - 1)])
def test_a_witness_modulo_any_prime(order):
    K = [*moore_space(order), ["base", 1, 2, 3]]
    answer, why = is_collapsible(K, certificate=True, seed=1)
    assert answer is False and why.refusal(K) is None
    assert f"mod {ZZ(order).prime_factors()[0]} in degree 1" in repr(why)


@pytest.mark.parametrize("order", [2**31, 2**64, 3**90, 2**89 - 1])
def test_torsion_beyond_machine_integers(order):
    K = PackedComplex(moore_space(order))
    assert [group.invariants() for group in morse_homology(K).values()] == [(), (order,), ()]
    assert morse_homology(K, base_ring=GF(3))[2].dimension() == (order % 3 == 0)
    for strategy in STRATEGIES:
        chains = random_discrete_morse(K, strategy=strategy, seed=0).chain_complex()
        assert chains.homology(1).invariants() == (order,)


def test_the_flow_notices_overflow():
    faces = faces_of(PackedComplex(moore_space(3**200)), Watch())
    matchings = [collapse(faces, strategy, 0, Watch()) for strategy in STRATEGIES]
    overflowed = [m for m in matchings if boundary.morse_matrix(m, 2, 1e18, Watch()) is None]
    assert overflowed
    for matching in overflowed:
        entries = boundary.exact_morse_matrix(matching, 2, Watch())
        assert max(map(abs, entries.values())) > 2**61


def test_both_flows_agree():
    faces = faces_of(PackedComplex(catalog.ChessboardComplex(5, 5)), Watch())
    matching = collapse(faces, "random-random", 0, Watch())
    rows = list(range(matching.vector[3]))
    expected = boundary.exact_morse_matrix(matching, 3, Watch())
    assert expected and boundary._flow_without_bound(matching, 3, rows, Watch()) == expected


@pytest.mark.parametrize(
    "make",
    [
        lambda: catalog.RealProjectiveSpace(3),
        lambda: catalog.Torus().suspension(),
        lambda: catalog.KleinBottle().suspension(),
        lambda: catalog.Sphere(1).product(catalog.Sphere(2)),
        lambda: catalog.Sphere(2).product(catalog.Sphere(3)),
        catalog.ComplexProjectivePlane,
        lambda: catalog.RealProjectiveSpace(4),
    ],
)
def test_the_step_refutes_with_a_witness(make):
    K = make()
    for seed in range(3):
        answer, why = is_pl_sphere(K, algorithm="homology", certificate=True, seed=seed)
        assert answer is False and why.refusal(K) is None


def test_a_witness_for_every_group_that_is_not_zero():
    rng, degrees = random.Random(2), set()
    for _ in range(200):
        K = PackedComplex([[0], *random_complex(rng)])
        faces = faces_of(K, Watch())
        matching = collapse(faces, "random-random", 0, Watch())
        groups = homology.reduced_homology(matching, Watch())
        if any(group.rank or group.torsion for group in groups):
            proof = homology_proof(matching, groups, lambda *at, f=faces: f.vertices(*at).tolist())
            why = Certificate._new(
                claim="collapsible",
                answer=False,
                dimension=K.dimension(),
                vertices=K.vertices(),
                proof=proof,
            )
            assert why.refusal(K) is None
            degrees.add(proof["degree"])
    assert degrees >= {0, 1, 2}


def test_the_step_notes_a_homology_sphere():
    K = catalog.PoincareHomologyThreeSphere()
    assert K.is_pl_sphere(algorithm="homology", certificate=True)[1].report()["homology_sphere"]


def published(text):
    """Read a group of ``library.tsv``, such as 0, Z^22 or Z/5^3, as its invariants."""
    if text == "0":
        return ()
    order, copies = re.fullmatch(r"Z(?:/(\d+))?(?:\^(\d+))?", text).groups()
    return (int(order or 0),) * int(copies or 1)


def test_library(data):
    with open(data / "library.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) == 38
    for row in rows:
        groups = morse_homology(read_complex(data / "library" / row["name"], packed=True))
        expected = [published(text) for text in row["reduced_homology"].split(",")]
        assert [group.invariants() for group in groups.values()] == expected, row["name"]


def test_scrambled_sphere(data):
    groups = morse_homology(data / "hard" / "scrambled_3_sphere.txt.xz")
    assert [group.invariants() for group in groups.values()] == [(), (), (), (0,)]
