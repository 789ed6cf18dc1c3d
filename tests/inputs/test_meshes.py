"""Meshes, as meshio writes them and as their formats' descriptions allow."""

import gzip
import struct
from itertools import combinations

import numpy as np
import pytest
from sage.features import FeatureNotPresentError, FeatureTestResult
from saved_files import OCTAHEDRON, as_sets, complexes, rows

from sage_spherecog import is_pl_ball, is_pl_sphere, read_complex
from sage_spherecog.features import mesh_feature

meshio = pytest.importorskip("meshio")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

POINTS = np.array([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]) * 1.5
BALL = [[0, 1, y, z] for y in (2, 3) for z in (4, 5)]
CORNERS = [[x, y, z] for x in (0.0, 1.0) for y in (0.0, 1.0) for z in (0.0, 1.0)]
SQUARES = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]]
SURFACES = [("K.obj", {}), ("K.off", {})] + [
    (name, {"binary": binary}) for name in ("K.ply", "K.stl") for binary in (False, True)
]
VOLUMES = [("K.mesh", {}), ("K.meshb", {})] + [
    (name, {"binary": binary, "file_format": format})
    for name, format in [
        ("K.msh", "gmsh22"),
        ("K.vtk", "vtk"),
        ("K.vtk", "vtk42"),
        ("K.vtu", "vtu"),
    ]
    for binary in (False, True)
]
GMSH_4 = [("K.msh", {"binary": binary, "file_format": "gmsh"}) for binary in (False, True)]


@pytest.fixture
def written(tmp_path):
    def written(name, options, cells, points=POINTS):
        cells = [(kind, np.array(faces, np.int32)) for kind, faces in cells]
        meshio.write_points_cells(tmp_path / name, points, cells, **options)
        return (tmp_path / name).read_bytes()

    return written


@pytest.mark.parametrize(("name", "options"), SURFACES + VOLUMES + GMSH_4, ids=str)
def test_a_surface(save, written, name, options):
    data = written(name, options, [("triangle", OCTAHEDRON)])
    for content in (data, gzip.compress(data)):
        assert read_complex(save(content)).f_vector() == [1, 6, 12, 8]
    assert is_pl_sphere(save(data)) is True


@pytest.mark.parametrize(("name", "options"), SURFACES + VOLUMES + GMSH_4, ids=str)
def test_a_cut_loses_no_triangle(save, written, name, options):
    data = written(name, options, [("triangle", OCTAHEDRON)])
    # OBJ does not count its faces, so it can be cut between them.
    for end in range(len(data) - 3, 30, -23) if name != "K.obj" else [len(data) - 3]:
        try:
            assert read_complex(save(data[:end])).f_vector() == [1, 6, 12, 8], end
        except (ValueError, UserWarning) as error:
            assert "complex" in str(error)


@pytest.mark.parametrize(("name", "options"), VOLUMES, ids=str)
def test_a_volume_with_its_boundary(save, written, name, options):
    path = save(written(name, options, [("triangle", OCTAHEDRON), ("tetra", BALL)]))
    assert read_complex(path).f_vector() == [1, 6, 13, 12, 4]
    assert is_pl_ball(path) is True


@pytest.mark.parametrize(("name", "options"), [SURFACES[0], *SURFACES[2:4], *VOLUMES], ids=str)
def test_squares_are_not_tetrahedra(save, written, name, options):
    K = read_complex(save(written(name, options, [("quad", SQUARES)], CORNERS)))
    assert K.f_vector() == [1, 8 + 6, 12 + 6 * 4, 6 * 4]
    assert is_pl_sphere(K) is True


def test_cells_that_are_no_simplices_are_named(save, written):
    with pytest.raises(ValueError, match="hexahedron"):
        read_complex(save(written("K.vtu", {}, [("hexahedron", [range(8)])], CORNERS)))


def test_a_curved_simplex_is_its_corners(save, written):
    data = written("K.vtu", {}, [("triangle6", [[0, 2, 4, 1, 3, 5]])])
    assert complexes(save(data)) == [as_sets([[0, 2, 4]])]


