from collections.abc import Callable
from enum import IntEnum

from ..._runtime.types import IntArray
from ..watch import Watch

class Fault(IntEnum):
    NONE = 0
    MALFORMED = 1
    REPEATED_VERTEX = 2
    WRONG_LINK = 3
    ALREADY_A_FACE = 4
    NO_EDGE = 5
    LINK_CONDITION = 6

class Moving:
    def __init__(
        self, blocks: list[IntArray], span: int, watch: Watch, require_room: Callable[[int], None]
    ) -> None: ...
    def facets(self) -> IntArray: ...
    def play(self, moves: IntArray) -> tuple[Fault, int]: ...
