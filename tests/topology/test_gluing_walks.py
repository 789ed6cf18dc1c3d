"""The kernels that move gluings, against Regina and against the checker's replay."""

import math
import random

import numpy as np
import pytest
from gluing_examples import delta, in_regina, proved, random_gluing, signature, simplex_boundary

from sage_spherecog import is_pl_ball, is_pl_homeomorphic, is_pl_sphere
from sage_spherecog._checker import pachner
from sage_spherecog._checker.gluings import Subdivided
from sage_spherecog._complexes.gluing import Gluing, as_gluing, facet_join
from sage_spherecog._complexes.signature import decode
from sage_spherecog._driver import decide
from sage_spherecog._kernels.descent import heat_and_cool
from sage_spherecog._kernels.excursion import travel
from sage_spherecog._kernels.levelling import level
from sage_spherecog._kernels.pairing import Pairing
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.sage import Unknown
from sage_spherecog._topology.gluings.tables import gluing_of_table, table_of_gluing
from sage_spherecog._topology.gluings.walk import WalkPool

# Joswig, Lofano, Lutz and Tsuruga leave both open. Burke, Burton and Spreer settle the first.
OPEN_CASE = "eLAQcabcdcdd5aaaIb3a5aZbtb"
HARDEST = "eAMPcaabcddd+aoa+aAa8aQara"
# Its edges have the degrees 2, 2 and 56. Unbiased walks do not get it out of that in minutes.
TRAPPED = "gALAPQaacddefeffyacaDbEbYavbIaSaHb5a"
NOT_A_SPHERE = "gLALQQbacddfeeff0bba2aobrbtbba2ambba"


@pytest.mark.parametrize(
    ("text", "dimension"), [("bkaajj", 3), ("bkaagjbkaajj", 3), (OPEN_CASE, 4), (NOT_A_SPHERE, 4)]
)
def test_the_checker_follows_every_leg_to_the_same_gluing(text, dimension):
    table, kinds = table_of_gluing(decode(text, dimension)), set()
    homology = in_regina(gluing_of_table(table)).homology()
    for seed in range(150):
        replay = Subdivided(gluing_of_table(table), Watch()).unsubdivided()
        table, log, first, _ = heat_and_cool(table, seed, seed % 4, 6, 300, 9, seed % 20, Watch())
        moves = np.frombuffer(log, np.int64)
        replay.play(moves, True)
        assert pachner._as_gluing(replay.renumbered(*first)) == gluing_of_table(table)
        kinds.update(np.where(moves < 0, -1, moves & 32).tolist())
    reached = in_regina(gluing_of_table(table))
    assert reached.isValid() and reached.isClosed() and reached.homology() == homology
    assert kinds == {-1, 0, 32}


@pytest.mark.parametrize("text", [HARDEST, TRAPPED, NOT_A_SPHERE])
def test_a_levelling_knows_the_degrees_that_regina_finds_and_the_checker_follows_it(text):
    table = table_of_gluing(decode(text, 4))
    for seed in range(20):
        replay = Subdivided(gluing_of_table(table), Watch()).unsubdivided()
        table, log, first, degrees = level(table, seed, 150, 4, 3000, 0, 0, Watch())
        assert degrees == sorted(e.degree() for e in in_regina(gluing_of_table(table)).edges())
        replay.play(np.frombuffer(log, np.int64), False)
        assert pachner._as_gluing(replay.renumbered(*first)) == gluing_of_table(table)


def test_a_low_tolerance_lowers_the_highest_degree():
    table = table_of_gluing(decode(TRAPPED, 4))

    def highest(tolerance):
        runs = (level(table, seed, tolerance, 24, 100_000, 0, 0, Watch()) for seed in range(10))
        return sum(degrees[-1] for *_, degrees in runs)

    assert highest(230) < 0.8 * highest(2**30)


def test_tetrahedra_are_not_levelled():
    with pytest.raises(ValueError, match="only pentachora"):
        level(table_of_gluing(decode("bkaagj", 3)), 0, 150, 4, 10, 10, 0, Watch())


def test_a_trapped_sphere_is_proved_and_is_matched_with_the_standard_one():
    K, L = signature(TRAPPED, 4), signature("cPkbbbbaaaaaaaa", 4)
    answer, why = is_pl_sphere(K, algorithm="bistellar", effort=1000, seed=1, certificate=True)
    assert answer is True and why.verify(K)
    answer, why = is_pl_homeomorphic(K, L, effort=10, seed=1, certificate=True)
    assert answer is True and why.verify(K, L)


def test_twisted_faces_are_those_that_regina_finds():
    rng, seen = random.Random(2), set()
    for _ in range(300):
        gluing = random_gluing(rng, rng.choice([3, 4]), 2)
        T = in_regina(gluing)
        twisted = any(
            f.hasBadIdentification() for k in range(1, T.dimension - 1) for f in T.faces(k)
        )
        assert Pairing(table_of_gluing(gluing), Watch()).has_twisted_face() == twisted
        seen.add(twisted)
    assert seen == {True, False}


def test_the_kernels_survive_gluings_that_are_no_manifolds():
    rng = random.Random(3)
    for seed in range(200):
        table = table_of_gluing(random_gluing(rng, rng.choice([3, 4]), rng.choice([2, 4, 6])))
        reached, moves, _ = travel(table, seed, 3, 1, 18, 32, Watch())
        assert travel(table, seed, 3, 1, 18, 32, Watch())[1] == moves
        for end in (reached or table, heat_and_cool(table, seed, 2, 8, 500, 9, 32, Watch())[0]):
            assert table_of_gluing(gluing_of_table(end)) == end


def test_isomorphic_gluings_have_one_canonical_form():
    def canonical(gluing):
        return Pairing(table_of_gluing(gluing), Watch()).renumbered(True)[0]

    T, forms = in_regina(decode(OPEN_CASE, 4)), set()
    for _ in range(10):
        T.randomiseLabelling(False)
        forms.add(canonical(as_gluing(T)))
    assert len(forms) == 1 and canonical(decode(HARDEST, 4)) not in forms


def test_an_open_case_is_proved_without_trust():
    K = signature(OPEN_CASE, 4)
    answer, why = is_pl_sphere(K, effort=math.inf, seed=1, certificate=True)
    assert answer is True and why.trusts == [] and why.verify(K)


def test_a_delta_complex_and_a_cone_can_be_moved():
    assert proved(is_pl_sphere, delta(simplex_boundary(4)), algorithm="bistellar") is True
    assert proved(is_pl_sphere, signature("bkaagj", 3), algorithm="bistellar") is True
    assert proved(is_pl_ball, delta([(0, 1, 2, 3, 4)]), algorithm="bistellar") is True


def test_two_spheres_are_not_one():
    double = [facet_join(s, f, s + 1, range(5)) for s in (0, 2) for f in range(5)]
    assert proved(is_pl_sphere, Gluing((5,) * 4, tuple(double))) is False


def test_the_timeout_ends_an_endless_walk():
    answer, why = is_pl_sphere(
        signature(HARDEST, 4), effort=math.inf, timeout=0.3, seed=1, certificate=True
    )
    assert answer is Unknown and why.report()["timed_out"]


def test_the_pool_changes_no_certificate(data):
    texts = (data / "census" / "unknown.sig").read_text().split()[5::400]

    def certificate(text, walks):
        return decide("sphere", signature(text, 4), seed=1, certificate=True, walks=walks)[1]

    pool, alone = WalkPool(), [certificate(text, None) for text in texts]
    assert [certificate(text, pool) for text in texts * 2] == alone * 2
    assert pool._walks
