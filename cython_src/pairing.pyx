"""A closed gluing of tetrahedra or pentachora that changes by Pachner moves and flattenings.

A face is a bit mask of corners, and a permutation is its lexicographic rank among those of five
corners. Outside, a gluing is a *table* of bytes: for each of five facets of each simplex, the int32
``120 * neighbour + permutation``. A tetrahedron has -1 for the fifth, and its gluings fix corner 4.

The simplices stay packed in one vector, so each also has a name, which never changes. The log has
``64 * name + mask`` for each move, plus ``FLATTEN`` for a pillow. The checker's ``pachner`` module
defines the moves, and how their new simplices are named.
"""

from itertools import permutations

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from sage_spherecog._kernels.common cimport bit_count, lowest_bit
from sage_spherecog._kernels.watch cimport Watch

cdef Tables S5


cdef int fill_tables() except -1:
    listed = list(permutations(range(CORNERS)))
    rank = {p: i for i, p in enumerate(listed)}
    cdef int i, j, a, b
    for i, p in enumerate(listed):
        for a in range(CORNERS):
            S5.corner[i][a] = p[a]
            for j in range(1 << a):
                S5.face[i][j | 1 << a] = S5.face[i][j] | 1 << S5.corner[i][a]
        for j, q in enumerate(listed):
            S5.product[i][j] = rank[p[q[0]], p[q[1]], p[q[2]], p[q[3]], p[q[4]]]
            if S5.product[i][j] == 0:
                S5.inverse[i] = j
    for a in range(CORNERS):
        S5.ending_in[a] = rank[(*range(a), *range(a + 1, CORNERS), a)]
        for b in range(CORNERS):
            swapped = list(range(CORNERS))
            swapped[a], swapped[b] = b, a
            S5.swap[a][b] = rank[tuple(swapped)]
    return 0


fill_tables()


