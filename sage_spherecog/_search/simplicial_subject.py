"""A simplicial complex as the subject of the search."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._complexes.faces import Faces, build_faces, estimate_incidences
from .._complexes.numbering import number_array
from .._complexes.ridges import dual_graph
from .._complexes.witnesses import Order
from .._kernels import packing
from .._runtime import limits
from .._runtime.types import IntArray, Proof
from .evidence import Evidence
from .inquiry import FaceName, Inquiry
from .subject import Shrunk, Subject


class SimplicialSubject(Subject):
    """The complex whose maximal faces are the rows of ``blocks``, widest block first.

    It has its own numbers ``0, ..., vertex_count - 1`` for its vertices, which ``names``
    translates, in order, into those of the certificate.
    """

    def __init__(
        self,
        blocks: list[IntArray],
        vertex_count: int,
        inquiry: Inquiry,
        names: IntArray | None = None,
        face: FaceName = (),
    ) -> None:
        self.blocks = blocks
        self.facets = blocks[0] if blocks else np.empty((0, 0), np.int32)
        super().__init__(len(self.facets), self.facets.shape[1] - 1, inquiry, face)
        self.vertex_count = vertex_count
        self.names = names
        self._faces: Faces | None = None
        self._stars: tuple[NDArray[np.int64], IntArray] | None = None

    def impurity(self) -> Evidence | None:
        if len(self.blocks) < 2:
            return None
        return Evidence(
            False, {"rule": "impure", "faces": [b[0].tolist() for b in self.blocks[:2]]}
        )

    def bad_ridge(self, boundary: bool = False, for_links: bool = False) -> Evidence | None:
        meanwhile = self.stars if for_links and not boundary else None
        graph = dual_graph(self.facets, self.vertex_count, self.watch, self.ncpus, meanwhile)
        self.neighbours = graph.neighbours
        if (place := graph.crowded or (None if boundary else graph.lonely)) is None:
            return None
        facet = self.facets[place[0]].tolist()
        ridge = facet[: place[1]] + facet[place[1] + 1 :]
        names, count = (
            self.name_vertices(ridge).tolist(),
            self._degree(ridge) if graph.crowded else 1,
        )
        if not for_links:
            return Evidence(False, {"rule": "ridge", "ridge": names, "count": count})
        # The first vertex of a ridge is never the apex.
        in_link = {"rule": "ridge", "ridge": names[1:], "count": count}
        return Evidence(False, {"rule": "bad_link", "face": names[:1], "proof": in_link})

    def _degree(self, face: list[int]) -> int:
        holders = self.facets
        for vertex in face:
            self.watch.check()
            holders = holders[np.flatnonzero(holders == vertex) // (self.dimension + 1)]
        return len(holders)

    def coned(self) -> Subject | None:
        rows, columns = np.nonzero(self.neighbours < 0)
        if not len(rows):
            return None
        width = self.dimension + 1
        limits.require(9 * len(rows) * width + self.facets.nbytes, "the cone on the boundary")
        cone = np.full((len(rows), width), self.vertex_count, np.int32)
        kept = np.arange(width) != columns[:, np.newaxis]
        cone[:, :-1] = self.facets[rows][kept].reshape(len(rows), width - 1)
        facets = np.concatenate([self.facets, cone])
        closed = SimplicialSubject([facets], self.vertex_count + 1, self.inquiry)
        closed.has_apex = True
        return closed

    def faces(self) -> Faces:
        if self._faces is None:
            self._faces = build_faces(self.blocks, self.vertex_count, self.watch)
        return self._faces

    def face_work(self) -> int:
        return self._incidences if self._faces is None else 0

    @cached_property
    def _incidences(self) -> int:
        return estimate_incidences(self.facets, self.vertex_count, self.watch)

    def known_euler(self) -> int | None:
        return self.vertex_count - self.size // 2 if self.dimension == 2 else None

    def name_cells(self, k: int, cells: NDArray[Any]) -> list[list[int]]:
        names: list[list[int]] = self.name_vertices(self.faces().vertices(k, cells)).tolist()
        return names

    def name_levels(self) -> list[NDArray[Any]]:
        # A cell is its last face, followed by the last vertex of its first face.
        levels = [self.name_vertices(np.arange(self.vertex_count, dtype=np.int32))[:, np.newaxis]]
        for table in self.faces().boundary[1:]:
            levels.append(np.column_stack([levels[-1][table[:, -1]], levels[-1][table[:, 0], -1]]))
        return levels

    def name_facets(self, facets: NDArray[Any]) -> list[list[int]]:
        names: list[list[int]] = self.name_vertices(self.facets[facets]).tolist()
        return names

    def name_order(self, order: IntArray) -> Callable[[], Order]:
        """Return the witness of a shelling, to be written out on demand."""
        return lambda: Order(self.named_facets(), order)

    def named_facets(self) -> NDArray[Any]:
        """Return all the facets in the certificate's numbers."""
        return self.facets if self.names is None else self.names[self.facets]

    def name_vertices(self, vertices: NDArray[Any] | list[int]) -> NDArray[Any]:
        """Return the certificate's numbers. Those from ``vertex_count`` on are new vertices."""
        vertices = np.asarray(vertices)
        new = vertices >= self.vertex_count
        if self.names is None:
            old, first_new = vertices, self.inquiry.first_new_name
        else:
            old = self.names[np.where(new, 0, vertices)]
            first_new = max(self.inquiry.first_new_name, int(self.names[-1]) + 1)
        return np.where(new, vertices + (first_new - self.vertex_count), old)

    def stars(self) -> tuple[NDArray[np.int64], IntArray]:
        """Return ``start`` and ``members``: the facets at ``v`` begin at ``members[start[v]]``."""
        if self._stars is None:
            limits.require(self.facets.nbytes, "the stars of the vertices")
            self._stars = packing.stars(self.facets, self.vertex_count, self.watch)
        return self._stars

    def part(self, rows: NDArray[Any], face: FaceName) -> "SimplicialSubject":
        """Return the complex with the facets ``rows``, which are given in the numbers used here."""
        rows, number, vertices = number_array(rows, self.watch)
        numbered = packing.renumber(rows, number, self.watch)
        facets = packing.canonical_block(numbered, len(vertices), self.watch)
        names = self.name_vertices(np.array(vertices))
        return SimplicialSubject([facets], len(vertices), self.inquiry, names, face)

    def shrink_to(
        self, facets: IntArray, moves: Callable[[], Any], contracted: bool
    ) -> "SimplicialSubject":
        """Hand the other steps the complex that ``moves``, in the certificate's names, lead to."""

        def carry_back(proof: Proof) -> Proof:
            return {"rule": "moves", "moves": moves, "result": proof}

        smaller = self.part(facets, self.face)
        smaller.findings = self.findings
        self.shrunk = Shrunk(smaller, carry_back, needs_manifold=contracted)
        return smaller
