"""Rounds of random discrete Morse theory on a face poset, level by level from the top.

While the k-cells are being removed, ``state[f]`` of a (k-1)-face holds the number of its cofaces
still present in its low half and the sum of their indices in its high half. So a free face (count
1) names its coface without a search, and one addition updates both.

When no face is free, a k-cell is removed as critical. The strategy picks both kinds: uniformly, or
first or last in lexicographic order under one random relabelling of the vertices.

A round may spare a subcomplex. Its faces start with two cofaces too many, so none is ever free.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from sage_spherecog._kernels.buffer cimport Buffer
from sage_spherecog._kernels.common cimport Random, below, lowest_bit, mix, seeded
from sage_spherecog._kernels.watch cimport Watch


# IN_TURN takes the three strategies one after another, by the number of the round.
cdef enum:
    RANDOM, LEX_FIRST, LEX_LAST, IN_TURN

cdef enum:
    CRITICAL = -1
    MAX_LAYERS = 6


@cython.final
cdef class RankSet:
    """A set of integers with a quick minimum: each layer has a bit per word of the one below."""

    cdef vector[uint64_t] words
    cdef Py_ssize_t layer[MAX_LAYERS]
    cdef int layers

    cdef int reset(self, Py_ssize_t bound) except -1 nogil:
        cdef Py_ssize_t total = 0
        self.layers = 0
        while self.layers == 0 or bound > 1:
            bound = (bound + 63) >> 6
            self.layer[self.layers] = total
            self.layers += 1
            total += bound
        self.words.assign(total, 0)
        return 0

    cdef inline void add(self, Py_ssize_t item) noexcept nogil:
        cdef int i
        for i in range(self.layers):
            self.words[self.layer[i] + (item >> 6)] |= 1ULL << (item & 63)
            item >>= 6

    cdef inline Py_ssize_t pop(self) noexcept nogil:
        """Remove and return the least item, or return -1."""
        cdef Py_ssize_t least = 0, item
        cdef uint64_t* word
        cdef int i
        if not self.words.back():
            return -1
        for i in range(self.layers - 1, -1, -1):
            least = (least << 6) | lowest_bit(self.words[self.layer[i] + least])
        item = least
        for i in range(self.layers):
            item >>= 6
            word = &self.words[self.layer[i] + item]
            word[0] &= word[0] - 1
            if word[0]:
                break
        return least


@cython.final
cdef class Collapser:
    """One thread's work space for rounds on the poset with the tables ``boundary``."""

    cdef object tables
    cdef Watch watch
    cdef vector[const int32_t*] boundary
    cdef vector[Py_ssize_t] size, offset
    cdef Py_ssize_t dimension, widest
    cdef Random random
    cdef Buffer[uint8_t] present
    cdef const uint8_t* spared  # a flag for each face, level after level, or NULL
    cdef Buffer[uint64_t] state
    cdef Buffer[int32_t] free, cells
    # For the lexicographic strategies: each face's place in its level, and the inverse.
    cdef Buffer[int32_t] rank, ranked
    cdef RankSet free_ranks
    # The outcome: steps as pairs (cell, free face), and the number of both kinds on each level.
    cdef int32_t* log
    cdef vector[int32_t] removed, critical

    def __cinit__(self, list boundary, Watch watch not None):
        cdef const int32_t[:, ::1] table
        self.tables, self.watch = boundary, watch
        self.dimension = len(boundary) - 1
        self.offset.push_back(0)
        for k, array in enumerate(boundary):
            if k:
                table = array
            self.boundary.push_back(&table[0, 0] if k else NULL)
            self.size.push_back(len(array))
            self.offset.push_back(self.offset.back() + len(array))
            self.widest = max(self.widest, len(array))
        self.present.reserve(self.offset.back())
        self.state.reserve(self.widest)
        self.free.reserve(self.widest + 1)
        self.cells.reserve(self.widest + 1)
        self.removed.resize(len(boundary))
        self.critical.resize(len(boundary))
        self.free_ranks = RankSet()

    cdef int sort_by(
        self, const int32_t* source, int32_t* target, Py_ssize_t k, int shift
    ) except -1 nogil:
        """Sort the k-faces stably by the half of ``state`` that ``shift`` picks."""
        cdef int32_t* start = self.free.data()
        cdef Py_ssize_t i, key
        memset(start, 0, (self.size[k - 1] + 1) * sizeof(int32_t))
        for i in range(self.size[k]):
            if i & 0xFFFF == 0:
                self.watch.check()
            start[<uint32_t>(self.state[i] >> shift) + 1] += 1
        for i in range(self.size[k - 1]):
            start[i + 1] += start[i]
        for i in range(self.size[k]):
            if i & 0xFFFF == 0:
                self.watch.check()
            key = <uint32_t>(self.state[source[i]] >> shift)
            target[start[key]] = source[i]
            start[key] += 1
        return 0

    cdef int rank_faces(self) except -1 nogil:
        """Order each level lexicographically under a random order of the vertices.

        The two first faces in the boundary of a face lack its last vertex and its last but one, so
        their ranks order the level above, and no list of vertices is needed.
        """
        cdef int32_t* rank = self.rank.reserve(self.offset.back())
        cdef int32_t* ranked = self.ranked.reserve(self.offset.back())
        cdef const int32_t* lower
        cdef int32_t least, second, value
        cdef Py_ssize_t k, i, j
        for i in range(self.size[0]):
            j = below(&self.random, i + 1)
            ranked[i] = i
            ranked[i], ranked[j] = ranked[j], ranked[i]
        for k in range(self.dimension + 1):
            if k:
                lower = rank
                rank, ranked = rank + self.size[k - 1], ranked + self.size[k - 1]
                for i in range(self.size[k]):
                    if i & 0xFFF == 0:
                        self.watch.check()
                    least = second = INT32_MAX
                    for j in range(k + 1):
                        value = lower[self.boundary[k][i * (k + 1) + j]]
                        second = min(second, max(least, value))
                        least = min(least, value)
                    self.state[i] = (<uint64_t>least << 32) | <uint32_t>second
                    ranked[i] = i
                self.sort_by(ranked, self.cells.data(), k, 0)
                self.sort_by(self.cells.data(), ranked, k, 32)
            for i in range(self.size[k]):
                if i & 0xFFFF == 0:
                    self.watch.check()
                rank[ranked[i]] = i
        return 0

    cdef Py_ssize_t open_level(self, Py_ssize_t k) except -1 nogil:
        """Put the k-cells still present into ``cells``, fill ``state``, and return their number."""
        cdef const uint8_t* present = &self.present[self.offset[k]]
        cdef uint64_t* state = self.state.data()
        cdef const int32_t* faces
        cdef Py_ssize_t count = 0, i, j
        cdef uint64_t share
        for i in range(self.size[k]):
            self.cells[count] = i
            count += present[i]
        if k:
            memset(state, 0, self.size[k - 1] * sizeof(uint64_t))
            if self.spared:
                for i in range(self.size[k - 1]):
                    state[i] = 2 * self.spared[self.offset[k - 1] + i]
            for i in range(count):
                if i & 0xFFF == 0:
                    self.watch.check()
                faces = self.boundary[k] + self.cells[i] * (k + 1)
                share = (<uint64_t>self.cells[i] << 32) | 1
                for j in range(k + 1):
                    state[faces[j]] += share
        self.removed[k], self.critical[k] = count, 0
        return count

    cdef inline void record(self, Py_ssize_t k, int32_t cell, int32_t face) noexcept nogil:
        self.present[self.offset[k] + cell] = 0
        if face == CRITICAL:
            self.critical[k] += 1
        else:
            self.present[self.offset[k - 1] + face] = 0
        if self.log:
            self.log[0], self.log[1] = cell, face
            self.log += 2

    cdef inline int32_t draw(self, int32_t* items, Py_ssize_t count) noexcept nogil:
        """Take a random one of ``count`` items, and move the last into its place."""
        cdef Py_ssize_t i = below(&self.random, count)
        cdef int32_t item = items[i]
        items[i] = items[count - 1]
        return item

    cdef int collapse_randomly(self, Py_ssize_t k) except -1 nogil:
        """Remove level ``k``. Stale entries stay listed until drawn, which is still uniform."""
        cdef Py_ssize_t left = self.open_level(k), listed = left, free_count = 0, i, j
        cdef uint64_t* state = self.state.data()
        cdef int32_t* free = self.free.data()
        cdef const int32_t* faces
        cdef int32_t cell, face
        cdef uint64_t share
        for i in range(self.size[k - 1]):
            free[free_count] = i
            free_count += <uint32_t>state[i] == 1
        for i in range(left):
            if i & 0xFFF == 0:
                self.watch.check()
            cell = -1
            while cell < 0 and free_count:
                face = self.draw(free, free_count)
                free_count -= 1
                if <uint32_t>state[face]:
                    cell = state[face] >> 32
            while cell < 0:
                face, cell = CRITICAL, self.draw(self.cells.data(), listed)
                listed -= 1
                if not self.present[self.offset[k] + cell]:
                    cell = -1
            self.record(k, cell, face)
            faces = self.boundary[k] + cell * (k + 1)
            share = (<uint64_t>cell << 32) | 1
            for j in range(k + 1):
                state[faces[j]] -= share
                free[free_count] = faces[j]
                free_count += <uint32_t>state[faces[j]] == 1
        return 0

    cdef int collapse_in_order(self, Py_ssize_t k, bint backwards) except -1 nogil:
        """Remove level ``k``, always taking the first face in order, or the last."""
        cdef Py_ssize_t left = self.open_level(k), last = self.size[k - 1] - 1, passed = 0, i, j
        cdef const int32_t* rank = &self.rank[self.offset[k - 1]]
        cdef const int32_t* ranked = &self.ranked[self.offset[k - 1]]
        cdef const int32_t* ranked_cells = &self.ranked[self.offset[k]]
        cdef uint64_t* state = self.state.data()
        cdef const int32_t* faces
        cdef int32_t cell, face
        cdef uint64_t share
        self.free_ranks.reset(last + 1)
        for i in range(last + 1):
            if i & 0xFFFF == 0:
                self.watch.check()
            if <uint32_t>state[i] == 1:
                self.free_ranks.add(last - rank[i] if backwards else rank[i])
        for i in range(left):
            if i & 0xFFF == 0:
                self.watch.check()
            cell = -1
            while cell < 0:
                j = self.free_ranks.pop()
                if j < 0:
                    break
                face = ranked[last - j if backwards else j]
                if <uint32_t>state[face]:
                    cell = state[face] >> 32
            while cell < 0:
                face = CRITICAL
                cell = ranked_cells[self.size[k] - 1 - passed if backwards else passed]
                passed += 1
                if not self.present[self.offset[k] + cell]:
                    cell = -1
            self.record(k, cell, face)
            faces = self.boundary[k] + cell * (k + 1)
            share = (<uint64_t>cell << 32) | 1
            for j in range(k + 1):
                face = faces[j]
                state[face] -= share
                if <uint32_t>state[face] == 1:
                    self.free_ranks.add(last - rank[face] if backwards else rank[face])
        return 0

    cdef int play(self, int strategy, uint64_t seed, int64_t number) except -1 nogil:
        cdef Py_ssize_t k, i
        if self.dimension < 0:
            return 0
        if strategy == IN_TURN:
            strategy = number % 3
        self.random = seeded(mix(seed) + number)
        memset(self.present.data(), 1, self.offset.back())
        if self.spared:
            for i in range(self.offset.back()):
                self.present[i] = not self.spared[i]
        if strategy != RANDOM:
            self.rank_faces()
        for k in range(self.dimension, 0, -1):
            if strategy == RANDOM:
                self.collapse_randomly(k)
            else:
                self.collapse_in_order(k, strategy == LEX_LAST)
        for i in range(self.open_level(0)):
            self.record(0, self.cells[i], CRITICAL)
        return 0

    def matching(self, int strategy, uint64_t seed, int64_t number, const uint8_t[::1] spared):
        """Play the round ``number``. Return its Morse vector and the steps of each level."""
        log = np.empty((self.offset.back() + 1, 2), np.int32)
        cdef int32_t[:, ::1] view = log
        self.log = &view[0, 0]
        self.spared = NULL
        if spared is not None and len(spared):
            self.spared = &spared[0]
        with nogil:
            self.play(strategy, seed, number)
        steps, end = [], 0
        for k in range(self.dimension, -1, -1):
            steps.append(log[end:end + self.removed[k]])
            end += self.removed[k]
        return tuple(self.critical), steps[::-1]

    def vectors(
        self, int strategy, uint64_t seed, int64_t first, int64_t count,
        vector[vector[int32_t]] targets,
    ):
        """Return the Morse vectors of ``count`` rounds from ``first`` on, or up to a target."""
        vectors = np.empty((count, self.dimension + 1), np.int32)
        cdef int32_t[:, ::1] out = vectors
        cdef Py_ssize_t played = 0, k
        cdef bint hit = False
        self.log = NULL
        self.spared = NULL
        with nogil:
            while played < count and not hit:
                self.watch.check()
                self.play(strategy, seed, first + played)
                for k in range(self.dimension + 1):
                    out[played, k] = self.critical[k]
                played += 1
                for k in range(<Py_ssize_t>targets.size()):
                    hit |= targets[k] == self.critical
        return vectors[:played]
