import json
import signal
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest
from sage.topology.simplicial_complex_examples import Torus

from sage_spherecog import examples, read_complex, write_complex
from sage_spherecog._cli.main import main

COMMAND = [sys.executable, "-m", "sage_spherecog"]


@pytest.fixture
def spherecog(tmp_path, monkeypatch, capsys):
    """Run the command in a folder of small files, and return its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    write_complex(examples.random_sphere(3, 12, seed=0), "sphere.txt")
    write_complex(Torus(), "torus.gap")
    Path("two.txt").write_text("circle=[[1,2],[2,3],[1,3]]\n../path=[[1,2],[2,3]]\n")
    Path("bad.txt").write_text("1 2 3\n1 1 2\n")

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        return status, out, err

    return run


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("sphere.txt", 0),
        ("torus.gap", 1),
        ("bad.txt", 2),
        ("sphere.txt --algorithm homology", 3),
        ("sphere.txt --algorithm homology,morse --seed 1 --ncpus 1 --effort inf --timeout 600", 0),
        ("sphere.txt torus.gap --algorithm homology", 1),
        ("torus.gap bad.txt sphere.txt", 2),
        ("torus.gap --manifold", 0),
        ("sphere.txt --ball", 1),
        ("two.txt", 1),
    ],
)
def test_exit_status(spherecog, line, status):
    assert spherecog(f"check {line}")[0] == status


def test_a_bad_file_does_not_stop_the_others(spherecog):
    _, out, err = spherecog("check bad.txt sphere.txt two.txt")
    places = [line.rsplit(": ", 2)[0] for line in out.splitlines()]
    assert places == ["sphere.txt", "two.txt: circle", "two.txt: ../path"]
    assert "bad.txt, line 2" in err


def test_json(spherecog):
    out = spherecog("check --json --algorithm homology sphere.txt two.txt missing.txt")[1]
    *records, failure = map(json.loads, out.splitlines())
    assert [(r["file"], r["name"], r["answer"], r["dimension"]) for r in records] == [
        ("sphere.txt", "sphere", None, 3),
        ("two.txt", "circle", True, 1),
        ("two.txt", "../path", False, 1),
    ]
    assert failure["file"] == "missing.txt"
    assert "No such file" in failure["error"]
    stored = (Path(__file__).parents[1] / "samples" / "check-1.jsonl").read_text().splitlines()
    for record, sample in zip([records[1], failure], map(json.loads, stored), strict=True):
        assert record["version"] == sample["version"]
        assert all(type(record[key]) is type(value) for key, value in sample.items())


@pytest.mark.parametrize("out", ["proof.json", "proof.json.xz"])
def test_certificates_verify(spherecog, out):
    assert spherecog(f"check torus.gap --certificate {out}")[0] == 1
    assert spherecog(f"verify torus.gap {out}")[:1] == (0,)
    assert spherecog(f"verify {out} torus.gap")[1].startswith("Verified: Not a PL 2-sphere")
    status, text, _ = spherecog(f"verify sphere.txt {out}")
    assert (status, text[:8]) == (1, "Refused:")


def test_the_assumption_must_be_granted_again(spherecog):
    spherecog("check sphere.txt --algorithm morse --assume-manifold --certificate p")
    status, out, _ = spherecog("verify sphere.txt p")
    assert status == 1
    assert "--assume-manifold" in out
    assert spherecog("verify sphere.txt p --assume-manifold")[0] == 0


def test_certificates_stay_in_their_directory(spherecog):
    spherecog("check two.txt two.txt --certificate proofs/")
    names = {path.name.removesuffix(".certificate.json") for path in Path("proofs").iterdir()}
    assert names == {"circle", "path", "circle-2", "path-2"}
    assert spherecog("verify two.txt proofs/path.certificate.json --name ../path")[0] == 0


def test_signatures(spherecog):
    Path("list.sig").write_text("# S^3, damage, L(4,1)\nbkaagj\n\nbkaa\nbkaajj\n")
    status, out, err = spherecog("check list.sig --dimension 3 --json --certificate proofs/")
    assert status == 2
    assert [json.loads(line).get("answer") for line in out.splitlines()] == [True, None, False]
    assert "list.sig, line 4" in err
    assert spherecog("check bkaagj --dimension 3")[0] == 0
    assert spherecog("verify bkaajj proofs/bkaajj.certificate.json --dimension 3")[0] == 0
    assert spherecog("verify bkaagj proofs/bkaajj.certificate.json --dimension 3")[0] == 1
    assert "needs its dimension" in spherecog("check list.sig")[2]


def test_simplify(spherecog):
    assert spherecog("simplify sphere.txt -o small.json --certificate moves --seed 0")[0] == 0
    assert read_complex("small.json").f_vector() == [1, 5, 10, 10, 5]
    assert spherecog("verify sphere.txt moves")[0] == 0
    status, out, _ = spherecog("simplify two.txt --name circle")
    assert (status, out) == (0, "1 2\n1 3\n2 3\n")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required"),
        ("decide sphere.txt", "invalid choice"),
        ("check", "required"),
        ("check .", "directory"),
        ("check missing.txt", "missing.txt: No such file"),
        ("check sphere.txt --effort nan", "at least 0"),
        ("check sphere.txt --timeout soon", "at least 0"),
        ("check sphere.txt --ncpus 0", "at least 1"),
        ("check sphere.txt --algorithm guess", "guess"),
        ("check sphere.txt --manifold --assume-manifold", "neither"),
        ("check sphere.txt --certificate sphere.txt", "overwritten"),
        ("check sphere.txt --certificate nowhere/p", "does not exist"),
        ("check sphere.txt --certificate bad.txt/", "bad.txt"),
        ("check two.txt --certificate p", "directory"),
        ("check sphere.txt torus.gap --certificate p", "directory"),
        ("check missing.sig --dimension 3", "there is no file"),
        ("verify sphere.txt", "certificate"),
        ("verify sphere.txt torus.gap", "not a certificate"),
        ("simplify two.txt", "--name"),
        ("simplify two.txt --name square", "no complex called"),
        ("simplify sphere.txt -o p --certificate p", "overwritten"),
        ("simplify sphere.txt -o .", "directory"),
    ],
)
def test_mistakes(spherecog, line, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, out, err = spherecog(line)
    assert (status, out) == (2, "")
    assert message in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("command", [[], ["check"], ["verify"], ["simplify"], ["census"]])
def test_help(command, capsys):
    with pytest.raises(SystemExit) as ended:
        main([*command, "--help"])
    assert ended.value.code == 0
    assert capsys.readouterr().out.startswith(" ".join(["usage: spherecog", *command]))


@pytest.mark.parametrize(("end", "status"), [("interrupt", 130), ("close", 141)])
def test_ctrl_c_and_a_closed_pipe(end, status):
    """The output is more than a pipe holds, so the command cannot finish by itself."""
    facets = json.dumps(list(combinations(range(4), 3)))
    with subprocess.Popen(
        [*COMMAND, "check", "-"],
        text=True,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write("".join(f"K{i}={facets}\n" for i in range(50_000)))
        process.stdin.close()
        assert process.stdout.readline().startswith("-: K0: A PL 2-sphere")
        if end == "interrupt":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert "read as lists: 50,000 complexes" in process.stderr.readline()
        assert process.stderr.read() == ("spherecog: interrupted\n" if end == "interrupt" else "")
    assert process.returncode == status
