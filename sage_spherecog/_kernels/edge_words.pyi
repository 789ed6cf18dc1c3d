import numpy as np
from numpy.typing import NDArray

from .watch import Watch

def relators(
    boundary: NDArray[np.int32],
    steps: NDArray[np.int32],
    generators: NDArray[np.int32],
    edge_count: int,
    limit: int,
    watch: Watch,
) -> tuple[list[list[int]] | None, int]: ...
def extend_action(
    boundary: NDArray[np.int32], steps: NDArray[np.int32], images: NDArray[np.uint8], watch: Watch
) -> None: ...
