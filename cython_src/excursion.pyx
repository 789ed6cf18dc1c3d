"""One leg of a random walk through the gluings of a manifold, with Morse rounds on the way.

The moves are those of the ``descent`` kernel, at a heat that is high at first and then low. With
them Burke, Burton and Spreer classified the census.

The Morse rounds run on the gluing's own cells, some fifty times fewer than its subdivision has. As
in the ``morse`` kernel, a face keeps the number of its cofaces and the sum of their indices. A face
that one cell has twice counts twice, so it is never free.
"""

cimport cython
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport Random, below, seeded
from sage_spherecog._kernels.descent cimport Heat, stir
from sage_spherecog._kernels.pairing cimport CORNERS, MASK, Pairing
from sage_spherecog._kernels.watch cimport Watch

# Tuned on the open cases of the census, and on the vertex links in it.
cdef enum:
    MOVES_PER_SAMPLE = 20
    ROUNDS_PER_SAMPLE = 5
    TRIALS_PER_MOVE = 15
    HOT_RATE = 6500  # of 65,536 trials
    HOT_RATE_FOR_TETRAHEDRA = 2000
    COLD_RATE = 400
    MERGE_RATE = 16384

# The faces by size. Among those of one size, a tetrahedron's come first.
cdef int[CORNERS + 1] FIRST_OF_SIZE = [0, 5, 15, 25, 30, 31]
cdef int[MASK] FACES = sorted(range(1, MASK + 1), key=lambda face: bin(face).count("1"))


