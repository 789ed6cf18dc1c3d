import numpy as np
from numpy.typing import NDArray

from .._runtime.types import IntArray
from .watch import Watch

LARGEST_ENTRY: int

class OutOfRoom(Exception): ...

def cancel_units(
    entries: NDArray[np.int64],
    height: int,
    width: int,
    work: float,
    capacity: int,
    logging: bool,
    watch: Watch,
) -> tuple[IntArray, NDArray[np.int64], IntArray, IntArray] | None: ...
def extend(
    log: IntArray, chain: dict[int, int], size: int, modulus: int, watch: Watch
) -> dict[int, int]: ...
