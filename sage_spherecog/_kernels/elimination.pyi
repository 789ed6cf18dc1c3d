import numpy as np
from numpy.typing import NDArray

from .watch import Watch

LARGEST_ENTRY: int

def diagonalise(
    entries: NDArray[np.int64], height: int, width: int, work: float, capacity: int, watch: Watch
) -> tuple[int, list[int], NDArray[np.int64]] | None: ...
