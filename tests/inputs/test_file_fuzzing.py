"""Whatever a file holds, it is read or refused with its name; and damage loses no vertex."""

import random
import re
from contextlib import suppress

import numpy as np
import pytest
import test_field_formats
import test_printouts
from hypothesis import given, settings
from hypothesis import strategies as st
from test_files import FORMATS, SAVINGS, as_sets

from sage_spherecog import PackedComplex
from sage_spherecog._inputs.files import FileFormatError, read_file
from sage_spherecog._inputs.files.decoding import tidy
from sage_spherecog._inputs.files.errors import Source
from sage_spherecog._inputs.files.formats import _TEXT, parse, parse_literally
from sage_spherecog._inputs.files.writing import as_text

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PIECES = [*"[]{}(),;:=\"'#%\\ \t\n-.01a_", "..", ":=", "(*", "*)", "null", "1e+99", '""', "é", "²"]
PIECES += ["Set(", "...", "\n\n", "*", "|", "<", "9" * 30, "0.5"]


def mutated(text, rng, pieces):
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 1, 3, 20])
        other = rng.randint(0, len(text))
        text = text[:start] + rng.choice([text[:0], text[other:][:8], *pieces]) + text[end:]
    return text


OFF = "OFF\n4 2 0\n" + "0 0 1\n" * 4 + "3 0 1 2\n4 0 1 2 3\n"
TEXTS = [
    *FORMATS.values(),
    *(text for module in (test_printouts, test_field_formats) for text in module.ONE.values()),
    *(text for module in (test_printouts, test_field_formats) for text in module.TWO.values()),
    test_field_formats.PLANTRI,
    OFF,
    "v 0 0 1\n" * 4 + "f 1/1 2 3 4\nl -1 -2\n",
    "simplicialComplex {a*b, b*c, a*c}",
    "K 123 124 134 234\nL: 12, 13, 23\n",
    "4\n1110\n1101\n1011\n0111\n\n[7, 11, 13, 14]\n",
]
# Regina reads the other two.
NAMED = [row.name for row in _TEXT if row.name not in ("regina", "snappea")]


def fuzz(seed, rounds):
    rng = random.Random(seed)
    for _ in range(rounds):
        text = mutated(rng.choice(TEXTS), rng, PIECES)
        for format in (None, rng.choice(NAMED)):
            try:
                for _, faces in parse(Source("f", text), format)[1]:
                    PackedComplex(faces)
            except FileFormatError as error:
                assert error.line is None or 1 <= error.line <= text.count("\n") + 1, text


@pytest.mark.parametrize("seed", range(8))
def test_mutated_text(seed):
    fuzz(seed, 500)


@pytest.mark.parametrize(
    "content",
    [
        test_printouts.npy(test_printouts.ARRAY),
        test_field_formats.planar_code(test_field_formats.PLANTRI),
    ],
    ids=["npy", "planar code"],
)
def test_mutated_binary_formats(save, content):
    rng = random.Random(0)
    for _ in range(300):
        path = save(mutated(content, rng, [bytes([byte]) for byte in range(256)]))
        with suppress(FileFormatError):
            assert [PackedComplex(faces) for _, faces in read_file(path).complexes]


@pytest.mark.parametrize("saving", ["plain", "utf-16", "gzip", "xz", "bzip2"])
def test_mutated_bytes(tmp_path, saving):
    rng, path = random.Random(saving), tmp_path / "f"
    for _ in range(200):
        content = SAVINGS[saving](FORMATS["gap"])
        path.write_bytes(mutated(content, rng, [bytes([byte]) for byte in range(256)]))
        try:
            assert list(read_file(path).complexes)
        except FileFormatError as error:
            assert error.path == str(path)


@pytest.mark.parametrize("suffix", [".gap", ".m", ".json", ".top"])
def test_a_cut_or_a_lost_bracket_is_noticed(suffix):
    facets = [(11, 12, 13), (12, 13, 14), (14, 15, 16)]
    text = "".join(as_text(PackedComplex(facets), suffix)).rstrip(";\n")
    cuts = [text[:end] for end in range(text.find("\n"), len(text))]
    losses = [text[: m.start()] + text[m.end() :] for m in re.finditer(r"[\[\]{}]", text)]
    for damaged in cuts + losses:
        with pytest.raises(FileFormatError):
            print(damaged, list(parse_literally(Source("f", damaged))))


labels = st.recursive(
    st.integers() | st.text(max_size=4) | st.sampled_from(PIECES),
    lambda inner: st.tuples(inner, inner) | st.frozensets(inner, max_size=2),
    max_leaves=3,
)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sets(labels, min_size=1, max_size=4), max_size=5), st.sampled_from(["", ".json"])
)
def test_what_is_written_is_read_back(facets, suffix):
    K = PackedComplex(facets)
    [(_, faces)] = parse_literally(Source("f", tidy("".join(as_text(K, suffix)))))
    assert PackedComplex(faces) == K


@pytest.mark.parametrize("separator", [" ", ",", ";", "\t"])
def test_random_tables(separator):
    rng = np.random.default_rng(0)
    for rows in (1, 2, 5, 30, 1500):
        table = [rng.permutation(3 * rows + 5)[:4].tolist() for _ in range(rows)]
        text = "\n".join(separator.join(map(str, row)) for row in table)
        [(_, faces)] = parse_literally(Source("f", text))
        assert as_sets(faces) == as_sets(table)
