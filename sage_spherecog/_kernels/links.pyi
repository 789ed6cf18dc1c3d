import numpy as np
from numpy.typing import NDArray

from .._runtime.types import IntArray
from .watch import Watch

class LinkSheller:
    def __init__(
        self,
        facets: IntArray,
        neighbours: IntArray,
        start: NDArray[np.int64],
        members: IntArray,
        watch: Watch,
    ) -> None: ...
    def shell(
        self,
        vertices: IntArray,
        seed: int,
        work_per_facet: int,
        orders: IntArray,
        shelled: NDArray[np.uint8],
    ) -> None: ...
