"""Trials of coning, sweeps and symmetries. The search keeps the first two for large complexes."""

from itertools import combinations

import handmade as h
import numpy as np
from known_complexes import punctured

import sage_spherecog as cog
from sage_spherecog._complexes.few_vertices import count_faces
from sage_spherecog._kernels.shelling import shell
from sage_spherecog._kernels.watch import Watch
from sage_spherecog._runtime.progress import Bar
from sage_spherecog._runtime.sage import Unknown
from sage_spherecog._search.coning import cone_off, pinch
from sage_spherecog._search.face_sweep import FaceSweep
from sage_spherecog._search.inquiry import Inquiry
from sage_spherecog._search.schedule import Search, pursue
from sage_spherecog._search.simplicial_subject import SimplicialSubject
from sage_spherecog._search.steps.elementary import Elementary


def subject_of(facets):
    packed = cog.PackedComplex(facets)
    inquiry = Inquiry(packed, Watch(), Search, 1, Bar(False))
    return SimplicialSubject(packed._blocks, len(packed._labels), inquiry)


def accepted(subject, claim, evidence):
    """Return the answer, once the checker has accepted the stored form of the evidence."""
    packed = subject.inquiry.packed
    why = cog.Certificate._new(
        claim=claim,
        answer=evidence.answer,
        dimension=subject.dimension,
        vertices=packed._labels,
        proof=evidence.proof,
        links=subject.inquiry.link_table() if evidence.needs_manifold else [],
    )
    assert "damaged" not in repr(why)
    assert (refusal := cog.Certificate.from_json(why.to_json()).refusal(packed)) is None, refusal
    return evidence.answer


def cyclic_sphere(dimension, count):
    """Return the boundary of a cyclic polytope, by Gale's evenness condition. d must be odd."""
    edges = h.polygon(count)
    unions = (set().union(*some) for some in combinations(edges, (dimension + 1) // 2))
    return [sorted(union) for union in unions if len(union) == dimension + 1]


def coned_off(K, random):
    """Stop a shelling anywhere, and decide the complex by what coning leaves."""
    subject = subject_of(K.facets)
    if K.dimension < 3 or Elementary(subject).attempt(0, 0) is not None:
        return "not tried"
    seed = random.getrandbits(64)
    order, _ = shell(subject.facets, subject.neighbours, K.fresh, seed, 0, subject.watch)
    order = order[: random.choice([subject.size - 1, random.randrange(1, subject.size)])]
    if (evidence := pinch(subject, order)) is not None:
        assert not K.closed
    else:
        smaller, carry_back = cone_off(subject, order)
        evidence = carry_back(pursue(Search(smaller, seed), smaller))
    assert accepted(subject, "sphere", evidence) is K.sphere
    return K.sphere


def swept(K, random):
    """Count the faces in a table of bits, and decide the links by a sweep."""
    subject = subject_of(K.facets)
    if K.dimension < 1 or K.fresh > min(26, K.dimension + 13):
        return "not tried"
    counts = count_faces(subject.blocks, K.fresh, subject.watch)
    assert counts == list(subject.faces().f_vector)
    if subject.impurity() or subject.bad_ridge():
        return "counted"
    sweep = FaceSweep(subject, random.getrandbits(64), np.zeros(K.fresh, np.bool_), None)
    assert accepted(subject, "manifold", pursue(sweep, subject)) is K.closed
    return K.closed


def doubled(K, random):
    """Two copies side by side have a symmetry, and are a manifold if one is."""
    K, boundary = (punctured(K, random), True) if random.random() < 0.3 else (K, False)
    n = K.fresh
    facets = K.facets + [[v + n for v in facet] for facet in K.facets]
    swap = {v: (v + n) % (2 * n) for v in range(2 * n)}
    options = {"seed": random.getrandbits(64), "ncpus": 1, "progress": False}
    answer = cog.is_combinatorial_manifold(facets, boundary=boundary, symmetry=[swap], **options)
    assert answer is (K.bordered if boundary else K.closed)
    return answer


def wide_and_large(K, random):
    """Give a complex stars so large that its shelling keeps fingerprints of the faces."""
    if not 1 <= K.dimension <= 3 or len(K.facets) > 12:
        return "not tried"
    facets = h.join(K.facets, cyclic_sphere(3, random.randint(30, 45)))
    options = {"seed": random.getrandbits(64), "ncpus": 1, "progress": False}
    answer = cog.is_pl_sphere(facets, algorithm="shelling", effort=1e-3, **options)
    assert answer is Unknown or answer is K.sphere
    return answer
