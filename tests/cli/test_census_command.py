"""``spherecog census``, and ``spherecog verify`` of its results."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from census_items import (
    TETRAHEDRON,
    TORUS,
    Here,
    assert_all_right,
    known,
    read_records,
    wait_until,
    write_known,
)
from sage.topology.delta_complex import delta_complexes

from sage_spherecog import recognize_all
from sage_spherecog._census import inputs
from sage_spherecog._census.verification import verify_file
from sage_spherecog._cli.main import main

SAMPLE = Path(__file__).parents[1] / "samples" / "census-v1.jsonl"
SAMPLE_ITEMS = {
    "circle": [["a", (1, 2)], [(1, 2), 3], [3, "a"]],
    "torus": TORUS,
    "Klein bottle": delta_complexes.KleinBottle(),
    "bkaajj": "bkaajj",
    "typo": "bkaa",
}


def spherecog(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, "".join(capsys.readouterr())


def verdicts(path, **options):
    return list(verify_file(str(path), executor=Here(), **options))


def test_census_and_verify(tmp_path, capsys):
    (signatures := tmp_path / "list.sig").write_text("bkaagj\n???\nbkaajj\n")
    lists, out = write_known(tmp_path / "list.txt", 3), tmp_path / "out.jsonl"
    command = ["census", signatures, lists, "--dimension", 3, "--output", out, "--jobs", 1]

    status, text = spherecog(capsys, *command)
    assert status == 0
    assert all(part in text for part in ["6 records", " 3 yes", " 2 no", " 1 error", "???: "])
    status, text = spherecog(capsys, "verify", out, "--jobs", 1)
    assert status == 3
    assert "2 verified, with a proof found again" in text and "3 not checked" in text

    assert "5 of them from an earlier run" in spherecog(capsys, *command)[1]
    assert spherecog(capsys, *command, "--certificates")[0] == 0
    status, text = spherecog(capsys, "verify", out, "--jobs", 1)
    assert status == 0 and "5 verified\n" in text

    out.write_text(out.read_text().replace('"answer":"no"', '"answer":"yes"', 1))
    status, text = spherecog(capsys, "verify", out, "--jobs", 1)
    assert status == 1 and "Refused: line 3 (bkaajj)" in text


def test_mistakes_end_in_one_line(tmp_path, capsys):
    (source := tmp_path / "list.sig").write_text("bkaagj\n")
    out = tmp_path / "out.jsonl"
    for arguments, cause in [
        ([source, "-o", source, "--dimension", 3], "not the record of a census"),
        ([source, tmp_path / "missing", "-o", out, "--dimension", 3], "No such file"),
        ([source, "-o", tmp_path, "--dimension", 3], "directory"),
        ([source, "-o", "/dev/null", "--dimension", 3], "not a regular file"),
        ([source, "-o", out], "--dimension"),
        ([source, "-o", out, "--dimension", 40], "dimension"),
    ]:
        status, text = spherecog(capsys, "census", *arguments)
        assert (status, text.count("\n")) == (2, 1) and cause in text
    assert source.read_text() == "bkaagj\n"


def test_after_kill_9_the_same_command_resumes(tmp_path, capsys):
    count, out = 3000, tmp_path / "out.jsonl"
    arguments = [
        "census",
        str(write_known(tmp_path / "list.txt", count)),
        "-o",
        str(out),
        "-j",
        "1",
    ]
    with subprocess.Popen([sys.executable, "-m", "sage_spherecog", *arguments]) as first:
        try:
            wait_until(lambda: out.exists() and out.stat().st_size > 2000)
            first.send_signal(signal.SIGSTOP)
            workers = psutil.Process(first.pid).children(recursive=True)
            assert "another census" in spherecog(capsys, *arguments)[1]
        finally:
            first.kill()

    def is_gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert workers
    wait_until(lambda: all(map(is_gone, workers)))
    saved = out.read_bytes().count(b"\n")
    assert 0 < saved < count
    assert f"{saved:,} of them from an earlier run" in spherecog(capsys, *arguments)[1]
    assert_all_right(read_records(out), count)


def test_version_1_is_still_verified_and_resumed(tmp_path):
    assert [verdict.outcome for verdict in verdicts(SAMPLE)] == 4 * ["verified"] + ["open"]
    (out := tmp_path / "out.jsonl").write_bytes(SAMPLE.read_bytes())
    here = Here()
    records = recognize_all(SAMPLE_ITEMS, dimension=3, output=out, certificate=True, executor=here)
    assert [record["answer"] for record in records] == ["yes", "no", "no", "no", "error"]
    assert here.names == {"typo"}


def with_digest(record):
    digest, _ = inputs.fingerprint(record["name"], inputs.restore(record["input"]))
    return {**record, "digest": digest}


FORGERIES = {
    "the certificate says": lambda yes, no: {**no, "answer": "yes"},
    "was changed": lambda yes, no: {**yes, "name": no["name"]},
    "vertices": lambda yes, no: with_digest({**yes, "input": no["input"]}),
    "stored complex is damaged": lambda yes, no: {**yes, "input": {"facets": 1}},
    "not about being a sphere": lambda yes, no: {
        **yes,
        "certificate": {**yes["certificate"], "claim": "manifold"},
    },
    "not a certificate": lambda yes, no: {**yes, "certificate": None},
    "record is damaged": lambda yes, no: {**yes, "seed": "x"},
    "another method": lambda yes, no: {**yes, "method": "regina"},
    "the signature in its name": lambda yes, no: with_digest({**yes, "name": "bkaajj"}),
}


@pytest.mark.parametrize("cause", FORGERIES)
def test_forged_records_are_refused(tmp_path, cause):
    out = tmp_path / "out.jsonl"
    list(recognize_all([TETRAHEDRON, TORUS], output=out, certificate=True, executor=Here()))
    out.write_text(json.dumps(FORGERIES[cause](*read_records(out))) + "\n")
    (verdict,) = verdicts(out)
    assert verdict.outcome == "refused" and cause in verdict.cause


def test_a_wrong_answer_without_a_certificate_is_refused(tmp_path):
    out = tmp_path / "out.jsonl"
    list(recognize_all(["bkaajj"], dimension=3, output=out, executor=Here()))
    out.write_text(out.read_text().replace('"no"', '"yes"') + out.read_text()[:70])
    assert [verdict.outcome for verdict in verdicts(out)] == ["refused", "unchecked"]


def lens_and_sphere(path, **options):
    list(recognize_all(["bkaajj", "bkaagj"], dimension=3, output=path, executor=Here(), **options))
    return read_records(path)


@pytest.mark.parametrize("tail", [',"answer":"no","note":{}}', ',"answer":"no"}'])
def test_a_record_with_two_answers_is_neither_verified_nor_resumed(tmp_path, tail):
    lens, _ = lens_and_sphere(out := tmp_path / "out.jsonl", certificate=True)
    out.write_text(json.dumps({**lens, "answer": "yes"}, separators=(",", ":"))[:-1] + tail + "\n")
    (verdict,) = verdicts(out)
    assert verdict.outcome == "refused" and "a key twice" in verdict.cause
    with pytest.raises(ValueError, match="a key twice"):
        lens_and_sphere(out)


@pytest.mark.parametrize("certificate", [False, True])
def test_a_name_and_a_method_are_part_of_the_claim(tmp_path, certificate):
    lens, sphere = lens_and_sphere(out := tmp_path / "out.jsonl", certificate=certificate)
    forged = [with_digest({**sphere, "name": lens["name"]}), {**sphere, "method": "homology"}]
    out.write_text("".join(json.dumps(record) + "\n" for record in forged))
    assert [verdict.outcome for verdict in verdicts(out)] == ["refused", "refused"]


def test_an_answer_that_this_search_would_not_find_is_searched_for_with_more_effort(tmp_path):
    records = lens_and_sphere(out := tmp_path / "out.jsonl")
    # As if an earlier release had needed no effort, and only Regina.
    older = [{**record, "effort": 0, "method": "regina"} for record in records]
    out.write_text("".join(json.dumps(record) + "\n" for record in older))
    assert [verdict.outcome for verdict in verdicts(out)] == 2 * ["found otherwise"]
    assert all("certificate" in record for record in lens_and_sphere(out, certificate=True))


def test_an_assumption_must_be_granted(tmp_path):
    out = tmp_path / "out.jsonl"
    options = {"algorithm": "morse", "assume_manifold": True, "certificate": True}
    list(
        recognize_all(
            [next(K for name, K in known(2) if "yes" in name)],
            output=out,
            executor=Here(),
            **options,
        )
    )
    assert verdicts(out)[0].outcome == "refused"
    assert verdicts(out, assume_manifold=True)[0].outcome == "verified"
