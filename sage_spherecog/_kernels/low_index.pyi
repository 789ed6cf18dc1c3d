from .watch import Watch

def transitive_action(
    generators: int, relators: list[list[int]], bound: int, work: int, watch: Watch
) -> tuple[list[list[int]] | None, int]: ...
