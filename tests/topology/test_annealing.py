"""The kernels and the search. The checker, which shares no code with them, replays every move."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
from checked import verified
from known_complexes import known_complex
from sage.topology import simplicial_complex_catalog as catalog

from sage_spherecog import PackedComplex, examples, is_pl_sphere, read_complex
from sage_spherecog._checker.moves import check_moves
from sage_spherecog._checker.simplicial import Simplicial
from sage_spherecog._inputs.objects import pack
from sage_spherecog._kernels.journal import shorten
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.moves import annealing
from sage_spherecog._topology.moves.annealing import Annealing
from sage_spherecog._topology.moves.position import Position


def start_of(K):
    packed = pack(K)
    return Position.start(packed._blocks[0], len(packed._labels), len(packed._labels))


def as_set(rows):
    return {tuple(sorted(row)) for row in rows.tolist()}


def assert_leads(start, end):
    K = Simplicial.generated_by([start.facets], Watch())
    reached, _ = check_moves(K, {"moves": end.moves(), "result": {}})
    assert as_set(reached.blocks[0]) == as_set(end.named_facets())


def shake(start, seed, contractions):
    """Use every kind of move, with the lists and with the tables, and rewind in between."""
    annealer = start.annealer(seed, Watch())
    width = start.facets.shape[1]
    for turn in range(4):
        annealer.heat(np.ones(width), 20)
        annealer.walk(np.array([0.5, *[0.7] * (width - 1)]), 300)
        if contractions and turn % 2:
            annealer.contract(100)
        if turn == 1:
            annealer.cool()
        if turn == seed % 8:
            annealer.rewind(Watch())
            assert annealer.size == annealer.best_size
    return start.after(annealer, Watch())


def is_closed(facets):
    ridges = [ridge for facet in facets for ridge in combinations(sorted(facet), len(facet) - 1)]
    return all(count == 2 for count in np.unique(ridges, axis=0, return_counts=True)[1])


@pytest.mark.parametrize("d", [1, 2, 3, 4, 5])
def test_every_move_is_proper_in_any_pure_complex(d):
    random, moves = Random(d), 0
    for seed in range(24):
        facets = known_complex(d, random).facets
        if seed % 4 == 0:
            facets = [random.sample(range(d + 5), d + 1) for _ in range(4 * d)]
        start = start_of([facet for facet in facets if len(facet) == d + 1])
        end = shake(start, seed, is_closed(start.facets.tolist()))
        assert_leads(start, end)
        moves += end.length
    assert moves > 200


@pytest.mark.parametrize("shared", [1, 2, 3])
def test_a_face_with_two_simplex_boundaries_as_its_link_is_not_flipped(shared):
    """Two stacked 4-spheres share a face, which looks flippable from within either."""
    one = [(*ridge, apex) for ridge in combinations(range(1, 6), 4) for apex in (0, 6)]
    other = [[v if v < shared else v + 10 for v in facet] for facet in one]
    start = start_of([*one, *other])
    for seed in range(8):
        assert_leads(start, shake(start, seed, True))


def test_growing_out_of_the_tables():
    for K, chances in [
        (examples.random_sphere(3, 60, seed=1, packed=True), [1.0, 1, 1, 0]),
        (examples.scrambled_sphere(5, 50, 1100, 0, seed=1, packed=True), [0.0, 1, 1, 0, 0, 0]),
    ]:
        start = start_of(K)
        assert len(start.names) <= 64
        assert start.size < 3800
        annealer = start.annealer(0, Watch())
        annealer.walk(np.array(chances), 10_000)
        assert annealer.vertex_count > 64 or annealer.size > 4096
        assert_leads(start, start.after(annealer, Watch()))


def test_the_kernel_finds_a_contraction_exactly_when_the_checker_allows_one():
    stuck = 0
    for seed in range(6):
        d = 3 + seed % 3
        K = examples.scrambled_sphere(d, 14, 100, 500, seed=seed, packed=True)
        start = start_of(K)
        annealer = start.annealer(seed, Watch())
        while annealer.contract(100):
            pass
        end = start.after(annealer, Watch())
        assert_leads(start, end)
        left = end.facets.tolist()
        stuck += not end.is_simplex_boundary()
        for edge in {edge for facet in left for edge in combinations(facet, 2)}:
            with pytest.raises(ValueError, match="link condition"):
                PackedComplex(left).edge_contraction(edge)
    assert stuck


def test_a_walk_and_its_way_back_cancel():
    annealer = start_of(examples.random_sphere(4, 12, seed=1, packed=True)).annealer(0, Watch())
    annealer.heat(np.ones(3), 100)
    there = annealer.journal()
    back = np.array([[6 - row[0], *np.roll(row[1:], -row[0])] for row in there[::-1]], np.int32)
    assert len(shorten(there, Watch())) > 20
    assert len(shorten(np.concatenate([there, back]), Watch())) == 0


def test_a_flip_stays_if_its_face_came_and_went_meanwhile():
    # The edge 01 goes, is made and removed again elsewhere, and returns.
    journal = [[2, 0, 1, 2, 3], [2, 4, 5, 0, 1], [3, 0, 1, 4, 9], [2, 0, 1, 9, 5], [2, 2, 3, 0, 1]]
    assert shorten(np.array(journal, np.int32), Watch()).tolist() == journal


def test_moves_stay_few_however_long_the_search(monkeypatch):
    monkeypatch.setattr(annealing, "_LONGEST_TRAIL", 4000)
    monkeypatch.setattr(annealing, "_FIRST_ALLOWANCE", 500)
    start = start_of(catalog.PoincareHomologyThreeSphere())
    search = Annealing(start, 0, Watch())
    for _ in range(15):
        search.take_turn()
        assert all(lane.position.length <= 4000 for lane in search._lanes)
    assert search._restarts > 3
    assert_leads(start, search.latest)


def test_threads_do_not_change_the_search(monkeypatch):
    monkeypatch.setattr(annealing, "_WORK_WORTH_A_THREAD", 0)
    start = start_of(catalog.PoincareHomologyThreeSphere())
    searches = [Annealing(start, 5, Watch(), ncpus=ncpus) for ncpus in (1, 2)]
    for _ in range(8):
        for search in searches:
            search.take_turn()
    assert searches[0].latest.moves().tolist() == searches[1].latest.moves().tolist() != []


@pytest.mark.parametrize(
    "name", ["trefoil", "double_trefoil", "triple_trefoil", "triple_trefoil_bsd", "nc_sphere"]
)
def test_moves_alone_settle_the_knotted_spheres(data, name):
    K = read_complex(data / "library" / name, packed=True)
    assert verified(is_pl_sphere, K, algorithm="bistellar", seed=0) is True
    assert all(is_pl_sphere(K, algorithm="bistellar", seed=seed) is True for seed in range(20))


@pytest.mark.parametrize("d", [3, 4, 5, 6])
def test_moves_alone_settle_scrambled_spheres(d):
    K = examples.scrambled_sphere(d, 25, 150, 3000, seed=d, packed=True)
    assert verified(is_pl_sphere, K, algorithm="bistellar", seed=0) is True


def test_the_scrambled_sphere_needs_no_more_than_the_default_effort(data):
    K = read_complex(data / "hard" / "scrambled_3_sphere.txt.xz", packed=True)
    assert is_pl_sphere(K, algorithm=["shelling", "morse", "bistellar"], seed=0) is True


def test_unknown_reports_the_smallest_complex():
    """Walkup (1970): the smallest triangulation of RP³ has the f-vector (11, 51, 80, 40)."""
    K = examples.barycentric_subdivision(catalog.RealProjectiveSpace(3), packed=True)
    _, why = is_pl_sphere(K, algorithm="bistellar", certificate=True, effort=0.05, seed=0)
    assert why.report()["smallest_f_vector"] == (1, 11, 51, 80, 40)
    assert len(why.report()["smallest_facets"]) == 40
