"""The result file: nothing is lost, nothing is doubled, and no other file is touched."""

import errno
import os

import pytest
from census_items import TETRAHEDRON, TORUS, Here, assert_all_right, known, read_records
from sage.topology import simplicial_complex_catalog as catalogue

from sage_spherecog import recognize_all
from sage_spherecog._census import ledger


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.jsonl"


def work_done(items, output, seed=0, **options):
    """Run a census, and return the names of the items that reached a worker."""
    here = Here()
    list(recognize_all(items, executor=here, output=output, seed=seed, **options))
    return here.names


def answers(path):
    return [(record["name"], record["answer"]) for record in read_records(path)]


def test_a_file_cut_at_any_byte_resumes(out):
    work_done(known(2), out)
    whole = out.read_bytes()
    for size in range(len(whole) + 1):
        out.write_bytes(whole[:size])
        assert len(work_done(known(2), out)) == whole[size + 1 :].count(b"\n")
        assert out.read_bytes() == whole


def test_lines_in_any_order_and_zeros_at_the_end(out):
    work_done(known(6), out)
    whole = out.read_bytes()
    lines = whole.splitlines(keepends=True)
    out.write_bytes(lines[4] + lines[1] + lines[4] + lines[0] + bytes(100))
    out.chmod(0o640)
    (out.parent / ".out.jsonl.sorting").write_bytes(whole[:50])
    assert work_done(known(6), out) == {"yes 2", "no 3", "yes 5"}
    assert out.read_bytes() == whole
    assert out.stat().st_mode & 0o777 == 0o640
    assert list(out.parent.iterdir()) == [out]


def test_a_full_disk(out, monkeypatch):
    def write(descriptor, data, real=os.write):
        room = 3000 - os.fstat(descriptor).st_size
        if room <= 0:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real(descriptor, data[:room])

    with monkeypatch.context() as patch:
        patch.setattr(ledger.os, "write", write)
        with pytest.raises(OSError, match=r"No space.*resumes"):
            work_done(known(40), out)
    saved = out.read_bytes().count(b"\n")
    assert saved > 10
    assert len(work_done(known(40), out)) == 40 - saved
    assert_all_right(read_records(out), 40)


def test_more_effort_retries_only_the_undecided(out):
    items = {"torus": TORUS, "hard": catalogue.PoincareHomologyThreeSphere(), "bad": [[1, 1]]}
    work_done(items, out, effort=0)
    assert answers(out) == [("torus", "no"), ("hard", "undecided"), ("bad", "error")]
    before = out.read_bytes()
    assert work_done(items, out, effort=0) == set()
    assert work_done(items, out, effort=0, seed=None) == set()
    assert out.read_bytes() == before
    assert work_done(items, out, effort=0, seed=1) == {"hard"}
    assert work_done(items, out, effort=float("inf"), timeout=0) == {"hard"}
    assert work_done(items, out, effort=float("inf"), timeout=0) == set()
    assert work_done(items, out, effort=float("inf")) == {"hard"}
    assert answers(out) == [("torus", "no"), ("hard", "no"), ("bad", "error")]


def test_more_algorithms_retry_the_undecided(out):
    items = {"sphere": catalogue.BarnetteSphere()}
    work_done(items, out, algorithm="homology")
    assert work_done(items, out, algorithm="homology") == set()
    assert work_done(items, out) == {"sphere"}
    assert answers(out) == [("sphere", "yes")]


def test_certificates_are_added_to_old_answers(out):
    work_done(known(4), out)
    assert len(work_done(known(4), out, certificate=True, effort=0, timeout=0)) == 4
    assert_all_right(read_records(out), 4)
    assert all("certificate" in record for record in read_records(out))
    assert work_done(known(4), out) == set()


def test_an_assumption_is_not_carried_over(out):
    work_done(known(2), out, assume_manifold=True)
    assert len(work_done(known(2), out)) == 2
    assert work_done(known(2), out, assume_manifold=True) == set()


def test_a_name_alone_does_not_bring_back_an_answer(out):
    work_done([TORUS], out)
    (record,) = recognize_all([TETRAHEDRON], output=out, executor=Here())
    assert record["answer"] == "yes"
    assert answers(out) == [("0", "no"), ("0", "yes")]


def test_repeated_items_and_new_ones(out):
    work_done(["bkaagj", "bkaagj", "?", "?"], out, dimension=3)
    items = ["bkaajj", "bkaagj", "bkaagj", "?", "?"]
    assert work_done(items, out, dimension=3) == {"bkaajj", "?"}
    assert [name for name, _ in answers(out)] == items


def test_joined_files_keep_the_best_record_of_each_item(out, tmp_path):
    items = [catalogue.BarnetteSphere()]
    work_done(items, out, certificate=True)
    best = out.read_bytes()
    work_done(items, tmp_path / "plain")
    work_done(items, tmp_path / "open", algorithm="homology")
    out.write_bytes(best + (tmp_path / "plain").read_bytes() + (tmp_path / "open").read_bytes())
    assert work_done(items, out) == set()
    assert out.read_bytes() == best


def test_a_finished_file_is_not_written_again(out):
    items = ["bkaagj", "?", [[1, 1]]]
    work_done(items, out, dimension=3)
    before = out.stat()
    work_done(items, out, dimension=3)
    assert (out.stat().st_ino, out.stat().st_size) == (before.st_ino, before.st_size)


def test_a_mended_item_replaces_its_error(out):
    work_done(["bkaagj"], out, dimension=4)
    assert answers(out) == [("bkaagj", "error")]
    work_done(["bkaagj"], out, dimension=3)
    assert answers(out) == [("bkaagj", "yes")]


@pytest.mark.parametrize(
    "content",
    [b"my thesis", b"my thesis\n", b"\n", b'{"name":"a","answer":"yes"}\n', bytes(9000), b"[]"],
    ids=range(6),
)
def test_a_foreign_file_is_left_alone(out, content):
    out.write_bytes(content)
    with pytest.raises(ValueError, match="line 1: this is not the record of a census"):
        work_done(known(2), out)
    assert out.read_bytes() == content


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"version":1', b'"version":2', "upgrade"),
        (b'"answer":"yes"', b'"answer":"maybe"', "line 2: the record is damaged"),
        (b"}\n", b"}\nnotes of mine", "line 2"),
    ],
)
def test_a_damaged_or_newer_file_is_left_alone(out, old, new, cause):
    work_done(known(3), out)
    content = out.read_bytes().replace(old, new)
    out.write_bytes(content)
    with pytest.raises(ValueError, match=cause):
        work_done(known(3), out)
    assert out.read_bytes() == content


def test_one_census_at_a_time(out):
    first = recognize_all(known(3), executor=Here(), output=out)
    next(first)
    with pytest.raises(OSError, match="another census"):
        work_done(known(3), out)
    first.close()
    work_done(known(3), out)
    assert_all_right(read_records(out), 3)
