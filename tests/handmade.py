"""Small complexes, and certificates for them that are made without the search."""

import json
from itertools import combinations, product

from sage_spherecog import Certificate


def simplex_boundary(dimension, first=0):
    return [list(f) for f in combinations(range(first, first + dimension + 2), dimension + 1)]


def cross_polytope(dimension):
    """In this order the facets are a shelling."""
    return [list(f) for f in product(*((2 * i, 2 * i + 1) for i in range(dimension + 1)))]


def polygon(n):
    return [sorted([i, (i + 1) % n]) for i in range(n)]


def vertex_count(facets):
    return len(set().union(*facets))


def join(first, second):
    shift = vertex_count(first)
    return [[*a, *(v + shift for v in b)] for a in first for b in second]


def suspension(facets):
    return join(facets, [[0], [1]])


def link(facets, face):
    return [[v for v in facet if v not in face] for facet in facets if set(face) <= set(facet)]


def digits(text):
    return [sorted(int(digit, 36) for digit in word) for word in text.split()]


TORUS = [sorted([i, (i + a) % 7, (i + 3) % 7]) for i in range(7) for a in (1, 2)]
PROJECTIVE_PLANE = digits("012 023 034 045 015 124 235 134 245 135")
MOEBIUS_STRIP = [sorted((i + k) % 5 for k in range(3)) for i in range(5)]
DUNCE_HAT = digits("024 124 134 013 023 237 127 017 067 016 126 256 025 045 345 357 567")


def morse_steps(facets, critical_first=()):
    """Collapse while that is possible, and else remove a face of the top dimension."""
    left = {face for f in facets for k in range(len(f)) for face in combinations(sorted(f), k + 1)}
    above = {face: set() for face in left}
    for face in left:
        for ridge in combinations(face, len(face) - 1):
            above.setdefault(ridge, set()).add(face)
    steps, forced = [], [tuple(face) for face in critical_first]
    while left:
        top = max(map(len, left))
        free = [face for face in left if len(face) == top - 1 and len(above[face]) == 1]
        if forced and len(forced[0]) == top:
            step = [forced.pop(0)]
        elif free:
            step = [min(free), *above[min(free)]]
        else:
            step = [min(face for face in left if len(face) == top)]
        for face in step:
            left.remove(face)
            for ridge in combinations(face, len(face) - 1):
                above[ridge].remove(face)
        steps.append([list(face) for face in step])
    return steps


def morse(facets, steps=None):
    steps = morse_steps(facets) if steps is None else steps
    vector = [0] * max(map(len, facets))
    for step in steps:
        if len(step) == 1:
            vector[len(step[0]) - 1] += 1
    return {"rule": "morse", "vector": vector, "steps": steps}


def shelling(order):
    return {"rule": "shelling", "order": order}


def shelled_links(facets, vertices):
    return [{"face": [v], "proof": shelling(link(facets, [v]))} for v in vertices]


def fields(facets, claim, answer, proof, **changes):
    return {
        "format": "sage-spherecog certificate",
        "version": 1,
        "claim": claim,
        "answer": answer,
        "dimension": max(map(len, facets)) - 1,
        "vertices": list(range(vertex_count(facets))),
        "proof": proof,
        "links": [],
        "assumed": False,
        "report": None,
        **changes,
    }


def certificate(facets, claim, answer, proof, **changes):
    return Certificate.from_json(json.dumps(fields(facets, claim, answer, proof, **changes)))
