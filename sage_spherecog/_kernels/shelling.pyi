from .._runtime.types import IntArray
from .watch import Watch

def room_for(count: int, width: int, vertex_count: int) -> int: ...
def shell(
    facets: IntArray, neighbours: IntArray, vertex_count: int, seed: int, work: int, watch: Watch
) -> tuple[IntArray, int]: ...
def find_pinch(
    facets: IntArray, neighbours: IntArray, vertex_count: int, order: IntArray, watch: Watch
) -> tuple[list[int], int, int] | None: ...
