"""Trials of signatures, of the descent on gluings, and of proofs about two complexes."""

from gluing_examples import random_gluing

import sage_spherecog as cog
from sage_spherecog._complexes.gluing import Gluing, facet_join
from sage_spherecog._kernels.descent import heat_and_cool, wander
from sage_spherecog._kernels.levelling import level
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._topology.gluings.tables import dimension_of, gluing_of_table, table_of_gluing

#: Regina's S³, L(4, 1) and L(5, 2); a 4-sphere, and a 4-manifold with H₁ = Z.
MANIFOLDS = [("bkaagj", 3), ("bkaajj", 3), ("bkaajn", 3), ("cPkbbbbaaaaaaaa", 4)]
MANIFOLDS += [("gLALQQbacddfeeff0bba2aobrbtbba2ambba", 4)]


def shuffled(gluing, random):
    """Return the gluing with its simplices and their corners in another order."""
    corners = range(gluing.dimension + 1)
    number = random.sample(range(len(gluing.sizes)), len(gluing.sizes))
    orders = [random.sample(corners, len(corners)) for _ in number]
    joins = []
    for s, t, image in gluing.joins:
        moved = [orders[t][image[orders[s].index(corner)]] for corner in corners]
        joins.append(facet_join(number[s], orders[s][image.index(-1)], number[t], moved))
    return Gluing(gluing.sizes, tuple(joins))


def signed(K, random):
    gluing = random_gluing(random, random.randint(2, 4), random.randint(1, 5), closed=False)
    text = cog.PackedComplex(gluing).signature()
    assert cog.PackedComplex(shuffled(gluing, random)).signature() == text
    assert cog.PackedComplex.from_signature(text, gluing.dimension).signature() == text
    return "done"


def stirred(K, random):
    """On any closed gluing, be it no manifold, the kernels end in a closed gluing."""
    table = table_of_gluing(random_gluing(random, random.randint(3, 4), 2 * random.randint(1, 4)))
    ends = [heat_and_cool(table, random.getrandbits(64), 2, 8, 300, 9, 16, Watch())[0]]
    if dimension_of(table) == 4:
        ends.append(level(table, random.getrandbits(64), 150, 8, 300, 200, 16, Watch())[0])
    met = wander(table, random.getrandbits(64), 2, 4000, 16, 100, 3, 16, 3, Watch())[0]
    for end in ends + [end for end, _ in met]:
        assert table_of_gluing(gluing_of_table(end)) == end
    return "done"


def matched(random):
    """Return a manifold's gluing, one that moves have made of it, and a proof that they agree."""
    K = cog.PackedComplex.from_signature(*random.choice(MANIFOLDS))
    seed, vertices = random.getrandbits(64), random.randint(1, 6)
    table = heat_and_cool(table_of_gluing(K._gluing), seed, vertices, 9, 300, 0, 0, Watch())[0]
    L = shuffled(gluing_of_table(table), random)
    answer, why = cog.is_pl_homeomorphic(K, L, certificate=True, effort=0.01, seed=seed, ncpus=1)
    assert answer is not False
    return K, L, why
