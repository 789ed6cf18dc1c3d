import numpy as np
from numpy.typing import NDArray

from .watch import Watch

class Sweeper:
    def __init__(
        self, facets: NDArray[np.uint32], symmetries: NDArray[np.uint32], allowed: int, watch: Watch
    ) -> None: ...
    def sweep(self, start: int, length: int) -> tuple[list[int], int]: ...
    def facet_with_collapsible_complement(self) -> int | None: ...
