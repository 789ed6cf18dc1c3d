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
def lift_chain(
    boundary: NDArray[np.int32],
    steps: NDArray[np.int32],
    cells_below: int,
    chain: dict[int, int],
    modulus: int,
    watch: Watch,
) -> tuple[dict[int, int], list[int]]: ...
def lift_cochain(
    boundary: NDArray[np.int32],
    steps: NDArray[np.int32],
    cells_below: int,
    cochain: dict[int, int],
    modulus: int,
    watch: Watch,
) -> dict[int, int]: ...
