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
def wander(
    table: bytes,
    seed: int,
    vertices: int,
    rate: int,
    ceiling: int,
    period: int,
    samples: int,
    largest: int,
    last: int,
    watch: Watch,
) -> tuple[list[tuple[bytes, int]], bytes, Any]: ...
