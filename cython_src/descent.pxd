from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from sage_spherecog._kernels.common cimport Random, lowest_bit, next64
from sage_spherecog._kernels.pairing cimport Pairing, Simplex


cdef struct Heat:
    # Of 65,536 trials, this many add simplices, but only below the ceiling.
    uint32_t rate
    size_t ceiling
    # And this many flatten at a single facet, which merges two vertices.
    uint32_t merging
    int fewest_vertices


cdef struct Trial:
    # The face of ``simplex`` without the corners a and b, and a number below 65,536.
    int32_t simplex
    int a
    int b
    uint32_t chance


cdef inline Trial draw(Pairing gluing, Random* random) noexcept nogil:
    cdef uint64_t bits = next64(random)
    cdef int edges = gluing.corners * (gluing.corners - 1) // 2
    cdef int edge = gluing.tables.edge[(bits >> 17 & 0x7FFF) * edges >> 15]
    cdef int a = lowest_bit(edge), b = lowest_bit(edge & (edge - 1))
    if bits >> 16 & 1:
        a, b = b, a
    return Trial((bits >> 32) * gluing.simplices.size() >> 32, a, b, bits & 0xFFFF)


cdef inline bint has_degree_three(Pairing gluing, Trial trial) noexcept nogil:
    """Say whether the two neighbours at the face are neighbours there. The flip tests the rest."""
    cdef const Simplex* at = &gluing.simplices[trial.simplex]
    cdef int facet = gluing.tables.corner[at.gluing[trial.a]][trial.b]
    return at.neighbour[trial.b] == gluing.simplices[at.neighbour[trial.a]].neighbour[facet]


cdef int stir(
    Pairing gluing, Random* random, Heat heat, int64_t trials, int64_t moves
) except -1 nogil
