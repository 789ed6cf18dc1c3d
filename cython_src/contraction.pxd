from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from sage_spherecog._kernels.triangulation cimport Triangulation
from sage_spherecog._kernels.watch cimport Watch


cdef class LinkCondition:
    cdef Watch watch
    cdef vector[int32_t] edge_degree, neighbours
    cdef vector[pair[int64_t, int32_t]] ranking
    cdef vector[uint64_t] mask, shared, near, far, settled

    cdef int32_t find_partner(
        self, Triangulation triangulation, int32_t vertex, int tries
    ) except -2 nogil
    cdef int holds(self, Triangulation triangulation, int32_t a, int32_t b) except -1 nogil
    cdef int collect_traces(
        self, Triangulation triangulation, int32_t vertex, vector[uint64_t]* traces
    ) except -1 nogil
    cdef bint is_shared(self, Triangulation triangulation, uint64_t face) noexcept nogil
