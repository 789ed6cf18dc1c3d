"""Which complexes are PL homeomorphic. Expected values come from theorems and published tables."""

import json
import lzma
import math
import pickle
import random
from itertools import combinations
from pathlib import Path

import pytest
from gluing_examples import delta, in_regina, random_gluing, signature, simplex_boundary
from sage.topology import simplicial_complex_examples as examples
from sage.topology.delta_complex import delta_complexes

from sage_spherecog import (
    Certificate,
    PackedComplex,
    bistellar_move,
    bistellar_moves,
    is_pl_homeomorphic,
    pl_classes,
    read_complex,
)
from sage_spherecog._cli.main import main
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.sage import SimplicialComplex, Unknown
from sage_spherecog._search.sorting import Sorter
from sage_spherecog._topology.isomorphism import Shape
from sage_spherecog.examples._scrambled import _heated

STANDARD, HARDEST = "cPkbbbbaaaaaaaa", "eAMPcaabcddd+aoa+aAa8aQara"
ANNULUS = [[0, 1, 3], [1, 3, 4], [1, 2, 4], [2, 4, 5], [2, 0, 5], [0, 5, 3]]
MOEBIUS = [[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)]


def compared(K, L, **options):
    """Return the answer and its rule, once the stored certificate has been verified."""
    answer, why = is_pl_homeomorphic(K, L, certificate=True, **{"seed": 1, **options})
    assert why.answer is answer and why.claim == "homeomorphism" and "damaged" not in repr(why)
    for stored in (Certificate.from_json(why.to_json()), pickle.loads(pickle.dumps(why))):
        assert stored.verify(K, L) == (answer is not Unknown) and repr(stored) == repr(why)
    return answer, why._proof and why._proof["rule"]


def facets(K):
    return [list(facet) for facet in PackedComplex(K).facets()]


def relabelled(K, seed=1):
    vertices = list(PackedComplex(K).vertices())
    name = dict(zip(vertices, random.Random(seed).sample(range(999), len(vertices)), strict=True))
    return [[name[vertex] for vertex in facet] for facet in facets(K)]


def scrambled(K, moves):
    rng, K = random.Random(1), SimplicialComplex(facets(K))
    for _ in range(moves):
        K = bistellar_move(K, rng.choice(bistellar_moves(K))[0])
    return relabelled(K)


def union(*complexes):
    return [[(i, v) for v in facet] for i, K in enumerate(complexes) for facet in facets(K)]


def times_circle(K):
    return facets(SimplicialComplex(facets(K)).product(examples.Sphere(1)))


@pytest.mark.parametrize("name", ["CP2", "poincare", "RP4", "hyperbolic_dodecahedral_space"])
def test_a_scrambled_library_manifold_is_matched(data, name):
    K = read_complex(data / "library" / name)
    assert compared(K, scrambled(K, 12)) == (True, "isomorphic")


@pytest.mark.parametrize("name", ["CP2", "poincare"])
def test_a_library_manifold_is_matched_after_thousands_of_moves(data, name):
    K = read_complex(data / "library" / name, packed=True)
    rows, mixed = K._blocks[0], [0] + [1] * (K.dimension() - 1)
    for weights, count in ([1], 30), ([0, 1], 300), (mixed, 10_000):
        rows = _heated(rows, weights, count, seed=count)
    assert len(rows) > 4 * len(K.facets())
    assert compared(K, relabelled(rows)) == (True, "isomorphic")


def test_a_gluing_is_matched_with_a_simplicial_complex():
    regina = pytest.importorskip("regina")
    for T, K in [
        (regina.Example4.cp2(), examples.ComplexProjectivePlane()),
        (regina.Example3.poincare(), examples.PoincareHomologyThreeSphere()),
        (delta(simplex_boundary(3)), examples.BarnetteSphere()),
    ]:
        assert compared(T, K)[0] is compared(K, T)[0] is True


def test_other_dimensions_and_singular_complexes():
    five = times_circle(simplex_boundary(4))
    for K in (five, examples.DunceHat(), [[0, 1, 2], [2, 3], [4]], examples.Torus().suspension()):
        assert compared(K, relabelled(K)) == (True, "isomorphic")
        assert compared(scrambled(K, 3), K) == (True, "isomorphic")


def test_spheres_and_balls():
    cross = examples.Sphere(0).join(examples.Sphere(4))
    assert compared(cross, simplex_boundary(5)) == (True, "both")
    assert compared(examples.RudinBall(), [[0, 1, 2, 3]]) == (True, "both")
    poincare = examples.PoincareHomologyThreeSphere()
    assert compared(poincare, simplex_boundary(3)) == (False, "just_one")
    assert compared(examples.DunceHat(), [[0, 1, 2]]) == (False, "just_one")


