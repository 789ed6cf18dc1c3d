"""The complex that a step works on, with all that the steps have learnt about it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _limits
from .._kernels import packing
from .._morse.faces import Faces, build_faces, least_incidences
from .._morse.matching import STRATEGIES, Matching, collapse
from .._numbering import number_array
from .._types import IntArray, Proof
from . import elementary
from .inquiry import FaceName, Inquiry
from .rules import Evidence

if TYPE_CHECKING:
    from .links import Links


class Shrunk(NamedTuple):
    """A smaller complex, and the moves that lead to it."""

    subject: "Subject"
    moves: Callable[[], list[Any]] | list[Any]
    contracted: bool


class Subject:
    """A pure complex. Steps see it only once it has passed ``elementary_evidence``.

    It is the input, a link in it, or the result of moves on one of those. It has its own numbers
    ``0, ..., vertex_count - 1`` for its vertices, which ``names`` translates, in order, into those
    of the certificate.
    """

    #: The facet across each ridge, once the ridges have been paired.
    neighbours: IntArray
    #: If it subdivides a closed gluing of tetrahedra or pentachora, that gluing's table.
    own_simplices: bytes | None = None

    def __init__(
        self,
        facets: IntArray,
        vertex_count: int,
        inquiry: Inquiry,
        names: IntArray | None = None,
        face: FaceName = (),
    ) -> None:
        self.facets = facets
        self.vertex_count = vertex_count
        self.size: int = facets.shape[0]
        self.dimension: int = facets.shape[1] - 1
        self.inquiry = inquiry
        self.watch = inquiry.watch
        self.ncpus = inquiry.ncpus
        self.names = names
        #: The face of the input whose link this is.
        self.face = face
        #: What each step keeps from one call to the next.
        self.notes: dict[str, Any] = {}
        #: What is known of the PL type or the homotopy type, for the report on an Unknown.
        self.findings: dict[str, Any] = {}
        self.shrunk: Shrunk | None = None
        self.best_matching: Matching | None = None
        self._faces: Faces | None = None
        self._stars: tuple[NDArray[np.int64], IntArray] | None = None

    def elementary_evidence(self) -> Evidence | None:
        """Settle all but the closed, strongly connected pseudomanifolds of dimension 3 or more."""
        return elementary.examine(self)

    def first_work(self) -> int:
        """Return the budget of the first round, about the cost of a Morse round with its faces."""
        return 4000 + 2 * self.size * (self.dimension + 1) ** 2

    def last_work(self) -> int:
        """Return the budget of the last round, at the default effort."""
        return min(2**27 + 2000 * self.size, 2**29) + 16 * self.first_work()

    def links(self, seed: int) -> "Links":
        """Return a search for a proof that this is a combinatorial manifold."""
        from .links import VertexLinks

        return VertexLinks(self, seed)

    def stars(self) -> tuple[NDArray[np.int64], IntArray]:
        """Return ``start`` and ``members``: the facets at ``v`` begin at ``members[start[v]]``."""
        if self._stars is None:
            _limits.require(self.facets.nbytes, "the stars of the vertices")
            self._stars = packing.stars(self.facets, self.vertex_count, self.watch)
        return self._stars

    def face_work(self) -> int:
        """Return an estimate of the work that ``faces`` still has to do."""
        if self._faces is not None:
            return 0
        width = self.dimension + 1
        return max(self.size * width**2, least_incidences(self.size, width))

    def faces(self) -> Faces:
        """Return the face poset."""
        if self._faces is None:
            self._faces = build_faces([self.facets], self.vertex_count, self.watch)
        return self._faces

    def matching(self, seed: int) -> Matching:
        """Return the matching with the fewest critical cells so far; play a round if need be."""
        if self.best_matching is None:
            return self.offer(collapse(self.faces(), STRATEGIES[0], seed, self.watch))
        return self.best_matching

    def offer(self, matching: Matching) -> Matching:
        """Keep ``matching`` if it is the best so far. Return the best."""
        if self.best_matching is None or sum(matching.vector) < sum(self.best_matching.vector):
            self.best_matching = matching
            if sum(matching.vector) < sum(self.findings.get("morse_vector", [np.inf])):
                self.findings["morse_vector"] = list(matching.vector)
        return self.best_matching

    def name_vertices(self, vertices: NDArray[Any]) -> NDArray[Any]:
        """Return the certificate's numbers. Those from ``vertex_count`` on are new vertices."""
        vertices = np.asarray(vertices)
        new = vertices >= self.vertex_count
        if self.names is None:
            old, first_new = vertices, self.inquiry.first_new_name
        else:
            old = self.names[np.where(new, 0, vertices)]
            first_new = max(self.inquiry.first_new_name, int(self.names[-1]) + 1)
        return np.where(new, vertices + (first_new - self.vertex_count), old)

    def name_cells(self, k: int, cells: NDArray[Any]) -> list[list[int]]:
        """Return the certificate's names for some k-cells of ``faces``."""
        names: list[list[int]] = self.name_vertices(self.faces().vertices(k, cells)).tolist()
        return names

    def name_steps(self, matching: Matching) -> Callable[[], list[Any]]:
        """Return the witness of a matching, to be written out on demand."""
        return lambda: matching.named_steps(self.name_cells)

    def part(self, rows: NDArray[Any], face: FaceName) -> "Subject":
        """Return the complex with the facets ``rows``, which are given in the numbers used here."""
        rows, number, vertices = number_array(rows, self.watch)
        numbered = packing.renumber(rows, number, self.watch)
        facets = packing.canonical_block(numbered, len(vertices), self.watch)
        names = self.name_vertices(np.array(vertices))
        return Subject(facets, len(vertices), self.inquiry, names, face)

    def shrink_to(
        self, facets: IntArray, moves: Callable[[], list[Any]] | list[Any], contracted: bool
    ) -> None:
        """Hand the other steps the complex that ``moves``, in the certificate's names, lead to."""
        smaller = self.part(facets, self.face)
        smaller.findings = self.findings
        self.shrunk = Shrunk(smaller, moves, contracted)

    def after_moves(self, proof: Proof) -> Proof:
        """Turn a proof about the shrunk complex into one about this one."""
        assert self.shrunk is not None
        return {"rule": "moves", "moves": self.shrunk.moves, "result": proof}
