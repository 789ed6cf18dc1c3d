"""The one way in which a kernel is stopped: by a deadline, by another thread, or by a signal.

Kernels poll a ``Watch`` and unwind by an ordinary exception, so their buffers are freed. In Sage,
cysignals records Ctrl-C and ``alarm``, and its handler raises them when the watch asks Python for
pending signals. ``sig_on`` would jump out of the kernel instead, which is unsafe beside worker
threads, and its ``cimport`` would tie a build to one version of cysignals.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec


cdef extern from "pythread.h" nogil:
    unsigned long PyThread_get_thread_ident()


# Asking for signals takes the GIL, so it is rationed.
cdef double SECONDS_BETWEEN_SIGNAL_CHECKS = 0.02


class OutOfTime(Exception):
    """The deadline has passed, or the work was cancelled."""


cdef inline double now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec


@cython.final
cdef class Watch:
    """A deadline ``timeout`` seconds away, which any number of threads may check."""

    def __cinit__(self, timeout=None):
        cdef double start = now()
        self.deadline = INFINITY if timeout is None else start + <double>timeout
        self.next_signal_check = start + SECONDS_BETWEEN_SIGNAL_CHECKS
        self.owner = PyThread_get_thread_ident()

    cpdef int check(self) except -1 nogil:
        """Raise ``OutOfTime`` or a pending interrupt, if there is one."""
        cdef double time = now()
        if self.cancelled or time >= self.deadline:
            raise OutOfTime
        if PyThread_get_thread_ident() == self.owner and time >= self.next_signal_check:
            self.next_signal_check = time + SECONDS_BETWEEN_SIGNAL_CHECKS
            with gil:
                PyErr_CheckSignals()
        return 0

    def remaining(self):
        """Return the seconds left."""
        return 0.0 if self.cancelled else max(0.0, self.deadline - now())

    def cancel(self):
        """Make every later check fail, in every thread."""
        self.cancelled = True

    def resume(self):
        """Undo ``cancel``, once the threads that it was meant for have ended."""
        self.cancelled = False
