"""What the soak does with a complex. Each trial asserts what is known, and names its outcome."""

from itertools import combinations, product
from math import factorial

import numpy as np
from damage import damaged
from gluing_trials import matched, signed, stirred
from high_dimensions import coned_off, doubled, swept, wide_and_large
from known_complexes import punctured

import sage_spherecog as cog
from sage_spherecog._complexes.gluing import Gluing
from sage_spherecog._kernels import low_index, psl_quotients
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.sage import Unknown
from sage_spherecog._topology.groups.fields import field_tables
from sage_spherecog._topology.groups.presentation import Presentation
from sage_spherecog._topology.groups.tietze import simplify
from sage_spherecog._topology.moves.position import Position
from sage_spherecog._topology.moves.rounds import Rounds

ALGORITHMS = ["shelling", "homology", "morse", "bistellar", "fundamental_group"]
STRATEGIES = ["random-random", "random-lex-first", "random-lex-last"]
# Every answer is checked as it is found. This share is checked again, from JSON and the raw input.
SHARE_STORED = 1 / 16
# A damaged proof may name a vertex near 2^31, for which the checker would make room.
MEMORY_FOR_DAMAGE = 10**8


def presented(K, random):
    """Return the facets as lists, or as an array of some type with the labels spread out."""
    if random.random() < 0.5 or len(set(map(len, K.facets))) > 1:
        return K.facets
    dtype, scale = random.choice([(np.int32, -3), (np.int64, 2**50), (np.uint16, 1)])
    return (np.array(K.facets) * scale).astype(dtype, order=random.choice("CF"))


def ask(question, facets, expected, random, **options):
    """``expected`` is ``None`` where only the certificate can tell."""
    options = {
        "seed": random.getrandbits(64),
        "ncpus": 1,
        "progress": False,
        "check": True,
        **options,
    }
    answer, why = question(facets, certificate=True, **options)
    if answer is Unknown:
        assert options.keys() & {"effort", "timeout"}, why
    else:
        assert expected is None or answer is expected, why
        if random.random() < SHARE_STORED:
            stored, assumed = cog.Certificate.from_json(why.to_json()), "assume_manifold" in options
            refusal = stored.refusal(facets, assume_manifold=assumed)
            assert refusal is None, refusal
    return answer


def sphere(K, random):
    return ask(cog.is_pl_sphere, presented(K, random), K.sphere, random)


def ball(K, random):
    K = punctured(K, random) if random.random() < 0.8 else K
    return ask(cog.is_pl_ball, presented(K, random), K.ball, random)


def manifold(K, random):
    boundary = random.random() < 0.5
    expected = K.bordered if boundary else K.closed
    return ask(cog.is_combinatorial_manifold, K.facets, expected, random, boundary=boundary)


def one_algorithm(K, random):
    algorithm = random.choice(ALGORITHMS)
    options = {"algorithm": algorithm, "assume_manifold": K.bordered and random.random() < 0.5}
    question, expected = (cog.is_pl_sphere, K.sphere) if K.closed else (cog.is_pl_ball, K.ball)
    return ask(question, K.facets, expected, random, effort=1e-4, **options)


def cut_short(K, random):
    """A timeout makes the kernels unwind from wherever they are."""
    options = {"timeout": random.uniform(1e-5, 1e-3), "ncpus": 2}
    algorithms = random.sample(["homology", "morse", "bistellar", "fundamental_group"], 2)
    return ask(cog.is_pl_sphere, K.facets, K.sphere, random, algorithm=algorithms, **options)


def alternating_sum(numbers):
    return sum((-1) ** k * number for k, number in enumerate(numbers))


def morse_vector(K, random):
    packed = cog.PackedComplex(K.facets)
    strategy, seed = random.choice(STRATEGIES), random.getrandbits(64)
    vector = cog.random_discrete_morse(packed, strategy=strategy, seed=seed).vector()
    assert alternating_sum(vector) == alternating_sum(packed.f_vector()[1:])
    assert not K.sphere or alternating_sum(vector) == 1 + (-1) ** K.dimension
    assert not K.ball or alternating_sum(vector) == 1
    return "run"


def homology(K, random):
    groups = {k: tuple(group.invariants()) for k, group in cog.morse_homology(K.facets).items()}
    found = {k: group for k, group in groups.items() if group}
    assert not K.ball or not found
    # No closed manifold in ``known_complexes`` has the homology of a sphere without being one.
    assert not K.closed or (found == {K.dimension: (0,)}) == K.sphere
    return "run"


def moves(K, random):
    """The search would be done with so small a complex at once, so stir it in every way."""
    if not K.closed or K.dimension < 2:
        return sphere(K, random)
    watch, rounds = Watch(), Rounds(K.dimension, contractions=random.random() < 0.5)
    start = Position.start(np.array(sorted(K.facets), np.int32), K.fresh, K.fresh)
    annealer = start.annealer(random.getrandbits(64), watch)
    annealer.work_limit, annealer.length_limit = random.randint(10**3, 10**5), 400
    heat = np.array([random.random() for _ in range(K.dimension + 1)])
    for action in random.choices(range(4), k=4):
        if action == 0:
            annealer.heat(heat, random.randint(1, 40))
        elif action == 1:
            rounds.stir(annealer, 2, random.random(), random.random(), 2 * start.size)
        elif action == 2:
            rounds.cool(annealer)
        else:
            annealer.rewind(watch)
    end = start.after(annealer, watch)
    facets = end.named_facets()
    proof = {"rule": "moves", "moves": end.moves(), "result": {"rule": "equals", "facets": facets}}
    why = cog.Certificate._new(
        claim="simplification",
        answer=True,
        dimension=K.dimension,
        vertices=range(K.fresh),
        proof=proof,
        assumed=True,
    )
    packed = cog.PackedComplex(K.facets)
    assert why.refusal(packed, assume_manifold=True) is None
    with_little_memory(damaged(why, random), packed)
    return ask(cog.is_pl_sphere, facets, K.sphere, random)


