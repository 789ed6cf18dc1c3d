"""The files of plantri, polymake, simpcomp, Regina and SnapPea."""

import gzip
import json
import struct

import pytest
from saved_files import OCTAHEDRON, TETRAHEDRON, as_sets, complexes, rows

from sage_spherecog import PackedComplex, is_pl_sphere, read_complex, read_complexes

pytestmark = pytest.mark.filterwarnings("error")

BOTH = [TETRAHEDRON, OCTAHEDRON]
SQUARES = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 4, 5], [2, 3, 6, 7], [0, 2, 4, 6], [1, 3, 5, 7]]
PLANTRI = "4 bcd,adc,abd,acb\n6 bcde,aefc,abfd,acfe,adfb,bedc\n"


def planar_code(text, header=b">>planar_code<<", pack=bytes):
    return header + b"".join(
        pack([int(size), *(max(0, ord(c) - ord("a") + 1) for c in lists + ",")])
        for size, lists in map(str.split, text.splitlines())
    )


def wide(order):
    return lambda numbers: b"\0" + struct.pack(f"{order}{len(numbers)}H", *numbers)


def matrix(faces):
    return "<m>" + "".join(f"<v>{rows([face], end='')}</v>" for face in faces) + "</m>"


def polymake_xml(kind, key, faces, more=""):
    return f'<object type="{kind}"><property name="{key}">{matrix(faces)}</property>{more}</object>'


def polymake_json(kind, **properties):
    return json.dumps({"_ns": {"polymake": ["", "4.6"]}, "_type": kind, **properties})


COMPLEX, POLYTOPE = "topaz::SimplicialComplex", "polytope::Polytope"
OBJECTS = "".join(polymake_xml(COMPLEX, "FACETS", faces) for faces in BOTH)
ONE = {
    "polymake xml": '<?xml version="1.0"?>\n<?pm chk="1"?>\n'
    + polymake_xml(COMPLEX, "INPUT_FACES", OCTAHEDRON),
    "polymake xml polytope": polymake_xml(
        POLYTOPE,
        "VERTICES_IN_FACETS",
        OCTAHEDRON,
        f'<property name="FACETS">{matrix([[1, 0]])}</property>',
    ),
    "polymake json polytope": polymake_json(
        POLYTOPE, FACETS=[["1", "0"]], VERTICES_IN_FACETS=[*OCTAHEDRON, {"cols": 6}]
    ),
    "polymake text polytope": "FACETS\n1 0 1\n\nVERTICES_IN_FACETS\n"
    + "".join("{" + rows([face], end="}\n") for face in OCTAHEDRON),
    "simpcomp": '<SimplicialComplexV2 type="SCSimplicialComplex"><SCBoundaryEx '
    'type="SCSimplicialComplex"><SCFacetsEx>[[1]]</SCFacetsEx></SCBoundaryEx>'
    f'<SCFacetsEx type="SCArray">{[[v + 1 for v in face] for face in OCTAHEDRON]}</SCFacetsEx>'
    '<SCVertices type="SCArray">[0,1,2,3,4,5]</SCVertices></SimplicialComplexV2>',
}
TWO = {
    "polymake xml array": f'<data type="Array&lt;SimplicialComplex&gt;">{OBJECTS}</data>',
    "polymake array": polymake_json(
        f"common::Array<{COMPLEX}>", data=[{"FACETS": faces} for faces in BOTH]
    ),
    "polymake polytopes": polymake_json(
        f"common::Array<{POLYTOPE}>", data=[{"VERTICES_IN_FACETS": faces} for faces in BOTH]
    ),
    "polymake lists": polymake_json("common::Array<Array<Set<Int>>>", data=BOTH),
}


@pytest.mark.parametrize("name", [*ONE, *TWO])
def test_polymake_and_simpcomp(save, name):
    expected = [OCTAHEDRON] if name in ONE else BOTH
    assert complexes(save((ONE | TWO)[name])) == list(map(as_sets, expected))


