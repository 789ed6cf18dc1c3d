import numpy as np
from numpy.typing import NDArray

from .watch import Watch

def morse_boundary(
    boundary: NDArray[np.int32],
    steps: NDArray[np.int32],
    steps_below: NDArray[np.int32],
    cells_below: int,
    work: float,
    watch: Watch,
) -> tuple[NDArray[np.int64], list[int]] | None: ...
