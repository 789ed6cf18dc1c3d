"""The Library of Triangulations of Benedetti and Lutz."""

import csv
import os
from pathlib import Path

import pytest
from proving import WITHOUT_REGINA

from sage_spherecog import is_combinatorial_manifold, is_pl_ball, is_pl_sphere, read_complex


def table():
    if "SPHERECOG_DATA" not in os.environ:
        return []
    with open(Path(os.environ["SPHERECOG_DATA"], "library.tsv")) as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("row", table(), ids=lambda row: row["name"])
def test_three_answers(data, row):
    K = read_complex(data / "library" / row["name"], packed=True)
    for column, question, options in [
        ("pl_sphere", is_pl_sphere, {"algorithm": WITHOUT_REGINA}),
        ("pl_ball", is_pl_ball, {"algorithm": WITHOUT_REGINA}),
        ("closed_manifold", is_combinatorial_manifold, {}),
    ]:
        # The checker is plain Python, so on the three huge files it sees one seed only.
        for seed in range(3 if len(K.facets()) < 20_000 else 1):
            answer, why = question(K, certificate=True, seed=seed, **options)
            assert answer is (row[column] == "yes")
            assert "Regina" not in why.trusts
            assert why.refusal(K) is None
