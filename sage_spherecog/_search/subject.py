"""The complex that a step works on. Simplicial complexes and gluings differ only behind this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._complexes.faces import Faces
from .._complexes.witnesses import Names, Steps
from .._kernels.ridges import first_unreached
from .._runtime.types import IntArray, Proof
from .._topology.gluings.tables import Table, table_of_facets
from .._topology.morse.matching import STRATEGIES, Matching, collapse
from .evidence import Evidence, Findings
from .inquiry import FaceName, Inquiry


class Shrunk(NamedTuple):
    """A smaller complex, which the other steps then work on."""

    subject: "Subject"
    #: Turns a proof about the smaller complex into one about the larger.
    carry_back: Callable[[Proof], Proof]
    #: Whether the way there keeps the PL type only of a combinatorial manifold.
    needs_manifold: bool


class Successor(NamedTuple):
    """A smaller complex of the same PL type, with links of its own, to which the search turns."""

    subject: "Subject"
    carry_back: Callable[[Evidence], Evidence]


class Subject(ABC):
    """The input, a link in it, or the result of moves on one of those."""

    #: The facet across each ridge, or -1, once ``bad_ridge`` has found nothing.
    neighbours: IntArray
    #: Whether the last vertex is the apex of a cone on the boundary of the input.
    has_apex = False
    #: Whether a walk plays Morse rounds on the gluing's own cells, which are far fewer.
    is_walked = False

    def __init__(self, size: int, dimension: int, inquiry: Inquiry, face: FaceName) -> None:
        #: The number of facets of the top dimension.
        self.size = size
        self.dimension = dimension
        self.inquiry = inquiry
        self.watch = inquiry.watch
        self.ncpus = inquiry.ncpus
        #: The face of the input whose link this is.
        self.face = face
        self.findings = Findings()
        self.shrunk: Shrunk | None = None
        self.successor: Successor | None = None
        self.best_matching: Matching | None = None

    @abstractmethod
    def impurity(self) -> Evidence | None:
        """Return two maximal faces of different dimensions, if there are any."""

    @abstractmethod
    def bad_ridge(self, boundary: bool = False, for_links: bool = False) -> Evidence | None:
        """Return a ridge that is not in two facets; with ``boundary``, one that is in more.

        The complex must be pure, of positive dimension. With ``for_links`` the caller asks for a
        manifold, and will turn to the links next.
        """

    def disconnection(self) -> Evidence | None:
        """Return two facets that no path through ridges joins, once ``bad_ridge`` has passed."""
        if (apart := first_unreached(self.neighbours, self.watch)) is None:
            return None
        facets = self.name_facets(np.array([0, apart]))
        return Evidence(False, {"rule": "disconnected", "facets": facets})

    @abstractmethod
    def coned(self) -> "Subject | None":
        """Return this with a cone on its boundary, if ``bad_ridge`` has found that it has one."""

    @abstractmethod
    def faces(self) -> Faces:
        """Return the face poset."""

    @abstractmethod
    def face_work(self) -> int:
        """Return an estimate of the work that ``faces`` still has to do."""

    @abstractmethod
    def known_euler(self) -> int | None:
        """Return the Euler characteristic of a closed pseudomanifold, if that costs nothing."""

    @abstractmethod
    def name_cells(self, k: int, cells: NDArray[Any]) -> list[list[int]]:
        """Return the certificate's names for some k-cells of ``faces``."""

    def name_facets(self, facets: NDArray[Any]) -> list[list[int]]:
        """Return the certificate's names for some facets."""
        return self.name_cells(self.dimension, facets)

    def name_levels(self) -> Sequence[Names]:
        """Return the certificate's names for all cells of ``faces``, from the vertices up."""
        return [self.name_cells(k, np.arange(n)) for k, n in enumerate(self.faces().f_vector)]

    def name_steps(self, matching: Matching) -> Callable[[], Steps]:
        """Return the witness of a matching, to be written out on demand."""
        return lambda: Steps(self.name_levels(), matching.steps)

    def glued_facets(self) -> Table:
        """Return the facets of a closed pseudomanifold as a gluing, in the order of their names."""
        names = self.name_facets(np.arange(self.size))
        order = sorted(range(self.size), key=names.__getitem__)
        return table_of_facets(self.faces().boundary[-1][order])

    def first_work(self) -> int:
        """Return the budget of the first round, about the cost of a Morse round with its faces."""
        return 4000 + 2 * self.size * (self.dimension + 1) ** 2

    def last_work(self) -> int:
        """Return the budget of the last round, at the default effort."""
        return min(2**27 + 2000 * self.size, 2**29) + 16 * self.first_work()

    def matching(self, seed: int) -> Matching:
        """Return the matching with the fewest critical cells so far; play a round if need be."""
        if self.best_matching is None:
            return self.offer(collapse(self.faces(), STRATEGIES[0], seed, self.watch))
        return self.best_matching

    def offer(self, matching: Matching) -> Matching:
        """Keep ``matching`` if it is the best so far. Return the best."""
        if self.best_matching is None or sum(matching.vector) < sum(self.best_matching.vector):
            self.best_matching = matching
            known = self.findings.morse_vector
            if known is None or sum(matching.vector) < sum(known):
                self.findings.morse_vector = list(matching.vector)
        return self.best_matching
