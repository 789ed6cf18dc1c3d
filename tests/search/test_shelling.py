"""The shelling kernel, held against the definition in each of its ways of keeping faces."""

from itertools import combinations

import handmade as h
import pytest

from sage_spherecog import PackedComplex, examples
from sage_spherecog._complexes.ridges import dual_graph
from sage_spherecog._kernels.shelling import shell
from sage_spherecog._kernels.watch import Watch


def greedy_order(K, seed):
    facets, count = K._blocks[0], len(K.vertices())
    neighbours = dual_graph(facets, count, Watch()).neighbours
    order, _ = shell(facets, neighbours, count, seed, 0, Watch())
    return list(map(tuple, facets[order].tolist()))


def is_shelling(order):
    """The new faces of each facet must have one least element."""
    faces = set()
    for facet in order:
        new, level = set(), {facet} - faces
        while level:
            new |= level
            level = {r for f in level if f for r in combinations(f, len(f) - 1)} - faces
        if not new or len(new) != 2 ** (len(facet) - min(map(len, new))):
            return False
        faces |= new
    return True


def test_the_definition_can_fail():
    assert is_shelling(list(map(tuple, h.cross_polytope(2))))
    assert not is_shelling([(0, 1, 2), (2, 3, 4)])


SPHERES = {
    "small stars": lambda: examples.random_sphere(3, 300, seed=1, packed=True),
    "layers": lambda: examples.barycentric_subdivision(h.simplex_boundary(5), packed=True),
    "fingerprints": lambda: examples.random_sphere(6, 32, seed=1, packed=True),
    "more faces than expected": lambda: PackedComplex(
        h.join(h.simplex_boundary(4), h.join(h.polygon(30), h.polygon(30)))
    ),
}


@pytest.mark.parametrize("name", SPHERES)
def test_polytopes_are_shelled(name):
    K = SPHERES[name]()
    order = max((greedy_order(K, seed) for seed in range(3)), key=len)
    assert sorted(order) == K.facets()
    assert is_shelling(order)


@pytest.mark.parametrize("other", [h.polygon(4), h.join(h.polygon(15), h.polygon(15))], ids=len)
def test_a_stuck_order_is_a_shelling_of_a_part(other):
    K = PackedComplex(h.join(h.TORUS, other))
    order = greedy_order(K, 0)
    assert 1 < len(order) < len(K.facets())
    assert is_shelling(order)
