"""The few parts of Sage that are always needed, imported in an order that works everywhere."""

import importlib
import importlib.util
import os
import sys

if importlib.util.find_spec("sage") is None:
    raise ImportError(
        "sage_spherecog needs SageMath, and this Python has none. If you have Sage, install the "
        "package into it, with `%pip install` at its prompt. Otherwise get Sage as wheels with "
        "`pip install 'sage-spherecog[passagemath]'`."
    )

# Imported on its own, sage.topology runs into a circular import.
importlib.import_module(
    "passagemath_graphs" if importlib.util.find_spec("passagemath_graphs") else "sage.all"
)

# In a virtual environment, Debian's Sage looks there for GAP, and crashes when it is not found.
_settings = vars(importlib.import_module("sage.env"))
for _name, _folder in ("GAP_LIB_DIR", "lib"), ("GAP_SHARE_DIR", "share"):
    if _settings.get(_name) and not os.path.isdir(_settings[_name]):
        _settings[_name] = os.path.join(sys.base_prefix, _folder, "gap")

from sage.features import Feature, FeatureNotPresentError, FeatureTestResult
from sage.misc.randstate import current_randstate
from sage.misc.unknown import Unknown
from sage.sets.set import Set_object_enumerated
from sage.structure.sage_object import SageObject
from sage.topology.simplicial_complex import Simplex, SimplicialComplex

__all__ = [
    "Feature",
    "FeatureNotPresentError",
    "FeatureTestResult",
    "SageObject",
    "Set_object_enumerated",
    "Simplex",
    "SimplicialComplex",
    "Unknown",
    "current_randstate",
]
