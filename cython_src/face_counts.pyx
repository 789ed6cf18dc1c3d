"""Count the faces of a complex on at most 32 vertices, whose facets are given as bit masks.

The table of all faces is made one slab at a time, each small enough for the cache. A slab has the
faces that agree in all but the first ``SLAB`` vertices.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.bit_table cimport generate, words_for
from sage_spherecog._kernels.common cimport bit_count
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    SLAB = 20


def count_faces(const uint32_t[::1] facets, int vertex_count, Watch watch not None):
    """Return the number of faces of each size, from 0 to ``vertex_count``."""
    cdef int low = min(vertex_count, <int>SLAB), size, common
    cdef vector[uint64_t] table = vector[uint64_t](words_for(low))
    cdef vector[uint8_t] flags = vector[uint8_t](64 * words_for(low))
    cdef vector[uint32_t] link = vector[uint32_t](facets.shape[0] + 1)
    cdef vector[int64_t] counts = vector[int64_t](vertex_count + 7)
    cdef vector[uint64_t] of_size = vector[uint64_t](7)
    cdef uint32_t slab
    cdef Py_ssize_t found, i
    with nogil:
        for i in range(64):
            of_size[bit_count(i)] |= 1ULL << i
        for slab in range(<uint32_t>1 << (vertex_count - low)):
            watch.check()
            found = 0
            for i in range(facets.shape[0]):
                link[found] = facets[i] & ((1 << low) - 1)
                found += facets[i] >> low & slab == slab
            if not found:
                continue
            generate(table.data(), low, link.data(), found, flags.data())
            for i in range(words_for(low)):
                if table[i]:
                    common = bit_count(<uint64_t>slab << SLAB | i)
                    for size in range(7):
                        counts[common + size] += bit_count(table[i] & of_size[size])
    return [counts[size] for size in range(vertex_count + 1)]
