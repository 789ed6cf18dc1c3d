"""Prove all the links of a complex on few vertices, by one look at each face.

The kernel finds for nearly every face a facet whose complement in the link collapses. The checker
repeats that, so the certificate holds only the exceptions, each of which gets a search of its own.
"""

from collections import deque
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.few_vertices import MOST_VERTICES, as_masks
from .._complexes.symmetry import with_products
from .._kernels.complements import Sweeper
from .._runtime.options import derive
from .._runtime.threads import per_thread, spread
from .._runtime.types import IntArray
from .evidence import MANIFOLD, Evidence
from .inquiry import FaceName, Resumable
from .simplicial_subject import SimplicialSubject

# Below this dimension a link has few faces, and a search of its own is as cheap.
_LEAST_DIMENSION = 6
# Each look fills a table with a bit for each set of vertices outside a facet.
_MOST_OUTSIDE = 16
# More symmetries than this cost more at each face than they save.
_MOST_SYMMETRIES = 2000
# A job has the faces that agree in all but this many vertices; or more, if the jobs are too many.
_VERTICES_PER_JOB, _MOST_JOB_BITS = 16, 12
# The budget is looked at between batches, whose size must not depend on the number of threads.
_JOBS_PER_BATCH = 64


def sweep_work(subject: SimplicialSubject) -> int | None:
    """Return about the work of a sweep without symmetries, or ``None`` if none is to be made."""
    width = subject.dimension + 1
    if subject.vertex_count > min(MOST_VERTICES, width + _MOST_OUTSIDE):
        return None
    return subject.size << width if subject.dimension >= _LEAST_DIMENSION else None


def facet_with_collapsible_complement(subject: SimplicialSubject) -> int | None:
    """Return the number of such a facet, if one is found."""
    no_symmetry = np.empty((subject.vertex_count, 0), np.uint32)
    everything = (1 << subject.vertex_count) - 1
    sweeper = Sweeper(as_masks(subject.facets), no_symmetry, everything, subject.watch)
    return sweeper.facet_with_collapsible_complement()


class FaceSweep:
    """The links of the first vertices, for each of which it is given whether it is ``known``."""

    def __init__(
        self,
        subject: SimplicialSubject,
        seed: int,
        known: NDArray[np.bool_],
        symmetry: IntArray | None,
    ) -> None:
        self._subject, self._seed, self._limit = subject, seed, len(known)
        self._masks = as_masks(subject.facets)
        self._entry: dict[str, Any] = {
            "rule": "few_vertices",
            "of": list(subject.face),
            "permutations": [] if symmetry is None else symmetry,
            "products": [],
            "exceptions": [],
        }
        count = subject.vertex_count
        images = np.empty((count, 0), np.uint32)
        if symmetry is not None:
            elements, self._entry["products"] = with_products(symmetry, _MOST_SYMMETRIES)
            images = np.full((count, len(elements)), 1 << (count - 1), np.uint32)  # for an apex
            images[: symmetry.shape[1]] = np.uint32(1) << elements.T.astype(np.uint32)
        allowed = (1 << count) - 1 - sum(1 << v for v in np.flatnonzero(known).tolist())
        self._sweeper = per_thread(lambda: Sweeper(self._masks, images, allowed, subject.watch))
        self._job_bits = min(max(0, count - _VERTICES_PER_JOB), _MOST_JOB_BITS)
        # Large faces come first: their links are small, and a bad one is soon refuted.
        self._jobs = deque(sorted(range(1 << self._job_bits), key=int.bit_count, reverse=True))
        self._open: dict[FaceName, Resumable] = {}

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        share = work // max(1, len(self._open))
        for face in list(self._open):
            if (evidence := self._pursue(face, share, last_resort)) is not None:
                return evidence
        while self._jobs and work > 0:
            failures, spent = self._sweep_batch()
            work -= spent
            for mask in sorted(failures, key=int.bit_count, reverse=True):
                if (evidence := self._admit(mask, last_resort)) is not None:
                    return evidence
        if self._jobs or self._open:
            return None
        self._subject.inquiry.add_links(lambda: [self._entry])
        return MANIFOLD

    def report(self) -> dict[str, Any]:
        for face, search in self._open.items():
            return {"open_link": {"face": list(face), "report": search.report()}}
        return {}

    def _sweep_batch(self) -> tuple[list[int], int]:
        subject = self._subject

        def sweep(job: int) -> tuple[list[int], int]:
            with self._sweeper() as own:
                return own.sweep(job, self._job_bits)

        batch = [self._jobs[i] for i in range(min(_JOBS_PER_BATCH, len(self._jobs)))]
        found = spread(sweep, batch, subject.ncpus, subject.watch)
        for _ in batch:
            self._jobs.popleft()
        subject.inquiry.bar.update(status=f"links, {self._share_done():.0%} of the sweep")
        return [mask for masks, _ in found for mask in masks], sum(spent for _, spent in found)

    def _share_done(self) -> float:
        """A job takes about as long as its star is large, which shrinks with each vertex."""
        ratio = (self._subject.dimension + 1) / self._subject.vertex_count
        left = sum(ratio ** job.bit_count() for job in self._jobs)
        return max(0, 1 - left / (1 + ratio) ** self._job_bits)

    def _admit(self, mask: int, last_resort: bool) -> Evidence | None:
        """Take a face as an exception, and give its link a first round."""
        subject = self._subject
        vertices = [v for v in range(subject.vertex_count) if mask >> v & 1]
        face = tuple(subject.name_vertices(vertices).tolist())
        self._entry["exceptions"].append(list(face))
        if vertices[0] >= self._limit:
            return None
        star = subject.facets[self._masks & np.uint32(mask) == mask]
        link = star[~np.isin(star, vertices)].reshape(len(star), -1)
        self._open[face] = subject.inquiry.start(
            subject.part(link, tuple(sorted(subject.face + face))), derive(self._seed, mask)
        )
        return self._pursue(face, 0, last_resort)

    def _pursue(self, face: FaceName, work: int, last_resort: bool) -> Evidence | None:
        """Go on with the link of an exception. Return only evidence against it."""
        if (evidence := self._open[face].advance(work, last_resort)) is None:
            return None
        if not evidence.answer:
            return bad_link(face, evidence)
        del self._open[face]
        entry = {"face": sorted(self._subject.face + face), "proof": evidence.proof}
        self._subject.inquiry.add_links(lambda: [entry])
        return None


def bad_link(face: FaceName, evidence: Evidence) -> Evidence:
    """Turn a refutation of the link of ``face`` into one of the complex."""
    proof = evidence.proof
    if proof["rule"] == "bad_link":
        face, proof = (*face, *proof["face"]), proof["proof"]
    return Evidence(False, {"rule": "bad_link", "face": sorted(face), "proof": proof})
