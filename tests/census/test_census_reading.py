"""Files of many complexes. A bad line costs that line and no other."""

import json
import lzma

import pytest
from census_items import TETRAHEDRON, TORUS, Here

from sage_spherecog import read_complexes, recognize_all


def census(path, content, **options):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(recognize_all(path, executor=Here(), **options))


def answers(records):
    return [(record["name"], record["answer"]) for record in records]


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: lzma.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_signatures(tmp_path, save):
    text = '# one tetrahedron\nbkaagj\n\nbk\x01 ?\n"bkaajj",\n bkaahh  # pinched'
    assert answers(census(tmp_path / "list", save(text), dimension=3)) == [
        ("bkaagj", "yes"),
        ("bk\x01 ?", "error"),
        ("bkaajj", "no"),
        ("bkaahh", "no"),
    ]


def test_signatures_are_not_taken_for_points(tmp_path):
    with pytest.raises(ValueError, match="--dimension"):
        census(tmp_path / "list", "bkaagj\nbkaajj\n")
    assert answers(census(tmp_path / "poles", "a\nb\n")) == [("poles", "yes")]


LAYOUTS = {
    "manifold page": lambda name, K: f"## f = (..)\n{name}={K}\n".replace("], [", "],\n  [", 2),
    "gap": lambda name, K: f"{name} :=\n{K};",
    "json lines": lambda name, K: json.dumps({"name": name, "facets": K}),
    "lists": lambda name, K: str(K),
    "mathematica": lambda name, K: str(K).replace("[", "{").replace("]", "}"),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_entries_are_those_of_read_complexes(tmp_path, layout):
    path = tmp_path / "list.txt"
    text = "Three surfaces\n" + "\n".join(map(layout, "abc", [TORUS, TETRAHEDRON, TORUS]))
    records = census(path, text, dimension=4)
    assert [record["answer"] for record in records] == ["no", "yes", "no"]
    assert [record["name"] for record in records] == [name for name, _ in read_complexes(path)]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("position", range(3))
def test_an_entry_cut_short_spoils_no_other(tmp_path, layout, position):
    texts = [layout(name, TETRAHEDRON) for name in "abc"]
    texts[position] = texts[position][:-8]
    records = census(tmp_path / "list.txt", "\n".join(texts))
    assert [record["answer"] for record in records] == [
        "error" if i == position else "yes" for i in range(3)
    ]


def test_a_stray_line_is_an_error_with_its_number(tmp_path):
    records = census(tmp_path / "list.txt", f"a={TORUS}\n\n1 2 3\nb={TETRAHEDRON}\n")
    assert answers(records) == [("a", "no"), ("list[2]", "error"), ("b", "yes")]
    assert "line 3: expected a list of facets" in records[1]["error"]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(" ".join(map(str, face)) for face in TETRAHEDRON),
        "\n".join("{" + " ".join(map(str, face)) + "}" for face in TETRAHEDRON),
        "facets:=[\n" + ",\n".join(map(str, TETRAHEDRON)) + "];",
        json.dumps({"facets": TETRAHEDRON}, indent=0),
    ],
)
def test_one_complex_is_not_split(tmp_path, text):
    assert answers(census(tmp_path / "sphere.txt", text, dimension=2)) == [("sphere", "yes")]


def test_a_json_array_of_complexes(tmp_path):
    lines = [json.dumps({"name": name, "facets": TORUS}) for name in "ab"]
    records = census(tmp_path / "list.json", "[\n" + ",\n".join(lines) + "\n]")
    assert answers(records) == [("a", "no"), ("b", "no")]


def test_a_damaged_file_is_an_error_record(tmp_path):
    (record,) = census(tmp_path / "list.xz", lzma.compress(b"bkaagj\n")[:-9], dimension=3)
    assert "cut short" in record["error"]
