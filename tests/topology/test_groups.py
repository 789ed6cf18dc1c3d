"""Presentations, Tietze moves and finite quotients, against GAP and Sage."""

import functools
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, count, islice

import handmade as h
import numpy as np
import pytest
from group_examples import POINCARE, pinched_sphere
from known_complexes import lens_space, product
from sage.topology import simplicial_complex_catalog as catalogue
from sage.topology.simplicial_complex import SimplicialComplex

from sage_spherecog import PackedComplex, TooLargeError, morse_fundamental_group
from sage_spherecog._certificate.stored import plain
from sage_spherecog._checker import invariants, morse, presentations, simplicial
from sage_spherecog._complexes.packed import faces_of
from sage_spherecog._kernels.low_index import transitive_action
from sage_spherecog._kernels.psl_quotients import projective_action
from sage_spherecog._kernels.watch import OutOfTime, Watch
from sage_spherecog._topology.groups import actions, shortest
from sage_spherecog._topology.groups.fields import ORDERS, field_tables
from sage_spherecog._topology.groups.gap import cyclic_generator, shorten
from sage_spherecog._topology.groups.presentation import Presentation, read_presentation
from sage_spherecog._topology.groups.quotients import QuotientSearch
from sage_spherecog._topology.groups.rooting import rooted
from sage_spherecog._topology.groups.tietze import Permutations, simplify
from sage_spherecog._topology.morse.matching import STRATEGIES, collapse

PLENTY = 10**9


def gap():
    """As a global, ``libgap`` would be probed by pytest, and that crashes Debian's Sage 9.5."""
    from sage.libs.gap.libgap import libgap

    return libgap


def in_gap(group):
    free = gap().FreeGroup(group.generators)
    family = free.One().FamilyObj()
    return free / [gap().AssocWordByLetterRep(family, word) for word in group.relators]


def random_word(generators, length, stream):
    """Return a cyclically reduced word."""
    letters = [sign * k for k in range(1, generators + 1) for sign in (1, -1)]
    word = []
    while len(word) < length or word[0] == -word[-1]:
        word.append(stream.choice([x for x in letters if word[-1:] != [-x]]))
    return word


def planted_group(generators, target, stream, first_two=None):
    """Return a random group that maps onto a permutation group, and probably to little else."""
    elements = list(target.AsSSortedList())
    while True:
        chosen = [stream.choice(elements) for _ in range(generators)]
        if first_two is not None:
            chosen[:2] = first_two
        if gap().Group(chosen) == target:
            break
    degree = target.LargestMovedPoint()
    images = {
        sign * k: [int(point) - 1 for point in (element**sign).ListPerm(degree)]
        for k, element in enumerate(chosen, 1)
        for sign in (1, -1)
    }

    def follow(point, word):
        return functools.reduce(lambda at, letter: images[letter][at], word, point)

    words = (random_word(generators, stream.randint(8, 18), stream) for _ in count())
    relators = (w for w in words if all(follow(x, w) == x for x in range(len(images[1]))))
    return Presentation(generators, list(islice(relators, generators + 3)))


def projective_group(q):
    """Return PSL(2, q), from the shifts and x -> -1/x. Debian's libgap cannot load its own."""
    plus, times = field_tables(q)
    minus_one = plus[1].tolist().index(0)
    maps = [[*row, q] for row in plus.tolist()]
    maps.append([q, *(row.index(minus_one) for row in times[1:].tolist()), 0])
    group = gap().Group([gap().PermList([x + 1 for x in images]) for images in maps])
    assert group.Size() == q * (q * q - 1) // (1 + q % 2)
    return group


def triangle_group(p, q, r):
    return Presentation(2, [[1] * p, [2] * q, [1, 2] * r])


def akbulut_kirby(r):
    return Presentation(2, [[1, 2, 1, -2, -1, -2], [1] * r + [-2] * (r - 1)])


