"""Homology from the Morse complex, against Sage, published tables and theorems."""

import csv
import itertools
import random
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.topology import cubical_complex, delta_complex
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
from sage_spherecog._kernels import flow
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
        monkeypatch.setattr(boundary, "_FLOW_WORK_PER_ENTRY", 0)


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


def random_pair(rng):
    """The vertices are of mixed kinds and in any order, since Sage's signs depend on that."""
    names = rng.choice([range(9), "abcdefghi", [*range(5), "a", (1,), frozenset([2]), "b"]])
    facets = [[names[v] for v in facet] for facet in [[0], *random_complex(rng)]]
    if rng.random() < 0.4:
        facets += [[names[v] for v in facet] for facet in catalog.RealProjectivePlane().facets()]
    used = [v for v in names if any(v in facet for facet in facets)]
    order = {v: i for i, v in enumerate(rng.sample(used, len(used)))}
    K = SimplicialComplex(facets, sort_facets=order)
    part = [rng.sample(facet, rng.randint(1, len(facet))) for facet in facets if rng.random() < 0.3]
    return K, rng.choice([None, SimplicialComplex(part)])


def test_random_pairs_agree_with_sage(either_matrix):
    rng = random.Random(3)
    for _ in range(60):
        K, L = random_pair(rng)
        dim = rng.choice([None, None, 1, 2, 7, -1, [0, 2], range(1, 6), (1,)])
        options = {
            "base_ring": rng.choice([ZZ, ZZ, ZZ, QQ, GF(2)]),
            "reduced": rng.random() < 0.5,
            "cohomology": rng.random() < 0.5,
            "subcomplex": L,
        }
        assert K.morse_homology(dim, **options) == K.homology(dim, **options)


def assert_generators_generate(K, ring=ZZ, subcomplex=None, cohomology=False, reduced=True):
    """With the boundaries they span the cycles, and their orders are those of the group."""
    for each in K, subcomplex:
        if isinstance(each, SimplicialComplex):
            each.set_immutable()
    options = {"base_ring": ring, "subcomplex": subcomplex}
    reduced = reduced and subcomplex is None
    found = morse_homology(K, generators=True, cohomology=cohomology, reduced=reduced, **options)
    assert list(found) == list(range(K.dimension() + 1))
    for k, summands in found.items():
        parent = K.n_chains(k, base_ring=ring)
        owner = parent.cell_complex()
        C = owner.chain_complex(cochain=cohomology, augmented=reduced, **options)
        expected = C.homology(k)
        if ring is ZZ:
            assert tuple(group.invariants()[0] for group, _ in summands) == expected.invariants()
        else:
            assert [group.dimension() for group, _ in summands] == [1] * expected.dimension()
        if not summands:
            continue
        cells = list(parent.basis().keys())
        if isinstance(K, SimplicialComplex):
            cells = owner._n_cells_sorted(k, subcomplex)
        elif subcomplex is not None:
            cells = [(i, c) for i, c in enumerate(K.cells(subcomplex)[k]) if c is not None]
        module = ring ** len(cells)
        leaving, arriving = C.differential(k), C.differential(k - C.degree_of_differential())
        boundaries = module.span(arriving.dense_matrix().columns())
        vectors = [module([chain[cell] for cell in cells]) for _, chain in summands]
        assert module.span(vectors) + boundaries == leaving.dense_matrix().right_kernel()
        for (group, chain), vector in zip(summands, vectors, strict=True):
            assert chain.parent() is parent and set(chain.support()) <= set(cells)
            assert ring is not ZZ or group.invariants()[0] * vector in boundaries


def test_the_generators_of_random_pairs_generate(either_matrix):
    rng = random.Random(4)
    for _ in range(50):
        K, L = random_pair(rng)
        ring = rng.choice([ZZ, ZZ, ZZ, QQ, GF(2), GF(3)])
        assert_generators_generate(K, ring, L, rng.random() < 0.5, rng.random() < 0.5)


CATALOGUE = {
    "Klein bottle": catalog.KleinBottle,
    "genus 2": lambda: catalog.SurfaceOfGenus(2),
    "RP^3": lambda: catalog.RealProjectiveSpace(3),
    "CP^2": catalog.ComplexProjectivePlane,
    "dunce hat": catalog.DunceHat,
    "matchings": lambda: catalog.MatchingComplex(7),
    "Z/2 + Z/3 + Z/4": lambda: (
        catalog.MooreSpace(2).wedge(catalog.MooreSpace(3)).wedge(catalog.MooreSpace(4))
    ),
    "Delta Klein bottle": lambda: delta_complex.delta_complexes.KleinBottle(),
    "Delta RP^3": lambda: delta_complex.delta_complexes.RealProjectivePlane().suspension(),
}


