"""The times of the other programs. Each is ``None`` if it passes the time limit."""

import re
import subprocess
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from . import spheres
from .measuring import isolated, seconds
from .spheres import Size


@cache
def polymake(task: str, size: Size, limit: float) -> float | None:
    """Time a task of ``polymake.pl``."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "facets")
        np.savetxt(file, np.sort(spheres.array(size), axis=1), fmt="%d")
        command = ["polymake", "--script", str(Path(__file__).with_name("polymake.pl")), task]
        try:
            run = subprocess.run(
                [*command, str(file)], capture_output=True, text=True, timeout=limit, check=True
            )
        except subprocess.TimeoutExpired:
            return None
    found = re.search(r"^seconds (\S+)", run.stdout, re.MULTILINE)
    assert found is not None, run.stdout
    return float(found[1])


def sage_homology(size: Size, limit: float, **options: Any) -> float | None:
    """Time Sage's own ``homology()``."""

    def homology(K: Any, run: int) -> None:
        K.set_immutable()  # else Sage has no chains for it
        K.homology(**options)

    return _once(lambda run: spheres.sage_complex(size), homology, limit)


def regina_is_sphere(size: Size, limit: float) -> float | None:
    """Time Regina's ``isSphere`` on a triangulation that is already glued."""
    return _once(lambda run: _glue(size), lambda glued, run: glued.isSphere(), limit)


def _once(
    prepare: Callable[[int], Any], call: Callable[[Any, int], Any], limit: float
) -> float | None:
    return isolated(lambda: seconds(prepare, call, 1), limit)


def _glue(size: Size) -> Any:
    import regina

    triangulation = regina.Triangulation3()
    unglued: dict[frozenset[int], tuple[Any, list[int]]] = {}
    for facet in spheres.array(size).tolist():
        tetrahedron = triangulation.newTetrahedron()
        for i, vertex in enumerate(facet):
            ridge = frozenset(facet) - {vertex}
            if ridge not in unglued:
                unglued[ridge] = tetrahedron, facet
                continue
            other, other_facet = unglued.pop(ridge)
            (opposite,) = set(other_facet) - ridge
            images = [other_facet.index(v if v in ridge else opposite) for v in facet]
            tetrahedron.join(i, other, regina.Perm4(*images))
    return triangulation
