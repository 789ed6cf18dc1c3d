from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .._runtime.types import IntArray
from .watch import Watch

class Collapser:
    def __init__(self, boundary: list[IntArray], watch: Watch) -> None: ...
    def matching(
        self, strategy: int, seed: int, number: int, spared: NDArray[np.uint8] | None
    ) -> tuple[tuple[int, ...], list[IntArray]]: ...
    def vectors(
        self, strategy: int, seed: int, first: int, count: int, targets: Sequence[Sequence[int]]
    ) -> IntArray: ...