@pytest.mark.parametrize("cohomology", [False, True])
@pytest.mark.parametrize("name", CATALOGUE)
def test_the_catalogue(name, cohomology):
    K = CATALOGUE[name]()
    assert morse_homology(K, cohomology=cohomology) == K.homology(cohomology=cohomology)
    for ring in ZZ, GF(2):
        assert_generators_generate(K, ring, cohomology=cohomology)


def test_a_pair_of_delta_complexes():
    K = delta_complex.delta_complexes.KleinBottle()
    L = K.subcomplex({1: [0]})
    assert morse_homology(K, subcomplex=L) == K.homology(subcomplex=L)
    assert_generators_generate(K, subcomplex=L)


def test_generators_with_coefficients_beyond_machine_integers():
    K = PackedComplex(moore_space(3**21)).simplicial_complex()
    [(group, cocycle)] = K.morse_homology(2, cohomology=True, generators=True)
    assert group.invariants() == (3**21,)
    [(_, loop)] = K.morse_homology(1, generators=True)
    [(_, dual)] = K.morse_homology(1, base_ring=GF(3), cohomology=True, generators=True)
    assert loop.boundary() == 0 and sum(n * dual[edge] for edge, n in loop) != 0
    [(_, surface)] = K.morse_homology(2, base_ring=GF(3), generators=True)
    assert surface.boundary() == 0 and sum(n * surface[face] for face, n in cocycle) != 0


def test_generators_of_a_mutable_complex_and_of_other_inputs():
    K = SimplicialComplex([[1, 2], [2, 3], [1, 3]])
    for given in K, [[1, 2], [2, 3], [1, 3]], cubical_complex.cubical_complexes.Sphere(1):
        [(_, loop)] = morse_homology(given, 1, base_ring=GF(9, "a"), generators=True)
        assert loop.is_cycle() and not loop.is_boundary()
    assert K.is_mutable()
    assert K.morse_homology([0, 5], generators=True) == {0: [], 5: []}
    assert K.morse_homology(0, reduced=False).invariants() == (0,)


@pytest.mark.parametrize(
    ("K", "options", "message"),
    [
        ([[1, 2], [2, 3]], {"subcomplex": [[1, 3]]}, r"the face \(1, 3\)"),
        ([[1, 2], [2, 3]], {"subcomplex": [[1], [4]]}, r"the face \(4,\)"),
        ([[1, 2], [2, 3]], {"subcomplex": [[1, 2, 3]]}, r"the face \(1, 2, 3\)"),
        ([], {"subcomplex": [[1]]}, r"the face \(1,\)"),
        ([[1, 2]], {"dim": "1"}, "dim must be an integer"),
        ([[1, 2]], {"dim": 0.5}, "dim must be an integer"),
        (PackedComplex.from_signature("bkaajj", 3), {"generators": True}, "simplicial_complex"),
    ],
)
def test_bad_arguments(K, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        morse_homology(K, **options)


def test_another_thread_gets_an_error_and_no_crash():
    with ThreadPoolExecutor(1) as thread, pytest.raises(RuntimeError, match="main one"):
        thread.submit(morse_homology, moore_space(1009)).result()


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
    exact = [boundary.exact_morse_matrix(matching, 2, Watch()) for matching in matchings]
    large = [max(map(abs, entries.values())) > 2**63 for entries in exact]
    assert any(large)
    for matching in itertools.compress(matchings, large):
        assert boundary.morse_matrix(matching, 2, Watch()) is None


def test_both_flows_agree():
    faces = faces_of(PackedComplex(catalog.ChessboardComplex(5, 5)), Watch())
    matching = collapse(faces, "random-random", 0, Watch())
    found = {}
    for row, cell in enumerate(matching.critical(3).tolist()):
        below = flow.lift_chain(*matching.level(3), {cell: 1}, 0, Watch())[1]
        found |= {(row, j): below[f] for j, f in enumerate(matching.critical(2)) if below[f]}
    assert found and found == boundary.exact_morse_matrix(matching, 3, Watch())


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
def test_the_step_refutes_with_a_witness(make, either_matrix):
    K = make()
    for seed in range(3):
        answer, why = is_pl_sphere(K, algorithm="homology", certificate=True, seed=seed)
        assert answer is False and why.refusal(K) is None


def test_a_witness_for_every_group_that_is_not_zero(either_matrix):
    rng, degrees = random.Random(2), set()
    for _ in range(200):
        K = PackedComplex([[0], *random_complex(rng)])
        faces = faces_of(K, Watch())
        matching = collapse(faces, "random-random", 0, Watch())
        groups = list(homology.reduced_groups(matching, Watch()))
        if any(group.rank or group.torsion for group in groups):
            first = next((k, g) for k, g in enumerate(groups) if g != homology.Group(0))
            proof = homology_proof(matching, *first, lambda *at, f=faces: f.vertices(*at).tolist())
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
