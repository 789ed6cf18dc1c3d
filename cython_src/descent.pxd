from libc.stdint cimport int64_t, uint32_t

from sage_spherecog._kernels.common cimport Random
from sage_spherecog._kernels.pairing cimport Pairing


cdef struct Heat:
    # Of 65,536 trials, this many add simplices, but only below the ceiling.
    uint32_t rate
    size_t ceiling
    # And this many flatten at a single facet, which merges two vertices.
    uint32_t merging
    int fewest_vertices


cdef int stir(
    Pairing gluing, Random* random, Heat heat, int64_t trials, int64_t moves
) except -1 nogil
