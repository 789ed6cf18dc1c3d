"""Every format and every way of saving gives the boundary of the tetrahedron, or a clear error."""

import bz2
import gzip
import json
import lzma
import re
import warnings
from itertools import combinations
from pathlib import Path

import pytest
from saved_files import as_sets

from sage_spherecog import TooLargeError, read_complex, read_complexes, set_memory_limit
from sage_spherecog._inputs.files import read_lines, read_one

SAMPLES = Path(__file__).parents[1] / "samples"
ROWS = "1 2 3\n1 2 4\n1 3 4\n2 3 4\n"
LIST = "[[1,2,3],[1,2,4],\n  [1,3,4],[2,3,4]]"
BRACES = "{1 2 3}\n{1 2 4}\n{1 3 4}\n{2 3 4}\n"
CSV = ROWS.replace(" ", ",")
NAMESPACE = '"_ns":{"polymake":["https://polymake.org","4.6"]}'


def boundary(*vertices):
    return set(map(frozenset, combinations(vertices, len(vertices) - 1)))


def relabelled(text, labels):
    return re.sub("[1-4]", lambda match: labels[int(match[0]) - 1], text)


def numbered(rows, start=0, separator=","):
    return "".join(f"{i}{separator}{row}\n" for i, row in enumerate(rows.splitlines(), start))


FORMATS = {
    "spaces": ROWS,
    "tabs": ROWS.replace(" ", "\t"),
    "commas": CSV,
    "commas and spaces": ROWS.replace(" ", ", "),
    "semicolons": ROWS.replace(" ", ";"),
    "ended rows": ROWS.replace("\n", ";\n"),
    "padded cells": ",,,,\n" + CSV.replace("\n", ",,\n,,,,\n"),
    "quoted cells": re.sub(r"\d", r'"\g<0>"', CSV),
    "numpy": re.sub(r"\d", r"\g<0>.000000000000000000e+00", ROWS),
    "one exponent": ROWS.replace("2", "2E+00", 1),
    "zero padded": re.sub(r"\d", r"00\g<0>", ROWS),
    "comments": "# 4 facets [[5,6]]\n% 7 8\n" + ROWS.replace("\n", " # a note\n", 1),
    "column names": "v1,v2,v3\n" + CSV,
    "spaced column names": "Vertex 1,Vertex 2,Vertex 3\n" + CSV,
    "excel": "sep=;\n" + ROWS.replace(" ", ";"),
    "pandas": ",0,1,2\n" + numbered(CSV),
    "pandas with names": ",a,b,c\n" + numbered(CSV),
    "index column": "id,v1,v2,v3\n" + numbered(CSV, 11),
    "R": '"V1" "V2" "V3"\n' + numbered(ROWS, 1, " "),
    "gap": f"## Poincaré\nfacets:={LIST};\n",
    "gap with settings": f'dim:=2;\nfacets := {LIST};;\nname:="S^2";',
    "gap ranges": "[ [ 1 .. 3 ], [ 1, 2, 4 ], [ 1, 3, 4 ], [ 2 .. 4 ] ]",
    "gap broken lines": "[[1,2,3],[1,2,\\\n4],[1,3,4],[2,3,4]];",
    "gap return": f"return {LIST};",
    "simpcomp": f"c := SC({LIST});",
    "manifold page": f"manifold_lex_d2_n4_#1={LIST}\n\n",
    "json": LIST,
    "indented json": json.dumps(json.loads(LIST), indent=2),
    "json object": f'{{"name": "S2", "f": [4, 6, 4],\n "facets": {LIST}}}',
    "indented json object": json.dumps(
        {"vertices": [1, 2, 3, 4], "facets": json.loads(LIST)}, indent=1
    ),
    "json lines": "[1,2,3]\n[1,2,4]\n[1,3,4]\n[2,3,4]\n",
    "python": "K = SimplicialComplex([(1, 2, 3), (1, 2, 4), (1, 3, 4), (2, 3, 4),])",
    "sage": "{(1, 2, 3), (1, 2, 4), (1, 3, 4), (2, 3, 4)}",
    "tuples": "(1, 2, 3)\n(1, 2, 4)\n(1, 3, 4)\n(2, 3, 4)\n",
    "mathematica": "(* a\n{{5,6}} *)\nK = " + LIST.replace("[", "{").replace("]", "}") + ";",
    "polymake rows": BRACES,
    "polymake set": "{{1 2 3} {1 2 4} {1 3 4} {2 3 4}}",
    "polymake text": f"_type SimplicialComplex\n\nFACETS\n{BRACES}\nGRAPH\n{{1 2}}\n",
    "polymake input": f'{{{NAMESPACE},"_type":"topaz::SimplicialComplex","INPUT_FACES":{LIST}}}',
    "polymake data": f'{{{NAMESPACE},"_type":"common::Array<Set<Int>>","data":{LIST}}}',
    "polymake indices": f'{{{NAMESPACE},"_type":"topaz::SimplicialComplex",'
    '"VERTEX_INDICES":[1,2,3,4],"FACETS":[[0,1,2],[0,1,3],[0,2,3],[1,2,3]]}',
}
SAVINGS = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "empty rows": lambda text: ("\n \n" + re.sub(r"(?<!\\)\n", "\n\n", text)).encode(),
    "hard spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "title": lambda text: ("The 2-sphere (version 3), with 4 vertices\n\n" + text).encode(),
    "wide digits": lambda text: text.replace("3", "\uff13", 1).encode(),
    "markdown": lambda text: f"```text\n{text}\n```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16"), mtime=0),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FORMATS)
