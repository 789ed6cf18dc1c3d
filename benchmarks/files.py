"""Reading a million facets and a tenth of that, beside Python's own ``json`` on the same list."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import meshio
import numpy as np
from numpy.typing import NDArray

from sage_spherecog import read_complex, write_complex

from .measuring import duration, print_table, seconds

SIZES = (10**5, 10**6)

Table = NDArray[np.int64]


def _tetrahedra(count: int) -> Table:
    starts = np.random.default_rng(0).integers(count // 7, size=(count, 1))
    return starts + np.random.default_rng(1).integers(1, 100, size=(count, 4)).cumsum(axis=1)


def _words(facets: Table, path: Path) -> None:
    path.write_text("".join("v{} v{} v{} v{}\n".format(*facet) for facet in facets.tolist()))


def _mesh(facets: Table, path: Path, kind: str, corners: int) -> None:
    points = np.random.default_rng(2).random((facets.max() + 1, 3))
    meshio.write_points_cells(path, points, [(kind, facets[:, :corners])])


WRITERS: dict[tuple[str, str], Callable[[Table, Path], None]] = {
    ("Rows of integers", ".txt"): write_complex,
    ("Rows of words", ".txt"): _words,
    ("Our JSON", ".json"): write_complex,
    ("NumPy", ".npy"): lambda facets, path: np.save(path, facets),
    ("Tetrahedra in VTU", ".vtu"): partial(_mesh, kind="tetra", corners=4),
    ("Triangles in OBJ", ".obj"): partial(_mesh, kind="triangle", corners=3),
}


def _rows(folder: Path) -> Iterator[list[str]]:
    tables = list(map(_tetrahedra, SIZES))
    text = json.dumps(tables[-1].tolist())
    peer = seconds(lambda _: text, lambda given, _: json.loads(given), 1)
    for (name, suffix), write in WRITERS.items():
        path, times = folder / f"K{suffix}", []
        # The first, small file starts the child process that reads meshes.
        for facets in (tables[0][:10], *tables):
            write(facets, path)
            times.append(seconds(lambda _, p=path: p, lambda p, _: read_complex(p, packed=True), 1))
        _, small, large = times
        yield [
            name,
            duration(small),
            duration(large),
            f"{large / small:.1f}",
            f"{large / peer:.1f}",
        ]


def run(limit: float) -> None:
    """Print the table of files."""
    header = ["Format", *(f"{size:,} facets" for size in SIZES), "Growth", "Ratio to `json.loads`"]
    with TemporaryDirectory() as folder:
        print_table("Reading files, with `packed=True`", header, _rows(Path(folder)))
