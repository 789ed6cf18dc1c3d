"""Witnesses that reduced homology, or the fundamental group, is not trivial."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.checker import incidence
from .complexes import Complex
from .witness import Node, Refusal, as_integer, as_rows, as_terms, field, require

# Below this modulus no sum or product overflows 64 bits. From it on, Python's integers are used.
_LARGE_MODULUS = 2**31


def check_homology_of_sphere(K: Complex, node: Node) -> None:
    below_top = as_integer(field(node, "degree")) < K.dimension
    require(below_top, "a sphere has homology in its own dimension")
    check_homology(K, node)


def check_homology(K: Complex, node: Node) -> None:
    """A cycle on which some cocycle is not zero is no boundary. The modulus need not be prime."""
    modulus, k = as_integer(field(node, "prime")), as_integer(field(node, "degree"))
    require(modulus >= 2, "the prime is less than 2")
    require(0 <= k <= K.dimension, "the degree is negative, or more than the dimension")
    cycle = _chain(K, field(node, "cycle"), k, modulus)
    cocycle = _chain(K, field(node, "cocycle"), k, modulus)
    signs = np.array([(-1) ** i for i in range(k + 2)], cycle.dtype)

    support = cycle.nonzero()[0]
    boundary = np.zeros(K.count(k - 1), cycle.dtype)
    np.add.at(boundary, K.table(k)[support], cycle[support, np.newaxis] * signs[:-1])
    _require_zero(K, k - 1, boundary % modulus, "the boundary of the cycle")
    if k < K.dimension:
        coboundary = cocycle[K.table(k + 1)] @ signs
        _require_zero(K, k + 1, coboundary % modulus, "the coboundary of the cocycle")
    require((cycle * cocycle % modulus).sum() % modulus, "the cocycle is zero on the cycle")


def _chain(K: Complex, terms: Any, k: int, modulus: int) -> NDArray[Any]:
    """Return the coefficient of each k-cell."""
    cells, values = as_terms(terms)
    chain = np.zeros(K.count(k), np.int64 if modulus < _LARGE_MODULUS else object)
    np.add.at(chain, K.numbers(k, cells), np.array([x % modulus for x in values], chain.dtype))
    return chain % modulus


def _require_zero(K: Complex, k: int, chain: NDArray[Any], what: str) -> None:
    if np.count_nonzero(chain):
        raise Refusal(what + " is not zero at {}", K.name(k, chain.argmax()))


def check_action_on_sphere(K: Complex, node: Node) -> None:
    require(K.dimension >= 2, "a sphere of dimension less than 2 is not simply connected")
    check_action(K, node)


def check_action(K: Complex, node: Node) -> None:
    """The permutations on the edges describe a covering, and some loop does not lift to loops.

    An edge's permutation takes the sheets over its first vertex to those over its second.
    """
    degree, permutations = as_integer(field(node, "degree")), as_rows(field(node, "permutations"))
    require(len(permutations), "the action has no permutation")
    identity = np.arange(permutations.shape[1], dtype=np.int32)
    valid = len(identity) == degree and (np.sort(permutations) == identity).all()
    require(valid, "the action has a map that is not a permutation of its sheets")
    require(K.dimension >= 1, "every loop acts trivially")

    names, chosen = as_terms(field(node, "edges"))
    edges = K.numbers(1, names)
    if len(edges) and (times := np.bincount(edges)).max() > 1:
        raise Refusal("the edge {} has two permutations", K.name(1, times.argmax()))
    in_range = min(chosen, default=0) >= 0 and max(chosen, default=0) < len(permutations)
    require(in_range, "an edge has no permutation")
    K.require_room(8 * degree * (K.count(1) + K.span), "a permutation for each edge")
    sheets = np.tile(identity, (K.count(1), 1))
    sheets[edges] = permutations[chosen]

    if K.dimension >= 2 and (triangle := incidence.open_triangle(K.table(2), sheets, K.watch)) >= 0:
        raise Refusal("the permutations round {} do not cancel", K.name(2, triangle))
    joined = incidence.joins_sheets(K.vertex_rows(1), K.span, sheets, K.watch)
    require(joined, "every loop acts trivially")
