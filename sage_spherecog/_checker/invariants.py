"""Witnesses that reduced homology, or the fundamental group, is not trivial."""

from collections import Counter, defaultdict
from functools import cache
from typing import Any, TypeAlias

from .complexes import Complex
from .witness import Cell, Node, as_cell, as_integer, as_list, field, require

Permutation: TypeAlias = tuple[int, ...]


def check_homology_of_sphere(K: Complex, node: Node) -> None:
    below_top = as_integer(field(node, "degree")) < K.dimension
    require(below_top, "a sphere has homology in its own dimension")
    check_homology(K, node)


def check_homology(K: Complex, node: Node) -> None:
    """A cycle on which some cocycle is not zero is no boundary. The modulus need not be prime."""
    modulus, degree = as_integer(field(node, "prime")), as_integer(field(node, "degree"))
    require(modulus >= 2, "the prime is less than 2")
    require(degree >= 0, "the degree is negative")
    cycle = _chain(K, field(node, "cycle"), degree)
    cocycle = _chain(K, field(node, "cocycle"), degree)

    boundary = Counter[Cell]()
    for cell, coefficient in cycle.items():
        for i, face in enumerate(K.boundary(cell)):
            boundary[face] += (-1) ** i * coefficient
    for face, coefficient in boundary.items():
        require(coefficient % modulus == 0, "the boundary of the cycle is not zero at {}", face)

    for coface in {coface for cell in cocycle for coface in K.cofaces(cell)}:
        value = sum((-1) ** i * cocycle[face] for i, face in enumerate(K.boundary(coface)))
        require(value % modulus == 0, "the coboundary of the cocycle is not zero at {}", coface)

    pairing = sum(coefficient * cocycle[cell] for cell, coefficient in cycle.items())
    require(pairing % modulus != 0, "the cocycle is zero on the cycle")


def _chain(K: Complex, terms: Any, degree: int) -> Counter[Cell]:
    chain = Counter[Cell]()
    for term in as_list(terms):
        face, coefficient = as_list(term, 2)
        chain[K.read(face, degree)] += as_integer(coefficient)
    return chain


def check_action_on_sphere(K: Complex, node: Node) -> None:
    require(K.dimension >= 2, "a sphere of dimension less than 2 is not simply connected")
    check_action(K, node)


def check_action(K: Complex, node: Node) -> None:
    """The permutations on the edges describe a covering, and some loop does not lift to loops.

    An edge's permutation takes the sheets over its first vertex to those over its second.
    """
    degree = as_integer(field(node, "degree"))
    permutations = list(map(as_cell, as_list(field(node, "permutations"))))
    require(permutations, "the action has no permutation")
    for images in permutations:
        valid = len(images) == degree and sorted(images) == list(range(degree))
        require(valid, "the action has a map that is not a permutation of its sheets")
    identity = tuple(range(degree))

    listed: dict[Cell, Permutation] = {}
    for entry in as_list(field(node, "edges")):
        name, index = as_list(entry, 2)
        edge = K.read(name, 1)
        require(edge not in listed, "the edge {} has two permutations", edge)
        require(0 <= as_integer(index) < len(permutations), "the edge {} has no permutation", edge)
        listed[edge] = permutations[index]

    @cache
    def follow(first: Permutation, second: Permutation) -> Permutation:
        return tuple(second[sheet] for sheet in first)

    for triangle in {triangle for edge in listed for triangle in K.cofaces(edge)}:
        bc, ac, ab = (listed.get(edge, identity) for edge in K.boundary(triangle))
        require(follow(ab, bc) == ac, "the permutations round {} do not cancel", triangle)

    inverse = {p: tuple(sorted(identity, key=p.__getitem__)) for p in [identity, *permutations]}
    arrows = defaultdict(list)
    for edge in K.cells(1):
        head, tail = K.boundary(edge)
        permutation = listed.get(edge, identity)
        arrows[tail].append((head, permutation))
        arrows[head].append((tail, inverse[permutation]))

    # Carry the sheets from a base point to every vertex, until two paths disagree.
    carried: dict[Cell, Permutation] = {}
    for base in arrows:
        if base in carried:
            continue
        carried[base], queue = identity, [base]
        for vertex in queue:
            for neighbour, permutation in arrows[vertex]:
                arriving = follow(carried[vertex], permutation)
                if neighbour not in carried:
                    carried[neighbour] = arriving
                    queue.append(neighbour)
                elif carried[neighbour] != arriving:
                    return
    require(False, "every loop acts trivially")
