"""Text that means something else than it says is read when that is named, and never in silence."""

import csv
import pickle
import random
import warnings
import zlib
from itertools import combinations

import pytest
from sage.topology import simplicial_complex_examples as examples
from saved_files import OCTAHEDRON, TETRAHEDRON, as_sets, complexes, rows

from sage_spherecog import is_pl_sphere, read_complex, read_complexes, write_complex
from sage_spherecog._inputs.files.errors import Clock
from sage_spherecog._inputs.files.reading import read_file
from sage_spherecog._kernels.watch import OutOfTime, Watch

pytestmark = pytest.mark.filterwarnings("error")

BOTH = [TETRAHEDRON, OCTAHEDRON]
BALL = [[0, 1, 2, 4], [0, 1, 2, 5], [0, 1, 3, 4], [0, 1, 3, 5]]
DUNCE_HAT = list(map(list, examples.DunceHat().facets()))
CODES = {
    "compact": lambda face: "".join(map(str, face)),
    "bitmasks": lambda face: str(sum(2**vertex for vertex in face)),
    "incidence": lambda face: "".join(str(int(vertex in face)) for vertex in range(9)),
}
LAYOUTS = {
    "column": lambda words: "\n".join(words) + "\n\n",
    "counted column": lambda words: f"{len(words)}\n" + "\n".join(words) + "\n",
    "line": lambda words: " ".join(words) + "\n",
    "table": lambda words: rows([words[i : i + 3] for i in range(0, len(words), 3)], ", ") + "\n",
    "named": lambda words: f"no.{len(words)} " + " ".join(words) + "\n",
    "list": lambda words: "[" + ", ".join(words) + "]\n",
    "named list": lambda words: "K = {" + ",\n  ".join(words) + "}\n",
    "titled": lambda words: "The next sphere\n" + " ".join(words) + "\n",
}


