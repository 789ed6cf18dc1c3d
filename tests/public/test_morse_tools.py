"""Matchings and spectra, as a user sees them."""

import itertools
import pickle
import random
from collections import Counter

import numpy as np
import pytest
from sage.topology import simplicial_complex_catalog as catalog
from sage.topology.delta_complex import delta_complexes
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import (
    MorseSpectrum,
    discrete_morse_spectrum,
    examples,
    morse_homology,
    random_discrete_morse,
)
from sage_spherecog._topology.morse.matching import STRATEGIES

VERTICES = [0, 1, "a", "b", (2, 3), frozenset({4}), -7, "$"]


def random_complexes(count):
    rng = random.Random(count)
    for _ in range(count):
        yield [rng.sample(VERTICES, rng.randint(1, 4)) for _ in range(rng.randint(1, 14))]


def all_faces(facets):
    return {
        frozenset(face)
        for facet in facets
        for size in range(len(facet))
        for face in itertools.combinations(facet, size + 1)
    }


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_pairs_and_critical_faces_share_out_the_complex(strategy):
    for facets in random_complexes(40):
        matching = random_discrete_morse(facets, strategy=strategy, seed=1)
        critical, pairs = matching.critical_faces(), matching.pairs()
        named = Counter(map(frozenset, itertools.chain(critical, *pairs)))
        assert named == Counter(all_faces(facets))
        for k, count in enumerate(matching.vector()):
            assert matching.critical_faces(k) == [face for face in critical if len(face) == k + 1]
            assert len(matching.critical_faces(k)) == count
        for i, (free, coface) in enumerate(pairs):
            assert set(free) < set(coface) and len(coface) == len(free) + 1
            assert not any(set(free) < set(later) for _, later in pairs[i + 1 :])


def test_the_morse_complex_has_the_homology_of_the_complex():
    for K in catalog.KleinBottle(), catalog.MooreSpace(5), catalog.ChessboardComplex(5, 5):
        expected = K.homology(reduced=False)
        for seed in range(4):
            matching = K.random_discrete_morse(seed=seed)
            chains = matching.chain_complex()
            for k, count in enumerate(matching.vector()):
                assert chains.free_module_rank(k) == count
                assert (chains.differential(k) * chains.differential(k + 1)).is_zero()
                assert chains.homology(k).invariants() == expected[k].invariants()


def test_stuck_subcomplexes_are_stuck_and_hold_the_remaining_critical_faces():
    for facets in random_complexes(30):
        matching = random_discrete_morse(facets, seed=2)
        levels = range(len(matching.vector()) - 1, -1, -1)
        critical = [frozenset(face) for k in levels for face in matching.critical_faces(k)]
        for after in range(len(critical)):
            left = all_faces(matching.stuck_subcomplex(after, packed=True).facets())
            assert left <= all_faces(facets)
            assert left.intersection(critical) == set(critical[after:])
            assert sum((-1) ** len(f) for f in left) == sum(
                (-1) ** len(f) for f in critical[after:]
            )
            top = max(map(len, left))
            ridges = Counter(face - {v} for face in left if len(face) == top > 1 for v in face)
            assert 1 not in ridges.values()
        with pytest.raises(ValueError, match="number of critical faces"):
            matching.stuck_subcomplex(len(critical))


def test_a_flap_is_collapsed_off_a_saw_blade():
    blade = examples.saw_blade(3)
    edge = list(blade.n_cells(1)[0])
    K = SimplicialComplex([*blade.facets(), [*edge, 100]])
    stuck = K.random_discrete_morse().stuck_subcomplex()
    assert set(stuck.n_cells(2)) == set(blade.n_cells(2))


def test_the_empty_complex():
    matching = random_discrete_morse([])
    assert (matching.vector(), matching.critical_faces(), matching.pairs()) == ((), [], [])
    assert matching.chain_complex().homology() == {}
    assert matching.stuck_subcomplex() == SimplicialComplex()
    assert discrete_morse_spectrum([], 3) == {(): 3}
    assert len(matching.plot()) == 0