@cython.final
cdef class Walker:
    cdef Pairing gluing
    cdef Random random
    cdef int corners, whole, fewest_vertices
    # The cells are numbered through all dimensions; those of dimension k start at ``first[k]``.
    cdef int32_t first[CORNERS + 1]
    cdef vector[int32_t] boundary, free, cells
    cdef vector[uint64_t] state
    cdef vector[uint8_t] present
    # The last round: pairs (cell, free face or -1), and its Morse vector.
    cdef vector[int32_t] steps
    cdef int32_t critical[CORNERS]

    def __cinit__(self, Pairing gluing, uint64_t seed):
        self.gluing, self.random = gluing, seeded(seed)
        self.corners, self.whole = gluing.corners, gluing.whole
        # Around a single vertex, moves mix slowly and Morse rounds rarely succeed.
        self.fewest_vertices = 2 if self.corners == CORNERS else 3

    cdef int list_cells(self) except -1 nogil:
        cdef int32_t simplex, count = 0, size = self.gluing.simplices.size()
        cdef int k, i, j, face, corners
        self.gluing.forget_classes()
        self.boundary.resize(CORNERS * MASK * <size_t>size)
        cdef const int64_t* marks = self.gluing.marks.data()
        cdef int64_t forgotten = self.gluing.forgotten
        for k in range(self.corners):
            self.first[k] = count
            for simplex in range(size):
                for i in range(FIRST_OF_SIZE[k], FIRST_OF_SIZE[k + 1]):
                    face = corners = FACES[i]
                    if face > self.whole or marks[simplex << 5 | face] > forgotten:
                        continue
                    self.gluing.class_of(simplex, face)
                    for j in range(k + 1 if k else 0):
                        self.boundary[CORNERS * <size_t>count + j] = (
                            marks[simplex << 5 | face ^ corners & -corners] - forgotten - 1)
                        corners &= corners - 1
                    count += 1
        self.first[self.corners] = count
        self.state.resize(count)
        self.free.resize(count + 1)
        self.cells.resize(count)
        return 0

    cdef int collapse_level(self, int k) except -1 nogil:
        cdef uint64_t* state = self.state.data()
        cdef int32_t* free = self.free.data()
        cdef int32_t cell, face, listed = 0, free_count = 0, i, _left
        cdef int j
        for face in range(self.first[k - 1], self.first[k]):
            state[face] = 0
        for cell in range(self.first[k], self.first[k + 1]):
            if self.present[cell]:
                self.cells[listed] = cell
                listed += 1
                for j in range(k + 1):
                    state[self.boundary[CORNERS * <size_t>cell + j]] += <uint64_t>cell << 32 | 1
        for face in range(self.first[k - 1], self.first[k]):
            free[free_count] = face
            free_count += <uint32_t>state[face] == 1
        self.critical[k] = 0
        for _left in range(listed):
            cell = -1
            while cell < 0 and free_count:
                i = below(&self.random, free_count)
                free_count -= 1
                face, free[i] = free[i], free[free_count]
                if <uint32_t>state[face]:
                    cell, self.present[face] = state[face] >> 32, False
            while cell < 0:
                i = below(&self.random, listed)
                listed -= 1
                if self.present[self.cells[i]]:
                    cell, face = self.cells[i], -1
                    self.critical[k] += 1
                self.cells[i] = self.cells[listed]
            self.present[cell] = False
            self.steps.push_back(cell)
            self.steps.push_back(face)
            for j in range(k + 1):
                face = self.boundary[CORNERS * <size_t>cell + j]
                state[face] -= <uint64_t>cell << 32 | 1
                free[free_count] = face
                free_count += <uint32_t>state[face] == 1
        return 0

    cdef bint has_sphere_vector(self) noexcept nogil:
        """Judge a vector with no entry above 1: is it spherical, or one for Property R?"""
        if self.critical[0] != 1 or self.critical[self.corners - 1] != 1:
            return False
        if self.corners < CORNERS:
            return self.critical[1] == self.critical[2] == 0
        return self.critical[2] == self.critical[1] + self.critical[3]

    cdef int is_sphere(self) except -1 nogil:
        """Play Morse rounds, and say whether one proves a manifold to be a sphere."""
        cdef int32_t vertex
        cdef int _round, k
        self.list_cells()
        for _round in range(ROUNDS_PER_SAMPLE):
            self.present.assign(self.first[self.corners], True)
            self.steps.clear()
            for k in range(self.corners - 1, 0, -1):
                self.gluing.watch.check()
                self.collapse_level(k)
                if self.critical[k] > 1:
                    break
            else:
                self.critical[0] = 0
                for vertex in range(self.first[1]):
                    if self.present[vertex]:
                        self.critical[0] += 1
                        self.steps.push_back(vertex)
                        self.steps.push_back(-1)
                if self.has_sphere_vector():
                    return True
        return False

    cdef int walk(self, int hot, int cold, size_t ceiling) except -1 nogil:
        """Take ``hot`` and then ``cold`` samples, and say whether one was proved a sphere."""
        cdef int64_t moves = max(<size_t>MOVES_PER_SAMPLE, self.gluing.simplices.size())
        cdef uint32_t rate = HOT_RATE if self.corners == CORNERS else HOT_RATE_FOR_TETRAHEDRA
        cdef Heat heat = Heat(rate, ceiling, MERGE_RATE, self.fewest_vertices)
        cdef int sample
        while self.gluing.vertices < self.fewest_vertices:
            self.gluing.flip(0, self.whole)
        for sample in range(hot + cold):
            if self.is_sphere():
                return True
            if sample == hot:
                heat.rate = COLD_RATE
            stir(self.gluing, &self.random, heat, TRIALS_PER_MOVE * moves, moves)
        return False

    cdef tuple matching(self):
        """Return the last round, with each cell named by the least simplex and face in it."""
        cdef vector[int64_t] least = vector[int64_t](self.first[self.corners], INT64_MAX)
        cdef int32_t simplex, cell
        cdef int face
        cdef size_t i
        for simplex in range(<int32_t>self.gluing.simplices.size()):
            for face in range(1, self.whole + 1):
                cell = self.gluing.class_of(simplex, face)
                least[cell] = min(least[cell], 32LL * self.gluing.simplices[simplex].name + face)
        steps = []
        for i in range(0, self.steps.size(), 2):
            step = [[least[self.steps[i]] >> 5, least[self.steps[i]] & MASK]]
            if self.steps[i + 1] >= 0:
                step.insert(0, [least[self.steps[i + 1]] >> 5, least[self.steps[i + 1]] & MASK])
            steps.append(step)
        return list(self.critical)[:self.corners], steps


def travel(bytes table, uint64_t seed, int hot, int cold, size_t ceiling, size_t canonical_up_to,
           Watch watch):
    """Walk from ``table``. Return the table reached, the log as bytes, and the new numbering.

    For a sphere there is no table, and in place of the numbering the Morse vector and steps.
    """
    cdef Walker walker = Walker(Pairing(table, watch), seed)
    cdef bint solved
    with nogil:
        solved = walker.walk(hot, cold, ceiling)
    if solved:
        return None, walker.gluing.moves(), walker.matching()
    end, first = walker.gluing.renumbered(walker.gluing.simplices.size() <= canonical_up_to)
    return end, walker.gluing.moves(), first
