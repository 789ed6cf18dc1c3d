cimport cython


@cython.final
cdef class Watch:
    cdef double deadline
    cdef double next_signal_check
    cdef bint cancelled
    cdef unsigned long owner

    cpdef int check(self) except -1 nogil
