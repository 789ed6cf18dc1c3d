"""The arrays that the search hands over are believed no more than the lists of a stored proof."""

from dataclasses import replace

import handmade as h
import numpy as np
import pytest

from sage_spherecog import Certificate, PackedComplex
from sage_spherecog._checker.witness import PAD
from sage_spherecog._complexes.witnesses import Moves, Order, ShelledLinks, Steps, Terms
from sage_spherecog._kernels.checker import incidence, moves, rows, shelling, subdivision
from sage_spherecog._kernels.watch import Watch


def table(entries):
    return np.array(entries, np.int32)


CROSS = table(h.cross_polytope(4))
ORDER = Order(CROSS, np.arange(32))
STARS = np.concatenate([np.flatnonzero((v == CROSS).any(axis=1)) for v in range(10)])
LINKS = ShelledLinks((), CROSS, np.arange(10), 16 * np.arange(10), 16 * np.arange(1, 11), STARS)
TRIANGLE = table([[0, 1, 2]])
COLLAPSE = Steps(
    [table([[2], [0], [1]]), table([[1, 2], [0, 1], [0, 2]]), TRIANGLE],
    [table([[1, -1]]), table([[1, 2], [2, 0]]), table([[0, 0]])],
)
LOOP = Terms(table(h.polygon(3)), [1, 1, -1])


def certificate(facets, claim, proof, links=(), answer=True):
    return Certificate._new(
        claim=claim,
        answer=answer,
        dimension=len(facets[0]) - 1,
        vertices=range(h.vertex_count(facets)),
        proof=proof,
        links=links,
    )


def shelled(**changes):
    return CROSS, certificate(CROSS, "sphere", h.shelling(replace(ORDER, **changes)))


def linked(**changes):
    links = [replace(LINKS, **changes)]
    return CROSS, certificate(CROSS, "manifold", {"rule": "vertex_links"}, links)


def collapsed(**changes):
    proof = {"rule": "morse", "vector": [1, 0, 0], "steps": replace(COLLAPSE, **changes)}
    return TRIANGLE, certificate(TRIANGLE, "collapsible", proof)


def moved(*sequence):
    proof = {"rule": "moves", "moves": Moves(table(sequence)), "result": {"rule": "low_dimension"}}
    return h.cross_polytope(2), certificate(h.cross_polytope(2), "sphere", proof)


def looped(prime, cocycle):
    proof = {"rule": "homology", "prime": prime, "degree": 1, "cycle": LOOP, "cocycle": cocycle}
    return h.polygon(3), certificate(h.polygon(3), "collapsible", proof, answer=False)


def swapped(array, i, j):
    array = array.copy()
    array[[i, j]] = array[[j, i]]
    return array


@pytest.mark.parametrize(
    ("facets", "why"),
    [
        shelled(),
        shelled(rows=CROSS[::-1], order=np.arange(32)[::-1]),
        linked(),
        collapsed(),
        moved([2, 0, 2, 4, 5], [3, 1, 3, 4, 9], [0, 1, 9, 0, 0]),
        looped(2**89 - 1, Terms([[0, 1]], [2**88])),
    ],
)
def test_arrays_and_the_lists_that_they_stand_for_are_accepted(facets, why):
    assert why.refusal(facets) is None
    assert why.refusal(PackedComplex(facets)) is None
    assert Certificate.from_json(why.to_json()).refusal(facets) is None