def is_nontrivial_action(group, action):
    identity = list(range(len(action[0])))
    images = {k: list(p) for k, p in enumerate(action, 1)}
    assert len(images) == group.generators
    assert all(sorted(p) == identity for p in images.values())
    images |= {-k: [p.index(i) for i in identity] for k, p in images.items()}
    for word in group.relators:
        points = identity
        for letter in word:
            points = [images[letter][point] for point in points]
        if points != identity:
            return False
    return any(p != identity for p in images.values())


def random_two_complex(stream):
    """Return a connected complex near the threshold where the fundamental group vanishes."""
    n = stream.randint(8, 14)
    triangles = [list(t) for t in combinations(range(n), 3) if stream.random() < 2.9 / n]
    return triangles + [[0, v] for v in range(1, n)]


def presentation_complex(group):
    """Return a wedge of circles, of three edges each, with a disc glued along each relator."""
    circles = {k: [0, 2 * k - 1, 2 * k] for k in range(1, group.generators + 1)}
    facets = [list(edge) for circle in circles.values() for edge in combinations(circle, 2)]
    circles |= {-k: [0, b, a] for k, (_, a, b) in circles.items()}
    for word in group.relators:
        walk = [vertex for letter in word for vertex in circles[letter]]
        centre = h.vertex_count(facets)
        collar = range(centre + 1, centre + 1 + len(walk))
        for i in range(len(walk)):
            facets += [
                [walk[i - 1], walk[i], collar[i - 1]],
                [walk[i], collar[i - 1], collar[i]],
                [centre, collar[i - 1], collar[i]],
            ]
    return facets


def find_action(matching, work, watch):
    return actions.find_action(
        matching, work, watch, lambda edges: matching.faces.vertices(1, edges).tolist()
    )


def matching_of(facets, seed=0, strategy=STRATEGIES[0]):
    return collapse(faces_of(PackedComplex(facets), Watch()), strategy, seed, Watch())


def in_checker(facets):
    return simplicial.Simplicial.generated_by([np.array([f], np.int32) for f in facets], Watch())


@pytest.mark.parametrize("q", [q for q in ORDERS if q < 33] + [81, 125, 128, 131])
def test_the_tables_are_those_of_a_field(q):
    plus, times = field_tables(q)
    a, b, c = np.indices((q, q, q))
    for table in (plus, times):
        assert (table == table.T).all()
        assert (table[table[a, b], c] == table[a, table[b, c]]).all()
    assert (times[a, plus[b, c]] == plus[times[a, b], times[a, c]]).all()
    assert (plus[0] == range(q)).all() and (times[1] == range(q)).all()
    assert (plus == 0).any(axis=1).all() and (times[1:] == 1).any(axis=1).all()


def test_low_index_agrees_with_gap():
    stream, least_indices = random.Random(0), set()
    fano = gap().eval("Group((1,2,3,4,5,6,7), (1,2)(3,6))")
    targets = [gap().AlternatingGroup(5), gap().AlternatingGroup(6), fano]
    for generators, target in [(2, target) for target in targets] * 5 + [(3, targets[0])] * 3:
        group = planted_group(generators, target, stream)
        for bound in range(2, 8):
            action, left = transitive_action(generators, group.relators, bound, PLENTY, Watch())
            assert left > 0
            assert (action is not None) == (len(in_gap(group).LowIndexSubgroupsFpGroup(bound)) > 1)
            if action is not None:
                break
        assert is_nontrivial_action(group, action)
        least_indices.add(bound)
    assert least_indices >= {5, 6, 7}


def test_relators_too_long_to_be_traced_still_hold():
    # The powers 6 and 2005 are coprime, and 6 and 2007 have the divisor 3.
    assert transitive_action(1, [[1] * 6, [1] * 2005], 8, PLENTY, Watch())[0] is None
    assert transitive_action(1, [[1] * 6, [1] * 2007], 8, PLENTY, Watch())[0] == [[1, 2, 0]]


