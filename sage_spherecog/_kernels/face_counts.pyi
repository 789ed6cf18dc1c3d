import numpy as np
from numpy.typing import NDArray

from .watch import Watch

def count_faces(facets: NDArray[np.uint32], vertex_count: int, watch: Watch) -> list[int]: ...
