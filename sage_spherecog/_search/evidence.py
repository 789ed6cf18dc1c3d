"""What a search returns, and what it learns on the way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._runtime.types import Proof


class Evidence(NamedTuple):
    """An answer and the node of the certificate that proves it."""

    answer: bool
    proof: Proof
    #: Whether it holds only if every vertex link is a PL sphere. That is never so for a False,
    #: which tests a property of PL spheres.
    needs_manifold: bool = False


@dataclass(slots=True)
class Findings:
    """What steps tell each other, and the user after an Unknown. Moves change none of it."""

    manifold: bool | None = None
    homology_sphere: bool | None = None
    acyclic: bool | None = None
    simply_connected: bool | None = None
    morse_vector: list[int] | None = None
    presentation: dict[str, Any] | None = None
    smallest_f_vector: list[int] | None = None
    smallest_facets: Callable[[], list[list[int]]] | None = None

    def report(self) -> dict[str, Any]:
        """Return what is known, under the keys of a certificate's report."""
        known = {name: getattr(self, name) for name in self.__slots__}
        # Freedman's theorem, in the one dimension where this does not settle the question.
        if self.manifold and self.simply_connected and self.homology_sphere:
            known["homeomorphic_to_sphere"] = True
        return {name: value for name, value in known.items() if value is not None}


#: The table of links is complete.
MANIFOLD = Evidence(True, {"rule": "vertex_links"}, needs_manifold=True)
