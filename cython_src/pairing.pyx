"""A closed gluing of tetrahedra or pentachora that changes by moves, and keeps a log of them.

A face is a bit mask of corners, and a permutation is its lexicographic rank among those of five
corners. Outside, a gluing is a *table* of bytes: for each of five facets of each simplex, the int32
``120 * neighbour + permutation``. A tetrahedron has -1 for the fifth, and its gluings fix corner 4.

The simplices stay packed in one vector, so each also has a name, which never changes. The log has
``64 * name + mask`` for each move, plus ``FLATTEN`` for a pillow, and complemented for an edge
collapse. The checker's ``gluing`` kernel defines the moves, and how new simplices are named.

No move looks beyond the faces that it changes. Only vertices carry labels, since a single one may
lie in every simplex. The class of any other face is found by walking round it.
"""

from itertools import permutations

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport sort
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
    for i, j in enumerate([j for j in range(MASK) if bit_count(j) == 2]):
        S5.edge[i], S5.edge_number[j] = j, i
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
                self.simplices[simplex].vertex[facet] = self.class_of(simplex, 1 << facet)
        self.vertices = self.classes
        for entry in range(self.vertices):
            self.merged.push_back(entry)

    cdef int forget_classes(self) except -1 nogil:
        self.forgotten = self.classes
        if self.marks.size() < 32 * self.simplices.size():
            self.marks.resize(40 * self.simplices.size())
        return 0

    cdef int32_t class_of(self, int32_t simplex, int face) except -1 nogil:
        """Number the classes of faces from 0, in the order in which they are asked for.

        The members of a new class, each as ``32 * simplex + mask``, are left in ``queue``.
        """
        cdef size_t done = 0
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
        while done < self.queue.size():
            member = self.queue[done]
            done += 1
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

    cdef int are_apart(self, int32_t first, int32_t second) except -1 nogil:
        """Say whether two faces lie in different classes, at the cost of the smaller class."""
        self.forget_classes()
        self.classes += 2
        cdef int64_t* marks = self.marks.data()
        cdef int32_t member, twin
        cdef int32_t waiting[2]
        cdef const Simplex* at
        cdef size_t done = 0
        cdef int side, facet, facets
        marks[first], marks[second] = self.classes, self.classes - 1
        self.queue.clear()
        self.queue.push_back(first)
        self.queue.push_back(second)
        waiting[0] = waiting[1] = 1
        while waiting[0] and waiting[1]:
            member = self.queue[done]
            done += 1
            at, side = &self.simplices[member >> 5], self.classes - marks[member]
            waiting[side] -= 1
            facets = self.whole ^ member & MASK
            while facets:
                facet = lowest_bit(facets)
                facets &= facets - 1
                twin = at.neighbour[facet] << 5 | S5.face[at.gluing[facet]][member & MASK]
                if marks[twin] <= self.forgotten:
                    marks[twin] = marks[member]
                    waiting[side] += 1
                    self.queue.push_back(twin)
                elif marks[twin] != marks[member]:
                    return False
        return True

    cdef int join(self, int32_t first, int32_t second) except -1 nogil:
        """Join two classes in ``forest``, and say whether they were apart."""
        while <int32_t>self.forest.size() <= max(first, second):
            self.forest.push_back(self.forest.size())
        first, second = root(self.forest.data(), first), root(self.forest.data(), second)
        self.forest[first] = second
        return first != second

    cdef int32_t vertex_at(self, int32_t simplex, int corner) noexcept nogil:
        return root(self.merged.data(), self.simplices[simplex].vertex[corner])

    cdef int flip(self, int32_t simplex, int face) except -1 nogil:
        """Make the Pachner move that removes ``face``, if there is one. Return whether there is."""
        cdef int32_t old[CORNERS + 1]
        cdef int32_t new[CORNERS]
        cdef int32_t apex
        cdef int across[CORNERS]
        cdef Permutation into[CORNERS]
        cdef Permutation p
        cdef Simplex fresh
        cdef Simplex* made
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
        if count:
            apex = self.simplices[old[0]].vertex[S5.corner[into[0]][across[0]]]
        else:
            apex = self.merged.size()
            self.merged.push_back(apex)
        fresh = self.simplices[simplex]
        for a in range(CORNERS):
            if face >> a & 1:
                new[a], fresh.name = self.simplices.size(), self.next_name
                self.next_name += 1
                self.simplices.push_back(fresh)
                made = &self.simplices[new[a]]
                made.vertex[a] = apex
                for b in range(CORNERS):
                    if b != a:
                        made.edge[S5.edge_number[1 << a | 1 << b]] = self.spokes[b]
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
        cdef int shared = 0, rest, part, i, j
        for i in range(self.corners):
            shared |= (top.neighbour[i] == other and top.gluing[i] == p) << i
        cdef bint loses_vertex = bit_count(shared) in (1, self.corners - 1)
        if other == simplex or shared == self.whole:
            return False
        if loses_vertex and self.vertices <= fewest_vertices:
            return False
        self.forget_classes()
        self.forest.clear()
        # Large faces have small classes, so they are the cheapest to refuse.
        rest = self.whole ^ shared
        part = (rest - 1) & rest
        while part:
            a = self.class_of(simplex, shared | part)
            if not self.join(a, self.class_of(other, S5.face[p][shared | part])):
                return False
            part = (part - 1) & rest
        if bit_count(shared) == 1:
            a, b = self.vertex_at(simplex, facet), self.vertex_at(other, S5.corner[p][facet])
            if a == b:
                return False
            self.merged[a] = b
        elif not self.are_apart(simplex << 5 | shared, other << 5 | S5.face[p][shared]):
            return False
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

    cdef int collapse(self, int32_t simplex, int edge) except -1 nogil:
        """Shrink ``edge`` to a point, if that is sound. Return whether it is."""
        cdef int32_t kept = self.vertex_at(simplex, lowest_bit(edge))
        cdef int32_t lost = self.vertex_at(simplex, lowest_bit(edge & (edge - 1)))
        cdef int64_t code = 64 * <int64_t>self.simplices[simplex].name + edge
        cdef int32_t member, first
        cdef const Simplex* at
        cdef Permutation p
        cdef int a, b, face, size
        cdef size_t i
        if kept == lost:
            return False
        self.forget_classes()
        self.forest.clear()
        self.class_of(simplex, edge)
        self.star.swap(self.queue)
        sort(self.star.begin(), self.star.end())
        for i in range(1, self.star.size()):
            if self.star[i] >> 5 == self.star[i - 1] >> 5:
                return False
        for size in range(self.corners, 2, -1):
            for member in self.star:
                simplex, edge = member >> 5, member & MASK
                face = edge
                while face <= self.whole:
                    member = simplex << 5 | face
                    if bit_count(face) == size and self.marks[member] <= self.forgotten:
                        self.class_of(simplex, face)
                        first = self.class_of(simplex, face ^ edge & -edge)
                        if not self.join(first, self.class_of(simplex, face ^ edge & (edge - 1))):
                            return False
                    face = (face + 1) | edge
        self.log.push_back(~code)
        for i in range(self.star.size()):
            edge = self.star[i] & MASK
            self.star[i] >>= 5
            at = &self.simplices[self.star[i]]
            a, b = lowest_bit(edge), lowest_bit(edge & (edge - 1))
            p = S5.product[S5.swap[a][b]][S5.inverse[at.gluing[a]]]
            self.glue(at.neighbour[a], S5.corner[at.gluing[a]][a], at.neighbour[b],
                      S5.product[at.gluing[b]][p])
        self.remove(self.star.data(), self.star.size())
        self.merged[lost] = kept
        self.vertices -= 1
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
        cdef int i, facet
        # The highest goes first, so that no doomed simplex is moved.
        sort(doomed, doomed + count)
        for i in range(count - 1, -1, -1):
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

    cdef bytes moves(self):
        return (<char*>self.log.data())[:self.log.size() * sizeof(int64_t)]

    cpdef tuple renumbered(self, bint canonically):
        """Return the table of a breadth-first numbering, and its first simplex and corners."""
        cdef int32_t start
        with nogil:
            start = self.fill_least(canonically)
        corners = [S5.corner[start % PERMUTATIONS][facet] for facet in range(self.corners)]
        return as_bytes(self.least), [self.simplices[start // PERMUTATIONS].name, corners]

    cdef int32_t fill_least(self, bint canonically) except -1 nogil:
        """Number from the first start, or from all, and return the one that gave ``least``.

        The least of all those tables is the same for isomorphic connected gluings.
        """
        cdef int32_t size = self.simplices.size(), start, best = 0
        self.number.assign(size, -1)
        self.to_old.resize(size)
        self.table.resize(CORNERS * size)
        self.least.resize(CORNERS * size)
        self.queue.resize(size)
        for start in range(size * PERMUTATIONS if canonically else 1):
            if S5.face[start % PERMUTATIONS][self.whole] != self.whole:
                continue
            if size > 64:
                self.watch.check()
            if self.number_from(start, start == 0):
                self.least.swap(self.table)
                best = start
        return best

    cdef int number_from(self, int32_t start, bint better) except -1 nogil:
        """Fill ``table``, unless it turns out no less than ``least``. Return whether it is less."""
        cdef int32_t* order = self.queue.data()
        cdef int32_t* number = self.number.data()
        cdef Permutation* to_old = self.to_old.data()
        cdef int32_t size = self.simplices.size(), reached = 1, done, other, entry
        cdef const Simplex* at
        cdef Permutation p
        cdef int facet
        order[0] = start // PERMUTATIONS
        number[order[0]], to_old[order[0]] = 0, start % PERMUTATIONS
        for done in range(CORNERS * size):
            if done == CORNERS * reached:
                # The next component starts from its lowest name.
                self.watch.check()
                other = -1
                for entry in range(size):
                    if number[entry] < 0 and (
                            other < 0 or self.simplices[entry].name < self.simplices[other].name):
                        other = entry
                order[reached], number[other], to_old[other] = other, reached, 0
                reached += 1
            at, p = &self.simplices[order[done // CORNERS]], to_old[order[done // CORNERS]]
            facet, entry = S5.corner[p][done % CORNERS], -1
            if facet < self.corners:
                other, p = at.neighbour[facet], S5.product[at.gluing[facet]][p]
                if number[other] < 0:
                    order[reached], number[other], to_old[other] = other, reached, p
                    reached += 1
                entry = number[other] * PERMUTATIONS + S5.product[S5.inverse[to_old[other]]][p]
            if not better:
                if entry > self.least[done]:
                    break
                better = entry < self.least[done]
            self.table[done] = entry
        for done in range(reached):
            number[order[done]] = -1
        return better

    @property
    def dimension(self):
        return self.corners - 1

    def euler_characteristic(self):
        """Return the alternating sum of the numbers of classes of faces."""
        cdef int32_t member, total = 0
        self.forget_classes()
        for member in range(<int32_t>self.simplices.size() << 5):
            if 0 < member & MASK <= self.whole and self.marks[member] <= self.forgotten:
                self.class_of(member >> 5, member & MASK)
                total += 1 if bit_count(member & MASK) % 2 else -1
        return total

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