def with_little_memory(why, *complexes):
    """Return whether a damaged certificate is accepted. That must raise no error."""
    cog.set_memory_limit(MEMORY_FOR_DAMAGE)
    try:
        return why.verify(*complexes, assume_manifold=True, timeout=10)
    finally:
        cog.set_memory_limit(None)


def damage(K, random):
    """Fuzz the checker with damaged proofs, and with a true proof for a damaged complex."""
    packed = glued(K, random)[0] if random.random() < 0.2 else cog.PackedComplex(K.facets)
    options = {"seed": random.getrandbits(64), "ncpus": 1, "progress": False, "effort": 1e-3}
    question = random.choice([cog.is_combinatorial_manifold, cog.is_collapsible, None, None, None])
    if question is None:
        question = cog.is_pl_sphere if K.closed else cog.is_pl_ball
        options["algorithm"] = random.choice(ALGORITHMS)
    answer, why = question(packed, certificate=True, **options)
    if answer is Unknown:
        return answer
    if random.random() < 0.3:
        why = cog.Certificate.from_json(why.to_json())
    accepted = [with_little_memory(damaged(why, random), packed) for _ in range(3)]
    if packed._gluing is None:
        facets, vertex = list(K.facets), random.randrange(K.fresh)
        place = random.randrange(len(facets))
        facets[place] = list({*facets[place][1:], vertex})
        if why.verify(facets):
            assert question(facets, **options) is not (not answer)
    return "refused" if not any(accepted) else "harmless"


def gluing(K, random):
    return ask(cog.is_pl_sphere, *glued(K, random), random, effort=1e-3)


def glued(K, random):
    """Glue the facets of a small manifold together again, or else a few simplices at random."""
    corners, joins = K.dimension + 1, []
    if K.bordered and len(K.facets) * factorial(corners) <= 800:
        size, expected = len(K.facets), K.sphere
        for (s, first), (t, second) in combinations(enumerate(K.facets), 2):
            image = tuple(second.index(v) if v in second else -1 for v in first)
            if image.count(-1) == 1 < corners:
                joins.append((s, t, image))
    else:
        corners, size, expected = random.choice([3, 4, 4, 4, 5]), random.choice([1, 2]), None
        sides = random.sample(list(product(range(size), range(corners))), size * corners)
        for (s, i), (t, j) in zip(sides[::2], sides[1::2], strict=False):
            images = random.sample([k for k in range(corners) if k != j], corners - 1)
            joins.append((s, t, (*images[:i], -1, *images[i:])))
    return cog.PackedComplex._from_gluing(Gluing((corners,) * size, tuple(joins))), expected


def homeomorphism(K, random):
    K, L, why = matched(random)
    if why.answer is True:
        with_little_memory(damaged(cog.Certificate.from_json(why.to_json()), random), K, L)
    how = cog.bistellar_simplification(L, effort=0, certificate=True, seed=random.getrandbits(64))[
        1
    ]
    assert how.verify(L)
    with_little_memory(damaged(how, random), L)
    return str(why.answer)


def collapsibility(K, random):
    """No closed manifold but a point collapses. Of part of a complex nothing is known."""
    if K.closed and not K.ball and random.random() < 0.5:
        return ask(cog.is_collapsible, K.facets, False, random, effort=1e-3)
    return ask(cog.is_collapsible, K.facets[: random.randint(1, 24)], None, random, effort=1e-3)


def group(K, random):
    """Small complexes have small groups, so these kernels also get random presentations."""
    count = random.randint(1, 3)
    letters = [sign * k for k in range(1, count + 1) for sign in (1, -1)]
    relators = []
    while len(relators) < count:
        word = random.choices(letters, k=random.randint(1, 9))
        if all(word[i] != -word[i - 1] for i in range(len(word))):
            relators.append(word)
    watch = Watch()
    simplified = simplify(Presentation(count, relators), 10**4, watch)
    short = simplified.presentation
    action = None
    if short.generators and random.random() < 0.5:
        bound = random.randint(2, 9)
        action, _ = low_index.transitive_action(
            short.generators, short.relators, bound, 10**4, watch
        )
    elif short.generators:
        tables = field_tables(random.choice([4, 5, 7, 8, 9]))
        action, *_ = psl_quotients.projective_action(
            short.generators, short.relators, *tables, 0, 10**4, watch
        )
    if action is not None:
        images = simplified.pull_back(action)
        identity = np.arange(images.shape[1])
        assert (images != identity).any()
        for word in relators:
            points = identity
            for letter in word:
                image = images[abs(letter) - 1]
                points = (image if letter > 0 else np.argsort(image))[points]
            assert (points == identity).all()
    return ask(
        cog.is_pl_sphere, K.facets, K.sphere, random, algorithm="fundamental_group", effort=1e-4
    )


#: Each trial, and how often it is drawn.
TRIALS = {
    sphere: 20,
    ball: 10,
    manifold: 15,
    one_algorithm: 20,
    cut_short: 5,
    morse_vector: 10,
    homology: 3,
    group: 5,
    moves: 15,
    gluing: 4,
    signed: 2,
    stirred: 2,
    homeomorphism: 1,
    damage: 15,
    collapsibility: 5,
    coned_off: 4,
    swept: 4,
    doubled: 3,
    wide_and_large: 1,
}
