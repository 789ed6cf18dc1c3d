"""Prove that every vertex link is a PL sphere, or find one that is not.

Nearly all links fall to a greedy shelling, in one compiled pass. Each of the others gets a search
of its own, which may in turn need links of links. The link of a face is proved once: it is known if
that face was reached before, or if the link of one of its vertices is a sphere, since links in PL
spheres are PL spheres. Of each orbit of the user's symmetries one vertex is enough. On few vertices
and in a high dimension, a sweep over all faces takes the place of those searches.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.symmetry import orbits
from .._complexes.witnesses import ShelledLinks
from .._kernels import links
from .._runtime import limits
from .._runtime.options import derive
from .._runtime.threads import per_thread, spread
from .._runtime.types import IntArray, Proof
from .evidence import MANIFOLD, Evidence
from .face_sweep import FaceSweep, bad_link, sweep_work
from .inquiry import FaceName, Resumable
from .simplicial_subject import SimplicialSubject

_SHELLING_TRIES = 8
# A thread is handed stars with about this many entries at a time.
_ENTRIES_PER_JOB = 200_000
_JOBS_PER_THREAD = 32


class VertexLinks:
    """The links of a simplicial pseudomanifold whose ridges are paired.

    Only the vertices below ``limit`` count, which leaves out the apex of a cone.
    """

    def __init__(self, subject: SimplicialSubject, seed: int, limit: int) -> None:
        self._subject = subject
        self._inquiry = subject.inquiry
        self._seed = seed
        self._names = subject.name_vertices(np.arange(limit))
        self._open: list[int] | None = None
        self._sweep: FaceSweep | None = None
        self._symmetry = None if subject.face else self._inquiry.symmetry
        # The checker decides links of dimension 2 by itself.
        self._needs_entries = subject.dimension > 3

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        if self._open is None:
            self._open = self._shell_links()
            self._mark_orbits()
            if self._open and sweep_work(self._subject) is not None:
                self._sweep = FaceSweep(self._subject, self._seed, self._known(), self._symmetry)
        if self._sweep is not None:
            evidence = self._sweep.advance(work, last_resort)
            if evidence is MANIFOLD:
                self._mark_known(self._open)
            return evidence
        share = work // max(1, len(self._open))
        still_open = []
        for vertex in self._open:
            if self._is_known(vertex):
                continue
            evidence = self._search(vertex).advance(share, last_resort)
            if evidence is None:
                still_open.append(vertex)
            elif evidence.answer:
                self._accept(vertex, evidence.proof)
            else:
                return bad_link((int(self._names[vertex]),), evidence)
        self._open = still_open
        if still_open:
            return None
        self._mark_orbits()
        return MANIFOLD

    def report(self) -> dict[str, Any]:
        if self._sweep is not None:
            return self._sweep.report()
        for vertex in self._open or ():
            if (search := self._inquiry.searches.get(self._face(vertex))) is not None:
                return {
                    "open_link": {"face": [int(self._names[vertex])], "report": search.report()}
                }
        return {}

    def _face(self, vertex: int) -> FaceName:
        return tuple(sorted((*self._subject.face, int(self._names[vertex]))))

    def _is_known(self, vertex: int) -> bool:
        name = self._names[vertex]
        known = self._inquiry.good_faces.get(self._subject.face, ())
        return bool(self._inquiry.good_vertices[name]) or name in known

    def _known(self) -> NDArray[np.bool_]:
        known: NDArray[np.bool_] = self._inquiry.good_vertices[self._names]
        if self._subject.face in self._inquiry.good_faces:
            known |= np.isin(self._names, list(self._inquiry.good_faces[self._subject.face]))
        return known

    @cached_property
    def _representatives(self) -> IntArray:
        """For each vertex the least in its orbit. An apex is alone in its own."""
        least = np.arange(len(self._names), dtype=np.int32)
        if self._symmetry is not None:
            least[: self._symmetry.shape[1]] = orbits(self._symmetry)
        return least

    def _mark_orbits(self) -> None:
        """Pass from the representatives that are known to their orbits."""
        if self._symmetry is None:
            return
        known = self._known()
        gained = np.flatnonzero(known[self._representatives] & ~known)
        self._mark_known(gained)
        if len(gained) and self._needs_entries:
            entry = {"rule": "symmetry", "permutations": self._symmetry}
            self._inquiry.add_links(lambda: [entry])

    def _mark_known(self, vertices: NDArray[Any] | list[int]) -> None:
        if not self._subject.face:
            self._inquiry.good_vertices[self._names[vertices]] = True
            return
        for face in map(self._face, vertices):
            self._inquiry.searches.pop(face, None)
            for i, name in enumerate(face):
                self._inquiry.good_faces.setdefault(face[:i] + face[i + 1 :], set()).add(name)

    def _search(self, vertex: int) -> Resumable:
        face = self._face(vertex)
        if face not in self._inquiry.searches:
            start, members = self._subject.stars()
            star = self._subject.facets[members[start[vertex] : start[vertex + 1]]]
            link = self._subject.part(_without(star, vertex), face)
            self._inquiry.searches[face] = self._inquiry.start(link, derive(self._seed, vertex))
        return self._inquiry.searches[face]

    def _accept(self, vertex: int, proof: Proof) -> None:
        entry = {"face": list(self._face(vertex)), "proof": proof}
        self._mark_known([vertex])
        if self._needs_entries:
            self._inquiry.add_links(lambda: [entry])

    def _shell_links(self) -> list[int]:
        """Try to shell each link that is not yet known. Return the vertices left."""
        subject, watch = self._subject, self._subject.watch
        is_wanted = ~self._known()
        if self._symmetry is not None:
            is_wanted &= self._representatives == np.arange(len(is_wanted))
        wanted = np.flatnonzero(is_wanted).astype(np.int32)
        if not len(wanted) or subject.dimension < 2:
            return []
        limits.require(subject.facets.nbytes + 4 * subject.size * subject.ncpus, "the links")
        start, members = subject.stars()
        orders = np.zeros_like(members)
        shelled = np.zeros(subject.vertex_count, np.uint8)
        # Where a sweep can follow, one try is enough.
        tries = _SHELLING_TRIES if sweep_work(subject) is None else 0
        work_per_facet = tries * 3 * subject.dimension
        sheller = per_thread(
            lambda: links.LinkSheller(subject.facets, subject.neighbours, start, members, watch)
        )

        def shell(vertices: IntArray) -> None:
            with sheller() as own:
                own.shell(vertices, self._seed, work_per_facet, orders, shelled)

        spread(shell, self._jobs(wanted), subject.ncpus, watch)
        done = np.flatnonzero(shelled)
        self._mark_known(done)
        if self._needs_entries and len(done):
            self._inquiry.add_links(lambda: [self._shellings(done, orders)])
        left: list[int] = wanted[shelled[wanted] == 0].tolist()
        return left

    def _jobs(self, vertices: IntArray) -> list[IntArray]:
        """Cut ``vertices`` into runs whose stars are about equally large in total."""
        entries = self._subject.facets.size * self._subject.dimension
        count = min(entries // _ENTRIES_PER_JOB, _JOBS_PER_THREAD * self._subject.ncpus)
        if self._subject.ncpus == 1 or count < 2:
            return [vertices]
        reached = np.cumsum(np.diff(self._subject.stars()[0])[vertices])
        return np.split(
            vertices, np.searchsorted(reached, reached[-1] * np.arange(1, count) / count)
        )

    def _shellings(self, vertices: NDArray[Any], orders: IntArray) -> ShelledLinks:
        subject, start = self._subject, self._subject.stars()[0]
        first, last = start[vertices], start[vertices + 1]
        rows, names = subject.named_facets(), self._names[vertices]
        return ShelledLinks(subject.face, rows, names, first, last, orders)


def _without(star: IntArray, vertex: int) -> IntArray:
    others: IntArray = star[star != vertex]
    return others.reshape(len(star), -1)
