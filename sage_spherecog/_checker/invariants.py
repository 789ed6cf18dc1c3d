"""Witnesses that reduced homology, or the fundamental group, is not trivial."""

from typing import Any

import numpy as np

from .._kernels.checker import incidence
from .complexes import Complex
from .witness import Node, Refusal, as_integer, as_rows, as_terms, field, require


def check_homology_of_sphere(K: Complex, node: Node) -> None:
    below_top = as_integer(field(node, "degree")) < K.dimension
    require(below_top, "a sphere has homology in its own dimension")
    check_homology(K, node)


def check_homology(K: Complex, node: Node) -> None:
    """A cycle on which some cocycle is not zero is no boundary. The modulus need not be prime."""
    modulus, k = as_integer(field(node, "prime")), as_integer(field(node, "degree"))
    require(modulus >= 2, "the prime is less than 2")
    require(0 <= k <= K.dimension, "the degree is negative, or more than the dimension")
    cycle, cocycle = _chain(K, field(node, "cycle"), k), _chain(K, field(node, "cocycle"), k)
    for face, value in incidence.boundary_of(K.table(k), cycle, K.watch).items():
        if value % modulus:
            raise Refusal("the boundary of the cycle is not zero at {}", K.name(k - 1, face))
    if k < K.dimension:
        coboundary = incidence.coboundary_of(K.table(k + 1), len(K.names(k)), cocycle, K.watch)
        for cell, value in coboundary.items():
            if value % modulus:
                reason = "the coboundary of the cocycle is not zero at {}"
                raise Refusal(reason, K.name(k + 1, cell))
    pairing = sum([value * cocycle.get(cell, 0) for cell, value in cycle.items()])
    require(pairing % modulus, "the cocycle is zero on the cycle")


def _chain(K: Complex, terms: Any, k: int) -> dict[int, int]:
    """Return the coefficients by the numbers of the k-cells."""
    names, values = as_terms(terms)
    chain: dict[int, int] = {}
    for cell, value in zip(K.numbers(k, names).tolist(), values, strict=True):
        chain[cell] = chain.get(cell, 0) + value
    return chain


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
