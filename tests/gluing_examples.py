"""Gluings for tests, and a way to ask about them."""

from itertools import combinations

import pytest
from sage.topology.delta_complex import DeltaComplex

from sage_spherecog import Certificate, PackedComplex
from sage_spherecog._complexes.gluing import Gluing, facet_join
from sage_spherecog._runtime.sage import Unknown

signature = PackedComplex.from_signature


def proved(question, K, **options):
    """Return the answer, once its certificate has been verified after a trip through JSON."""
    answer, why = question(K, certificate=True, seed=1, **options)
    assert answer is not Unknown, why
    assumed = options.get("assume_manifold", False)
    assert Certificate.from_json(why.to_json()).refusal(K, assume_manifold=assumed) is None
    assert "damaged" not in repr(why)
    return answer


def delta(facets, same=None):
    """Return a simplicial complex as a Delta-complex, with vertices identified as in ``same``."""
    same = same or {}
    faces = {f for facet in facets for k in range(len(facet)) for f in combinations(facet, k + 1)}
    levels = [sorted(f for f in faces if len(f) == k + 1) for k in range(max(map(len, faces)))]
    levels[0] = [f for f in levels[0] if f[0] not in same]
    number = {face: i for level in levels for i, face in enumerate(level)}
    number.update({(v,): number[(w,)] for v, w in same.items()})
    return DeltaComplex(
        [
            [tuple(number[f[:i] + f[i + 1 :]] for i in range(len(f)) if k) for f in level]
            for k, level in enumerate(levels)
        ]
    )


def simplex_boundary(dimension, first=0):
    return list(combinations(range(first, first + dimension + 2), dimension + 1))


def random_gluing(rng, dimension, size, closed=True):
    slots = [(s, f) for s in range(size) for f in range(dimension + 1)]
    rng.shuffle(slots)
    joins = []
    for (s, f), (t, g) in zip(slots[::2], slots[1::2], strict=False):
        image = [corner for corner in range(dimension + 1) if corner != g]
        rng.shuffle(image)
        if closed or rng.random() < 0.6:
            joins.append(facet_join(s, f, t, [*image[:f], g, *image[f:]]))
    return Gluing((dimension + 1,) * size, tuple(joins))


def in_regina(gluing):
    regina = pytest.importorskip("regina")
    d = gluing.dimension
    triangulation = getattr(regina, f"Triangulation{d}")()
    triangulation.newSimplices(len(gluing.sizes))
    for s, t, image in gluing.joins:
        (missing,) = set(range(d + 1)) - set(image)
        permutation = getattr(regina, f"Perm{d + 1}")([missing if i < 0 else i for i in image])
        triangulation.simplex(s).join(image.index(-1), triangulation.simplex(t), permutation)
    return triangulation
