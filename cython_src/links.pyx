"""Shell the vertex links of a closed pseudomanifold.

The star of ``v`` is ``members[start[v]:start[v + 1]]``. A link inherits its dual graph from the
complex, so no ridge is looked up twice. Each vertex has its own random stream, which makes the
result independent of how the vertices are shared among threads.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport mix, prefetch
from sage_spherecog._kernels.shelling cimport Sheller
from sage_spherecog._kernels.watch cimport Watch


@cython.final
cdef class LinkSheller:
    """One thread's work space for the links of one complex."""

    cdef const int32_t[:, ::1] facets
    cdef const int32_t[:, ::1] neighbours
    cdef const int64_t[::1] start
    cdef const int32_t[::1] members
    cdef Watch watch
    cdef Sheller sheller
    # The numbers that facets and vertices have in the present link; -1 for other vertices.
    cdef Buffer[int32_t] facet_number
    cdef vector[int32_t] vertex_number
    cdef Buffer[int32_t] vertices, link, link_neighbours

    def __cinit__(self, facets, neighbours, start, members, Watch watch not None):
        self.facets, self.neighbours, self.start, self.members = facets, neighbours, start, members
        self.watch = watch
        self.sheller = Sheller(watch)
        self.facet_number.reserve(self.facets.shape[0])
        self.vertex_number.assign(self.start.shape[0] - 1, -1)
        self.vertices.reserve(self.start.shape[0])

    cdef int load(self, int32_t v) except -1 nogil:
        cdef const int32_t* star = &self.members[self.start[v]]
        cdef Py_ssize_t count = self.start[v + 1] - self.start[v]
        cdef Py_ssize_t width = self.facets.shape[1] - 1, vertex_count = 0, i, j, column
        cdef int32_t* link = self.link.reserve(count * width)
        cdef int32_t* across = self.link_neighbours.reserve(count * width)
        cdef const int32_t* row
        cdef int32_t w, new
        for i in range(count):
            self.facet_number[star[i]] = i
            prefetch(&self.facets[star[i], 0])
            prefetch(&self.neighbours[star[i], 0])
        for i in range(count):
            if i & 0xFFF == 0:
                self.watch.check()
            row = &self.facets[star[i], 0]
            for j in range(width):
                column = j + (row[j] >= v)
                w = row[column]
                new = self.vertex_number[w] < 0
                self.vertex_number[w] += new * (vertex_count + 1)
                self.vertices[vertex_count] = w
                vertex_count += new
                link[i * width + j] = self.vertex_number[w]
                across[i * width + j] = self.facet_number[self.neighbours[star[i], column]]
        for i in range(vertex_count):
            self.vertex_number[self.vertices[i]] = -1
        return self.sheller.load(link, across, count, width, vertex_count)

    def shell(
        self, const int32_t[::1] vertices, uint64_t seed, int64_t work_per_facet,
        int32_t[::1] orders, uint8_t[::1] shelled,
    ):
        """Try the links of ``vertices``.

        Where one is shelled, ``shelled[v]`` is set and ``orders``, which is laid out like
        ``members``, gets its star in the order of the shelling.
        """
        cdef Py_ssize_t i, j, first, count, length
        cdef int32_t v
        with nogil:
            for i in range(vertices.shape[0]):
                v = vertices[i]
                first, count = self.start[v], self.start[v + 1] - self.start[v]
                self.load(v)
                length = self.sheller.search(mix(seed) + v, work_per_facet * count, &orders[first])
                if length == count:
                    shelled[v] = 1
                    for j in range(first, first + count):
                        orders[j] = self.members[first + orders[j]]
