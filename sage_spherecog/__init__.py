r"""
Is this simplicial complex a PL sphere?

Importing the package adds its functions to ``SimplicialComplex`` as methods.
"""

import inspect as _inspect

from . import _saving, examples
from ._census.classes import pl_classes
from ._census.run import recognize_all
from ._certificate import Certificate
from ._complexes.packed import PackedComplex
from ._runtime import sage as _sage
from ._runtime.limits import TooLargeError, memory_limit, set_memory_limit
from .files import read_complex, read_complexes, write_complex
from .homeomorphism import is_pl_homeomorphic
from .morse import (
    MorseMatching,
    MorseSpectrum,
    discrete_morse_spectrum,
    morse_fundamental_group,
    morse_homology,
    random_discrete_morse,
)
from .moves import bistellar_move, bistellar_moves, bistellar_simplification, edge_contraction
from .recognition import is_collapsible, is_combinatorial_manifold, is_pl_ball, is_pl_sphere

__all__ = [
    "Certificate",
    "MorseMatching",
    "MorseSpectrum",
    "PackedComplex",
    "TooLargeError",
    "bistellar_move",
    "bistellar_moves",
    "bistellar_simplification",
    "discrete_morse_spectrum",
    "edge_contraction",
    "examples",
    "is_collapsible",
    "is_combinatorial_manifold",
    "is_pl_ball",
    "is_pl_homeomorphic",
    "is_pl_sphere",
    "memory_limit",
    "morse_fundamental_group",
    "morse_homology",
    "pl_classes",
    "random_discrete_morse",
    "read_complex",
    "read_complexes",
    "recognize_all",
    "set_memory_limit",
    "write_complex",
]


def _add_methods(cls: type) -> None:
    """Make a method of each function whose first argument is ``K``, unless its name is taken."""
    for name in __all__:
        function = globals()[name]
        is_new = _inspect.isfunction(function) and not hasattr(cls, name)
        if is_new and list(_inspect.signature(function).parameters)[:1] == ["K"]:
            setattr(cls, name, function)


_add_methods(_sage.SimplicialComplex)
_add_methods(PackedComplex)
_saving.register()
