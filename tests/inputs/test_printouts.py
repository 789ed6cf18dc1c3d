"""What programs print for the octahedron, or for the tetrahedron and the octahedron."""

import io
import re

import numpy as np
import pytest
from sage.topology.simplicial_complex import SimplicialComplex
from saved_files import OCTAHEDRON, TETRAHEDRON, as_sets, complexes, rows

from sage_spherecog import read_complex, read_complexes

pytestmark = pytest.mark.filterwarnings("error")

BOTH = [TETRAHEDRON, OCTAHEDRON]
ARRAY = np.array(OCTAHEDRON, np.int32)
SAGE = [SimplicialComplex(faces) for faces in BOTH]


def each(layout, between, faces=OCTAHEDRON):
    return between.join(layout.format(*face, i=i) for i, face in enumerate(faces))


def braces(faces):
    return str(faces).replace("[", "{").replace("]", "}")


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


ONE = {
    "sage facets": str(SAGE[1].facets()),
    "sage faces": str(SAGE[1].faces()),
    "sage complex": "Simplicial complex with vertex set (0, 1, 2, 3, 4, 5) and facets "
    + str(SAGE[1].facets()),
    "sage call": f"K = SimplicialComplex(maximal_faces={OCTAHEDRON}, maximality_check=False)",
    "sets": str(list(map(set, OCTAHEDRON))),
    "frozensets": str(frozenset(map(frozenset, OCTAHEDRON))),
    "a frozenset a line": each("frozenset({{{}, {}, {}}})", "\n"),
    "python dictionary": str({"name": "K", "facets": OCTAHEDRON}),
    "numpy str": str(ARRAY),
    "numpy floats": str(ARRAY * 1.0),
    "numpy repr": repr(ARRAY),
    "numpy rows": str(list(ARRAY)),
    "numpy scalars": "[" + each("(np.int64({}), np.int32({}), np.float64({}.0))", ", ") + "]",
    "pandas twice": ",Unnamed: 0,0,1,2\n" + each("{i},{i},{},{},{}", "\n"),
    "pandas reset": "index,a,b,c\n" + each("{i}0,{},{},{}", "\n"),
    "pandas filtered": ",0,1,2\n" + each("{i}7,{},{},{}", "\n"),
    "pandas to_string": "   0  1  2\n" + each("{i}  {}  {}  {}", "\n"),
    "pandas to_string with names": "   a  b  c\n" + each("{i}  {}  {}  {}", "\n"),
    "cells": ",facet,dim\n" + each('{i},"[{}, {}, {}]",2', "\n"),
    "cells of tuples": "simplex\n" + each('"({}, {}, {})"', "\n"),
    "cells of arrays": ",0\n" + each("{i},[{} {} {}]", "\n"),
    "cells all in quotes": '"","0"\n' + each('"{i}","[{}, {}, {}]"', "\n"),
    "cells of numbers": "id,facet\n" + each("{i},{} {} {}", "\n"),
    "cells without a header": each('{i},"{{{}, {}, {}}}"', "\n"),
    "series": each("{i}    [{}, {}, {}]", "\n") + "\nName: facet, dtype: object",
    "numbered facets": each("{i}: {{{}, {}, {}}}", "\n"),
    "oscar": "8-element Vector{Set{Int64}}:\n" + each(" Set([{}, {}, {}])", "\n"),
    "julia": "Set{Int64}[" + each("Set([{}, {}, {}])", ", ") + "]",
    "julia any": "Any[" + each("Int32[{}, {}, {}]", ", ") + "]",
    "julia matrix": "8×3 Matrix{Int64}:\n" + each(" {}  {}  {}", "\n"),
    "matlab": "F = [" + each("{},{},{}", "; ") + "];",
    "matlab lines": "% octahedron\nF = [ ...\n" + each("  {} {} {} % facet", "\n") + "\n];",
    "matlab cells": "F = {" + each("[{} {} {}]", "; ") + "};",
    "matlab display": "F =\n\n" + each("     {}     {}     {}", "\n"),
    "R": "list(" + each("c({}, {}, {})", ", ") + ")",
    "mathematica": "{" + each("Simplex[{{{}, {}, {}}}]", ", ") + "}",
    "macaulay2 session": f"o3 = {braces(OCTAHEDRON)}\n\no3 : List\n",
    "latex": r"$\Delta = \{" + each(r"\{{{},{},{}\}}", ",\\ ") + r"\}$.",
    "latex table": "\\begin{tabular}{l}\n"
    + each(r"$\{{{},{},{}\}}$ \\", "\n")
    + "\n\\end{tabular}",
    "commas between": each("{} {} {}", ", "),
    "semicolons between": each("{},{},{}", "; ") + ";",
    "spaces between": each("{},{},{}", " "),
    "several lines": each("{} {} {}", "; ", OCTAHEDRON[:4])
    + ";\n"
    + rows(OCTAHEDRON[4:], " ", ";"),
    "qhull": "8\n" + rows(OCTAHEDRON, " ", " \n"),
}
TWO = {
    "sage facets": str([K.facets() for K in SAGE]),
    "sage lists": str([list(K.facets()) for K in SAGE]),
    "sage a line": "\n".join(str(K.faces()) for K in SAGE),
    "frozensets": str([frozenset(map(frozenset, faces)) for faces in BOTH]),
    "python dictionary": str(dict(zip("ab", BOTH, strict=True))),
    "numpy": str(list(map(np.array, BOTH))),
    "cells": ",name,f_vector,facets\n"
    + "".join(f'{i},S{i},"(1, 2)","{faces}"\n' for i, faces in enumerate(BOTH)),
    "cells of arrays": "name,K\n" + "".join(f'S,"{np.array(faces)}"\n' for faces in BOTH),
    "cells by complex": "complex,facet\n"
    + "".join(f'K{i},"{face}"\n' for i, faces in enumerate(BOTH) for face in faces),
    "names": "".join(f"sphere_{len(faces)}\t{faces}\n" for faces in BOTH),
    "invariants": "".join(f"[4, 6, 4] 24 polytope {faces}\n" for faces in BOTH),
    "numbered": "".join(f"{len(faces)},1,{braces(faces)}\n" for faces in BOTH),
    "side by side": "\n".join(each("{} {} {}", ", ", faces) for faces in BOTH),
    "side by side with names": "\n".join("S2: " + each("{} {} {}", ";", faces) for faces in BOTH),
    "side by side with numbers": "\n".join("17 " + each("{} {} {}", ";", faces) for faces in BOTH),
    "sets side by side": "\n".join(each("{{{},{},{}}}", ", ", faces) for faces in BOTH),
    "tuples side by side": "\n".join(each("({},{},{})", " ", faces) for faces in BOTH),
    "named sets": "\n".join("K " + each("{{{},{},{}}}", " ", faces) for faces in BOTH),
    "records": "\n".join(str(("K", (4, 6, 4), faces)) for faces in BOTH),
    "list of records": str(list(enumerate(BOTH))),
    "macaulay2 options": f"{{1 => {braces(TETRAHEDRON)}, 2 => {braces(OCTAHEDRON)}}}",
    "polymake": "".join("<" + each("{{{} {} {}}}", "\n", faces) + "\n>\n" for faces in BOTH),
    "counted": "\n".join(f"{len(faces)}\n{rows(faces)}" for faces in BOTH),
}


