from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from .._types import IntArray
from .watch import Watch

class RepeatedVertex(ValueError): ...

def number_vertices(
    faces: list[tuple[Hashable, ...]], watch: Watch
) -> tuple[list[IntArray], list[Hashable]]: ...
def mark_vertices(rows: IntArray, used: NDArray[np.uint8], watch: Watch) -> None: ...
def canonical_block(rows: IntArray, number: IntArray, watch: Watch) -> IntArray: ...
def contained(
    small: IntArray, large: IntArray, vertex_count: int, watch: Watch
) -> NDArray[np.bool_]: ...
