"""Automorphisms of a simplicial complex. A table of them has the images of one in each row."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._kernels import packing
from .._kernels.watch import Watch
from .._runtime import limits
from .._runtime.types import IntArray
from .packed import PackedComplex

_WANTED = "symmetry must be a permutation group on the vertices, or a list of dictionaries"


def automorphisms(symmetry: Any, packed: PackedComplex, watch: Watch) -> IntArray | None:
    """Return the table for the user's ``symmetry``, or ``None`` if that moves no vertex."""
    if symmetry is None:
        return None
    moves = [moved for moved in map(_moved, _generators(symmetry)) if moved]
    if not moves:
        return None
    if packed._gluing is not None:
        raise ValueError("symmetry= needs a simplicial complex, and this is a gluing of simplices")
    number = {label: i for i, label in enumerate(packed._labels)}
    table = np.tile(np.arange(len(number), dtype=np.int32), (len(moves), 1))
    for images, moved in zip(table, moves, strict=True):
        watch.check()
        try:
            images[[number[v] for v in moved]] = [number[v] for v in moved.values()]
        except KeyError as error:
            raise ValueError(
                f"a permutation in symmetry= moves {error.args[0]!r}, which is not a vertex"
            ) from None
        except TypeError as error:
            raise TypeError(f"an image in symmetry= is not a vertex: {error}") from None
        if (times := np.bincount(images)).max() > 1:
            raise ValueError(
                "a dictionary in symmetry= is not a permutation: two vertices go to "
                f"{packed._labels[int(times.argmax())]!r} (one that is not a key stays fixed)"
            )
        _require_automorphism(images, packed, watch)
    return table


def orbits(table: IntArray) -> IntArray:
    """Return for each vertex the least one in its orbit."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    count = table.shape[1]
    arrows = np.tile(np.arange(count), len(table)), table.ravel()
    graph = coo_matrix((np.ones(table.size, np.bool_), arrows), shape=(count, count))
    orbit = connected_components(graph, directed=False)[1]
    least: IntArray = np.unique(orbit, return_index=True)[1].astype(np.int32)[orbit]
    return least


def with_products(table: IntArray, most: int) -> tuple[IntArray, list[list[int]]]:
    """Append products of the rows until they form a group or are ``most``.

    Also return for each new row the pair ``i, j`` for which it is row ``i`` after row ``j``.
    """
    rows, factors = list(table), []
    seen = {row.tobytes() for row in (*rows, np.arange(table.shape[1], dtype=np.int32))}
    for j, row in enumerate(rows):
        for i, product in enumerate(table[:, row]):
            if len(rows) < most and product.tobytes() not in seen:
                seen.add(product.tobytes())
                rows.append(product)
                factors.append([i, j])
    return np.array(rows), factors


def _generators(symmetry: Any) -> list[Any]:
    if hasattr(symmetry, "gens") and hasattr(symmetry, "domain"):
        return list(symmetry.gens())
    if isinstance(symmetry, Mapping) or hasattr(symmetry, "cycle_tuples"):
        return [symmetry]
    if isinstance(symmetry, str) or not isinstance(symmetry, Iterable) or hasattr(symmetry, "gens"):
        raise TypeError(f"{_WANTED}, not an object of type {type(symmetry).__name__}")
    return list(symmetry)


def _moved(permutation: Any) -> dict[Hashable, Hashable]:
    """Return the image of each point that a dictionary or one of Sage's permutations moves."""
    if hasattr(permutation, "cycle_tuples"):
        cycles = permutation.cycle_tuples()
        permutation = {cycle[i - 1]: v for cycle in cycles for i, v in enumerate(cycle)}
    if not isinstance(permutation, Mapping):
        raise TypeError(f"{_WANTED}, but it holds an object of type {type(permutation).__name__}")
    return {v: image for v, image in permutation.items() if v != image}


def _require_automorphism(images: IntArray, packed: PackedComplex, watch: Watch) -> None:
    for block in packed._blocks:
        limits.require(2 * block.nbytes, "testing a symmetry")
        mapped = packing.canonical_block(packing.renumber(block, images, watch), len(images), watch)
        if not np.array_equal(mapped, block):
            # Both are sorted, so where they first differ the lesser row is missing in the other.
            place = int((mapped != block).any(axis=1).argmax())
            stray = mapped[place].tolist() < block[place].tolist()
            image = mapped[place] if stray else block[place]
            before, after = packed._name(np.array([np.argsort(images)[image], image]))
            raise ValueError(
                f"a permutation in symmetry= is no automorphism: it maps {list(before)} to "
                f"{list(after)}, but only the {'first' if stray else 'second'} is a facet"
            )