@pytest.mark.parametrize(
    "content",
    [
        PLANTRI,
        planar_code(PLANTRI),
        planar_code(PLANTRI, b">>planar_code le<<", wide("<")),
        planar_code(PLANTRI, b">>planar_code be<<", wide(">")),
    ],
)
def test_plantri(save, content):
    found = [K for _, K in read_complexes(save(content))]
    assert [K.f_vector() for K in found] == [[1, 4, 6, 4], [1, 6, 12, 8]]
    assert all(is_pl_sphere(K) is True for K in found)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("8 bcd,aef,afg,age,bdh,bhc,chd,egf\n", "no triangle"),
        ("4 bcbd,adac,ab,ab\n", "multiple edge"),
        (PLANTRI[:-6], "line 2"),
        (planar_code(PLANTRI)[:-2], "cut short in graph 2"),
        (polymake_json(POLYTOPE, VERTICES_IN_FACETS=SQUARES), "not simplicial"),
        (polymake_json(POLYTOPE, VERTICES_IN_FACETS=TETRAHEDRON, FAR_FACE=[0]), "unbounded"),
        (polymake_xml(POLYTOPE, "VERTICES_IN_FACETS", SQUARES), "not simplicial"),
        (polymake_xml(POLYTOPE, "FACETS", [[1, 0]]), "no VERTICES_IN_FACETS"),
        (ONE["polymake xml"][:-20], "cut short"),
        (
            '<!DOCTYPE a [<!ENTITY b "0 1">]>' + polymake_xml(COMPLEX, "FACETS", [["&b;"]]),
            "entities",
        ),
    ],
)
def test_what_is_not_a_triangulation(save, content, cause):
    with pytest.raises(ValueError, match=cause):
        complexes(save(content))


@pytest.fixture
def regina():
    return pytest.importorskip("regina")


@pytest.mark.parametrize("generation", ["XmlGen2", "XmlGen3"])
def test_regina_files(tmp_path, save, regina, generation):
    given = {
        "lens": regina.Example3.lens(5, 2),
        "ball": regina.Example2.disc(),
        "sphere": regina.Example4.sphere(),
        "high": regina.Example5.sphereBundle(),
    }
    root, path = regina.Container(), tmp_path / "K.rga"
    for label, triangulation in given.items():
        root.append(regina.make_packet(type(triangulation)(triangulation), label))
    root.save(str(path), True, getattr(regina.FileFormat, generation))
    assert dict(read_complexes(path)) == {name: PackedComplex(T) for name, T in given.items()}


def test_a_damaged_regina_file_is_not_read_in_part(tmp_path, save, regina):
    regina.make_packet(regina.Example3.sphere()).save(str(tmp_path / "K.rga"))
    answer, why = is_pl_sphere(tmp_path / "K.rga", certificate=True)
    assert answer is True
    assert why.verify(tmp_path / "K.rga")
    text = gzip.decompress((tmp_path / "K.rga").read_bytes()).decode()
    with pytest.raises(ValueError, match="claims '99999999992'"):
        read_complex(save(text.replace('size="', 'size="9999999999')))
    with pytest.raises(ValueError, match="damaged"):
        read_complex(save(text.replace("<simplex> 1 ", "<simplex> 7 ")))


def test_snappea_files(save, regina):
    knot = regina.Example3.figureEight()
    assert read_complex(save(knot.snapPea())) == PackedComplex(knot)
    cusped = regina.SnapPeaTriangulation(knot)
    assert read_complex(save(cusped.snapPea())).f_vector() == PackedComplex(knot).f_vector()
    with pytest.raises(ValueError, match="cut short"):
        read_complex(save(knot.snapPea()[:-300]))
    cusped.fill(1, 0)
    with pytest.raises(ValueError, match="Dehn filling"):
        read_complex(save(cusped.snapPea()))