def test_surfaces_and_curves_are_classified():
    torus, sphere = examples.Torus(), examples.Sphere(2)
    two, plane = torus.connected_sum(torus), examples.RealProjectivePlane()
    pants = facets(sphere.barycentric_subdivision().barycentric_subdivision())
    holes = [pants[0]]
    for facet in pants:
        holes += [facet] * (len(holes) < 3 and not set(facet) & {v for f in holes for v in f})
    types = [
        [torus, delta_complexes.Torus()],
        [examples.KleinBottle(), plane.connected_sum(plane), delta_complexes.KleinBottle()],
        [ANNULUS, times_circle([[0, 1]])],
        [MOEBIUS, facets(plane)[1:]],
        [facets(torus)[1:]],
        [[facet for facet in pants if facet not in holes]],
        [union(two, sphere), union(sphere, two)],
        [union(torus, torus)],
        [[[0, 1], [1, 2]], [[0, 1]]],
        [examples.Sphere(1), delta_complexes.Sphere(1)],
        [[[0], [1]], delta_complexes.Sphere(0)],
        [[[0]]],
        [[[]], signature("a", 3)],
    ]
    listed = [(kind, K) for kind, complexes in enumerate(types) for K in complexes]
    for (kind, K), (other, L) in combinations(listed, 2):
        assert compared(K, L)[0] is (kind == other)


def test_homology_and_orientability():
    regina = pytest.importorskip("regina")
    lens = regina.Example3.lens
    assert compared(lens(4, 1), lens(8, 1)) == (False, "homologies")
    assert compared(regina.Example4.s3xs1(), regina.Example4.s3xs1Twisted())[0] is False
    assert compared(lens(5, 1), regina.Example4.cp2()) == (False, "dimensions")
    solid, twisted = (SimplicialComplex(K).product(examples.Simplex(1)) for K in (ANNULUS, MOEBIUS))
    assert compared(solid, twisted) == (False, "pieces")


def test_equal_invariants_prove_nothing():
    regina = pytest.importorskip("regina")
    lens, four = regina.Example3.lens, regina.Example4
    assert compared(lens(5, 1), lens(5, 2), effort=0.05) == (Unknown, None)
    assert compared(four.s2xs2(), four.s2xs2Twisted(), effort=0.05) == (Unknown, None)
    # These are homeomorphic, since 2 * 3 = -1 mod 7.
    assert compared(lens(7, 2), lens(7, 3))[0] is True
    _, why = is_pl_homeomorphic(
        lens(5, 1), lens(5, 2), effort=math.inf, timeout=0.2, certificate=True
    )
    assert why.report()["timed_out"] and "longer timeout" in repr(why)


def test_isomorphic_gluings_of_any_kind():
    rng = random.Random(1)
    for dimension in (2, 3, 3, 4, 5):
        T = in_regina(random_gluing(rng, dimension, 3, closed=False))
        other = type(T)(T)
        other.randomiseLabelling(False)
        assert compared(T, other) == (True, "isomorphic")
    pinched = delta(simplex_boundary(3), {4: 0})
    assert compared(pinched, pinched) == (True, "isomorphic")


def test_isomorphisms_are_those_that_sage_finds():
    rng, seen = random.Random(1), set()
    for _ in range(150):
        K, L = ([rng.sample(range(5), rng.choice([2, 3])) for _ in range(4)] for _ in range(2))
        shapes = [Shape(PackedComplex(each)._blocks, Watch()) for each in (K, L)]
        found = shapes[0].fingerprint == shapes[1].fingerprint and shapes[0].isomorphism(shapes[1])
        seen.add(expected := SimplicialComplex(K).is_isomorphic(SimplicialComplex(L)))
        assert bool(found) == expected
    assert seen == {True, False}
    # Colours alone cannot tell a hexagon from two triangles.
    cycles = [[i, (i + 1) % 6] for i in range(6)], union(examples.Sphere(1), examples.Sphere(1))
    hexagon, triangles = (Shape(PackedComplex(each)._blocks, Watch()) for each in cycles)
    assert hexagon.fingerprint == triangles.fingerprint and not hexagon.isomorphism(triangles)


@pytest.fixture
def published(data):
    rows = map(str.split, (data / "census" / "classes.tsv").read_text().splitlines()[1:])
    return {text: kind for kind, text in rows}