@cython.final
cdef class Pairing:
    def __cinit__(self, bytes table not None, Watch watch not None):
        cdef const int32_t[::1] entries = memoryview(table).cast("i")
        cdef int32_t simplex, count = entries.shape[0] // CORNERS
        cdef int facet
        self.watch, self.tables, self.next_name = watch, &S5, count
        self.corners = CORNERS - (entries[CORNERS - 1] < 0)
        self.whole = (1 << self.corners) - 1
        self.simplices.resize(count)
        for simplex in range(count):
            self.simplices[simplex].name = simplex
            for facet in range(self.corners):
                entry = entries[CORNERS * simplex + facet]
                self.simplices[simplex].neighbour[facet] = entry // PERMUTATIONS
                self.simplices[simplex].gluing[facet] = entry % PERMUTATIONS
        self.forget_classes()
        for simplex in range(count):
            for facet in range(self.corners):
                self.class_of(simplex, 1 << facet)
        self.vertices = self.classes

    cdef int forget_classes(self) except -1 nogil:
        self.forgotten = self.classes
        if self.marks.size() < 32 * self.simplices.size():
            self.marks.resize(40 * self.simplices.size())
        return 0

    cdef int32_t class_of(self, int32_t simplex, int face) except -1 nogil:
        """Number the classes of faces from 0, in the order in which they are asked for."""
        cdef int64_t* marks = self.marks.data()
        cdef int32_t member = simplex << 5 | face, twin
        cdef const Simplex* at
        cdef int facet, facets
        if marks[member] > self.forgotten:
            return marks[member] - self.forgotten - 1
        self.classes += 1
        if self.classes & 255 == 0:
            self.watch.check()
        marks[member] = self.classes
        self.queue.clear()
        self.queue.push_back(member)
        while not self.queue.empty():
            member = self.queue.back()
            self.queue.pop_back()
            at, face = &self.simplices[member >> 5], member & MASK
            facets = self.whole ^ face
            while facets:
                facet = lowest_bit(facets)
                facets &= facets - 1
                twin = at.neighbour[facet] << 5 | S5.face[at.gluing[facet]][face]
                if marks[twin] <= self.forgotten:
                    marks[twin] = self.classes
                    self.queue.push_back(twin)
        return self.classes - self.forgotten - 1

    cdef int flip(self, int32_t simplex, int face) except -1 nogil:
        """Make the Pachner move that removes ``face``, if there is one. Return whether there is."""
        cdef int32_t old[CORNERS + 1]
        cdef int32_t new[CORNERS]
        cdef int across[CORNERS]
        cdef Permutation into[CORNERS]
        cdef Permutation p
        cdef Simplex fresh
        cdef const Simplex* at
        cdef int count = 0, a, b, j
        for b in range(self.corners):
            if face >> b & 1:
                continue
            old[count] = self.simplices[simplex].neighbour[b]
            into[count] = p = self.simplices[simplex].gluing[b]
            across[count] = b
            if old[count] == simplex:
                return False
            at = &self.simplices[old[count]]
            for j in range(count):
                a = S5.corner[p][across[j]]
                if old[j] == old[count] or at.neighbour[a] != old[j]:
                    return False
                if S5.product[at.gluing[a]][p] != S5.product[into[j]][S5.swap[b][across[j]]]:
                    return False
            count += 1
        self.log.push_back(64 * <int64_t>self.simplices[simplex].name + face)
        fresh = self.simplices[simplex]
        for a in range(CORNERS):
            if face >> a & 1:
                new[a], fresh.name = self.simplices.size(), self.next_name
                self.next_name += 1
                self.simplices.push_back(fresh)
        # One at a time, each outer facet takes the place of an old one. If that was glued to
        # another old one, then the latter's heir will find the new facet there.
        for a in range(CORNERS):
            if not face >> a & 1:
                continue
            at = &self.simplices[simplex]
            self.glue(new[a], a, at.neighbour[a], at.gluing[a])
            for j in range(count):
                at, b = &self.simplices[old[j]], S5.corner[into[j]][a]
                p = S5.product[into[j]][S5.swap[a][across[j]]]
                self.glue(new[a], across[j], at.neighbour[b], S5.product[at.gluing[b]][p])
            for b in range(a):
                if face >> b & 1:
                    self.glue(new[a], b, new[b], S5.swap[a][b])
        old[count] = simplex
        self.remove(old, count + 1)
        self.vertices += (count == 0) - (count == self.corners - 1)
        return True

    cdef int flatten(self, int32_t simplex, int facet, int fewest_vertices) except -1 nogil:
        """Flatten ``simplex`` onto its neighbour at ``facet``, if that is sound. Return whether."""
        cdef const Simplex* top = &self.simplices[simplex]
        cdef int32_t pair[2]
        cdef int32_t other = top.neighbour[facet], a, b
        cdef Permutation p = top.gluing[facet], back
        cdef const Simplex* bottom = &self.simplices[other]
        cdef uint8_t parent[2 * MASK]
        cdef int shared = 0, rest, part, i, j
        for i in range(self.corners):
            shared |= (top.neighbour[i] == other and top.gluing[i] == p) << i
        cdef bint loses_vertex = bit_count(shared) in (1, self.corners - 1)
        if other == simplex or shared == self.whole:
            return False
        if loses_vertex and self.vertices <= fewest_vertices:
            return False
        for i in range(2 * MASK):
            parent[i] = i
        self.forget_classes()
        # Large faces have small classes, so they are the cheapest to refuse.
        part = rest = self.whole ^ shared
        while part:
            part = (part - 1) & rest
            a = self.class_of(simplex, shared | part)
            b = self.class_of(other, S5.face[p][shared | part])
            while parent[a] != a:
                a = parent[a]
            while parent[b] != b:
                b = parent[b]
            if a == b:
                return False
            parent[a] = b
        self.log.push_back(64 * <int64_t>top.name + FLATTEN + shared)
        for i in range(CORNERS):
            if rest >> i & 1:
                j, back = S5.corner[p][i], S5.inverse[top.gluing[i]]
                self.glue(top.neighbour[i], S5.corner[top.gluing[i]][i], bottom.neighbour[j],
                          S5.product[bottom.gluing[j]][S5.product[p][back]])
        pair[0], pair[1] = simplex, other
        self.remove(pair, 2)
        self.vertices -= loses_vertex
        return True

    cdef void glue(self, int32_t simplex, int facet, int32_t other, Permutation p) noexcept nogil:
        self.simplices[simplex].neighbour[facet] = other
        self.simplices[simplex].gluing[facet] = p
        self.simplices[other].neighbour[S5.corner[p][facet]] = simplex
        self.simplices[other].gluing[S5.corner[p][facet]] = S5.inverse[p]

    cdef void remove(self, int32_t* doomed, int count) noexcept nogil:
        """Drop simplices to which no other is glued, and move the last ones into their places."""
        cdef int32_t place, last, other
        cdef Simplex* moved
        cdef int i, j, facet
        for i in range(count - 1, -1, -1):
            # The highest goes first, so that no doomed simplex is moved.
            for j in range(i):
                doomed[i], doomed[j] = max(doomed[i], doomed[j]), min(doomed[i], doomed[j])
            place, last = doomed[i], self.simplices.size() - 1
            if place != last:
                moved = &self.simplices[place]
                moved[0] = self.simplices[last]
                for facet in range(self.corners):
                    other = moved.neighbour[facet]
                    if other == last:
                        moved.neighbour[facet] = place
                    else:
                        self.simplices[other].neighbour[
                            S5.corner[moved.gluing[facet]][facet]] = place
            self.simplices.pop_back()

    cdef tuple renumbered(self, bint canonically):
        """Return the table of a breadth-first numbering, and where that starts.

        The least of all those tables is the same for isomorphic gluings.
        """
        cdef int32_t size = self.simplices.size(), start, other, entry
        cdef vector[int32_t] best, table, order, number = vector[int32_t](size, -1)
        cdef vector[Permutation] to_old = vector[Permutation](size)
        cdef Permutation p
        cdef const Simplex* at
        cdef int32_t best_start = 0
        cdef size_t done
        cdef bint better
        cdef int facet
        for start in range(size * PERMUTATIONS if canonically else 1):
            if S5.face[start % PERMUTATIONS][self.whole] != self.whole:
                continue
            order.assign(1, start // PERMUTATIONS)
            number[order[0]], to_old[order[0]] = 0, start % PERMUTATIONS
            table.clear()
            better, done = start == 0, 0
            while done < CORNERS * order.size():
                at, p = &self.simplices[order[done // CORNERS]], to_old[order[done // CORNERS]]
                facet = S5.corner[p][done % CORNERS]
                entry = -1
                if facet < self.corners:
                    other, p = at.neighbour[facet], S5.product[at.gluing[facet]][p]
                    if number[other] < 0:
                        number[other], to_old[other] = order.size(), p
                        order.push_back(other)
                    entry = number[other] * PERMUTATIONS + S5.product[S5.inverse[to_old[other]]][p]
                if not better:
                    if done == best.size() or entry > best[done]:
                        break
                    better = entry < best[done]
                table.push_back(entry)
                done += 1
            if better:
                best.swap(table)
                best_start = start
            for other in order:
                number[other] = -1
        p = best_start % PERMUTATIONS
        corners = [S5.corner[p][facet] for facet in range(self.corners)]
        return as_bytes(best), [self.simplices[best_start // PERMUTATIONS].name, corners]

    def is_connected(self):
        """Say whether all the simplices share the empty face."""
        cdef int32_t simplex
        self.forget_classes()
        for simplex in range(<int32_t>self.simplices.size()):
            self.class_of(simplex, 0)
        return self.classes - self.forgotten == 1

    def has_twisted_face(self):
        """Say whether some face is glued to itself with its corners permuted."""
        # For each face, a permutation that takes the first of its class to it.
        cdef vector[int] carried = vector[int](self.simplices.size() << 5, -1)
        cdef int32_t first, member, twin
        cdef const Simplex* at
        cdef Permutation p
        cdef int facet, corner
        for first in range(<int32_t>carried.size()):
            if carried[first] >= 0 or first & MASK > self.whole or bit_count(first & MASK) < 2:
                continue
            if first & 1023 == 3:
                self.watch.check()
            carried[first] = 0
            self.queue.assign(1, first)
            while not self.queue.empty():
                member, at = self.queue.back(), &self.simplices[self.queue.back() >> 5]
                self.queue.pop_back()
                for facet in range(self.corners):
                    if member >> facet & 1:
                        continue
                    twin = at.neighbour[facet] << 5 | S5.face[at.gluing[facet]][member & MASK]
                    p = S5.product[at.gluing[facet]][carried[member]]
                    if carried[twin] < 0:
                        carried[twin] = p
                        self.queue.push_back(twin)
                    for corner in range(self.corners):
                        if first >> corner & 1 and (
                                S5.corner[p][corner] != S5.corner[carried[twin]][corner]):
                            return True
        return False

    def vertex_links(self):
        """Return the least simplex and mask of each vertex of the pentachora, and its link's table.

        A link has a tetrahedron for each corner at the vertex, with the other corners in order.
        """
        cdef vector[vector[int32_t]] links = vector[vector[int32_t]](self.vertices)
        cdef vector[int32_t] place, sizes = vector[int32_t](self.vertices)
        cdef int32_t slot, vertex, beyond
        cdef const Simplex* at
        cdef Permutation p, order
        cdef int i, facet
        names = []
        self.forget_classes()
        for slot in range(CORNERS * <int32_t>self.simplices.size()):
            vertex = self.class_of(slot // CORNERS, 1 << slot % CORNERS)
            if sizes[vertex] == 0:
                names.append([slot // CORNERS, 1 << slot % CORNERS])
            place.push_back(sizes[vertex])
            sizes[vertex] += 1
        for slot in range(<int32_t>place.size()):
            vertex = self.class_of(slot // CORNERS, 1 << slot % CORNERS)
            at, order = &self.simplices[slot // CORNERS], S5.ending_in[slot % CORNERS]
            for i in range(CORNERS - 1):
                facet = S5.corner[order][i]
                p = S5.product[at.gluing[facet]][order]
                beyond = S5.corner[p][CORNERS - 1]
                links[vertex].push_back(
                    PERMUTATIONS * place[CORNERS * at.neighbour[facet] + beyond]
                    + S5.product[S5.inverse[S5.ending_in[beyond]]][p])
            links[vertex].push_back(-1)
        return [(names[vertex], as_bytes(links[vertex])) for vertex in range(self.vertices)]


cdef bytes as_bytes(const vector[int32_t]& table):
    return (<char*>table.data())[:table.size() * sizeof(int32_t)]
