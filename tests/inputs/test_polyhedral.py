import math

import pytest
from sage.geometry.lattice_polytope import LatticePolytope
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.topology.cubical_complex import CubicalComplex, cubical_complexes
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import TooLargeError, is_pl_ball, is_pl_sphere, morse_homology
from sage_spherecog._complexes.face_lists import checked_faces as triangulate


@pytest.mark.parametrize(
    ("name", "invariants"),
    [("Torus", [[0, 0], [0]]), ("RealProjectivePlane", [[2], []]), ("KleinBottle", [[0, 2], []])],
)
def test_cubical_surfaces_keep_their_homology(name, invariants):
    C = getattr(cubical_complexes, name)()
    groups = morse_homology(triangulate(C))
    assert [sorted(groups[k].invariants()) for k in (1, 2)] == invariants
    assert is_pl_sphere(C) is False


@pytest.mark.parametrize("d", range(4))
def test_cubes_and_their_boundaries(d):
    assert len(triangulate(cubical_complexes.Cube(d + 1))) == math.factorial(d + 1)
    assert is_pl_ball(cubical_complexes.Cube(d + 1)) is True
    answer, why = is_pl_sphere(cubical_complexes.Sphere(d), certificate=True)
    assert answer is True
    assert why.verify(cubical_complexes.Sphere(d))


def test_cubical_vertices_are_corners():
    C = CubicalComplex([([0, 1], [5, 5]), ([3, 3], [3, 3])])
    assert triangulate(C) == [((0, 5), (1, 5)), ((3, 3),)]
    assert triangulate(CubicalComplex()) == []


@pytest.mark.parametrize(
    "make",
    [
        lambda: polytopes.hypercube(1),
        lambda: polytopes.hypercube(5),
        lambda: polytopes.cross_polytope(4),
        lambda: polytopes.simplex(3),  # it is not full-dimensional
        lambda: polytopes.twenty_four_cell(),
        lambda: polytopes.Birkhoff_polytope(3),
        lambda: polytopes.cube().pyramid().prism(),
        lambda: polytopes.cube().combinatorial_polyhedron(),
        lambda: polytopes.cube().combinatorial_polyhedron().polar(),
        lambda: LatticePolytope(polytopes.cube().vertices_list()),
    ],
)
def test_polytopes_are_bounded_by_spheres(make):
    P = make()
    facets = triangulate(P)
    assert {len(facet) for facet in facets} == {P.dim()}
    assert set().union(*facets) == set(range(len(P.vertices())))
    answer, why = is_pl_sphere(P, certificate=True)
    assert answer is True
    assert why.verify(P)


def test_a_simplicial_polytope_keeps_its_boundary():
    P = polytopes.cyclic_polytope(4, 7)
    assert SimplicialComplex(triangulate(P)) == P.boundary_complex()


def test_degenerate_polyhedra():
    assert is_pl_sphere(Polyhedron([[1, 2]])) is True
    with pytest.raises(ValueError, match="unbounded"):
        is_pl_sphere(Polyhedron(rays=[[1, 0], [0, 1]]))
    with pytest.raises(ValueError, match="empty"):
        is_pl_sphere(Polyhedron())
    with pytest.raises(TooLargeError):
        triangulate(cubical_complexes.Cube(20))