def test_every_format_however_it_is_saved(save, name):
    for saving, encode in SAVINGS.items():
        assert as_sets(read_one(save(encode(FORMATS[name])))) == boundary(1, 2, 3, 4), saving


@pytest.mark.parametrize(
    "labels",
    [
        ("a", "b", "c", "d"),
        ("v1", "v2", "v3", "v4"),
        ("north", "south", "east", "west"),
        ("apex", 1, 2, 3),
        (1, 2, 3, "apex"),
        (-1, 0, 10**30, 2),
        ("é", "ß", "a'", "1.5"),
    ],
)
@pytest.mark.parametrize("title", ["", "Boundary of a tetrahedron: 4 facets\n"])
@pytest.mark.parametrize("text", [ROWS, CSV, LIST, BRACES])
def test_any_labels(save, labels, title, text):
    content = title + relabelled(text, list(map(str, labels)))
    for encoding in ("utf-8", "latin-1"):
        assert as_sets(read_one(save(content.encode(encoding)))) == boundary(*labels)


@pytest.mark.parametrize(
    ("text", "spelling", "labels"),
    [
        (CSV, "{}", ("New York", "San José", "Rome", "Oslo")),
        (CSV, '"{}"', ("a,b", "c # d", "e;", "(f")),
        (LIST, '"{}"', ("a]", "#", "1", "b c")),
        (LIST, "{}", ((0, 0), (0, 1), (1, 0), (1, 1))),
        (ROWS, "{}", ((0, 0), (0, 1), (1, 0), (1, 1))),
    ],
)
def test_labels_with_punctuation(save, text, spelling, labels):
    content = relabelled(text, [spelling.format(label) for label in labels])
    assert as_sets(read_one(save(content))) == boundary(*labels)


@pytest.mark.parametrize(
    ("text", "faces"),
    [
        ("a\nb\n", ["a", "b"]),
        ("a b c\nd e f\n", ["abc", "def"]),
        ("a b c\nc d\n5\n", ["abc", "cd", [5]]),
        ("7\n1 2\n2 3\n", [[7], [1, 2], [2, 3]]),
        ("1 2 3\n2 3 x\n1 3 4\n", [[1, 2, 3], [2, 3, "x"], [1, 3, 4]]),
        ("1,2,3.0\n3,4,\n", [[1, 2, 3], [3, 4]]),
        ("[1,2,3], [1,2,4]\n[5,6], [6,7]\n", [[1, 2, 3], [1, 2, 4], [5, 6], [6, 7]]),
        ("[]", []),
        ("[[]]", [[]]),
        ("[[[0,0],[0,1]],[[0,1],[1,1]]]", [[(0, 0), (0, 1)], [(0, 1), (1, 1)]]),
    ],
)
def test_odd_facets_are_kept(save, text, faces):
    assert as_sets(read_one(save(text))) == as_sets(faces)


def test_a_facet_like_a_header_is_reported(save):
    with pytest.warns(UserWarning, match="line 1: 'x y z' is read as a facet"):
        assert as_sets(read_one(save("x y z\na b c\nb c d\n"))) == as_sets(["xyz", "abc", "bcd"])


