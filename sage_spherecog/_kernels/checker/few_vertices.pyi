import numpy as np
from numpy.typing import NDArray

from ..watch import Watch

def even_minus_odd(faces: NDArray[np.uint32], vertices: int, watch: Watch) -> int: ...
def is_matched(faces: NDArray[np.uint32], vertices: int) -> bool: ...

class Tour:
    def __init__(
        self,
        facets: NDArray[np.uint32],
        permutations: list[list[int]],
        vertices: int,
        exceptions: list[int],
        watch: Watch,
    ) -> None: ...
    def open_face(self, head: int, head_vertices: int) -> int: ...
