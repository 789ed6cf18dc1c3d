cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.shelled_faces cimport Fingerprints, ShelledFaces, StarLists
from sage_spherecog._kernels.watch cimport Watch


cdef struct Queue:
    vector[int32_t] facets
    size_t served


@cython.final
cdef class Sheller:
    cdef Watch watch
    cdef const int32_t* facets
    cdef const int32_t* neighbours
    cdef Py_ssize_t count, width
    cdef StarLists lists
    cdef Fingerprints fingerprints
    cdef bint fingerprinted
    cdef Buffer[uint16_t] glued
    cdef Buffer[int32_t] depth, trial
    cdef vector[Queue] waiting
    cdef vector[uint64_t] occupied
    cdef size_t patch_served, patch_left
    cdef vector[int32_t] restriction, others
    cdef int64_t work

    cdef int load(
        self, const int32_t* facets, const int32_t* neighbours, Py_ssize_t count, Py_ssize_t width,
        Py_ssize_t vertex_count,
    ) except -1 nogil
    cdef Py_ssize_t search(self, uint64_t seed, int64_t work, int32_t* order) except -1 nogil
    cdef int32_t next_in_patch(self, Queue* queue) noexcept nogil
    cdef Py_ssize_t attempt(self, uint64_t seed, int policy, int32_t* order) except -1 nogil
    cdef Py_ssize_t grow(
        self, ShelledFaces faces, uint64_t seed, int policy, int32_t* order
    ) except -1 nogil
