"""Reading a million facets, beside Python's own ``json`` loading the same list."""

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sage_spherecog import PackedComplex, read_complex, write_complex

from .measuring import duration, print_table, seconds

FACETS = 10**6


def _rows(folder: Path) -> Iterator[list[str]]:
    starts = np.random.default_rng(0).integers(FACETS // 7, size=(FACETS, 1))
    steps = np.random.default_rng(1).integers(1, 100, size=(FACETS, 4))
    numbered = PackedComplex(starts + steps.cumsum(axis=1))
    named = PackedComplex([[f"v{vertex}" for vertex in facet] for facet in numbered.facets()])
    for kind, K in (("integers", numbered), ("words", named)):
        text = json.dumps(K.facets())
        peer = seconds(lambda _, t=text: t, lambda t, _: json.loads(t), 1)
        for suffix in (".txt", ".csv.gz", ".gap", ".json"):
            path = folder / f"K{suffix}"
            write_complex(K, path)
            ours = seconds(lambda _, p=path: p, lambda p, _: read_complex(p, packed=True), 1)
            yield [f"`{suffix}`", kind, duration(ours), duration(peer), f"{ours / peer:.1f}"]


def run(limit: float) -> None:
    """Print the table of files."""
    header = ["Format", "Vertices", "`read_complex`, packed", "`json.loads`", "Ratio"]
    with TemporaryDirectory() as folder:
        print_table("Reading a million facets", header, _rows(Path(folder)))
