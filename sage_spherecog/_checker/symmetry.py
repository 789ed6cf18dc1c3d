"""An automorphism maps the link of a face onto the link of its image."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .._kernels.checker.rows import sorted_rows
from .._runtime.types import IntArray
from .complexes import Complex
from .simplicial import Simplicial, as_simplicial
from .witness import Cell, Node, Refusal, as_rows, field, require


def check_symmetry(whole: Complex, node: Node, is_known: Callable[[Cell], bool]) -> Iterable[Cell]:
    """Return the vertices that the permutations reach from those whose links are known."""
    K = as_simplicial(whole)
    permutations = automorphisms(K, field(node, "permutations")).tolist()
    reached = [v for v in K.vertex_indices().tolist() if is_known((v,))]
    seen = set(reached)
    for vertex in reached:
        for images in permutations:
            if images[vertex] not in seen:
                seen.add(images[vertex])
                reached.append(images[vertex])
    return [(vertex,) for vertex in reached]


def automorphisms(K: Simplicial, value: Any) -> IntArray:
    """Read lists of the images of 0, 1, ..., and test them. Each leaves an apex where it is."""
    require(K.is_pure(), "the complex is not pure")
    given, count = as_rows(value), K.span - (K.apex is not None)
    for listed in given:
        is_permutation = np.array_equal(np.sort(listed), np.arange(count))
        require(is_permutation, "a symmetry is not a permutation of the vertices")
    permutations = np.tile(np.arange(K.span, dtype=np.int32), (len(given), 1))
    for images, listed in zip(permutations, given, strict=True):
        images[:count] = listed
        K.require_room(3 * K.blocks[0].nbytes, "testing a symmetry")
        found = K.find(K.dimension, sorted_rows(images.take(K.blocks[0]), K.watch))
        if found.min() < 0:
            facet = K.name(K.dimension, found.argmin())
            raise Refusal("a symmetry does not map the facet {} to a facet", facet)
    return permutations