def savings(text):
    yield text
    yield f"Some spheres (version 3), all small\n\n{text}\n\n"
    yield text.replace("\n", "\r\n").encode("utf-16")


@pytest.mark.parametrize("name", ONE)
def test_one_complex(save, name):
    for content in savings(ONE[name]):
        assert complexes(save(content)) == [as_sets(OCTAHEDRON)], content


@pytest.mark.parametrize("name", TWO)
def test_two_complexes(save, name):
    for content in savings(TWO[name]):
        assert complexes(save(content)) == list(map(as_sets, BOTH)), content


def test_what_stands_before_a_complex_is_its_name(save):
    assert [name for name, _ in read_complexes(save(TWO["names"]))] == ["sphere_4", "sphere_8"]
    assert [name for name, _ in read_complexes(save(TWO["cells"]))] == ["S0", "S1"]


@pytest.mark.parametrize(
    "layout",
    ["R = QQ[x_0..x_5];\nD = simplicialComplex {{{}}} -- done", "o2 = {{{}}}\n\no2 : List", "{}"],
)
def test_monomials(save, layout):
    text = layout.format(each("x_{}*x_{{{}}} * x_{}", ", "))
    assert complexes(save(text)) == [as_sets([f"x_{v}" for v in face] for face in OCTAHEDRON)]


