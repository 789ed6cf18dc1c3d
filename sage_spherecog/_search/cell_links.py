"""Prove that the links in a subdivided gluing are PL spheres, or find one that is not.

A Morse vector speaks only of a manifold, so the links are proved from the surfaces upwards. One
Morse round on the disjoint union of all the links of a dimension settles nearly all of them. Each
of the others gets a search of its own.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._complexes.cells import Cells
from .._complexes.intervals import AllLinks
from .._runtime.options import derive
from .._topology.morse.matching import STRATEGIES, Matching, collapse
from .cell_subject import CellSubject
from .evidence import MANIFOLD, Evidence
from .inquiry import Inquiry, LinkEntry, Resumable


class CellLinks:
    """The links of a pure simplicial poset in which every ridge lies in two facets.

    Only the links of ``vertices`` count. Those of the larger cells may be assumed by the user.
    """

    def __init__(self, cells: Cells, inquiry: Inquiry, seed: int, vertices: range) -> None:
        self._cells, self._inquiry, self._seed, self._vertices = cells, inquiry, seed, vertices
        highest = 0 if inquiry.assumed else max(0, cells.dimension - 3)
        # Without pinches, no surface has Euler characteristic above 2. Then a 3-dimensional link
        # has characteristic 0 only if it is a manifold, so its Morse vector speaks for both.
        if cells.unpinched and highest:
            highest -= 1
        #: The dimensions of the cells whose links have not had their round, the next one last.
        self._waiting = list(range(highest + 1)) if cells.dimension > 1 and self._vertices else []
        self._rounds: dict[int, tuple[AllLinks, Matching]] = {}
        self._open: dict[tuple[int, int], Resumable | None] = {}
        self._proofs: dict[tuple[int, int], Any] = {}

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        while self._waiting:
            self._play_round(self._waiting[-1])
            self._waiting.pop()
        share = work // max(1, len(self._open))
        for k, cell in list(self._open):
            evidence = self._search(k, cell).advance(share, last_resort)
            if evidence is None:
                continue
            if not evidence.answer:
                face = self._cells.name_of(k, cell)
                return Evidence(False, {"rule": "bad_link", "face": face, "proof": evidence.proof})
            del self._open[k, cell]
            self._proofs[k, cell] = evidence.proof
        if self._open:
            return None
        self._inquiry.add_links(self._entries)
        return MANIFOLD

    def report(self) -> dict[str, Any]:
        for (k, cell), search in self._open.items():
            report = search.report() if search else {}
            return {"open_link": {"face": self._cells.name_of(k, cell), "report": report}}
        return {}

    def _is_proved_above(self, k: int) -> bool:
        """Say whether the link of every cell of dimension more than ``k`` is a PL sphere."""
        return not self._open or next(iter(self._open))[0] <= k

    def _play_round(self, k: int) -> None:
        watch, count = self._inquiry.watch, self._cells.f_vector[k]
        links = AllLinks(self._cells, k, watch)
        matching = collapse(links, STRATEGIES[0], derive(self._seed, k), watch)
        failed = []
        # Each link keeps at least a vertex and, having no free ridge, a facet.
        if sum(matching.vector) > 2 * count:
            centres = [links.centres[j][matching.critical(j)] for j in range(links.dimension + 1)]
            failed = np.flatnonzero(np.bincount(np.concatenate(centres)) > 2).tolist()
        self._rounds[k] = links, matching
        self._open.update({(k, cell): None for cell in failed if k or cell in self._vertices})

    def _search(self, k: int, cell: int) -> Resumable:
        if (search := self._open[k, cell]) is None:
            link, face = self._rounds[k][0].link(cell), tuple(self._cells.name_of(k, cell))
            subject = CellSubject(link, self._inquiry, face)
            subject.has_good_links = lambda: self._is_proved_above(k)
            search = self._open[k, cell] = self._inquiry.start(subject, derive(self._seed, k, cell))
        return search

    def _entries(self) -> Iterator[LinkEntry]:
        """Yield the proofs, the largest cells first. The checker decides surfaces by itself."""
        for k, (links, matching) in self._rounds.items():
            if links.dimension <= 2:
                continue
            steps = links.split(matching.steps)
            vector = [1, *[0] * (links.dimension - 1), 1]
            wanted = range(len(steps)) if k else self._vertices
            for cell, face in zip(wanted, self._cells.name(k, np.array(wanted)), strict=True):
                morse = {"rule": "morse", "vector": vector, "steps": steps[cell]}
                yield {"face": face, "proof": self._proofs.get((k, cell), morse)}
