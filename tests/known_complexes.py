"""Random complexes whose answers follow from the way they were built."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, filterfalse, permutations

import handmade as h


@dataclass(frozen=True)
class Known:
    """Facets on the vertices 0, 1, ..., and what the complex is."""

    facets: list
    sphere: bool = False
    ball: bool = False
    closed: bool = False  # a combinatorial manifold without boundary
    bordered: bool = False  # a combinatorial manifold, with or without boundary

    @property
    def dimension(self):
        return max(map(len, self.facets)) - 1

    @property
    def fresh(self):
        return h.vertex_count(self.facets)

    def with_facets(self, facets):
        return replace(self, facets=compact(facets))


def compact(facets):
    number = {v: i for i, v in enumerate(sorted(set().union(*facets)))}
    return [sorted(map(number.get, facet)) for facet in facets]


def sphere(facets):
    return Known(facets, sphere=True, closed=True, bordered=True)


def ball(facets):
    return Known(facets, ball=True, closed=len(facets[0]) == 1, bordered=True)


def manifold(facets):
    return Known(facets, closed=True, bordered=True)


@cache
def lens_space(p, q):
    """Return L(p, q): the join of two polygons, subdivided, modulo a free rotation."""
    n = 2 * p

    def orbit(face):
        return min(
            tuple(sorted((v + 2 * k) % n if v < n else n + (v + 2 * k * q) % n for v in face))
            for k in range(p)
        )

    flags = (
        [orbit(order[: k + 1]) for k in range(4)]
        for facet in h.join(h.polygon(n), h.polygon(n))
        if facet[0] < 2
        for order in permutations(facet)
    )
    return manifold([list(facet) for facet in sorted(set(map(tuple, compact(list(flags)))))])


def product(first, second):
    """Triangulate each product of simplices by staircases."""
    facets = []
    for a in first:
        for b in second:
            for downs in combinations(range(len(a) + len(b) - 2), len(a) - 1):
                i = j = 0
                path = [(a[0], b[0])]
                for step in range(len(a) + len(b) - 2):
                    i, j = (i + 1, j) if step in downs else (i, j + 1)
                    path.append((a[i], b[j]))
                facets.append(path)
    return compact(facets)


def join(first, second):
    """Each factor is a link in the join, which is a manifold only if it is a sphere or a ball."""
    facets = h.join(first.facets, second.facets)
    if first.sphere and second.sphere:
        return sphere(facets)
    if (first.sphere or first.ball) and (second.sphere or second.ball):
        return ball(facets)
    return Known(facets)


def connected_sum(first, second, random):
    """Glue two closed manifolds. No summand here is a homotopy sphere, unless it is a sphere."""
    hole, other = random.choice(first.facets), random.choice(second.facets)
    image = dict(zip(other, random.sample(hole, len(hole)), strict=True))
    shift = first.fresh
    facets = [f for f in first.facets if f != hole]
    facets += [[image.get(v, v + shift) for v in f] for f in second.facets if f != other]
    return (sphere if first.sphere and second.sphere else manifold)(compact(facets))


def stellar(facets, face, new):
    lies_in = set(face).issubset
    star, rest = filter(lies_in, facets), list(filterfalse(lies_in, facets))
    return rest + [[*(v for v in f if v != omitted), new] for f in star for omitted in face]


def stacked_sphere(dimension, vertices, random):
    facets = h.simplex_boundary(dimension)
    for new in range(dimension + 2, vertices):
        facets = stellar(facets, random.choice(facets), new)
    return facets


def subdivided(K, random):
    facet = random.choice(K.facets)
    face = random.sample(facet, random.randint(1, len(facet)))
    return K.with_facets(stellar(K.facets, face, K.fresh))


def moved(K, random):
    """Make those of some random bistellar moves that are proper."""
    facets = [set(facet) for facet in K.facets]
    for _ in range(6):
        facet = sorted(random.choice(facets))
        old = set(random.sample(facet, random.randint(1, len(facet))))
        star = list(filter(old.issubset, facets))
        new = set().union(*star) - old
        is_boundary = len(star) == len(new) and all(len(f - old) == len(new) - 1 for f in star)
        if is_boundary and not any(new <= f for f in facets):
            facets = [f for f in facets if f not in star] + [new | old - {v} for v in sorted(old)]
    return K.with_facets(facets)


def relabelled(K, random):
    image = random.sample(range(K.fresh), K.fresh)
    return replace(K, facets=sorted(sorted([image[v] for v in f]) for f in K.facets))


def pinched(K, random):
    """Identify two vertices with disjoint stars, so that the link there is disconnected."""
    if K.dimension < 1 or not K.bordered:
        return K
    facets, tip = K.facets, random.choice(K.facets)
    start = tip[0]
    # Stack a tower on a facet, until its top is three edges from where it began.
    for new in range(K.fresh, K.fresh + 2 * len(tip) + 1):
        facets, tip = stellar(facets, tip, new), [*tip[1:], new]
    return Known(compact([[start if v == tip[-1] else v for v in f] for f in facets]))


def punctured(K, random):
    """A closed manifold less a facet is a ball exactly when the manifold is a sphere."""
    if K.dimension < 1 or not K.closed:
        return K
    hole = random.choice(K.facets)
    return Known([f for f in K.facets if f != hole], ball=K.sphere, bordered=True)


def with_fin(K, random):
    """Put a ridge into three facets."""
    if K.dimension < 1 or not K.closed:
        return K
    return Known([*K.facets, [*random.choice(K.facets)[1:], K.fresh]])


def with_whisker(K, random):
    return K if K.dimension < 2 else Known([*K.facets, [random.randrange(K.fresh), K.fresh]])


def beside_a_sphere(K, random):
    if K.dimension < 1:
        return K
    facets = K.facets + h.simplex_boundary(K.dimension, first=K.fresh)
    return Known(facets, closed=K.closed, bordered=K.bordered)


def closed_manifold(dimension, random):
    """Return a small sphere, or a closed manifold without the homology of one."""
    choice = random.randrange(6)
    if dimension == 1:
        return sphere(h.polygon(random.randint(3, 7)))
    if choice == 0 and dimension >= 2:
        low = random.randint(1, dimension // 2) if dimension <= 4 else 1
        return manifold(product(h.simplex_boundary(low), h.simplex_boundary(dimension - low)))
    if choice == 1 and dimension == 2:
        return manifold(random.choice([h.TORUS, h.PROJECTIVE_PLANE]))
    if choice == 1 and dimension == 3:
        return lens_space(*random.choice([(2, 1), (3, 1), (5, 2)]))
    if choice == 1 and dimension == 4:
        return manifold(product(h.PROJECTIVE_PLANE, h.simplex_boundary(2)))
    if choice == 2 and dimension <= 5:
        return sphere(h.cross_polytope(dimension))
    return sphere(h.simplex_boundary(dimension))


def _start(dimension, random):
    choice = random.randrange(8)
    if choice == 0:
        return ball([list(range(dimension + 1))])
    if dimension == 0:
        return manifold([[0], [1], [2]]) if choice == 1 else sphere([[0], [1]])
    if choice <= 3:
        low = random.choice([0, random.randrange(dimension)])
        first, second = _start(low, random), _start(dimension - 1 - low, random)
        if len(first.facets) * len(second.facets) <= 400:
            return join(first, second)
    K = closed_manifold(dimension, random)
    return connected_sum(K, closed_manifold(dimension, random), random) if choice == 4 else K


_KEEPING = [subdivided, subdivided, moved, moved]
_SPOILING = [pinched, punctured, punctured, with_fin, with_whisker, beside_a_sphere]


def known_complex(dimension, random):
    """Return a complex of this dimension, drawn with ``random``, a ``random.Random``."""
    if dimension >= 2 and random.randrange(8) == 0:
        K = join(known_complex(dimension - 1, random), sphere([[0], [1]]))
    else:
        K = _start(dimension, random)
    changes = [random.choice(_KEEPING) for _ in range(random.randrange(5))]
    if random.randrange(3) == 0:
        changes.insert(random.randint(0, len(changes)), random.choice(_SPOILING))
    for change in changes:
        K = change(K, random)
    return relabelled(K, random)