def test_published_classes_are_recovered_with_a_tree_of_proofs(published):
    texts = [text for text, kind in published.items() if not kind.startswith("S2")][::4]
    classes, proofs = pl_classes(texts, dimension=4, certificate=True, seed=1)
    assert [len({published[text] for text in names}) for names in classes] == [1, 1, 1]
    assert list(map(len, classes)) == sorted(map(len, classes), reverse=True)
    assert len(proofs) == len(texts) - 3
    for (first, second), why in proofs.items():
        assert Certificate.from_json(why.to_json()).verify(
            signature(first, 4), signature(second, 4)
        )
    _, again = pl_classes(texts, dimension=4, certificate=True, seed=1, ncpus=1)
    assert again == proofs


@pytest.fixture(scope="module")
def stored_links():
    """The manual's proof about the four pentachora. Regina has made its moves too."""
    with lzma.open(Path(__file__).parents[2] / "doc" / "census-sphere.jsonl.xz") as file:
        return list(map(json.loads, file))


def test_the_stored_links_join_the_hardest_census_sphere_to_the_standard_one(stored_links):
    assert [link["first"] for link in stored_links] == [STANDARD, HARDEST]
    assert len({link["second"] for link in stored_links}) == 1
    for link in stored_links:
        why = Certificate.from_json(json.dumps(link["certificate"]))
        K, L = signature(link["first"], 4), signature(link["second"], 4)
        assert why.answer is True and why.verify(K, L, claim="homeomorphism")


def test_fresh_descents_find_a_trap_that_no_walk_leaves(stored_links):
    texts = [STANDARD, HARDEST, stored_links[0]["second"]]
    assert pl_classes(texts, dimension=4, effort=10, seed=0) == [texts]


def test_an_interrupt_and_a_timeout_give_the_classes_so_far(published, monkeypatch):
    texts = list(published)[:20]
    assert pl_classes(texts, dimension=4, timeout=0) == [[text] for text in texts]
    merge = Sorter._merge

    def interrupted(sorter, *arguments, **witness):
        if len(sorter._classes) == 17:
            raise KeyboardInterrupt
        merge(sorter, *arguments, **witness)

    monkeypatch.setattr(Sorter, "_merge", interrupted)
    classes, proofs = pl_classes(texts, dimension=4, certificate=True)
    assert len(classes) == 17 and len(proofs) == 3
    assert sorted(name for names in classes for name in names) == sorted(texts)


def test_names_and_bad_items():
    assert pl_classes([]) == []
    assert pl_classes([MOEBIUS, ("band", ANNULUS), MOEBIUS]) == [["0", "2"], ["band"]]
    assert pl_classes(["bkaajj", "bkaajj"], dimension=3) == [["bkaajj"]]
    with pytest.raises(ValueError, match="two different items are called 'a'"):
        pl_classes([("a", MOEBIUS), ("a", ANNULUS)])
    with pytest.raises(ValueError, match=r"the item 'typo'.*repeated"):
        pl_classes({"typo": [[1, 1]]})
    with pytest.raises(TypeError, match="iterable"):
        pl_classes(5)


def test_a_fault_in_the_search_is_caught(monkeypatch):
    monkeypatch.setattr("sage_spherecog._search.specimen.pieces", lambda faces, watch: ())
    with pytest.raises(RuntimeError, match="bug"):
        is_pl_homeomorphic(ANNULUS, MOEBIUS)
    assert is_pl_homeomorphic(ANNULUS, MOEBIUS, check=False) is True


def test_the_command(tmp_path, capsys):
    listed, proofs, one = tmp_path / "list.sig", tmp_path / "proofs.jsonl", tmp_path / "one.json"
    listed.write_text("bkaajj\nbkaagj\ncPcbbbaaa\n")
    assert main(["classes", str(listed), "--dimension", "3", "--certificates", str(proofs)]) == 0
    assert capsys.readouterr().out == "1\tbkaagj\n1\tcPcbbbaaa\n2\tbkaajj\n"
    line = json.loads(proofs.read_text())
    one.write_text(json.dumps(line["certificate"]))
    verify = ["verify", line["first"], str(one), "--dimension", "3"]
    assert main([*verify, "--second", line["second"]]) == 0
    assert main([*verify, "--second", "bkaajj"]) == main(verify) == 1
    capsys.readouterr()
    assert main(["classes", str(listed), "--dimension", "3", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["classes"] == [["bkaagj", "cPcbbbaaa"], ["bkaajj"]]