def test_results_can_be_pickled():
    K = catalog.Torus()
    matching, spectrum = K.random_discrete_morse(), K.discrete_morse_spectrum(5)
    assert pickle.loads(pickle.dumps(matching)).pairs() == matching.pairs()
    assert pickle.loads(pickle.dumps(spectrum)) == {(1, 2, 1): 5}


def test_spectrum_of_two_cycles_joined_by_a_bridge():
    # The first critical edge is the bridge with probability 1/7 (Benedetti and Lutz 2014).
    edges = np.array([[1, 2], [1, 3], [2, 3], [3, 4], [4, 5], [4, 6], [5, 6]])
    spectrum = discrete_morse_spectrum(edges, 70_000, seed=0)
    assert list(spectrum) == [(1, 2), (2, 3)]
    assert sum(spectrum.values()) == 70_000 and abs(spectrum[2, 3] - 10_000) < 500


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_seed_fixes_the_spectrum(strategy):
    # Not SurfaceOfGenus, which changes with Python's hash seed: two spectra can agree by chance.
    K = examples.saw_blade(3).wedge(catalog.Torus())
    one, two, other = (
        K.discrete_morse_spectrum(2000, strategy=strategy, seed=seed, ncpus=ncpus)
        for seed, ncpus in [(1, 1), (1, 2), (2, 1)]
    )
    assert list(one.items()) == list(two.items()) != list(other.items())


def test_tables():
    spectrum = MorseSpectrum({(1, 1, 1): 1, (1, 0, 0): 99_999})
    assert repr(spectrum).splitlines() == [
        "Morse vector   Count   Share",
        "------------  ------  ------",
        "(1, 0, 0)     99,999  >99.9%",
        "(1, 1, 1)          1   <0.1%",
    ]
    assert spectrum._repr_html_().count("<tr>") == 3 and "&lt;0.1%" in spectrum._repr_html_()
    long = MorseSpectrum({(1, n, n): 1 for n in range(100)})
    assert len(long) == 100 and repr(long).splitlines()[-1].startswith("61 other vectors")


def test_no_rounds():
    spectrum = discrete_morse_spectrum([[0, 1]], 0)
    assert spectrum == {} and "Morse vector" in repr(spectrum) and len(spectrum.plot()) == 0


def test_progress_bar(capsys):
    discrete_morse_spectrum([[0, 1]], 10, progress=True)
    assert "Morse spectrum" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"rounds": -1}, ValueError, "rounds must be at least 0"),
        ({"rounds": 2.5}, TypeError, "rounds must be an integer"),
        ({"rounds": 1, "strategy": "lex"}, ValueError, "random-lex-first"),
    ],
)
def test_bad_options(options, error, words):
    with pytest.raises(error, match=words):
        discrete_morse_spectrum([[0, 1]], **options)


def test_pictures_can_be_saved(tmp_path):
    pictures = [
        random_discrete_morse([[r"$\oops", "b$", 1]]).plot(),
        random_discrete_morse([[0], [1]]).plot(labels=False),
        MorseSpectrum({(1, n, n): 1 + n for n in range(30)}).plot(figsize=4),
    ]
    for picture in pictures:
        picture.save(str(tmp_path / "picture.png"))
        assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_a_large_hasse_diagram_is_refused():
    with pytest.raises(ValueError, match="4,095 faces"):
        random_discrete_morse([range(12)]).plot()


@pytest.mark.parametrize("name", ["Torus", "KleinBottle", "RealProjectivePlane"])
def test_a_gluing_is_subdivided(name):
    K = getattr(delta_complexes, name)()
    assert morse_homology(K) == K.homology()
    matching = random_discrete_morse(K, seed=0)
    cells = [*matching.critical_faces(), *itertools.chain(*matching.pairs())]
    # Two triangles fall into 12, which have 18 edges.
    assert len(set(cells)) == len(cells) == 12 + 18 + (6 + K.euler_characteristic())
    assert matching.stuck_subcomplex().homology() == K.homology()
    graph = matching.stuck_subcomplex(after=1)
    assert graph.dimension() == 1 and graph.betti(1) == 2 - K.euler_characteristic()
    assert morse_homology(matching.stuck_subcomplex(1, packed=True)) == graph.homology()
    assert len(matching.plot()) > len(cells)