@pytest.mark.parametrize(("q", "samples"), [(5, 10), (7, 15), (8, 2), (9, 2)])
def test_a_planted_projective_quotient_is_found_even_in_instalments(q, samples):
    stream, target = random.Random(q), projective_group(q)
    for generators in [2, 3] * samples:
        group = planted_group(generators, target, stream)
        action, left, bookmark, work = None, 0, 0, 1000
        while action is None:
            assert left <= 0
            work += work // 2
            action, left, bookmark = projective_action(
                generators, group.relators, *field_tables(q), bookmark, work, Watch()
            )
        assert is_nontrivial_action(group, action)


def test_quotients_in_which_the_first_generators_share_a_fixed_point():
    stream, target = random.Random(0), projective_group(7)
    stabiliser = [g for g in target.Stabilizer(1).AsSSortedList() if g.Order() > 1]
    for _ in range(25):
        group = planted_group(3, target, stream, stream.sample(stabiliser, 2))
        action, _, _ = projective_action(3, group.relators, *field_tables(7), 0, PLENTY, Watch())
        assert is_nontrivial_action(group, action)


@pytest.mark.parametrize("q", [q for q in ORDERS if q < 50])
def test_the_hurwitz_group_maps_to_psl_exactly_if_seven_divides_its_order(q):
    # Macbeath, Generators of the linear fractional groups (1969).
    group = triangle_group(2, 3, 7)
    action, _, _ = projective_action(2, group.relators, *field_tables(q), 0, PLENTY, Watch())
    assert (action is not None) == (q * (q * q - 1) % 7 == 0)
    assert action is None or is_nontrivial_action(group, action)


@pytest.mark.parametrize(
    "first",
    [[1], [1, -2], [1, 1, -2], [1, 1, 1, -2]],
    ids=["trivial", "equal", "square", "cube"],
)
def test_quotients_in_which_the_first_generators_commute(first):
    last_two = [[x + 1 for x in word] for word in triangle_group(2, 3, 7).relators]
    # The relator says that the second generator, of order 2, is a power of the first.
    group = Presentation(3, [first, *last_two])
    action, _, _ = projective_action(3, group.relators, *field_tables(7), 0, PLENTY, Watch())
    assert is_nontrivial_action(group, action)


@pytest.mark.parametrize("orders", [(4, 5, 7), (2, 3, 29), (2, 3, 53), (5, 7, 11)])
def test_a_search_in_small_instalments_gets_there(orders):
    group, search = triangle_group(*orders), QuotientSearch()
    actions = (search.run(group, 2**k, Watch()) for k in range(26))
    assert is_nontrivial_action(group, next(filter(None, actions)))


def test_the_trivial_group_has_no_action_and_the_search_can_be_stopped():
    assert QuotientSearch().run(akbulut_kirby(4), 10**6, Watch()) is None
    with pytest.raises(OutOfTime):
        QuotientSearch().run(akbulut_kirby(4), 10**15, Watch(0.05))


def test_tietze_moves_keep_the_group_and_actions_come_back():
    stream, kinds = random.Random(1), set()
    for _ in range(150):
        n = stream.randint(2, 5)
        size = n + stream.randint(-1, 1)
        group = Presentation(n, [random_word(n, stream.randint(1, 9), stream) for _ in range(size)])
        simplified = simplify(group, stream.choice([30, 300, PLENTY]), Watch())
        after = simplified.presentation
        kinds |= {move[0] for move in simplified.named_moves()}
        assert in_gap(group).AbelianInvariants() == in_gap(after).AbelianInvariants()
        if n <= 3 and after.generators:
            subgroups = [len(in_gap(g).LowIndexSubgroupsFpGroup(3)) for g in (group, after)]
            assert subgroups[0] == subgroups[1]
        if action := QuotientSearch().run(after, 10**4, Watch()):
            assert is_nontrivial_action(group, simplified.pull_back(action))
    assert kinds == {"eliminate", "multiply", "slide"}


