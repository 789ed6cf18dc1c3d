"""Sage's objects stand for what a topologist means by them, or for nothing."""

import networkx
import pytest
from proving import proved
from sage.combinat.combination import Combinations
from sage.combinat.permutation import Permutations
from sage.combinat.posets.poset_examples import posets
from sage.combinat.subset import Subsets
from sage.geometry.cone import Cone
from sage.geometry.fan import FaceFan, Fan, NormalFan
from sage.geometry.polyhedral_complex import PolyhedralComplex
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.graphs.digraph import DiGraph
from sage.graphs.graph import Graph
from sage.graphs.graph_generators import graphs
from sage.matrix.constructor import matrix
from sage.matroids.catalog import Fano
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ
from sage.sets.set import Set
from saved_files import TETRAHEDRON

from sage_spherecog import PackedComplex, is_pl_ball, is_pl_sphere


def test_a_graph_is_its_1_complex():
    square = graphs.CycleGraph(4)
    for K in (square, square.edges(), square.edges(labels=False), networkx.grid_2d_graph(2, 2)):
        assert proved(is_pl_sphere, K) is True
        assert PackedComplex(K).f_vector() == [1, 4, 4]
    assert proved(is_pl_sphere, graphs.KneserGraph(3, 2)) is False
    assert proved(is_pl_sphere, Graph([(0, 1, "a"), (1, 2, "b"), (0, 2, 5)]).edges()) is True
    assert proved(is_pl_sphere, square + Graph(1)) is False


@pytest.mark.parametrize(
    ("fan", "dimension"),
    [
        (lambda: FaceFan(polytopes.cube()), 2),
        (lambda: NormalFan(polytopes.cube()), 2),
        (lambda: FaceFan(polytopes.hypercube(4)), 3),
        (lambda: FaceFan(polytopes.hypercube(1)), 0),
    ],
)
def test_a_complete_fan_is_a_sphere(fan, dimension):
    fan = fan()
    assert PackedComplex(fan).dimension() == dimension
    assert PackedComplex(fan).vertices() == tuple(range(fan.nrays()))
    assert proved(is_pl_sphere, fan) is True
    assert proved(is_pl_ball, Fan([fan.generating_cone(0)])) is True


def test_a_polyhedral_complex_is_its_triangulation():
    cube = polytopes.cube() * QQ("1/3")
    cubes = [cube + vector(shift) * QQ("2/3") for shift in [(0, 0, 0), (1, 0, 0), (0, 1, 0)]]
    squares = [face.as_polyhedron() for face in cube.facets()]
    for question, cells, answer in [
        (is_pl_ball, cubes, True),
        (is_pl_ball, cubes[1:], False),
        (is_pl_sphere, squares, True),
    ]:
        assert proved(question, PolyhedralComplex(cells, maximality_check=False)) is answer


def test_collections_of_facets():
    for K in (Subsets(4, 3), Combinations(4, 3), Set(map(tuple, TETRAHEDRON)), matrix(TETRAHEDRON)):
        assert proved(is_pl_sphere, K) is True
    assert PackedComplex(Fano().bases()).f_vector() == [1, 7, 21, 28]


@pytest.mark.parametrize(
    ("K", "error", "way_out"),
    [
        (lambda: posets.BooleanLattice(2), TypeError, r"order_complex\(\)"),
        (Fano, TypeError, r"bases\(\)"),
        (lambda: DiGraph([(0, 1)]), TypeError, r"to_undirected\(\)"),
        (lambda: Cone([(1, 0), (0, 1)]), TypeError, "Fan"),
        (lambda: Permutations(3), TypeError, "pass a list"),
        (lambda: [graphs.CycleGraph(3)], TypeError, "list of vertices"),
        (lambda: list(graphs.CycleGraph(4).edges()), ValueError, "labels=False"),
        (lambda: Graph([(0, 1), (0, 1)], multiedges=True), ValueError, "multiple edge"),
        (lambda: Graph([(0, 0)], loops=True), ValueError, "loop"),
        (lambda: PolyhedralComplex([Polyhedron(rays=[(1, 0)])]), ValueError, "unbounded"),
    ],
)
def test_what_has_no_single_meaning_is_refused(K, error, way_out):
    for function in (is_pl_sphere, PackedComplex):
        with pytest.raises(error, match=way_out):
            function(K())
