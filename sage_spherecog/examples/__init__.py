r"""
Complexes to experiment with: those of Joswig, Lofano, Lutz and Tsuruga.

Each function constructs a ``SimplicialComplex``, or with ``packed=True`` a
:class:`~sage_spherecog.PackedComplex`, which is much quicker and smaller for a large one.

EXAMPLES::

    sage: from sage_spherecog import examples
    sage: examples.saw_blade(3).f_vector()
    [1, 9, 27, 19]
"""

from ._presentations import akbulut_kirby_sphere, presentation_manifold
from ._random_spheres import random_sphere
from ._saw_blades import saw_blade
from ._scrambled import scrambled_sphere
from ._subdivision import barycentric_subdivision

__all__ = [
    "akbulut_kirby_sphere",
    "barycentric_subdivision",
    "presentation_manifold",
    "random_sphere",
    "saw_blade",
    "scrambled_sphere",
]
