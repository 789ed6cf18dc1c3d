import numpy as np
from numpy.typing import NDArray

from .watch import Watch

def projective_action(
    generators: int,
    relators: list[list[int]],
    plus: NDArray[np.uint8],
    times: NDArray[np.uint8],
    start: int,
    work: int,
    watch: Watch,
) -> tuple[list[list[int]] | None, int, int]: ...
