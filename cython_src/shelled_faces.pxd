cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.watch cimport Watch


cdef packed struct Listed:
    uint64_t signature
    int32_t facet

cdef struct Span:
    int64_t start
    int64_t end

# One line of the cache.
cdef struct Bucket:
    uint32_t size
    uint32_t prints[15]


cdef class ShelledFaces:
    cdef const int32_t* facets
    cdef Py_ssize_t count, width, vertex_count
    cdef int64_t work

    cdef int load(
        self, const int32_t* facets, Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count,
        Watch watch,
    ) except -1 nogil
    cdef int clear(self) except -1 nogil
    cdef bint has(self, const int32_t* face, Py_ssize_t size) noexcept nogil
    cdef bint add(
        self, int32_t facet, const int32_t* restriction, const int32_t* others, Py_ssize_t size
    ) noexcept nogil


@cython.final
cdef class StarLists(ShelledFaces):
    cdef Buffer[Span] span
    cdef Buffer[Listed] listed

    cdef int32_t holder(self, const int32_t* face, Py_ssize_t size) noexcept nogil
    cdef void enlist(self, int32_t facet, const int32_t* vertices, Py_ssize_t size) noexcept nogil


@cython.final
cdef class Fingerprints(ShelledFaces):
    cdef Buffer[Bucket] buckets
    cdef int64_t bucket_count, held
    cdef vector[uint64_t] codes
    cdef Py_ssize_t pending

    cdef void store_pending(self) noexcept nogil


cdef bint fingerprints_pay(
    Py_ssize_t count, Py_ssize_t width, Py_ssize_t vertex_count
) noexcept nogil
cdef int64_t buckets_for(Py_ssize_t count, Py_ssize_t width) noexcept nogil
