"""What the searches on a complex and on all its links have in common."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np

from .._complexes.packed import PackedComplex
from .._kernels.watch import Watch
from .._runtime.progress import Bar
from .._runtime.types import IntArray
from .._topology.gluings.walk import WalkPool
from .evidence import Evidence

#: A face, in the numbers that the certificate uses.
FaceName = tuple[int, ...]
#: A dictionary, or ``ShelledLinks`` for many of them.
LinkEntry = Any


class Resumable(Protocol):
    """A search that can be given more work."""

    def advance(self, work: int, last_resort: bool) -> Evidence | None:
        """Go on with ``work``; with ``last_resort``, also by means whose cost has no bound."""

    def report(self) -> dict[str, Any]:
        """Return what has been learnt."""


@dataclass(eq=False)
class Inquiry:
    """One question of a user about ``packed``."""

    packed: PackedComplex
    watch: Watch
    #: Starts the search on a link, given it as a subject and a seed. This is the only recursion.
    start: Callable[[Any, int], Resumable]
    ncpus: int
    bar: Bar
    effort: float = 1
    #: Whether the user asserts a combinatorial manifold.
    assumed: bool = False
    walks: WalkPool = field(default_factory=WalkPool)
    #: Automorphisms of ``packed``, each a row of the images of its vertices.
    symmetry: IntArray | None = None

    def __post_init__(self) -> None:
        vertex_count = 0 if self.packed._gluing else len(self.packed._labels)
        #: Vertices made by moves are named from here on. ``vertex_count`` is the apex of a cone.
        self.first_new_name = vertex_count + 1
        #: Whether a vertex's link is proved, or assumed, to be a PL sphere. That of the apex is
        #: never assumed: a contractible manifold need not be bounded by a sphere.
        self.good_vertices = np.zeros(vertex_count + 1, np.bool_)
        self.good_vertices[:-1] = self.assumed
        #: For a face, the vertices that extend it to a face whose link is proved.
        self.good_faces: dict[FaceName, set[int]] = {}
        #: The searches on links that are still open, so that no face gets two.
        self.searches: dict[FaceName, Resumable] = {}
        #: Why steps were skipped.
        self.refusals: list[str] = []
        self._entries: list[Callable[[], Iterable[LinkEntry]]] = []

    def afresh(self, vertex_count: int) -> "Inquiry":
        """Return an inquiry about another complex, of whose links nothing is known or assumed."""
        fresh = replace(self, assumed=False, symmetry=None)
        fresh.first_new_name, fresh.refusals = vertex_count, self.refusals
        fresh.good_vertices = np.zeros(vertex_count, np.bool_)
        return fresh

    def skip(self, name: str, cause: Exception) -> None:
        """Note why the step ``name`` could not be taken."""
        if (message := f"{name}: {str(cause) or 'out of memory'}") not in self.refusals:
            self.refusals.append(message)

    def add_links(self, entries: Callable[[], Iterable[LinkEntry]]) -> None:
        """Append to the certificate's table of links. A proof may lean on earlier entries only."""
        self._entries.append(entries)

    def link_table(self) -> Callable[[], list[LinkEntry]]:
        """Return a function that writes out the table, which few users ever ask for."""
        parts = list(self._entries)
        return lambda: [entry for part in parts for entry in part()]
