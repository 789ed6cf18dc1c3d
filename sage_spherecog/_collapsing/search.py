"""The search for a collapse to a point, or for a reason that there is none."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._gluings.cells import Cells
from .._groups.actions import find_action
from .._kernels.watch import Watch
from .._morse.faces import Faces
from .._morse.homology import Group, euler_characteristic, matrix_size, reduced_homology
from .._morse.matching import Matching, best_matching, collapse, round_work
from .._morse.smith import OutOfWork
from .._morse.witness import homology_proof
from .._options import derive
from .._packed import PackedComplex
from .._progress import Bar
from .._search.rules import Evidence
from .._types import IntArray
from .exhaustive import MOST_WORK, collapse_to_point

_USUAL_WORK = 2**26
_USUAL_ROUNDS = 16


def cone_evidence(packed: PackedComplex) -> Evidence | None:
    """Return a vertex that lies in every facet, if there is one. No other face is looked at."""
    if packed._gluing is not None or not packed._blocks:
        return None
    blocks = packed._blocks
    for apex in blocks[0][0].tolist():
        if all(np.count_nonzero(block == apex) == len(block) for block in blocks):
            return Evidence(True, {"rule": "cone", "apex": apex})
    return None


class Search:
    """Rounds of random collapses, in turn with the invariants and with the exhaustive search."""

    def __init__(self, faces: Faces, watch: Watch, report: dict[str, Any]) -> None:
        self._faces = faces
        self._watch = watch
        self._report = report
        self._point = (1, *[0] * faces.dimension)
        self._acyclic = False

    def run(self, effort: float, seed: int, ncpus: int, bar: Bar) -> Evidence | None:
        """Return the evidence that ``effort`` suffices for."""
        faces = self._faces
        if (euler := euler_characteristic(faces)) != 1:
            return Evidence(False, {"rule": "euler", "characteristic": euler})
        best = collapse(faces, "random-lex-last", seed, self._watch)
        if (evidence := self._read_round(best)) is not None:
            return evidence

        steps = {
            "homology": self._homology,
            "fundamental_group": self._action,
            "exhaustive": self._exhaust,
        }
        for turn, work in enumerate(self._budgets(effort)):
            rounds = max(1, work // round_work(faces))
            latest = best_matching(
                faces, derive(seed, turn), rounds, self._watch, ncpus, [self._point]
            )
            best = min(best, latest, key=lambda matching: sum(matching.vector))
            if (evidence := self._read_round(best)) is not None:
                return evidence
            bar.update(rounds, status=f"best {best.vector}")
            for name, step in list(steps.items()):
                try:
                    with contextlib.suppress(OutOfWork):
                        if (evidence := step(best, work)) is not None:
                            return evidence
                except MemoryError as error:
                    del steps[name]
                    self._report.setdefault("skipped", []).append(f"{name}: {error}")
        return None

    def _name_cells(self, k: int, cells: IntArray) -> list[list[int]]:
        faces = self._faces
        return (
            faces.name(k, cells) if isinstance(faces, Cells) else faces.vertices(k, cells).tolist()
        )

    def _budgets(self, effort: float) -> Iterator[int]:
        work = 4 * round_work(self._faces)
        last = effort * max(_USUAL_WORK, _USUAL_ROUNDS * round_work(self._faces))
        while work < last:
            yield work
            work *= 2
        if last >= 1:
            yield int(last)

    def _read_round(self, matching: Matching) -> Evidence | None:
        """Return what a single round proves."""
        self._report["morse_vector"] = list(matching.vector)
        if matching.vector == self._point:
            return self._collapsed(matching)
        if self._faces.dimension > 2 and not matching.vector[-1]:
            return None
        # Whether the cells of the top dimension can all go does not depend on the order.
        if not _has_free_face(self._faces):
            return Evidence(False, {"rule": "no_free_face"})
        if self._faces.dimension > 2:
            return Evidence(False, {"rule": "exhaustive"})

        def collapses() -> list[Any]:
            steps = matching.named_steps(self._name_cells)
            return steps[: [len(step) for step in steps].index(1)]

        return Evidence(False, {"rule": "stuck_surface", "steps": collapses})

    def _collapsed(self, matching: Matching) -> Evidence:
        def steps() -> list[Any]:
            return matching.named_steps(self._name_cells)

        return Evidence(True, {"rule": "morse", "vector": list(self._point), "steps": steps})

    def _homology(self, matching: Matching, work: int) -> Evidence | None:
        if self._acyclic or matrix_size(matching) > work:
            return None
        groups = reduced_homology(matching, self._watch, work=work)
        self._acyclic = set(groups) == {Group(0)}
        if self._acyclic:
            return None
        return Evidence(False, homology_proof(matching, groups, self._name_cells))

    def _action(self, matching: Matching, work: int) -> Evidence | None:
        # A perfect group that is not trivial needs two generators.
        if not self._acyclic or matching.vector[1] - matching.vector[0] + 1 < 2:
            return None
        proof = find_action(matching, work, self._watch, lambda edges: self._name_cells(1, edges))
        return None if proof is None else Evidence(False, proof)

    def _exhaust(self, matching: Matching, work: int) -> Evidence | None:
        if work > 2 * MOST_WORK:
            return None
        found = collapse_to_point(self._faces, work, self._watch)
        if found is None:
            return Evidence(False, {"rule": "exhaustive"})
        steps = [np.array(level, np.int32).reshape(-1, 2) for level in found]
        return self._collapsed(Matching(self._faces, self._point, steps))


def _has_free_face(faces: Faces) -> bool:
    # A face with a single coface is free: were that coface not maximal, there would be two.
    return any((np.bincount(table.ravel()) == 1).any() for table in faces.boundary[1:])
