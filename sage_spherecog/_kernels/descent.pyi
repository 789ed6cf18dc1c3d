from typing import Any

from .watch import Watch

def heat_and_cool(
    table: bytes,
    seed: int,
    new_vertices: int,
    excess: int,
    trials: int,
    lost_vertices: int,
    canonical_up_to: int,
    watch: Watch,
) -> tuple[bytes, bytes, list[Any], int]: ...
