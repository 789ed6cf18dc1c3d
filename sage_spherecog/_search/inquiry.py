"""What the searches on a complex and on all its links have in common."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._kernels.watch import Watch
from .._progress import Bar

if TYPE_CHECKING:
    from .schedule import Search

#: A face, in the numbers that the certificate uses.
FaceName = tuple[int, ...]
LinkEntry = dict[str, Any]


class Inquiry:
    """One question of a user, about a complex on the vertices ``0, ..., vertex_count - 1``."""

    def __init__(self, vertex_count: int, watch: Watch, ncpus: int, bar: Bar | None = None) -> None:
        self.watch = watch
        self.ncpus = ncpus
        self.bar = bar or Bar(False)
        #: Vertices made by moves are named from here on. ``vertex_count`` is the apex of a cone.
        self.first_new_name = vertex_count + 1
        #: Whether a vertex's link is proved, or assumed, to be a PL sphere.
        self.good_vertices = np.zeros(vertex_count + 1, np.bool_)
        #: For a face, the vertices that extend it to a face whose link is proved.
        self.good_faces: dict[FaceName, set[int]] = {}
        #: The searches on links that are still open, so that no face gets two.
        self.searches: dict[FaceName, Search] = {}
        #: Whether the effort is infinite, so that budgets only decide whose turn it is.
        self.endless = False
        #: Why steps were skipped.
        self.refusals: list[str] = []
        self._entries: list[Callable[[], Iterable[LinkEntry]]] = []

    def add_links(self, entries: Callable[[], Iterable[LinkEntry]]) -> None:
        """Append to the certificate's table of links. A proof may lean on earlier entries only."""
        self._entries.append(entries)

    def link_table(self) -> Callable[[], list[LinkEntry]]:
        """Return a function that writes out the table, which few users ever ask for."""
        parts = list(self._entries)
        return lambda: [entry for part in parts for entry in part()]