def test_all_of_obj(save):
    text = "mtllib a.mtl\no K\n" + rows([["v", *point] for point in POINTS[:4]])
    text += "vt 0 0\nvn 0 0 1\ns off\nf 1/1/1 2//1 \\\n 3/1 # a\nv 0 0 9\nf -1 -2 -3\nl 1 4 2\n"
    assert complexes(save(text)) == [as_sets([[1, 2, 3], [3, 4, 5], [1, 4], [2, 4]])]


def test_off_with_colours_and_polygons(save):
    faces = rows([4, *square, 255, 0, 0] for square in SQUARES)
    assert is_pl_sphere(save(f"COFF 8 6 12\n# a cube\n{rows(CORNERS)}\n{faces}")) is True
    # Two squares that share three edges' ends leave no room for diagonals.
    pillow = "OFF\n5 3 0\n" + rows(CORNERS[:5]) + "4 0 2 1 3\n4 0 3 1 4\n4 0 4 1 2\n"
    assert is_pl_sphere(save(pillow)) is True


def test_ply_with_colours(save):
    head = (
        "ply\nformat binary_little_endian 1.0\nelement vertex 6\nproperty float x\n"
        "property float y\nproperty float z\nelement face 8\n"
        "property list uchar int vertex_index\nproperty uchar red\nend_header\n"
    )
    faces = b"".join(struct.pack("<B3iB", 3, *face, 3) for face in OCTAHEDRON)
    data = head.encode() + POINTS.astype("<f4").tobytes() + faces
    assert complexes(save(data)) == [as_sets(OCTAHEDRON)]


def test_vtk_polydata(save):
    head = "# vtk DataFile Version 3.0\nK\nASCII\nDATASET POLYDATA\nPOINTS 6 float\n" + rows(POINTS)
    text = head + "POLYGONS 8 32\n" + rows([3, *face] for face in OCTAHEDRON)
    assert complexes(save(text.encode("utf-16"))) == [as_sets(OCTAHEDRON)]
    with pytest.raises(ValueError, match="strips"):
        read_complex(save(head + "TRIANGLE_STRIPS 1 5\n4 0 2 4 1\n"))


def test_stl_joins_equal_points(save):
    triangles = np.array([[np.zeros(3), *face] for face in combinations(POINTS[[0, 1, 2, 4]], 3)])
    triangles[0][triangles[0] == 0] = -0.0
    body = b"".join(triangle.astype("<f4").tobytes() + b"\0\0" for triangle in triangles)
    data = b"solid, yet binary".ljust(80) + struct.pack("<I", 4) + body
    assert read_complex(save(data)).f_vector() == [1, 4, 6, 4]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("OFF\n99999999999 99999999999 0\n0 0 0\n", "claims"),
        ("ply\nformat ascii 1.0\nelement vertex 99999999999\nend_header\n", "claims"),
        ("ply\nformat ascii 1.0\nelement vertex 1\n", "cut short"),
        ("MeshVersionFormatted 2\nDimension 3\nVertices\n99999999999\n", "claims"),
        ("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 99999999999 1 6\n", "claims"),
        (
            b"$MeshFormat\n4.1 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n"
            + 4 * (2**40).to_bytes(8, "little"),
            "claims",
        ),
        (bytes(80) + struct.pack("<I", 2**32 - 1) + bytes(50), "STL"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><VTKFile type="UnstructuredGrid">&b;', "entities"),
        ("v 0 0 0\nv 0 0 1\nf 1 2 3\n", "does not have"),
        ("v 0 0 0\nv 0 0 1\nv 0 1 0\nf 0 1 2\n", "does not have"),
    ],
)
def test_damaged_meshes(save, content, cause):
    with pytest.raises(ValueError, match=cause):
        read_complex(save(content))


def test_without_the_extra(save, written, monkeypatch):
    monkeypatch.setattr(mesh_feature, "is_present", lambda: FeatureTestResult(mesh_feature, False))
    with pytest.raises(FeatureNotPresentError, match=r"(?s)Medit.*-m pip .*\[mesh\]"):
        read_complex(save(written("K.mesh", {}, [("tetra", BALL)])))
