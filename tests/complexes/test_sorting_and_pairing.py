"""The kernels that sort facets and pair ridges, beside NumPy and a dictionary."""

from collections import defaultdict

import handmade as h
import numpy as np
import pytest

from sage_spherecog._complexes.ridges import dual_graph
from sage_spherecog._kernels.packing import RepeatedVertex, canonical_block
from sage_spherecog._kernels.watch import Watch


def random_rows(count, width, vertex_count, used):
    """Return rows on some of the vertices. If few are used, many rows begin alike."""
    random = np.random.default_rng(count + width)
    vertices = random.choice(vertex_count, used, replace=False).astype(np.int32)
    return vertices[random.random((count, used)).argsort(axis=1)[:, :width]]


@pytest.mark.parametrize("count", [1, 15, 17, 63, 64, 700, 5000])
@pytest.mark.parametrize(
    ("width", "vertex_count", "used"),
    [(1, 1, 1), (1, 99, 60), (2, 3, 3), (4, 10**5, 25), (9, 2**31 - 1, 14), (33, 40, 36)],
)
def test_canonical_block(count, width, vertex_count, used):
    rows = random_rows(count, width, vertex_count, used)
    expected = np.unique(np.sort(rows, axis=1), axis=0)
    assert np.array_equal(canonical_block(rows, vertex_count, Watch()), expected)


@pytest.mark.parametrize("place", [0, 40, 99])
def test_a_repeated_vertex_is_named(place):
    rows = random_rows(100, 4, 50, 50)
    rows[place] = [7, 3, 9, 7]
    with pytest.raises(RepeatedVertex) as caught:
        canonical_block(rows, 50, Watch())
    assert caught.value.args == ([3, 7, 7, 9], 7)


CROSS = h.cross_polytope(10)
COMPLEXES = {
    "closed": CROSS,
    "with a hole": CROSS[:700] + CROSS[701:],
    "with a fin": [*CROSS, [*CROSS[900][1:], 22]],
    "scattered": np.unique(np.sort(random_rows(300, 6, 23, 12), axis=1), axis=0).tolist(),
}


# The keys are then masks, digits, or for the wider rows hashes.
@pytest.mark.parametrize("spacing", [1, 3, 1000])
@pytest.mark.parametrize("name", COMPLEXES)
def test_dual_graph(name, spacing):
    facets = spacing * np.array(COMPLEXES[name], np.int32)
    around = defaultdict(list)
    for i, facet in enumerate(facets.tolist()):
        for j in range(len(facet)):
            around[(*facet[:j], *facet[j + 1 :])].append((i, j))
    graph = dual_graph(facets, 23 * spacing, Watch())
    for entries in around.values():
        if len(entries) <= 2:
            across = [i for i, _ in reversed(entries)] if len(entries) == 2 else [-1]
            assert [graph.neighbours[entry] for entry in entries] == across
    crowded = [entry for entries in around.values() if len(entries) > 2 for entry in entries]
    lonely = [entries[0] for entries in around.values() if len(entries) == 1]
    assert graph.crowded in (crowded or [None])
    assert graph.lonely in (lonely or [None])
