"""Names for the types that pass between the layers."""

from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

IntArray: TypeAlias = NDArray[np.int32]

#: A face in the user's vertices.
Face: TypeAlias = tuple[Hashable, ...]

#: Whatever ``_inputs.pack`` takes. Most of these are Sage classes, which carry no annotations.
ComplexLike: TypeAlias = Any

#: ``True``, ``False`` or Sage's ``Unknown``.
Answer: TypeAlias = Any

#: A node of a certificate's proof: its ``"rule"`` and the witness.
Proof: TypeAlias = dict[str, Any]
