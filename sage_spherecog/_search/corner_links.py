"""The links in a closed gluing of tetrahedra or pentachora, proved from those of its own vertices.

If no face is glued to itself, the link of the centre of a face F is the boundary of F joined with a
link inside the link of a corner of F. So it is enough that the corners have spheres as links, and
those are small gluings of tetrahedra. Such a gluing is a manifold if its Euler characteristic is 0,
which for a link the moves keep and a spherical Morse vector shows.
"""

from collections.abc import Callable
from typing import Any

from .._kernels.pairing import Pairing
from .._runtime.options import derive
from .._topology.gluings.journey import Journey
from .._topology.gluings.tables import size_of
from .._topology.gluings.walk import leg_work
from .evidence import MANIFOLD, Evidence
from .inquiry import Inquiry, LinkEntry, Resumable

_FIRST_LEGS = 4


class CornerLinks:
    """Moves can only prove a link. Where they do not, ``fallback`` looks at every link."""

    def __init__(
        self, pairing: Pairing, inquiry: Inquiry, seed: int, fallback: Callable[[], Resumable]
    ) -> None:
        self._pairing, self._inquiry, self._seed = pairing, inquiry, seed
        self._fallback = fallback
        self._all_links: Resumable | None = None
        self._open: list[tuple[list[int], Journey, int]] | None = None
        self._entries: list[LinkEntry] = []

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        if self._pairing.dimension == 3:
            is_manifold = self._pairing.euler_characteristic() == 0
            return MANIFOLD if is_manifold else self._fall_back(work, last_resort)
        if self._open is None:
            self._open = [
                (
                    name,
                    Journey(table, "simplices", derive(self._seed, i), self._inquiry.walks),
                    size_of(table),
                )
                for i, (name, table) in enumerate(self._pairing.vertex_links())
            ]
        share, still_open = work // len(self._open), []
        for name, journey, size in self._open:
            proof = journey.advance(share + _FIRST_LEGS * leg_work(size), self._inquiry.watch)
            if proof is None:
                still_open.append((name, journey, 0))
            else:
                self._entries.append({"face": name, "proof": proof})
        self._open = still_open
        if still_open:
            return self._fall_back(work, last_resort)
        self._inquiry.add_links(lambda: self._entries)
        return MANIFOLD

    def _fall_back(self, work: int, last_resort: bool) -> Evidence | None:
        self._all_links = self._all_links or self._fallback()
        return self._all_links.advance(work, last_resort)

    def report(self) -> dict[str, Any]:
        return self._all_links.report() if self._open and self._all_links else {}
