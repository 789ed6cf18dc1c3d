"""The first barycentric subdivision of a gluing of simplices.

A face of a simplex is a bit mask of its corners, and a cell of its subdivision is a growing chain
of masks. The chains of all the simplices are numbered in lexicographic order: extending a chain
that ends in ``last`` by ``mask`` adds ``skip[last, mask]`` to its number, so none is stored or
looked up. The joins merge numbers in a union-find forest whose roots are the least of their
classes. The classes are the cells, and the roots are their names.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport bit_count
from sage_spherecog._kernels.watch cimport Watch

cdef enum:
    MAX_CORNERS = 10  # one simplex with eleven corners has more than 2^31 chains


cdef inline int32_t next_superset(int32_t mask, int32_t last, int32_t whole) noexcept nogil:
    """Step through the subsets of ``whole`` that contain ``last``; ``last`` follows the end."""
    return (((mask | ~whole) + 1) & whole) | last


@cython.final
cdef class Subdivider:
    cdef Watch watch
    cdef const int32_t[::1] sizes
    cdef vector[int32_t] skip[MAX_CORNERS + 1]
    cdef vector[int32_t] first_chain
    cdef vector[int32_t] parent  # the forest at first, then the cell of each chain
    cdef vector[int32_t] names[MAX_CORNERS]
    cdef int32_t image[1 << MAX_CORNERS]
    cdef int32_t chain[MAX_CORNERS]
    cdef int32_t chain_counts[MAX_CORNERS + 1]

    def __cinit__(self, const int32_t[::1] sizes, Watch watch):
        cdef int64_t total = 0
        cdef Py_ssize_t simplex
        cdef int32_t size
        self.sizes = sizes
        self.watch = watch
        for simplex in range(sizes.shape[0]):
            size = sizes[simplex]
            if size > MAX_CORNERS or total + self.count_chains(size) >= 2 ** 31:
                raise MemoryError("the barycentric subdivision has too many cells to number")
            self.first_chain.push_back(total)
            total += self.chain_counts[size]
        self.parent.resize(total)
        for simplex in range(total):
            self.parent[simplex] = simplex

    cdef int32_t count_chains(self, int32_t size) except -1:
        """Fill ``skip[size]`` once, and return the number of non-empty chains of a simplex."""
        if not self.skip[size].empty():
            return self.chain_counts[size]
        cdef int32_t whole = (1 << size) - 1, last, mask
        cdef vector[int32_t] extensions = vector[int32_t](whole + 1, 1)
        self.skip[size].resize(1 << 2 * size)
        for last in range(whole, -1, -1):
            # The empty chain has no number.
            extensions[last] = last != 0
            mask = next_superset(last, last, whole)
            while mask != last:
                self.skip[size][last << size | mask] = extensions[last]
                extensions[last] += extensions[mask]
                mask = next_superset(mask, last, whole)
        self.chain_counts[size] = extensions[0]
        return extensions[0]

    cdef inline int32_t root(self, int32_t number) noexcept nogil:
        cdef int32_t* parent = self.parent.data()
        while parent[number] != number:
            parent[number] = parent[parent[number]]
            number = parent[number]
        return number

    cdef int join(self, const int32_t* row) except -1 nogil:
        cdef int32_t source = row[0], target = row[1], facet = 0, corner, mask
        self.watch.check()
        self.image[0] = 0
        for corner in range(self.sizes[source]):
            if row[2 + corner] < 0:
                continue
            facet |= 1 << corner
            for mask in range(1 << corner):
                self.image[mask | 1 << corner] = self.image[mask] | 1 << row[2 + corner]
        return self.merge(facet, 0, self.sizes[source], self.first_chain[source],
                          self.sizes[target], self.first_chain[target])

    cdef int merge(self, int32_t facet, int32_t last, int32_t size, int32_t number,
                   int32_t image_size, int32_t image_number) except -1 nogil:
        """Merge each extension of a chain within ``facet`` with its image."""
        cdef const int32_t* skip = &self.skip[size][last << size]
        cdef const int32_t* image_skip = &self.skip[image_size][self.image[last] << image_size]
        cdef int32_t mask = next_superset(last, last, facet), here, there, a, b
        while mask != last:
            here, there = number + skip[mask], image_number + image_skip[self.image[mask]]
            a, b = self.root(here), self.root(there)
            self.parent[max(a, b)] = min(a, b)
            if mask != facet:
                if last == 0 and size > 6:
                    self.watch.check()
                self.merge(facet, mask, size, here, image_size, there)
            mask = next_superset(mask, last, facet)
        return 0

    cdef int name_cells(self, int32_t simplex, int length, int32_t number) except -1 nogil:
        """Give the extensions of a chain their cells. A parent comes first, so it has its own."""
        cdef int32_t size = self.sizes[simplex], whole = (1 << size) - 1
        cdef int32_t last = self.chain[length - 1] if length else 0
        cdef int32_t mask = next_superset(last, last, whole), here
        cdef vector[int32_t]* names = &self.names[length]
        cdef int i
        if size - length > 4:
            self.watch.check()
        while mask != last:
            here = number + self.skip[size][last << size | mask]
            self.chain[length] = mask
            if self.parent[here] == here:
                self.parent[here] = names.size() // (length + 2)
                names.push_back(simplex)
                for i in range(length + 1):
                    names.push_back(self.chain[i])
            else:
                self.parent[here] = self.parent[self.parent[here]]
            if mask != whole:
                self.name_cells(simplex, length + 1, here)
            mask = next_superset(mask, last, whole)
        return 0

    cdef int sort_vertices(self) except -1 nogil:
        """Number the vertices by the size of their face, so that every cell's vertices ascend."""
        cdef vector[int32_t] old = self.names[0], renumbered
        cdef int32_t size, mask, simplex, done = 0, vertex
        cdef int32_t* cell
        renumbered.resize(old.size() // 2)
        for size in range(1, MAX_CORNERS + 1):
            for vertex in range(<int32_t>renumbered.size()):
                if bit_count(old[2 * vertex + 1]) == size:
                    self.names[0][2 * done] = old[2 * vertex]
                    self.names[0][2 * done + 1] = old[2 * vertex + 1]
                    renumbered[vertex] = done
                    done += 1
        for simplex in range(<int32_t>self.first_chain.size()):
            size = self.sizes[simplex]
            for mask in range(1, 1 << size):
                cell = &self.parent[self.first_chain[simplex] + self.skip[size][mask]]
                cell[0] = renumbered[cell[0]]
        return 0

    cdef int write(self, int dimension, int32_t[:, ::1] names,
                   int32_t[:, ::1] boundary) except -1 nogil:
        cdef Py_ssize_t cell
        cdef const int32_t* name = self.names[dimension].data()
        cdef const int32_t* skip
        cdef int32_t size, number, before, mask, after
        cdef int i
        for cell in range(names.shape[0]):
            if cell & 4095 == 0:
                self.watch.check()
            size = self.sizes[name[0]]
            skip = self.skip[size].data()
            names[cell, 0] = name[0]
            number, before = self.first_chain[name[0]], 0
            for i in range(1, dimension + 2):
                names[cell, i] = name[i]
                number += skip[before << size | name[i]]
                before = name[i]
            if dimension > 0:
                boundary[cell, dimension] = self.parent[
                    number - skip[name[dimension] << size | name[dimension + 1]]]
            before = 0
            for i in range(dimension):
                mask, after = name[i + 1], name[i + 2]
                boundary[cell, i] = self.parent[
                    number - skip[before << size | mask] - skip[mask << size | after]
                    + skip[before << size | after]]
                before = mask
            name += dimension + 2
        return 0


def subdivide(const int32_t[::1] sizes, const int32_t[:, ::1] joins, Watch watch not None):
    """Return the boundary tables of the subdivision and the names of its cells, by dimension.

    A row of ``joins`` has two simplices and then the image of each corner of the first, or -1.
    """
    cdef Subdivider subdivider = Subdivider(sizes, watch)
    cdef Py_ssize_t row
    cdef int dimension
    with nogil:
        for row in range(joins.shape[0]):
            subdivider.join(&joins[row, 0])
        for row in range(sizes.shape[0]):
            subdivider.name_cells(row, 0, subdivider.first_chain[row])
        subdivider.sort_vertices()
    boundary, names = [], []
    for dimension in range(MAX_CORNERS):
        cells = subdivider.names[dimension].size() // (dimension + 2)
        if cells == 0:
            break
        names.append(np.empty((cells, dimension + 2), dtype=np.int32))
        boundary.append(np.empty((cells, dimension + 1 if dimension else 0), dtype=np.int32))
        subdivider.write(dimension, names[dimension], boundary[dimension])
    return boundary, names
