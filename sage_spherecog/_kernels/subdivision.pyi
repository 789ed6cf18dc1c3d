from .._runtime.types import IntArray
from .watch import Watch

def subdivide(
    sizes: IntArray, joins: IntArray, watch: Watch
) -> tuple[list[IntArray], list[IntArray]]: ...