def test_the_checker_reads_the_same_presentation_and_replays_the_moves():
    stream, kinds = random.Random(2), set()
    shapes = [POINCARE, doubling_tower(4), product(h.PROJECTIVE_PLANE, h.polygon(3)), h.TORUS]
    for _ in range(20):
        group = Presentation(3, [random_word(3, stream.randint(3, 9), stream) for _ in range(3)])
        shapes += [presentation_complex(group), random_two_complex(stream)]
    for seed, facets in enumerate(shapes * 2):
        matching = rooted(matching_of(facets, seed, STRATEGIES[seed % 3]), Watch())
        steps = matching.named_steps(lambda k, c, m=matching: m.faces.vertices(k, c).tolist())
        K = in_checker(facets)
        theirs = presentations.Presentation(K, morse.replay(K, steps))
        ours = read_presentation(matching, Watch())
        assert (len(theirs.generators), theirs.relators) == (ours.generators, ours.relators)
        simplified = simplify(ours, PLENTY, Watch())
        for move in simplified.named_moves():
            theirs.apply(move)
            kinds.add(move[0])
        old = simplified.survivors
        assert sorted(theirs.generators) == old
        assert sorted(filter(None, theirs.relators)) == sorted(
            [old[abs(x) - 1] * (1 if x > 0 else -1) for x in word]
            for word in simplified.presentation.relators
        )
    assert kinds == {"eliminate", "multiply", "slide"}


def test_the_group_of_a_random_complex_is_that_which_sage_finds():
    stream = random.Random(3)
    for _ in range(12):
        K = PackedComplex(random_two_complex(stream)).simplicial_complex()
        ours, sages = morse_fundamental_group(K), K.fundamental_group()
        assert ours.gap().AbelianInvariants() == sages.gap().AbelianInvariants()


@pytest.mark.parametrize(
    ("K", "order"),
    [
        ([[0]], 1),
        ([[0, 1], [1, 2]], 1),
        (h.DUNCE_HAT, 1),
        (presentation_complex(akbulut_kirby(4)), 1),
        (presentation_complex(triangle_group(2, 3, 4)), 24),
        (h.PROJECTIVE_PLANE, 2),
        (lens_space(7, 2).facets, 7),
        (catalogue.MooreSpace(9), 9),
        (catalogue.PoincareHomologyThreeSphere(), 120),
    ],
)
def test_finite_fundamental_groups(K, order):
    assert morse_fundamental_group(K).cardinality() == order


def test_gap_shortens_some_groups_further_and_keeps_them():
    stream, shortened = random.Random(4), 0
    for _ in range(150):
        words = [random_word(2, stream.randint(3, 8), stream) for _ in range(stream.randint(2, 3))]
        group = simplify(Presentation(2, words), PLENTY, Watch()).presentation
        if not group.relators or (result := shorten(group)) is None:
            continue
        shortened += 1
        after = result.presentation
        assert after.size < group.size and len(result.images) == group.generators
        assert in_gap(group).AbelianInvariants() == in_gap(after).AbelianInvariants()
        if action := QuotientSearch().run(after, 10**4, Watch()):
            permutations = Permutations(enumerate(action, 1))
            assert is_nontrivial_action(group, list(map(permutations.product, result.images)))
    assert shortened > 5


def test_the_public_group_is_the_shorter_one(monkeypatch):
    monkeypatch.setattr(shortest, "simplify", lambda group, _, watch: simplify(group, 0, watch))
    K = catalogue.RealProjectivePlane().wedge(SimplicialComplex(h.DUNCE_HAT))
    assert repr(morse_fundamental_group(K)) == "Finitely presented group < x0 | x0^2 >"
    monkeypatch.setattr(shortest, "is_worth_shortening", lambda _: False)
    assert morse_fundamental_group(K).ngens() > 1


def test_a_graph_has_a_free_group():
    group = morse_fundamental_group(list(combinations("abcde", 2)))
    assert (group.ngens(), group.relations()) == (10 - 5 + 1, ())