@pytest.mark.parametrize(
    ("reason", "case"),
    [
        ("exactly once", shelled(order=np.arange(1, 33))),
        ("exactly once", shelled(order=np.arange(-1, 31))),
        ("exactly once", shelled(order=np.arange(31))),
        ("exactly once", shelled(order=np.arange(32) // 2)),
        ("exactly once", shelled(rows=CROSS + 1)),
        ("union of ridges", shelled(order=swapped(np.arange(32), 1, 31))),
        ("link of (0), the order is no shelling", linked(orders=swapped(STARS, 1, 15))),
        ("link of (0), the order is no shelling", linked(orders=np.r_[0, STARS[:-1]])),
        ("link of (1), the order is no shelling", linked(vertices=np.array([1, 0, *range(2, 10)]))),
        ("exactly once", linked(first=LINKS.last)),
        ("is no facet", linked(orders=STARS + 32)),
        ("is no facet", linked(first=LINKS.first + 160, last=LINKS.last + 160)),
        ("is no facet", linked(first=LINKS.first[1:])),
        ("is no facet", linked(vertices=np.arange(1, 11))),
        ("is not a face", linked(face=(0, 1))),
        (
            "link of (9) is not proved",
            linked(vertices=np.arange(9), first=LINKS.first[:9], last=LINKS.last[:9]),
        ),
        ("lack a level", collapsed(levels=COLLAPSE.levels[1:])),
        ("names no face", collapsed(levels=[*COLLAPSE.levels[:2], table([[1, 0]])])),
        ("names no face", collapsed(levels=[table([[-1, -1]]), *COLLAPSE.levels[1:]])),
        ("names no face", collapsed(levels=[table([[1, 1]]), *COLLAPSE.levels[1:]])),
        ("is not a face", collapsed(names=[table([[2], [0], [3]]), *COLLAPSE.names[1:]])),
        ("not in the boundary", collapsed(names=[table([[0], [1], [2]]), *COLLAPSE.names[1:]])),
        ("neither a flip nor", moved([4, 0, 2, 4, 5])),
        ("neither a flip nor", moved([-1, 0, 2, 4, 5])),
        ("neither a flip nor", moved([2, 0, 2, 4, -5])),
        ("neither a flip nor", moved([0, 0])),
        ("list of length 1", looped(3, Terms([[0, 1]], []))),
        ("zero on the cycle", looped(2**89 - 1, Terms([[0, 1]], [2**90 - 2]))),
    ],
)
def test_forged_arrays_are_refused(reason, case):
    facets, why = case
    assert reason in why.refusal(PackedComplex(facets))


def test_the_packing_is_not_believed():
    # A triangle that is listed twice has each of its edges twice.
    packed = PackedComplex(TRIANGLE)
    packed._blocks = [table([[0, 1, 2], [2, 0, 1]])]
    why = certificate(TRIANGLE, "sphere", {"rule": "low_dimension"})
    assert "does not lie in exactly two" in why.refusal(packed)


WATCH, EDGES = Watch(), table([[0, 1], [1, 2]])


@pytest.mark.parametrize(
    "call",
    [
        lambda: incidence.occurrences(EDGES, 2),
        lambda: incidence.occurrences(-EDGES, 3),
        lambda: incidence.Stars(EDGES, 3, WATCH).holding_any(table([3])),
        lambda: incidence.Stars(EDGES, 3, WATCH).holding_all([]),
        lambda: incidence.components(EDGES, 2, WATCH),
        lambda: incidence.irregular_links(EDGES, 3, EDGES, 2, WATCH),
        lambda: incidence.irregular_links(EDGES, 3, TRIANGLE, 3, WATCH),
        lambda: incidence.remove_cells(EDGES, 3, EDGES, table([0]), WATCH),
        lambda: incidence.open_triangle(TRIANGLE, table([[0]] * 2), WATCH),
        lambda: incidence.open_triangle(TRIANGLE, table([[1]] * 3), WATCH),
        lambda: incidence.joins_sheets(EDGES, 3, table([[0]]), WATCH),
        lambda: rows.RowTable(2, 1, 1).numbers(EDGES, WATCH, add=True),
        lambda: rows.RowTable(2, 9, 9).add_boundaries(EDGES, WATCH),
        lambda: shelling.Sequence(EDGES, 3, WATCH).restrict(table([2])),
        lambda: shelling.Sequence(EDGES, 2, WATCH).restrict(table([1])),
        lambda: moves.Moving([EDGES], 2, WATCH, print),
        lambda: subdivision.Chains([17], 5, WATCH),
        lambda: subdivision.Chains([2], 4, WATCH),
        lambda: subdivision.Chains([2], 5, WATCH).join(0, 1, [-1, 0]),
        lambda: subdivision.Chains([2], 5, WATCH).join(0, 0, [-1, 2]),
    ],
)
def test_a_kernel_tests_the_indices_that_it_is_handed(call):
    with pytest.raises((IndexError, ValueError)):
        call()


def test_a_table_of_rows_numbers_as_a_dictionary_does():
    given = np.random.default_rng(0).integers(0, 12, (5000, 3), np.int32)
    number = {}
    expected = [number.setdefault(row, len(number)) for row in map(tuple, given.tolist())]
    index = rows.RowTable(3, len(given), 1)
    assert index.numbers(given, WATCH, add=True).tolist() == expected
    longer = table([[*given[7], PAD], [*given[7], 0], [*given[7][:2], PAD, PAD]])
    assert index.numbers(longer, WATCH).tolist() == [expected[7], -1, -1]
    assert rows.read_rows([[]], 1).tolist() == [[PAD]]
