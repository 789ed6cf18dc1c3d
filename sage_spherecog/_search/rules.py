"""What counts as proof: the evidence that a step may return, and what else it needs.

Evidence for False needs nothing more: each rule tests a property of PL spheres. Evidence for True
is about a closed, strongly connected pseudomanifold, and some rules also need every vertex link to
be a PL sphere. The checker knows all this on its own.
"""

from typing import NamedTuple

from .._types import Proof


class Evidence(NamedTuple):
    """An answer and the node of the certificate that proves it."""

    answer: bool
    proof: Proof


#: For each rule that proves a sphere, whether it needs a combinatorial manifold.
NEEDS_MANIFOLD = {
    "low_dimension": False,  # The classification of surfaces.
    "shelling": False,  # Danaraj and Klee.
    "morse": True,  # Whitehead and Forman; Property R in dimension 4.
    "trivial_group": True,  # The Poincaré conjecture, outside dimension 4.
    "regina": True,  # Rubinstein and Thompson.
    "pachner": True,  # Moves on a gluing.
}


def sphere_vectors(dimension: int) -> list[tuple[int, ...]]:
    """Return the Morse vectors that prove a combinatorial manifold to be a PL sphere."""
    spherical = (1, *[0] * (dimension - 1), 1)
    # A single 2-handle that a 3-handle or a 1-handle must cancel: Gabai's Property R applies.
    return [spherical, (1, 0, 1, 1, 1), (1, 1, 1, 0, 1)] if dimension == 4 else [spherical]
