import csv
import gzip
import os
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from sage.topology.simplicial_complex import Simplex, SimplicialComplex

from sage_spherecog import PackedComplex, read_complex, write_complex
from sage_spherecog._inputs.files import write_text

SAMPLE = Path(__file__).parents[1] / "samples" / "complex-1.json"
SAMPLE_FACETS = [(-3, "7", "é a"), (7, (0, "x")), (frozenset({1, 2}), Simplex([4, 5]))]
SUFFIXES = [
    "",
    ".txt",
    ".csv",
    ".tsv",
    ".json",
    ".gap",
    ".m",
    ".top",
    ".txt.gz",
    ".JSON.xz",
    ".bz2",
]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(
    "facets",
    [list(combinations(range(2, 7), 4)), [["a", "b", "c d"], ["c d", 4], [-9]], [[5]]],
)
def test_round_trip(tmp_path, suffix, facets):
    K, path = SimplicialComplex(facets), tmp_path / f"K{suffix}"
    K.write_complex(path)
    assert read_complex(path) == K
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("suffix", [".txt", ".json"])
@pytest.mark.parametrize("facets", [SAMPLE_FACETS, [], [["title", "words"]], [["1", "2"]]])
def test_any_complex_comes_back(tmp_path, suffix, facets):
    write_complex(facets, tmp_path / f"K{suffix}")
    assert read_complex(tmp_path / f"K{suffix}", packed=True) == PackedComplex(facets)


def test_version_1_of_our_format(tmp_path):
    assert read_complex(SAMPLE, packed=True) == PackedComplex(SAMPLE_FACETS)
    write_complex(SAMPLE_FACETS, tmp_path / "K.json")
    assert (tmp_path / "K.json").read_text() == SAMPLE.read_text()


def test_rows_are_plain(tmp_path):
    write_complex([[3, 1], [2, 1]], tmp_path / "K.csv.gz")
    assert gzip.decompress((tmp_path / "K.csv.gz").read_bytes()) == b"1,2\n1,3\n"


def test_labels_are_not_changed_silently(tmp_path):
    with pytest.raises(ValueError, match=r"write a \.json file"):
        write_complex([["1", "2"]], tmp_path / "K.csv")
    with pytest.raises(ValueError, match="print alike"):
        write_complex([[Fraction(1, 2), "1/2"]], tmp_path / "K.json")
    assert not list(tmp_path.iterdir())
    with pytest.warns(UserWarning, match="written as strings"):
        write_complex([[Fraction(1, 2), 1]], tmp_path / "K.json")
    assert read_complex(tmp_path / "K.json", packed=True).facets() == [(1, "1/2")]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield "1 2\n" * 10**5
        raise KeyboardInterrupt

    path = tmp_path / "K.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_text(path, pieces())
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_links_and_permissions_survive(tmp_path):
    path, link = tmp_path / "K.txt", tmp_path / "link.txt"
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    write_complex([[1, 2]], link)
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("1 2\n", 0o640)


def test_errors_name_the_path(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"nowhere/K\.txt"):
        write_complex([[1]], tmp_path / "nowhere" / "K.txt")
    with pytest.raises(IsADirectoryError):
        write_complex([[1]], tmp_path)
    with pytest.raises(TypeError, match="path"):
        write_complex([[1]], 1)


@pytest.mark.skipif(not shutil.which("polymake"), reason="needs polymake")
def test_polymake_loads_what_we_write(tmp_path):
    write_complex(combinations("abcd", 3), tmp_path / "K.top")
    (tmp_path / "show.pl").write_text(
        'use application "topaz"; my $K = load("K.top");print $K->F_VECTOR, " ", $K->VERTEX_LABELS;'
    )
    environment = {**os.environ, "POLYMAKE_USER_DIR": str(tmp_path / "settings")}
    shown = subprocess.check_output(
        ["polymake", "--script", "show.pl"], cwd=tmp_path, env=environment, text=True
    )
    assert shown.split() == ["4", "6", "4", "a", "b", "c", "d"]


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_no_vertex_becomes_a_formula(tmp_path, suffix):
    labels = ["=1+1", "+a", "-a", "@SUM(1,2)", '=T("a")', "'=1+1", "a", -4]
    path = tmp_path / f"K{suffix}"
    write_complex(combinations(labels, 2), path)
    assert read_complex(path, packed=True) == PackedComplex(combinations(labels, 2))
    with open(path) as file:
        table = csv.reader(file, delimiter="," if suffix == ".csv" else "\t")
        assert {cell for row in table for cell in row if cell.strip()[0] in "=+-@"} == {"-4"}


def test_formulas_and_apostrophes_from_before_they_were_protected(save):
    path = save('"\'=1+1",-a\n"\'=1+1","=1+1"\n-a,"=1+1"\n')
    assert read_complex(path, packed=True) == PackedComplex(
        combinations(["'=1+1", "-a", "=1+1"], 2)
    )
