cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.watch cimport Watch


cdef struct Corner:
    int32_t vertex
    int32_t across  # the corner that faces this one over the opposite ridge, or UNGLUED
    int32_t apex  # the vertex of that corner, or UNGLUED
    int32_t place  # where the star of ``vertex`` lists this corner


cdef struct Incidence:
    uint64_t signature
    int32_t facet
    int32_t corner


cdef enum:
    UNGLUED = -1


cdef inline uint64_t bit(int32_t vertex) noexcept nogil:
    return (<uint64_t>1) << (vertex & 63)


@cython.final
cdef class Triangulation:
    cdef readonly int width
    cdef readonly int32_t size, vertex_count
    cdef readonly int64_t work
    cdef vector[Corner] corners
    cdef vector[vector[Incidence]] stars
    cdef vector[int32_t] spare_vertices, index_in_face, doomed, fresh
    cdef vector[Corner] rim

    cdef int load(
        self, const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Watch watch
    ) except -1
    cdef int32_t spare_vertex(self) except -1 nogil
    cdef int reserve_vertex(self, int32_t vertex) except -1 nogil
    cdef bint has_vertex(self, int32_t facet, int32_t vertex) noexcept nogil
    cdef int count_facets(self, const int32_t* face, int length, int limit) noexcept nogil
    cdef int32_t find_facet(self, const int32_t* face, int length) noexcept nogil
    cdef int flip(self, int32_t facet, const int32_t* move, int length) except -1 nogil
    cdef int contract(self, int32_t kept, int32_t dropped) except -1 nogil
    cdef int enlist(self, int32_t facet) except -1 nogil
    cdef int delist(self, int32_t facet) except -1 nogil
    cdef int close_gaps(self) except -1 nogil