@pytest.mark.parametrize("title", ["a b c", "a b", "My favourite sphere"])
def test_a_title_like_a_facet_is_reported(save, title):
    with pytest.warns(UserWarning, match=f"line 1: '{title}' is read as a title"):
        assert as_sets(read_one(save(f"{title}\n{ROWS}"))) == boundary(1, 2, 3, 4)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", None, "no facets"),
        ("{}", 1, "no facets"),
        ("My circle\nann bob\nbob eve\nann eve\n", 1, "title or a facet"),
        ("1 2 3\nthe end\n", 2, "unlike the facets"),
        ("# nothing\n", None, "no facets"),
        ("this is not a complex\n", 1, "looks like text"),
        ("1 2 3\n\n1 2 2\n", 3, "twice"),
        ("1,2,3\n1,,4\n", 2, "missing"),
        ("1,2,3\n,2,4\n", 2, "missing"),
        ("1 2 3\n1.000 2 4\n", 2, "one vertex or two"),
        ("v1,v2,note\n1,2,good\n1,3,good\n", 1, "column 'note'"),
        ("v1,v2,v3\n", 1, "no facets follow"),
        (CSV + "about 1,2,5\n", 5, "unlike the facets"),
        ("1,2,3\n1,2;4\n", 2, "commas and semicolons"),
        ("1,2,3\n1 2,4\n", 2, "spaces and commas"),
        ("1,2,3\n1,2,NaN\n", 2, "missing value"),
        ("1,2,3\n1,2,#N/A\n", 2, "missing value"),
        ("1 2 3\n01 2 4\n", 2, "one vertex or two"),
        (ROWS + "end of data\n", 5, "unlike the facets"),
        (ROWS + "Total 4\n", 5, "unlike the facets"),
        (ROWS + "v1 v2 v3\n" + ROWS, 5, "unlike the facets"),
        (ROWS + "1 2 5]\n", 5, "not a vertex"),
        ("x y 1\n" + ROWS, 1, "title or a facet"),
        ("2\n5 6 7\n7 8 9\n", 1, "count the 2 facets"),
        ("facets:=[[1,2,3],\n[1,2,4],\n[1,3", 3, "never closed"),
        ("facets:=[[1,2,3],\n[1,2,4]", 1, "never closed"),
        ("[[1,2,3],\n[1,2,4}]", 2, "closes the"),
        ("[[1,2,3],\n[1,2 4]]", 2, "comma is missing"),
        ("[[1,2,3],\n[1,,4]]", 2, "entry is missing"),
        ("[[1,2,3],\n[1,4,4]]", 2, "twice"),
        ("[[1,2,3],\n[1,2,4],5]", 2, "without brackets"),
        ("[[1,2,3],\n[1,2,[1,3,4]]]", 2, "bracket is missing"),
        ("[[1,2,3]],\n[1,2,4]]", 2, "outside any list"),
        ("2,3],[1,2,4],\n[1,3,4]\n", 1, "neither a title"),
        ("1 2 3\n{1 2 4}\n", 1, "neither a title"),
        ("{1 2 3}\n1 2 4\n", 2, "expected a list"),
        (LIST + ";\nExec(rm);", 3, "expected a list"),
        ('[[1,2],\n["1",3]]', 1, "one vertex or two"),
        ("[[1,2],\n[null,3]]", 2, "missing value"),
        ("[[1..1000000000000]]", 1, "range"),
        ('{"facets": [[1,2],\n[2,2]]}', 2, "twice"),
        ('{"a": {"b": 1},\n"facets": [[1,2],\n[2,true]]}', 3, "not a vertex"),
        ('{"facets": [[1,2],\n[2,3}', 2, "damaged"),
        ('{"facets": [[1,2]], "facets": [[2,3]]}', 1, "occurs twice"),
        ('{"facets": [[1,2]],\n"vertices": [1,2,3]}', 2, "in no facet"),
        ('[{"facets": [[1,2]]},\n{"name": "lost"}]', 2, "no list of facets"),
        ('{"format": "spherecog-complex", "version": 2, "facets": [[1]]}', 1, "upgrade"),
        (f'{{{NAMESPACE},"_type":"polytope::Polytope","FACETS":[["1","0"]]}}', 1, "boundary_"),
        ("<?xml version='1.0'?>\n<object/>", 1, "XML"),
        (f"a={LIST}\nb={LIST}", None, "read_complexes"),
        (b"1 2 3\n\x00\x01\x02\x03\x04\x05", 2, "not a text file"),
        (b"PK\x03\x04abc", None, "zip"),
        (gzip.compress(ROWS.encode(), mtime=0)[:-5], None, "cut short"),
        (lzma.compress(ROWS.encode())[:-20], None, "cut short"),
        (ROWS.encode("utf-16")[:-1], None, "encoding"),
        pytest.param("[" * 10**6, 1, "nested", id="deep list"),
        pytest.param("{" * 10**6 + "1" + "}" * 10**6, 1, "nested", id="deep braces"),
        pytest.param('{"a":\n' + "[" * 10**6, 2, "nested", id="deep json"),
    ],
)
def test_errors_give_file_line_and_cause(save, text, line, cause):
    path = save(text)
    with pytest.raises(ValueError, match=re.escape(cause)) as caught:
        read_complex(path)
    assert str(caught.value).startswith(f"{path}, line {line}: " if line else f"{path}: ")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"manifold_2_4_1={LIST}\n\nlex_#2={LIST}\n", ["manifold_2_4_1", "lex_#2"]),
        (f"m[1]:={LIST};\nm[2]:={LIST};", ["m[1]", "m[2]"]),
        (f"{LIST}\n{LIST}", ["complex[1]", "complex[2]"]),
        (f"all:=[{LIST},{LIST}];", ["all[1]", "all[2]"]),
        (f"facets:={LIST};", ["complex"]),
        (f'{{"a": {LIST}, "b": {{"facets": {LIST}}}}}', ["a", "b"]),
        (f'[{{"id": "a", "triangulation": {LIST}}}, {{"id": "b", "facets": {LIST}}}]', ["a", "b"]),
        (f'{{"name": "a", "facets": {LIST}}}\n{{"name": "b", "facets": {LIST}}}', ["a", "b"]),
    ],
)
def test_many_complexes(save, text, names):
    found = [(name, as_sets(K.facets())) for name, K in read_complexes(save(text))]
    assert found == [(name, boundary(1, 2, 3, 4)) for name in names]


