"""Give a matching one critical vertex in each component.

A Morse round may take a bridge as a critical edge. The edges matched with vertices are then no
spanning tree, and the critical edges are too many to be the generators of the fundamental group.
"""

import numpy as np

from ..._kernels.watch import Watch
from ..morse.matching import Matching


def rooted(matching: Matching, watch: Watch) -> Matching:
    """Return ``matching`` with its two lowest levels redone along a spanning forest, if need be."""
    faces = matching.faces
    if faces.dimension < 1 or matching.vector[0] == 1:
        return matching
    edges = matching.steps[1][:, 0]
    around: list[list[tuple[int, int]]] = [[] for _ in range(faces.f_vector[0])]
    for edge, (a, b) in zip(edges.tolist(), faces.boundary[1][edges].tolist(), strict=True):
        watch.check()
        around[a].append((edge, b))
        around[b].append((edge, a))

    reached, roots, forest = set(), [], []
    for root in range(len(around)):
        if root in reached:
            continue
        reached.add(root)
        roots.append((root, -1))
        queue = [root]
        for vertex in queue:
            watch.check()
            for edge, neighbour in around[vertex]:
                if neighbour not in reached:
                    reached.add(neighbour)
                    queue.append(neighbour)
                    forest.append((edge, neighbour))

    in_forest = {edge for edge, _ in forest}
    critical = [(edge, -1) for edge in edges.tolist() if edge not in in_forest]
    levels = [
        np.array(steps, np.int32).reshape(-1, 2) for steps in (roots, critical + forest[::-1])
    ]
    vector = (len(roots), len(critical), *matching.vector[2:])
    return Matching(faces, vector, [*levels, *matching.steps[2:]])