@pytest.mark.parametrize(
    ("K", "cause"),
    [([], "empty"), ([[0], [1]], "2 components"), ([[0, 1], [2, 3, 4]], "connected")],
)
def test_the_fundamental_group_needs_a_connected_complex(K, cause):
    with pytest.raises(ValueError, match=cause):
        morse_fundamental_group(K)


def test_a_critical_bridge_is_no_generator():
    """Two circles at the ends of a path, which a Morse round can cut."""
    dumbbell = [*h.polygon(3), [2, 3], [3, 4], [4, 5], [5, 6], [4, 6]]
    cut = [m for m in (matching_of(dumbbell, seed) for seed in range(40)) if m.vector[0] > 1]
    assert cut
    for matching in cut:
        assert read_presentation(rooted(matching, Watch()), Watch()) == Presentation(2, [])
        invariants.check_action(in_checker(dumbbell), plain(find_action(matching, 10**5, Watch())))


@pytest.mark.parametrize(
    "facets", [h.polygon(4), h.TORUS, h.MOEBIUS_STRIP, lens_space(5, 2).facets]
)
def test_actions_on_any_connected_complex(facets):
    proof = find_action(matching_of(facets), 10**6, Watch())
    invariants.check_action(in_checker(facets), plain(proof))
    assert proof["degree"] > 1


@pytest.mark.parametrize("facets", [[[0]], [[0, 1]], h.DUNCE_HAT, h.cross_polytope(3)])
def test_no_action_on_a_simply_connected_complex(facets):
    assert find_action(matching_of(facets), 10**6, Watch()) is None


def doubling_tower(height):
    """Return a stack of mapping cylinders of double covers, with a disc on top.

    Its group is cyclic of order 2^height, and the only presentation on one generator is that long.
    """
    facets = [[0, 1, 2]]
    for level in range(height):
        upper, lower = ([9 * k + i for i in range(3)] for k in (level, level + 1))
        middle = [9 * level + 3 + i for i in range(6)]
        for i in range(6):
            edge = [middle[i], middle[(i + 1) % 6]]
            facets += [[*edge, upper[i // 2]], [*edge, lower[i % 3]]]
            facets.append([edge[1], lower[i % 3], lower[(i + 1) % 3]])
            if i % 2:
                facets.append([edge[1], upper[i // 2], upper[(i // 2 + 1) % 3]])
    return facets


def test_relators_that_keep_growing_are_refused():
    assert morse_fundamental_group(doubling_tower(5)).cardinality() == 32
    with pytest.raises(TooLargeError, match=r"keep growing.*letters, and the limit is 33,554,432"):
        morse_fundamental_group(doubling_tower(400))


@pytest.mark.parametrize(
    ("K", "abelian"),
    [
        (pinched_sphere(), [0]),
        (lens_space(7, 2).facets, [7]),
        (h.TORUS, [0, 0]),
        (h.polygon(9), [0]),
    ],
)
def test_shrinking_keeps_the_group(monkeypatch, K, abelian):
    monkeypatch.setattr("sage_spherecog._topology.groups.fundamental_group._LONG", -1)
    assert morse_fundamental_group(K).gap().AbelianInvariants() == abelian


def test_moves_rescue_a_scrambled_sphere(data):
    group = morse_fundamental_group(data / "hard" / "scrambled_3_sphere.txt.xz")
    assert group.ngens() == 0


def test_gap_proves_the_akbulut_kirby_presentations_trivial_from_any_thread():
    groups = [simplify(akbulut_kirby(r), PLENTY, Watch()).presentation for r in range(3, 13)]
    assert all(group.generators == 2 for group in groups)
    with ThreadPoolExecutor(1) as thread:
        assert all(thread.map(lambda group: cyclic_generator(group, 10**4, Watch()), groups))


@pytest.mark.parametrize(
    "group", [triangle_group(2, 3, 5), triangle_group(2, 3, 7), Presentation(1, [[1, 1]])]
)
def test_gap_proves_no_other_group_trivial(group):
    assert cyclic_generator(group, 10**4, Watch()) is None
