from .._runtime.types import IntArray
from .watch import Watch

def shell(
    facets: IntArray, neighbours: IntArray, vertex_count: int, seed: int, work: int, watch: Watch
) -> IntArray | None: ...
