"""The first barycentric subdivision of a gluing of simplices.

A face of a simplex is a bit mask of its corners, and a cell of the subdivided simplex is a growing
chain of faces, written as the padded row ``(simplex, mask, ..., mask)``. The joins identify chains.
A class of chains is a cell of the subdivided gluing, and its name is its least member.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.checker.rows cimport PAD, RowTable, root, unite
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    MOST_CORNERS = 16


@cython.final
cdef class Chains:
    """The ``count`` chains of simplices with ``sizes`` corners, numbered lexicographically."""

    cdef RowTable table
    cdef Watch watch
    cdef int32_t[::1] least
    cdef vector[int32_t] moved
    # The chain that is being extended, followed by its image under a join.
    cdef int32_t pair[2 * (MOST_CORNERS + 1)]
    cdef Py_ssize_t width, visited

    def __cinit__(self, vector[int32_t] sizes, Py_ssize_t count, Watch watch not None):
        cdef int32_t size
        cdef size_t simplex
        self.width, self.watch = 1, watch
        for size in sizes:
            if not 0 < size <= MOST_CORNERS:
                raise ValueError("a simplex has too many corners, or none")
            self.width = max(self.width, size + 1)
        self.table = RowTable(self.width, count, count)
        for simplex in range(sizes.size()):
            self._start(simplex, simplex)
            self._extend(1, 0, (1 << sizes[simplex]) - 1, False)
        self.least = np.arange(self.table.count, dtype=np.int32)

    def join(self, int32_t simplex, int32_t other, vector[int32_t] image):
        """Identify each chain in the corners ``i`` with ``image[i] >= 0`` with its image."""
        cdef int32_t face, corner, whole = 0
        if <Py_ssize_t>image.size() >= self.width:
            raise ValueError("a join does not map a facet onto a face")
        self.moved.assign(1 << image.size(), 0)
        for corner in range(<int32_t>image.size()):
            if image[corner] >= MOST_CORNERS:
                raise ValueError("a join does not map a facet onto a face")
            if image[corner] >= 0:
                whole |= 1 << corner
                for face in range(1 << corner):
                    self.moved[face | 1 << corner] = self.moved[face] | 1 << image[corner]
        self._start(simplex, other)
        self._extend(1, 0, whole, True)

    cdef void _start(self, int32_t simplex, int32_t other) noexcept:
        cdef Py_ssize_t j
        for j in range(2 * self.width):
            self.pair[j] = PAD
        self.pair[0], self.pair[self.width] = simplex, other

    cdef int _extend(self, Py_ssize_t j, int32_t face, int32_t whole, bint joining) except -1:
        """Put each face between ``face`` and ``whole`` into column ``j``, in ascending order."""
        cdef int32_t numbers[2]
        cdef int32_t rest = whole ^ face, added = 0
        while added != rest:
            added = (added - rest) & rest
            self.visited += 1
            if self.visited % 4096 == 0:
                self.watch.check()
            self.pair[j] = face | added
            if joining:
                self.pair[self.width + j] = self.moved[face | added]
                self.table.number(self.pair, 2, numbers, False)
                if min(numbers[0], numbers[1]) < 0:
                    raise ValueError("a join does not map a facet onto a face")
                unite(&self.least[0], numbers[0], numbers[1])
            else:
                self.table.number(self.pair, 1, numbers, True)
            self._extend(j + 1, face | added, whole, joining)
            self.pair[j] = self.pair[self.width + j] = PAD
        return 0

    def cells(self):
        """Return the names of the cells, and their boundary tables, for each dimension."""
        cdef const int32_t[:, ::1] chains = self.table.rows()
        cdef vector[vector[int32_t]] levels = vector[vector[int32_t]](self.width - 1)
        cdef vector[int32_t] number = vector[int32_t](chains.shape[0])
        cdef int32_t[:, ::1] name, table
        cdef Py_ssize_t chain, k, i, j, omitted
        cdef int32_t face
        for chain in range(chains.shape[0]):
            if self.least[chain] == chain:
                k = self.width - 2
                while chains[chain, k + 1] == PAD:
                    k -= 1
                number[chain] = levels[k].size()
                levels[k].push_back(chain)
        names, tables = [], []
        for k in range(self.width - 1):
            names.append(np.empty((levels[k].size(), k + 2), np.int32))
            tables.append(np.zeros((levels[k].size(), k + 1), np.int32))
            name, table = names[k], tables[k]
            for i in range(name.shape[0]):
                if i % 1024 == 0:
                    self.watch.check()
                for j in range(k + 2):
                    name[i, j] = chains[levels[k][i], j]
                self._start(name[i, 0], 0)
                for omitted in range(k + 1 if k else 0):
                    for j in range(k):
                        self.pair[1 + j] = name[i, 1 + j + (j >= omitted)]
                    self.table.number(self.pair, 1, &face, False)
                    table[i, omitted] = number[root(&self.least[0], face)]
        return names, tables
