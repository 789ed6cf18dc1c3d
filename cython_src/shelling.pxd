cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.watch cimport Watch


cdef packed struct Listed:
    uint64_t signature
    int32_t facet

cdef struct Span:
    int64_t start
    int64_t end


@cython.final
cdef class Sheller:
    cdef Watch watch
    cdef const int32_t* facets
    cdef const int32_t* neighbours
    cdef Py_ssize_t count, width, vertex_count
    cdef Buffer[uint16_t] glued
    cdef vector[vector[int32_t]] waiting
    cdef vector[size_t] served
    cdef size_t patch_served, patch_left
    cdef Buffer[Span] span
    cdef Buffer[Listed] listed
    cdef vector[int32_t] restriction
    cdef int64_t work

    cdef int load(
        self, const int32_t* facets, const int32_t* neighbours, Py_ssize_t count, Py_ssize_t width,
        Py_ssize_t vertex_count,
    ) except -1 nogil
    cdef int search(self, uint64_t seed, int64_t work, int32_t* order) except -1 nogil
    cdef int32_t next_in_patch(self) noexcept nogil
    cdef int attempt(self, uint64_t seed, int policy, int32_t* order) except -1 nogil
    cdef bint is_new(self, Py_ssize_t size) noexcept nogil
    cdef void enlist(self, int32_t facet, Py_ssize_t size) noexcept nogil
