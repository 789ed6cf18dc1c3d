cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.tables cimport Tables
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


@cython.final
cdef class Triangulation:
    cdef int width
    cdef int32_t size, vertex_count
    cdef int64_t work
    cdef vector[Corner] corners, rim
    cdef bint tabulated
    cdef Tables tables
    cdef vector[vector[Incidence]] stars
    cdef vector[int32_t] spare_vertices, index_in_move, doomed, fresh

    cdef int load(
        self, const int32_t[:, ::1] facets, const int32_t[:, ::1] neighbours, Watch watch
    ) except -1
    cdef void tabulate(self) noexcept nogil
    cdef int list_stars(self) except -1 nogil
    cdef int32_t spare_vertex(self) noexcept nogil
    cdef bint has_vertex(self, int32_t facet, int32_t vertex) noexcept nogil
    cdef int32_t find_facet(self, const int32_t* face, int length, int skip) noexcept nogil
    cdef bint is_proper(self, int32_t facet, const int32_t* move, int length) noexcept nogil
    cdef int flip(self, int32_t facet, const int32_t* move, int length) except -1 nogil
    cdef int contract(self, int32_t kept, int32_t dropped) except -1 nogil
    cdef void find_doomed(self, int32_t facet, const int32_t* move, int length) noexcept nogil
    cdef int add_vertex(self, int32_t vertex) except -1 nogil
    cdef int enlist(self, int32_t facet) except -1 nogil
    cdef void delist(self, int32_t facet) noexcept nogil
    cdef void close_gap(self, int32_t gap) noexcept nogil
