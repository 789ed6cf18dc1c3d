"""Glue a triangulated disk along a closed walk, which may run over an edge many times."""

Triangle = tuple[int, int, int]


def _arcs(walk: list[int]) -> list[list[int]]:
    """Cut the closed walk into arcs, each as long as it can be without repeating a vertex."""
    arcs, seen = [[walk[0]]], {walk[0]}
    for vertex in [*walk[1:], walk[0]]:
        if vertex in seen:
            arcs.append([arcs[-1][-1]])
            seen = set(arcs[-1])
        arcs[-1].append(vertex)
        seen.add(vertex)
    return arcs


def disk(walk: list[int], first_new: int) -> tuple[list[Triangle], int]:
    """Return the triangles of the disk, and the number of its inner vertices.

    Each arc of the walk is coned to an inner vertex of its own, from ``first_new`` on. No arc
    repeats a vertex, so no two edges or triangles are identified but those on the walk. The inner
    vertices form a polygon, which is filled by a fan.
    """
    if len(set(walk)) == len(walk):
        return [(first_new, walk[i - 1], walk[i]) for i in range(len(walk))], 1
    arcs = min((_arcs(walk[i:] + walk[:i]) for i in range(min(len(walk), 9))), key=len)
    if len(arcs) < 3:
        arcs = [[walk[i - 1], walk[i]] for i in range(len(walk))]
    inner = range(first_new, first_new + len(arcs))
    triangles = [(inner[0], inner[i - 1], inner[i]) for i in range(2, len(arcs))]
    for i, arc in enumerate(arcs):
        triangles.append((inner[i - 1], inner[i], arc[0]))
        triangles += [(inner[i], arc[j - 1], arc[j]) for j in range(1, len(arc))]
    return triangles, len(arcs)