def complaints(path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            complexes(path)
        except ValueError as error:
            return [*(str(warning.message) for warning in caught), str(error)]
    return [str(warning.message) for warning in caught]


def assert_needs(format, path, expected):
    assert complexes(path, format=format) == list(map(as_sets, expected))
    [complaint] = complaints(path)
    assert f'format="{format}"' in complaint


@pytest.mark.parametrize("format", CODES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_word_for_each_facet(save, format, layout):
    for expected in ([OCTAHEDRON], BOTH, [BALL], [DUNCE_HAT], [OCTAHEDRON, DUNCE_HAT, BALL]):
        text = "".join(LAYOUTS[layout](list(map(CODES[format], faces))) for faces in expected)
        assert_needs(format, save(text), expected)


@pytest.mark.parametrize("layout", [rows, lambda matrix: rows(matrix, ","), str])
def test_incidence_matrices(save, layout):
    matrix = [[int(vertex in face) for vertex in range(6)] for face in OCTAHEDRON]
    assert_needs("incidence", save(layout(matrix)), [OCTAHEDRON])


def test_compact_letters(save):
    faces = list(combinations([8, 9, "a", "b", "c"], 4))
    assert_needs("compact", save(rows(faces, "", " ")), [faces])
    assert complexes(save("abc cd 7"), format="compact") == [as_sets(["abc", "cd", [7]])]


def numbered(faces, start=0):
    return [[index, *face] for index, face in enumerate(faces, start)]


LONG = [[i, (i + 1) % 999, apex] for i in range(999) for apex in (1000, 1001)]


@pytest.mark.parametrize("faces", [OCTAHEDRON, LONG], ids=["small", "large"])
@pytest.mark.parametrize(
    ("format", "layout"),
    [
        ("numeric-header", lambda faces: rows([[0, 1, 2], *faces], ",")),
        ("numeric-header", lambda faces: rows([[2, 2000, len(faces)], *faces])),
        ("numeric-header", lambda faces: rows([[2000, len(faces)], *faces])),
        ("numbered", lambda faces: rows(numbered(faces), ",")),
        ("numbered", lambda faces: rows(numbered(faces, 1), "\t")),
        ("numbered", lambda faces: rows([f"{i}:", *face] for i, *face in numbered(faces, 1))),
        ("numbered", lambda faces: rows([3, *face] for face in faces)),
        ("numeric-header+numbered", lambda faces: rows([[len(faces), 3, 0], *numbered(faces)])),
        ("weighted", lambda faces: rows([*face, 0.25] for face in faces)),
    ],
)
def test_numbers_that_are_no_vertices(save, format, layout, faces):
    assert_needs(format, save(layout(faces)), [faces])


@pytest.mark.parametrize("between", ["\n", ",,\n", "# next\n", "\nSecond sphere\n\n"])
@pytest.mark.parametrize("layout", [rows, lambda faces: "".join(f"{face}\n" for face in faces)])
def test_complexes_between_empty_rows(save, layout, between):
    assert_needs("blocks", save(between.join(map(layout, BOTH))), BOTH)


def test_the_literal_reading_stands(save):
    path = save("123 124 134 234")
    with pytest.warns(UserWarning, match="compact"):
        assert complexes(path) == [as_sets([[123, 124, 134, 234]])]
    assert complexes(path, format="rows") == [as_sets([[123, 124, 134, 234]])]
    assert complexes(save("2\n3 4\n5 6"), format="rows") == [as_sets([[2], [3, 4], [5, 6]])]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0.5 0.25 1.5\n-0.5 0.75 2.5\n0.1 0.2 0.3\n", "coordinates"),
        ("1 0 0\n-1 0 0\n0 1 0\n0 -1 0\n0 0 1\n0 0 -1\n", "coordinates"),
        ("[[0.5, 0.5], [1.5, 0.0], [0.0, 2.5]]", "coordinates"),
        ('{"points": [[0.5, 0.25], [1.5, 0.75]]}', "coordinates"),
        ("[([0], 0.0), ([1], 0.0), ([0, 1], 0.5)]", "filtration values"),
        ('[["n/a", 1], [1, 2]]', "missing value"),
        ("1 2 3\n1 2 ?\n1 3 4\n", "missing value"),
        (rows([[0, 2, 2], *OCTAHEDRON[1:]]), "line 1: the vertex '2' occurs twice"),
        ("1 2 3 -1\n1 2 4 -1\n1 3 4 5\n", "missing value"),
        (rows(OCTAHEDRON, "-"), "whole facets"),
        (pickle.dumps(OCTAHEDRON), "pickle"),
        (pickle.dumps(OCTAHEDRON, 0), "pickle"),
        (zlib.compress(pickle.dumps(OCTAHEDRON, 2)), ".sobj"),
        (b"MATLAB 5.0 MAT-file\0", ".mat"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        ("*HEADING\n*NODE\n1, 0.0, 0.0\n", "Abaqus"),
        ("<Xdmf><Domain/></Xdmf>", "Xdmf"),
        ("bkaagj S3\nbkaajj L(4,1)\n", "signature"),
    ],
)
def test_the_true_cause(save, content, cause):
    [complaint] = complaints(save(content))
    assert cause in complaint


@pytest.mark.parametrize(
    ("format", "text", "cause"),
    [
        ("compact", "123 124\n134 233", "line 2: '233' is not"),
        ("compact", "123 124 ... 234", "cut short"),
        ("bitmasks", "[7, 11, 13", "cut short"),
        ("bitmasks", "7 11 -13", "'-13' is not"),
        ("incidence", "1110\n1101\n1011\n111\n", "line 4"),
        ("incidence", "5\n1110\n1101\n1011\n", "line 1"),
        ("guess", "1 2", "must be one of"),
    ],
)
def test_a_named_format_is_strict(save, format, text, cause):
    with pytest.raises(ValueError, match=cause):
        read_complex(save(text), format=format)


def test_clean_files_do_not_warn(save):
    rng = random.Random(0)
    named = [examples.DunceHat(), examples.MooreSpace(3), examples.Torus()]
    lists = [list(map(list, K.facets())) for K in named] + [BALL, [[0, 1, 2]], [[1], [2]]]
    for faces in lists:
        vertices = sorted(set().union(*faces), key=str)
        for low in (0, 1, 10, 120):
            labels = dict(
                zip(vertices, rng.sample(range(low, low + 12), len(vertices)), strict=True)
            )
            table = rng.sample([[labels[v] for v in face] for face in faces], len(faces))
            for text in (rows(table), rows(table, ",", "\n\n"), str(table)):
                assert complexes(save(text)) == [as_sets(table)]


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv", ".gap"])
@pytest.mark.parametrize(
    "faces",
    [
        [[135], [136], [145], [146], [235], [236], [245], [246]],
        [[0, 1, 2], *OCTAHEDRON],
        [[0, "(0, 1)"], [1, "(0, 1)"], [2, "(0, 1)"]],
        [["a*b", "a*c"], ["a*b", "\\{"]],
        [[1, 2, "K"], [1, 3, "[[1, 2], [3]]"], [2, 3, "[[1], [2]]"]],
        [[1, 2, 3], [1, "--", "o1 : x"], [1, 2, "--"], [2, 3, "o1 : x"], [3, "--"]],
        [[2], ["a"], ["b"]],
        [[1, "b"], [1, "id"], ["id", "x"], ["b", "x"]],
        [["1 2 3", "1 2 4"], ["1 2 3", "1 3 4"]],
    ],
)
def test_what_is_written_comes_back_however_it_looks(tmp_path, suffix, faces):
    write_complex(faces, tmp_path / f"K{suffix}")
    with warnings.catch_warnings(action="ignore"):
        assert complexes(tmp_path / f"K{suffix}") == [as_sets(faces)]


@pytest.mark.parametrize("layout", [rows, str, lambda faces: rows(faces, " v")])
def test_the_timeout_covers_the_reading(save, layout):
    path = save(layout([[i, i + 1, i + 2] for i in range(5000)]))
    with pytest.raises(OutOfTime):
        next(read_file(path, clock=Clock(Watch(0))).complexes)
    assert is_pl_sphere(path, timeout=0, certificate=True)[1].report()["timed_out"]


def test_files_that_people_have(data):
    with open(data / "files" / "expected.tsv") as table:
        expected = list(csv.DictReader(table, delimiter="\t"))
    for row in expected:
        path, right = data / "files" / row["file"], row["right"]
        if right != "read":
            [complaint] = complaints(path)
            assert "twice" not in complaint
            assert "not a text file" not in complaint
            assert right == "message" or f'format="{right}"' in complaint
        if right != "message":
            if "mesh" in row["file"] or "regina" in row["file"]:
                pytest.importorskip("regina" if "regina" in row["file"] else "meshio")
            found = list(
                read_complexes(path, packed=True, format=None if right == "read" else right)
            )
            assert len(found) == int(row["complexes"]), path
            assert row["f_vector"] in ("-", ",".join(map(str, found[0][1].f_vector()[1:]))), path
