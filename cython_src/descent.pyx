"""Heat a gluing by random moves, and let it cool into a small one.

Each trial looks at a random face of codimension 2. One of degree 2 is flattened away, and one of
degree 3 gets its Pachner move. While it is hot, some trials are the move at a facet instead, which
adds simplices. In dimension 4 these are the 2-0, 3-3 and 2-4 moves, and a 3-3 followed by a 2-0
makes a 4-2. A trial reads two simplices and about one in fifteen succeeds, so no list of
candidates is kept. Vertices go by edge collapses.
"""

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint32_t, uint64_t
from libcpp.map cimport map as ordered_map
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport Random, below, seeded
from sage_spherecog._kernels.pairing cimport Pairing, Simplex, as_bytes
from sage_spherecog._kernels.watch cimport Watch

# A sweep has one trial for each simplex.
cdef enum:
    HOT_RATE = 6500
    COLLAPSE_SWEEPS = 3
    COLD_SWEEPS = 40
    WORK_PER_TRIAL = 4
    WORK_PER_COLLAPSE = 50


cdef int stir(
    Pairing gluing, Random* random, Heat heat, int64_t trials, int64_t moves
) except -1 nogil:
    """Go on until the ``trials`` or the ``moves`` are used up."""
    cdef const Simplex* at
    cdef Trial trial
    while moves and trials:
        if trials & 1023 == 0:
            gluing.watch.check()
        trials -= 1
        trial = draw(gluing, random)
        at = &gluing.simplices[trial.simplex]
        if trial.chance < heat.rate:
            if gluing.simplices.size() < heat.ceiling:
                moves -= gluing.flip(trial.simplex, gluing.whole ^ 1 << trial.a)
        elif at.neighbour[trial.a] == at.neighbour[trial.b]:
            if at.gluing[trial.a] == at.gluing[trial.b]:
                moves -= gluing.flatten(trial.simplex, trial.a, heat.fewest_vertices)
        elif gluing.vertices > heat.fewest_vertices and 0xFFFF - trial.chance < heat.merging:
            moves -= gluing.flatten(trial.simplex, trial.a, heat.fewest_vertices)
        elif has_degree_three(gluing, trial):
            moves -= gluing.flip(trial.simplex, gluing.whole ^ 1 << trial.a ^ 1 << trial.b)
    return 0


cdef int64_t lose_vertices(
    Pairing gluing, Random* random, int vertices, int64_t sweeps
) except -1 nogil:
    """Try to collapse random edges, until only so many vertices are left. Return the work."""
    cdef Trial trial
    cdef int64_t trials = 0, most = sweeps * gluing.simplices.size()
    while trials < most and gluing.vertices > vertices:
        trials += 1
        trial = draw(gluing, random)
        gluing.collapse(trial.simplex, 1 << trial.a | 1 << trial.b)
    return WORK_PER_COLLAPSE * trials


cdef int64_t cool(Pairing gluing, Random* random, int vertices) except -1 nogil:
    """Descend, towards this many vertices, while that gains a fiftieth. Return the work."""
    cdef int64_t work = 0, size, trials
    while True:
        size = gluing.simplices.size()
        work += lose_vertices(gluing, random, vertices, COLLAPSE_SWEEPS)
        trials = COLD_SWEEPS * gluing.simplices.size()
        work += WORK_PER_TRIAL * trials
        stir(gluing, random, Heat(0, 0, 0, vertices), trials, INT64_MAX)
        if 50 * <int64_t>gluing.simplices.size() > 49 * size:
            return work


def heat_and_cool(bytes table, uint64_t seed, int new_vertices, size_t excess, int64_t trials,
                  int lost_vertices, size_t canonical_up_to, Watch watch):
    """Add vertices, make ``trials`` with ``excess`` simplices more, and cool with fewer vertices.

    Return the table reached, the log as bytes, the start of the new numbering, and the work.
    """
    cdef Pairing gluing = Pairing(table, watch)
    cdef Random random = seeded(seed)
    cdef int64_t work = WORK_PER_TRIAL * trials
    cdef int _vertex
    with nogil:
        for _vertex in range(new_vertices):
            gluing.flip(below(&random, gluing.simplices.size()), gluing.whole)
        stir(gluing, &random, Heat(HOT_RATE, gluing.simplices.size() + excess, 0, gluing.vertices),
             trials, INT64_MAX)
        work += cool(gluing, &random, max(1, gluing.vertices - lost_vertices))
    end, first = gluing.renumbered(gluing.simplices.size() <= canonical_up_to)
    return end, gluing.moves(), first, work


def wander(bytes table, uint64_t seed, int vertices, uint32_t rate, size_t ceiling, int64_t period,
           int samples, size_t largest, int last, Watch watch):
    """Walk at one heat, with a sample after each ``period`` of trials, and cool for one more.

    Return the canonical tables of the samples up to the size ``largest``, each with the number of
    its first sample. The walk ends at the sample ``last``. Its log comes next, and if ``largest``
    is 0 the start of the canonical numbering there.
    """
    cdef Pairing gluing = Pairing(table, watch)
    cdef Random random = seeded(seed)
    cdef ordered_map[vector[int32_t], int] met
    cdef int sample
    with nogil:
        while gluing.vertices < vertices:
            gluing.flip(below(&random, gluing.simplices.size()), gluing.whole)
        for sample in range(last + 1):
            if sample == samples:
                cool(gluing, &random, vertices)
            else:
                lose_vertices(gluing, &random, vertices, 1)
                stir(gluing, &random, Heat(rate, ceiling, 0, vertices), period, INT64_MAX)
            if gluing.simplices.size() <= largest:
                gluing.fill_least(True)
                if not met.count(gluing.least):
                    met[gluing.least] = sample
    first = gluing.renumbered(True)[1] if not largest else None
    return [(as_bytes(each.first), each.second) for each in met], gluing.moves(), first
