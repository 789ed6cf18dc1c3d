"""Look at the link of every face of a complex on at most 32 vertices. Faces are bit masks.

The complement of a facet in a link is what the link has on the other vertices. If the link is a
combinatorial manifold and that complement collapses, the link is a PL sphere (Whitehead). So by
induction from the facets down, it is enough to find such a facet for each face.

The faces form a tree, in which a child has one more vertex, larger than all before. ``stars[k]``
holds the facets around the present face of size ``k``, and ``images[k]`` its images under the
symmetries. A face that a symmetry maps to a lexicographically earlier one is left out with all its
descendants, which never loses the first face of an orbit.

Most of the time goes into reading large stars. So a face and all its descendants by the last few
vertices, the ``tail``, are first tried together, with one facet and one reading.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.bit_table cimport generate, matches_up, words_for
from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport bit_count, lowest_bit
from sage_spherecog._kernels.watch cimport Watch


cdef enum:
    # Nineteen facets in twenty serve, so a face that has failed this often is a case for a search.
    MOST_TRIES = 24
    RUNS = 4
    TAIL_VERTICES = 4
    TAIL_TRIES = 4
    LARGE_STAR = 64
    # A prime above the size of any star, so that its multiples name distinct facets.
    STRIDE = 2147483647


@cython.final
cdef class Sweeper:
    """One thread's work space for a pure complex.

    ``symmetries[v, g]`` is the mask of the image of ``v`` under the automorphism ``g``. Only faces
    within ``allowed`` are visited.
    """

    cdef const uint32_t[::1] facets
    cdef const uint32_t[:, ::1] symmetries
    cdef uint32_t allowed, tail
    cdef Watch watch
    cdef Buffer[uint32_t] stars[33]
    cdef Buffer[uint32_t] images[33]
    cdef Buffer[uint32_t] outside
    cdef Buffer[uint64_t] table
    cdef Buffer[uint8_t] flags
    cdef vector[uint32_t] failures
    cdef int64_t work, next_check

    def __cinit__(self, facets, symmetries, uint32_t allowed, Watch watch not None):
        self.facets, self.symmetries, self.allowed, self.watch = facets, symmetries, allowed, watch
        self.tail = allowed
        while bit_count(self.tail) > TAIL_VERTICES:
            self.tail &= self.tail - 1
        self.outside.reserve(self.facets.shape[0])
        self.images[0].reserve(self.symmetries.shape[1])
        for g in range(self.symmetries.shape[1]):
            self.images[0][g] = 0

    cdef int collapses(
        self, const uint32_t* star, Py_ssize_t size, uint32_t others, uint32_t tail
    ) except -1 nogil:
        """Test the complex that ``star`` generates on the vertices ``others``.

        Do so too for the star of each subset of ``tail``, whose vertices come after those. Their
        tables are the consecutive parts of one, which must be whole words.
        """
        cdef uint32_t* outside = self.outside.data()
        cdef uint32_t[RUNS] runs, shifts
        cdef uint32_t closed, kept = 0
        cdef int count = 0, extra = bit_count(tail) if tail else 0, j
        cdef Py_ssize_t i
        others |= tail
        # The gaps between those vertices are closed, a few runs of them at a time.
        while not kept or others:
            for j in range(RUNS):
                runs[j] = others & ~(others + (others & -others))
                shifts[j] = lowest_bit(others) - count if others else 0
                count += lowest_bit(~(<uint64_t>runs[j] >> count >> shifts[j]))
                others ^= runs[j]
            for i in range(size):
                closed = outside[i] & kept
                for j in range(RUNS):
                    closed |= (star[i] & runs[j]) >> shifts[j]
                outside[i] = closed
            kept = 0xFFFFFFFFU
        self.work += 20 + size // 2 + words_for(count)
        if self.work >= self.next_check:
            self.next_check = self.work + 50000
            self.watch.check()
        self.table.reserve(words_for(count))
        generate(self.table.data(), count, outside, size, self.flags.reserve(64 * words_for(count)))
        for i in range(1 << extra):
            if not matches_up(self.table.data() + i * words_for(count - extra), count - extra):
                return False
        return True

    cdef Py_ssize_t good_facet(
        self, const uint32_t* star, Py_ssize_t size, uint32_t around
    ) except -2 nogil:
        """Return the place of a facet whose complement collapses, or -1."""
        cdef Py_ssize_t tries, place = 0
        for tries in range(min(size, <Py_ssize_t>MOST_TRIES)):
            if self.collapses(star, size, around & ~star[place], 0):
                return place
            place = (tries + 1) * <int64_t>STRIDE % size
        return -1

    cdef int settles_tail(
        self, const uint32_t* star, Py_ssize_t size, uint32_t around, uint32_t tail
    ) except -1 nogil:
        """Look for one facet that serves the present face with each subset of ``tail``."""
        cdef Py_ssize_t tries = 0, i = size - 1
        cdef uint32_t others
        while i >= 0 and tries < TAIL_TRIES:
            others = around & ~star[i]
            if star[i] & tail == tail and others < tail & -tail and bit_count(others) >= 6:
                if self.collapses(star, size, others, tail):
                    return True
                tries += 1
                i -= size // 8
            i -= 1
        return False

    cdef int comes_first(self, uint32_t face, int depth, int vertex) except -1 nogil:
        """Tell whether no symmetry improves ``face``, whose last vertex is ``vertex``."""
        cdef Py_ssize_t count = self.symmetries.shape[1], g
        if count == 0:
            return True
        cdef const uint32_t* last = &self.symmetries[vertex, 0]
        cdef const uint32_t* before = self.images[depth - 1].data()
        cdef uint32_t* images = self.images[depth].reserve(count)
        cdef uint32_t earlier = 0
        for g in range(count):
            images[g] = before[g] | last[g]
            earlier |= images[g] & (images[g] ^ face) & -(images[g] ^ face)
        self.work += count >> 4
        return earlier == 0

    cdef int visit(
        self, uint32_t face, int depth, const uint32_t* star, Py_ssize_t size, uint32_t due,
        uint32_t free,
    ) except -1 nogil:
        """Visit the faces that consist of ``face``, all of ``due``, and any of ``free``."""
        cdef uint32_t around = 0, settled = 0, tail, added, facet, child, children
        cdef uint32_t* smaller
        cdef Py_ssize_t found, i
        cdef int vertex
        for i in range(size):
            around |= star[i]
        if due:
            children = due & -due & around
        elif around == face:
            return 0
        else:
            children = free & around
            tail = children & self.tail
            if face and tail and size >= LARGE_STAR and self.settles_tail(star, size, around, tail):
                settled = tail
            elif face and self.good_facet(star, size, around) < 0:
                self.failures.push_back(face)
        while children & ~settled:
            vertex = lowest_bit(children)
            added = children & -children
            child = face | added
            children &= children - 1
            if self.comes_first(child, depth + 1, vertex):
                smaller, found = self.stars[depth + 1].reserve(size + 1), 0
                for i in range(size):
                    facet = star[i]
                    smaller[found] = facet
                    found += facet & added != 0
                self.visit(
                    child, depth + 1, smaller, found, due & ~added, free if due else children
                )
        return 0

    def sweep(self, uint32_t start, int length):
        """Visit the faces that have just ``start`` among the first ``length`` vertices.

        Return those, apart from the empty face, for which no facet was found; and the work spent.
        """
        self.failures.clear()
        self.work = self.next_check = 0
        if start & self.allowed == start:
            with nogil:
                self.visit(
                    0, 0, &self.facets[0], self.facets.shape[0], start,
                    self.allowed >> length << length,
                )
        return self.failures, self.work

    def facet_with_collapsible_complement(self):
        """Return the number of such a facet of the whole complex, or ``None``."""
        cdef Py_ssize_t place
        with nogil:
            place = self.good_facet(&self.facets[0], self.facets.shape[0], self.allowed)
        return None if place < 0 else place
