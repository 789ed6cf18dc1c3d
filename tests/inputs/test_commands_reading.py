"""The commands say what they have read, and take a format."""

import json

import numpy as np
import pytest
from census_items import Here
from saved_files import OCTAHEDRON, TETRAHEDRON, rows

from sage_spherecog import recognize_all
from sage_spherecog._census.reading import read_items
from sage_spherecog._cli.main import main


@pytest.fixture
def spherecog(capsys):
    def spherecog(*words):
        return main(list(map(str, words))), *capsys.readouterr()

    return spherecog


def test_each_file_is_described_once(save, spherecog):
    path = save(f"a={OCTAHEDRON}\nb={TETRAHEDRON}")
    status, out, err = spherecog("check", path)
    assert (status, out.count("A PL 2-sphere")) == (0, 2)
    sizes = "2 complexes, the first of dimension 2 with 6 vertices and 8 facets"
    assert err == f"spherecog: {path}: read as lists: {sizes}\n"
    _, out, err = spherecog("check", path, "--json")
    read = {"format": "lists", "complexes": 2, "dimension": 2, "vertices": 6, "facets": 8}
    assert [json.loads(line).get("read") for line in out.splitlines()] == [read, None]
    assert not err


def test_a_format_is_named(save, spherecog):
    path = save(rows(OCTAHEDRON, ""))
    with pytest.warns(UserWarning, match="compact"):
        assert len(next(read_items([path], None))[1]) == 8
    status, _, err = spherecog("check", path)
    assert (status, err.count("--format compact")) == (1, 1)
    assert spherecog("check", path, "--format", "compact")[0] == 0
    status, _, err = spherecog("check", path, "--format", "short")
    assert (status, "bitmasks" in err) == (2, True)


def test_the_timeout_covers_the_reading(save, spherecog):
    path = save(rows([i, i + 1] for i in range(50_000)))
    status, out, _ = spherecog("check", path, "--timeout", 0, "--json")
    assert (status, json.loads(out)["answer"]) == (3, None)
    assert "while the file was read" in out


def test_a_signature_may_have_a_name(save, spherecog):
    path = save("bkaagj S3\nbkaajj\tL(4,1) : #1\nbkaagj # the same\n")
    _, out, err = spherecog("check", path, "--dimension", 3)
    assert [line.split(": ")[1] for line in out.splitlines()] == ["S3", "L(4,1) ", "bkaagj"]
    assert "read as signatures: 3 complexes" in err
    records = recognize_all(path, dimension=3, executor=Here())
    assert [(record["name"], record["answer"]) for record in records] == [
        ("S3", "yes"),
        ("L(4,1) : #1", "no"),
        ("bkaagj", "yes"),
    ]
    with pytest.raises(ValueError, match="--dimension"):
        list(read_items([path], None))


def test_a_census_reads_every_format(tmp_path, save):
    np.save(tmp_path / "K.npy", OCTAHEDRON)
    reports = []
    for path, format in [(tmp_path / "K.npy", None), (save("[7, 11, 13, 14]\n" * 3), "bitmasks")]:
        list(read_items([path], None, format, lambda *report: reports.append(report)))
    assert [(format, count, len(first)) for _, format, count, first in reports] == [
        ("npy", 1, 8),
        ("bitmasks", 3, 4),
    ]
