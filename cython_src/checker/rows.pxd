cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void*)


cdef enum:
    # What fills up a row that is shorter than its table is wide.
    PAD = -2147483647


cdef inline uint32_t scrambled(uint64_t x) noexcept nogil:
    """Hash a number. A hash only finds candidates: comparing the rows decides."""
    x *= 0x9E3779B97F4A7C15ULL
    return ((x ^ x >> 29) * 0xD6E8FEB86659FD93ULL) >> 32


cdef inline int32_t root(int32_t* parent, int32_t x) noexcept nogil:
    """Return the least member of the class of ``x``, in a forest that ``unite`` has made."""
    while parent[x] != x:
        parent[x] = parent[parent[x]]
        x = parent[x]
    return x


cdef inline void unite(int32_t* parent, int32_t x, int32_t y) noexcept nogil:
    x, y = root(parent, x), root(parent, y)
    parent[max(x, y)] = min(x, y)


@cython.final
cdef class RowTable:
    cdef readonly Py_ssize_t width, count
    cdef int32_t[:, ::1] kept
    cdef uint64_t[::1] slots
    cdef object array
    cdef int shift

    cdef int _spread_over(self, int bits) except -1
    cdef int number(
        self, const int32_t* rows, Py_ssize_t count, int32_t* numbers, bint add
    ) except -1 nogil