def test_complexes_come_lazily(save):
    complexes = read_complexes(save(f"a={LIST}\nb=[[1,1]]"), packed=True)
    assert next(complexes)[0] == "a"
    with pytest.raises(ValueError, match="line 3"):
        next(complexes)


@pytest.mark.parametrize(
    "layout", ["{} {} {}\n", "{},{},{}\n", "{}\t{}\t{}\n", "{{{} {} {}}}\n", "[{},{},{}],\n"]
)
def test_large_files_are_held_to_the_same_rules(save, layout):
    strip = [(i, i + 1, i + 2) for i in range(3000)]

    def text(faces):
        rows = "".join(layout.format(*face) for face in faces)
        return "Strip of triangles, 3000 long\n" + (f"[{rows[:-2]}]" if "[" in layout else rows)

    assert as_sets(read_one(save(text(strip)))) == as_sets(strip)
    for last in [(1, 2, 10**19 + 1), (1, 2, "x")]:
        assert as_sets(read_one(save(text([*strip, last])))) == as_sets([*strip, last])
    for last in [(5, 6, 5), (1, 2, "03")]:
        with pytest.raises(ValueError, match="line 3002"):
            read_one(save(text([*strip, last])))


def test_a_bomb_is_refused(save):
    path = save(gzip.compress(b"1 2 3\n" * 10**6, mtime=0))
    set_memory_limit(10**7)
    try:
        with pytest.raises(TooLargeError):
            read_complex(path)
    finally:
        set_memory_limit(None)


def test_lines_are_streamed(save):
    lines = [f"line {i}" for i in range(150_000)]
    assert list(read_lines(save("\r\n".join(lines).encode("utf-16")))) == lines


def test_a_file_saved_by_polymake():
    assert as_sets(read_complex(SAMPLES / "polymake-4.6.top").facets()) == boundary(
        "a", "b", "c d", "e"
    )


def test_the_library_of_triangulations(data):
    paths = sorted((data / "library").iterdir())
    assert paths
    for path in paths:
        listed = json.loads(path.read_text("latin-1").split("facets:=")[1].rstrip("; \n"))
        with warnings.catch_warnings(action="error"):
            assert as_sets(read_one(path)) == as_sets(listed), path.name