def test_vertices_that_are_tuples(save):
    K = SAGE[0].barycentric_subdivision()
    expected = as_sets(map(tuple, facet) for facet in K.facets())
    for text in (K.facets(), K.faces(), list(K.facets()), list(map(set, K.facets()))):
        assert complexes(save(str(text))) == [expected]
    assert complexes(save(str([K.facets()] * 2))) == [expected] * 2


def test_calls_that_are_labels_stay_apart(save):
    assert complexes(save("{{v[1], w[1]}, {v[1], f(1, 2)}}")) == [
        as_sets([["v[1]", "w[1]"], ["v[1]", "f(1,2)"]])
    ]


@pytest.mark.parametrize("array", [ARRAY, ARRAY.astype(">u2"), np.asfortranarray(ARRAY * 1.0)])
def test_npy(save, array):
    assert complexes(save(npy(array))) == [as_sets(OCTAHEDRON)]
    assert complexes(save(npy([array, array + 1]))) == [as_sets(ARRAY), as_sets(ARRAY + 1)]


def test_npy_in_a_named_format(save):
    incidence = (ARRAY[:, :, np.newaxis] == np.arange(6)).any(axis=1)
    for array, format in [(incidence, "incidence"), ((2**ARRAY).sum(axis=1), "bitmasks")]:
        assert complexes(save(npy(array)), format=format) == [as_sets(ARRAY)]
        with pytest.raises((ValueError, UserWarning), match=f'format="{format}"'):
            read_complex(save(npy(array)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (str(np.arange(3000).reshape(-1, 3)), "line 4: the printout is cut short"),
        (repr(np.arange(3000).reshape(-1, 3)), "line 4: the printout is cut short"),
        (
            "    0  1  2\n0   0  1  2\n..  .. .. ..\n99  1  2  3\n\n[100 rows x 3 columns]",
            "cut short",
        ),
        ("90-element Vector{Set{Int64}}:\n Set([1, 2])\n ⋮\n Set([2, 3])", "cut short"),
        ("{(1, 2), (2, 3), …}", "cut short"),
        (str(SAGE[0].barycentric_subdivision()), "lists no facets"),
        ("Minimal triangulation of the torus", "lists no facets"),
        ("Abstract simplicial complex of dimension 2 on 7 vertices", "lists no facets"),
        ("simplicialComplex monomialIdeal(a*b, c*d, e*f)", "non-faces"),
        ("Polyhedron(vertices=[[1,2],[2,3],[3,1]])", "run it in Sage"),
        ("{0: [1, 2], 1: [0, 2], 2: [0, 1]}", "dictionary"),
        (",v1,v2,v3,weight\n" + each("{i},{},{},{},9", "\n"), "column 'weight'"),
        ("v1,v2,v3,Unnamed: 0\n" + each("{},{},{},1{i}", "\n"), "may not hold vertices"),
        ("F = [1 2 3; 1 2];", "differ in length"),
        ("1,0;2,0;3,0\n1,0;2,0;4,0\n", "numbers with a comma"),
        ("6\n0 1 3 2\n4 5 7 6\n0 1 5 4\n2 3 7 6\n0 2 6 4\n1 3 7 5\n", "Qt"),
        ('name,facets\na,"[[0, 1]]"\nb,\n', "line 3"),
        (npy(np.array([[0], [1, 2]], object)), "pickle"),
        (npy(ARRAY)[:-4], "cut short"),
        (npy(ARRAY).replace(b"(8, 3), }" + 12 * b" ", b"(8000000000000, 3), }"), "claims"),
        (npy(np.empty((0, 3), int)), "no facets"),
    ],
)
def test_what_cannot_be_read_is_explained(save, content, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        list(read_complexes(save(content)))
